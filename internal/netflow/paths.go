package netflow

import (
	"container/heap"
	"slices"
)

// shortestPathStart makes the first basis a forest of cheapest paths, out of the
// sources or into the sinks, whichever are fewer. On a network that is mostly chains
// this is nearly the optimum, where pivots would add one node at a time and walk all
// the others for each.
func (e *Engine) shortestPathStart() {
	e.install(e.Slack)
	e.refresh()
	e.makeDualFeasible()
	e.buildStars()
	e.findBalances()
	surplus := 0
	for _, balance := range e.balance[:e.Ground] {
		if balance > 0 {
			surplus++
		} else if balance < 0 {
			surplus--
		}
	}
	// way is 1 to grow the paths forwards from the sources, and −1 backwards from the sinks.
	way := 1.0
	if surplus > 0 {
		way = -1
	}
	frontier := labels{{e.Ground, none, 0}}
	for v, balance := range e.balance[:e.Ground] {
		if way*balance > 0 {
			frontier = append(frontier, label{int32(v), e.Slack[v], 0})
		}
	}
	basic, reached := slices.Clone(e.Slack), make([]bool, e.Ground+1)
	for len(frontier) > 0 && !e.watch.Stopped() {
		at := frontier.pop()
		if reached[at.node] {
			continue
		}
		if reached[at.node] = true; at.node != e.Ground {
			basic[at.node] = at.arc
		}
		first, end := e.stars.list(at.node, way)
		for k := first; k < end; k++ {
			next, factor := e.stars.ends[k], -1.0
			if e.Gain != nil {
				factor = e.stars.factor[k]
			}
			if !reached[next.other] && factor < 0 {
				frontier.push(label{next.other, int32(next.id / 2), (way*next.cost + at.distance) / -factor})
			}
		}
	}
	e.restoreCosts()
	for _, arc := range e.slotArc {
		e.Rest(arc)
	}
	e.install(basic)
}

// label is a way to reach a node.
type label struct {
	node, arc int32
	distance  float64
}

// labels is a heap with the nearest first.
type labels []label

func (l labels) Len() int           { return len(l) }
func (l labels) Less(a, b int) bool { return l[a].distance < l[b].distance }
func (l labels) Swap(a, b int)      { l[a], l[b] = l[b], l[a] }

// Push and Pop complete heap.Interface. push and pop do their work without
// allocating a box for each label.
func (*labels) Push(any) {}
func (*labels) Pop() any { return nil }

func (l *labels) push(x label) {
	*l = append(*l, x)
	heap.Fix(l, len(*l)-1)
}

func (l *labels) pop() label {
	nearest, last := (*l)[0], len(*l)-1
	(*l)[0] = (*l)[last]
	*l = (*l)[:last]
	heap.Fix(l, 0)
	return nearest
}
