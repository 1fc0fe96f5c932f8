package netsimplex

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// Dense reports that there are so many arcs for each node that the primal, which can
// keep to a working set of them, is the better method.
func (e *Engine) Dense() bool { return int(e.Priced) > denseDegree*int(e.Ground) }

// Chained reports a large network that is little more than chains and trees.
func (e *Engine) Chained() bool { return e.Ground > 1000 && 10*int(e.Priced) < 22*int(e.Ground) }

// Thin reports that neighbourhoods grow slowly, as in a grid or a road map, so that
// paths are long and the dual's cuts will be large.
func (e *Engine) Thin() bool {
	const ball, hops = 3000, 25
	e.buildStars()
	if !e.stars.current {
		return false
	}
	seen := map[int32]bool{e.Ground: true, e.Ground / 2: true}
	reached := []int32{e.Ground / 2}
	for first, hop := 0, 0; first < len(reached) && len(reached) < ball; hop++ {
		if hop == hops {
			return true
		}
		for end := len(reached); first < end && len(reached) < ball; first++ {
			v := reached[first]
			for _, next := range e.stars.ends[e.stars.at[v].first:e.stars.at[v+1].first] {
				if !seen[next.other] {
					seen[next.other] = true
					reached = append(reached, next.other)
				}
			}
		}
	}
	return false
}

// start makes the first basis and, for the primal, runs it to the end.
func (e *Engine) start(method lp.Method) lp.Outcome {
	switch {
	case e.Chained():
		e.shortestPathStart()
	case method == lp.Primal:
		if e.Dense() {
			e.chooseWorkingSet()
		}
		return e.primalWithPenalty()
	default:
		// Without slacks that can move, the stars that Thin built still hold.
		current := e.stars.current && !slices.ContainsFunc(e.Slack, func(arc int32) bool { return arc < e.Priced })
		e.install(e.Slack)
		e.stars.current = current
		e.refreshPotentials()
		e.makeDualFeasible()
	}
	return lp.Optimal
}

// Reset forgets the basis.
func (e *Engine) Reset() {
	for arc := range e.Priced + e.Ground {
		e.Rest(arc)
	}
	e.restoreCosts()
	e.Active = e.Priced
	e.started = false
	e.stars = stars{}
}

// primalWithPenalty lets artificial arcs carry what their nodes cannot yet get rid of,
// at a cost above that of any path, and runs the primal. The penalty only
// guides the search: it is gone before any outcome is believed.
func (e *Engine) primalWithPenalty() lp.Outcome {
	largest := 0.0
	for _, cost := range e.Cost[:e.Priced] {
		if size := math.Abs(cost); size > largest {
			largest = size
		}
	}
	penalty := (min(largest, 1e6*e.TypicalCost) + e.TypicalCost) * float64(e.Ground+1)
	balance, _ := e.findBalances()
	basic := slices.Clone(e.Slack)
	for v, arc := range basic {
		v := int32(v)
		flow := balance[v]
		if e.Tail[arc] != v {
			flow = -flow
		}
		if arc < e.Priced && e.LowerOf(arc) <= flow && flow <= e.Upper[arc] {
			continue
		}
		arc = e.Priced + v
		if balance[v] < 0 {
			e.Tail[arc], e.Head[arc] = e.Ground, v
		}
		basic[v] = arc
		e.Cost[arc] = penalty
		e.Upper[arc] = math.Inf(1)
	}
	e.install(basic)
	e.refresh()
	fine := e.pricing.fineLeft
	e.pricing.fineLeft = 0
	outcome := e.runPrimal()
	e.pricing.fineLeft = fine
	for v := range e.Ground {
		arc := e.Priced + v
		e.Tail[arc], e.Head[arc] = v, e.Ground
		e.Cost[arc] = 0
		e.Upper[arc] = 0
	}
	e.install(slices.Clone(e.slotArc))
	return outcome
}
