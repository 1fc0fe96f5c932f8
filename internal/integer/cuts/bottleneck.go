package cuts

import "math"

// bottleneck looks for the set of nodes that serves one demand worst: a minimum cut, where
// each arc's capacity is its share of that demand.
type bottleneck struct {
	*Separator
	*network
	// sent is by column and drawn by node: what the paths so far take of an arc and of a supply.
	sent, drawn []float64
	paths       []step
	// reached lists the nodes that could still send more to the demand. via holds the first
	// step of each one's path, which has no arc at the demand itself.
	reached []int32
	seen    []bool
	via     []step
}

// step is along an arc, or against it.
type step struct {
	arc     *arc
	against bool
}

func newBottleneck(s *Separator, n *network) *bottleneck {
	nodes := len(n.demand)
	return &bottleneck{
		Separator: s, network: n,
		sent: make([]float64, s.cols), drawn: make([]float64, nodes), seen: make([]bool, nodes), via: make([]step, nodes),
	}
}

// cutAt serves a node's demand by shortest paths, and emits the cut at which they run out.
func (b *bottleneck) cutAt(sink int32) {
	demand := b.demand[sink]
	lack := demand
	var sources []int32
	for range maxPaths {
		source, entry, room := b.search(sink)
		if source == none {
			b.cut(demand)
			break
		}
		sources = append(sources, source)
		lack -= b.send(source, entry, min(room, lack), demand)
		if lack < 1e-3*demand {
			break
		}
	}
	for _, s := range b.paths {
		b.sent[s.arc.column] = 0
	}
	for _, source := range sources {
		b.drawn[source] = 0
	}
	b.paths = b.paths[:0]
}

func (b *bottleneck) room(s step, demand float64) float64 {
	if s.against {
		return b.sent[s.arc.column]
	}
	return b.share(s.arc, demand) - b.sent[s.arc.column]
}

// search goes upstream to a node with room to take flow from its supply or, if entry is not
// nil, from that arc. It returns none if there is no such node.
func (b *bottleneck) search(sink int32) (source int32, entry *arc, room float64) {
	for _, node := range b.reached {
		b.seen[node] = false
	}
	b.reached = b.reached[:0]
	b.reach(sink, step{})
	demand := b.demand[sink]
	least := 1e-6 * demand
	for next := 0; next < len(b.reached); next++ {
		node := b.reached[next]
		if supply := -b.demand[node] - b.drawn[node]; supply > least {
			return node, nil, supply
		}
		b.Work += len(b.into[node]) + len(b.outOf[node])
		for k := range b.into[node] {
			a := &b.into[node][k]
			room := b.room(step{a, false}, demand)
			switch {
			case room <= least:
			case a.tail == none:
				return node, a, room
			default:
				b.reach(a.tail, step{a, false})
			}
		}
		for k := range b.outOf[node] {
			if a := &b.outOf[node][k]; b.sent[a.column] > least {
				b.reach(a.head, step{a, true})
			}
		}
	}
	return none, nil, 0
}

func (b *bottleneck) reach(node int32, via step) {
	if !b.seen[node] {
		b.seen[node] = true
		b.via[node] = via
		b.reached = append(b.reached, node)
	}
}

// send takes as much of amount as fits along the path that search found, and returns that.
func (b *bottleneck) send(source int32, entry *arc, amount, demand float64) float64 {
	first := len(b.paths)
	for s := b.via[source]; s.arc != nil; {
		b.paths = append(b.paths, s)
		amount = min(amount, b.room(s, demand))
		if s.against {
			s = b.via[s.arc.tail]
		} else {
			s = b.via[s.arc.head]
		}
	}
	if entry == nil {
		b.drawn[source] += amount
	} else {
		b.paths = append(b.paths, step{entry, false})
	}
	for _, s := range b.paths[first:] {
		if s.against {
			b.sent[s.arc.column] -= amount
		} else {
			b.sent[s.arc.column] += amount
		}
	}
	return amount
}

// cut charges the arcs into the nodes that were reached.
func (b *bottleneck) cut(demand float64) {
	limit := -demand
	for _, node := range b.reached {
		limit += max(0, -b.demand[node])
		for k := range b.into[node] {
			if a := &b.into[node][k]; a.tail == none || !b.seen[a.tail] {
				limit += b.charge(a, demand)
			}
		}
	}
	b.emit(limit, demand+math.Abs(limit))
}
