package cuts

import (
	"math"
	"math/bits"
	"slices"
)

// The cuts here say that the demand in a set of nodes must arrive somehow. Follow each unit
// back to the last arc by which it entered the set. That arc brings no more than its flow,
// and nothing if it is shut; if open, it serves no more than the demand that it can reach.
// For a chain of periods these are the (l, S) cuts of lot sizing, and for one demand they are
// the cuts of a Steiner tree.

const (
	// maxSet is the most nodes in a set that serves several demands.
	maxSet = 40
	// maxPaths is the most paths by which one demand is served, in a search for its bottleneck.
	maxPaths = 30
)

func (s *Separator) flow(a *arc) float64 { return a.factor * (s.X[a.column] - s.model.Lower[a.column]) }

// gate returns the switch that shuts an arc, or none.
func (s *Separator) gate(a *arc) int32 {
	if b := s.nearest[a.column]; b != nil && b.slope > 0 && b.base <= s.model.Lower[a.column] {
		return b.by
	}
	return none
}

// share returns the most that an arc serves at the point, if it can reach so much demand.
func (s *Separator) share(a *arc, reach float64) float64 {
	if gate := s.gate(a); gate != none {
		return min(s.flow(a), reach*s.X[gate])
	}
	return s.flow(a)
}

// charge takes an arc's share from draft, and returns the constant that this leaves out.
func (s *Separator) charge(a *arc, reach float64) float64 {
	if gate := s.gate(a); gate != none && reach*s.X[gate] <= s.flow(a)+1e-9*reach {
		s.draft.Add(gate, -min(reach, a.factor*s.nearest[a.column].slope))
		return 0
	}
	s.draft.Add(a.column, -a.factor)
	return -a.factor * s.model.Lower[a.column]
}

func (s *Separator) cutDemands(n *network) {
	if !slices.ContainsFunc(s.model.Wholes, func(j int32) bool { return fractional(s.X[j]) }) {
		return
	}
	search := newBottleneck(s, n)
	set := nodeSet{Separator: s, network: n, member: slices.Repeat([]int8{none}, len(n.demand))}
	for node, demand := range n.demand {
		if demand > 0 && !s.stop() {
			set.cutFrom(int32(node))
			search.cutAt(int32(node))
		}
	}
}

// nodeSet grows upstream from one demand.
type nodeSet struct {
	*Separator
	*network
	nodes []int32
	// member is each node's place among nodes, or none.
	member []int8
	// reaches holds, for each of nodes, the set of those that its flow gets to at the point.
	reaches [maxSet]uint64
}

// cutFrom adds, again and again, the tail of the largest flow that no switch holds back.
// It emits the set whose demand is least served.
func (set *nodeSet) cutFrom(first int32) {
	bestSize, bestLack := 0, 1e-4
	for next := first; next != none && len(set.nodes) < maxSet; {
		set.add(next)
		var lack float64
		lack, next = set.review()
		if lack > bestLack {
			bestSize, bestLack = len(set.nodes), lack
		}
	}
	best := slices.Clone(set.nodes[:bestSize])
	set.clear()
	if bestSize > 0 {
		for _, node := range best {
			set.add(node)
		}
		set.cut()
		set.clear()
	}
}

func (set *nodeSet) clear() {
	for _, node := range set.nodes {
		set.member[node] = none
	}
	set.nodes = set.nodes[:0]
}

// passes reports whether an arc into the set comes from within it and carries flow. An idle
// one is charged like an arc from outside: that costs nothing, and keeps the reaches short.
func (set *nodeSet) passes(a *arc) bool {
	return a.tail != none && set.member[a.tail] != none && set.X[a.column] > set.model.Lower[a.column]+1e-9
}

func (set *nodeSet) add(node int32) {
	place := len(set.nodes)
	set.member[node] = int8(place)
	set.nodes = append(set.nodes, node)
	own := uint64(1) << place
	for _, a := range set.outOf[node] {
		if set.member[a.head] != none && set.passes(&a) {
			own |= set.reaches[set.member[a.head]]
		}
	}
	set.reaches[place] = own
	upstream := uint64(0)
	for k := range set.into[node] {
		if a := &set.into[node][k]; set.passes(a) {
			upstream |= 1 << set.member[a.tail]
		}
	}
	for k := range place {
		if set.reaches[k]&upstream != 0 {
			set.reaches[k] |= own
		}
	}
}

// demandOf sums the demands of some members.
func (set *nodeSet) demandOf(members uint64) (total float64) {
	for ; members != 0; members &= members - 1 {
		total += max(0, set.demand[set.nodes[bits.TrailingZeros64(members)]])
	}
	return total
}

// review returns the share of the set's demand that is not served, and the node to add next.
func (set *nodeSet) review() (lack float64, next int32) {
	demand, served, widest := 0.0, 0.0, 0.0
	next = none
	for place, node := range set.nodes {
		reach := set.demandOf(set.reaches[place])
		demand += max(0, set.demand[node])
		served += min(reach, max(0, -set.demand[node]))
		for k := range set.into[node] {
			a := &set.into[node][k]
			if set.passes(a) || set.flow(a) <= 0 {
				continue
			}
			share := set.share(a, reach)
			served += share
			if a.tail != none && set.member[a.tail] == none && set.demand[a.tail] >= 0 && share > widest && share >= set.flow(a) {
				widest, next = share, a.tail
			}
		}
		set.Work += len(set.into[node]) + len(set.nodes)
	}
	return 1 - served/demand, next
}

func (set *nodeSet) cut() {
	limit, size := 0.0, 0.0
	for place, node := range set.nodes {
		reach := set.demandOf(set.reaches[place])
		limit += min(reach, max(0, -set.demand[node])) - max(0, set.demand[node])
		size += reach
		for k := range set.into[node] {
			if a := &set.into[node][k]; !set.passes(a) {
				limit += set.charge(a, reach)
			}
		}
	}
	set.emit(limit, size+math.Abs(limit))
}
