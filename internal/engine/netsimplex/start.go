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
		e.install(e.Slack)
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
