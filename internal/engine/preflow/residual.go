package preflow

import (
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// residual is a network in which flow is pushed downhill, from the highest node first.
type residual struct {
	watch *watch.Watch
	nodes []node
	edges []edge
	// ceiling is the number of nodes, and the height of those that cannot reach the target.
	ceiling int32
	// By height: the first node with an excess, and the number of all the nodes.
	active, population []int32
	// No active node is above highest.
	highest int32
	// scanned counts the edges that relabelling has read since the heights were measured.
	scanned int
	queue   []int32
}

type node struct {
	excess float64
	// height is at most the number of edges with room on a way to the target.
	height int32
	// Its edges are from first up to end, and none before current leads downhill.
	first, current, end int32
	nextActive          int32
}

type edge struct {
	to, reverse int32
	room        float64
}

// link is an edge and its reverse.
type link struct {
	from, to       int32
	room, roomBack float64
}

// newResidual returns the network of so many nodes and links, and each link's own edge.
func newResidual(w *watch.Watch, nodes, links int32, linkAt func(int32) link) (r *residual, forward []int32) {
	r = &residual{
		watch: w, ceiling: nodes, nodes: mem.Make[node](nodes), edges: mem.Make[edge](2 * links),
		active: mem.Make[int32](nodes + 1), population: mem.Make[int32](nodes + 1),
	}
	next := mem.Make[int32](nodes + 1)
	for k := range links {
		l := linkAt(k)
		next[l.from+1]++
		next[l.to+1]++
	}
	for v := range nodes {
		next[v+1] += next[v]
		r.nodes[v].first, r.nodes[v].end = next[v], next[v+1]
	}
	forward = mem.Make[int32](links)
	for k := range links {
		l := linkAt(k)
		there := next[l.from]
		next[l.from]++
		back := next[l.to]
		next[l.to]++
		r.edges[there] = edge{to: l.to, reverse: back, room: l.room}
		r.edges[back] = edge{to: l.from, reverse: there, room: l.roomBack}
		forward[k] = there
	}
	return r, forward
}

// flood fills the edges out of the source.
func (r *residual) flood(source int32) {
	for k := r.nodes[source].first; k < r.nodes[source].end; k++ {
		r.push(&r.nodes[source], &r.edges[k], r.edges[k].room)
	}
}

func (r *residual) push(from *node, e *edge, amount float64) {
	e.room -= amount
	r.edges[e.reverse].room += amount
	from.excess -= amount
	r.nodes[e.to].excess += amount
}

// drain moves all the excess that can reach the target there, without passing through
// the barred node. It leaves the heights exact.
func (r *residual) drain(target, barred int32) {
	r.measureHeights(target, barred)
	for r.highest > 0 && !r.watch.Stopped() {
		r.dischargeAll()
		r.measureHeights(target, barred)
	}
}

// dischargeAll goes on until relabelling has cost about what measuring the heights does.
func (r *residual) dischargeAll() {
	for r.highest > 0 && r.scanned < 6*len(r.nodes)+len(r.edges)/2 {
		v := r.active[r.highest]
		if v == none {
			r.highest--
			continue
		}
		r.active[r.highest] = r.nodes[v].nextActive
		r.discharge(v)
	}
}

// measureHeights makes every height exact, by a search back from the target.
func (r *residual) measureHeights(target, barred int32) {
	for v := range r.nodes {
		r.nodes[v].height = r.ceiling
		r.active[v] = none
	}
	clear(r.population)
	r.highest, r.scanned = 0, 0
	r.nodes[target].height = 0
	r.queue = append(r.queue[:0], target)
	for k := 0; k < len(r.queue); k++ {
		v := r.queue[k]
		at := &r.nodes[v]
		at.current = at.first
		r.population[at.height]++
		if at.excess > 0 {
			r.activate(v)
		}
		for _, e := range r.edges[at.first:at.end] {
			if next := &r.nodes[e.to]; next.height == r.ceiling && e.to != barred && r.edges[e.reverse].room > 0 {
				next.height = at.height + 1
				r.queue = append(r.queue, e.to)
			}
		}
	}
}

func (r *residual) activate(v int32) {
	at := &r.nodes[v]
	at.nextActive = r.active[at.height]
	r.active[at.height] = v
	r.highest = max(r.highest, at.height)
}

// discharge pushes a node's excess downhill, and raises the node whenever it must.
func (r *residual) discharge(v int32) {
	at := &r.nodes[v]
	for at.height < r.ceiling {
		for ; at.current < at.end; at.current++ {
			e := &r.edges[at.current]
			if e.room <= 0 || r.nodes[e.to].height != at.height-1 {
				continue
			}
			if r.nodes[e.to].excess == 0 {
				r.activate(e.to)
			}
			r.push(at, e, min(e.room, at.excess))
			if at.excess == 0 {
				return
			}
		}
		r.relabel(at)
	}
}

// relabel raises a node to just above its lowest neighbour. If that leaves its height
// empty, no way down is left for it.
func (r *residual) relabel(at *node) {
	r.scanned += 12 + int(at.end-at.first)
	old := at.height
	r.population[old]--
	at.height = r.ceiling
	if r.population[old] == 0 {
		return
	}
	for k := at.first; k < at.end; k++ {
		e := &r.edges[k]
		if above := r.nodes[e.to].height + 1; e.room > 0 && above < at.height {
			at.height, at.current = above, k
		}
	}
	r.population[at.height]++
}
