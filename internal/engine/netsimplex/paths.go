package netsimplex

import (
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/tree"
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
	balances, _ := e.findBalances()
	surplus := 0
	for _, balance := range balances[:e.Ground] {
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
	frontier := tree.Frontier{{Node: e.Ground, Arc: none}}
	for v, balance := range balances[:e.Ground] {
		if way*balance > 0 {
			frontier.Push(tree.Label{Node: int32(v), Arc: e.Slack[v]})
		}
	}
	basic := slices.Clone(e.Slack)
	reached := make([]bool, e.Ground+1)
	for len(frontier) > 0 && !e.watch.Stopped() {
		at := frontier.Pop()
		if reached[at.Node] {
			continue
		}
		reached[at.Node] = true
		if at.Node != e.Ground {
			basic[at.Node] = at.Arc
		}
		first, end := e.stars.list(at.Node, way)
		for k := first; k < end; k++ {
			next := e.stars.ends[k]
			factor := -1.0
			if e.Gain != nil {
				factor = e.stars.factor[k]
			}
			if !reached[next.other] && factor < 0 {
				distance := (way*next.cost + at.Distance) / -factor
				frontier.Push(tree.Label{Node: next.other, Arc: int32(next.id / 2), Distance: distance})
			}
		}
	}
	e.restoreCosts()
	for _, arc := range e.slotArc {
		e.Rest(arc)
	}
	e.install(basic)
}
