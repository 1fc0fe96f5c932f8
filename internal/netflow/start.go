package netflow

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// start makes the first basis, from the slacks, and runs the method on it.
func (e *Engine) start(method lp.Method) lp.Outcome {
	dense := int(e.Priced) > denseDegree*int(e.Ground)
	if method == lp.Auto {
		if method = lp.Dual; dense {
			method = lp.Primal
		}
	}
	if 0 > 0 {
		e.shortestPathStart()
		return lp.Optimal
	}
	if method == lp.Dual {
		e.install(e.Slack)
		return lp.Optimal
	}
	if dense {
		e.chooseWorkingSet()
	}
	return e.primalWithPenalty()
}

// primalWithPenalty lets artificial arcs carry what their nodes cannot yet get rid of,
// at a cost above that of any path, and runs the primal. The penalty only
// guides the search: it is gone before any outcome is believed.
func (e *Engine) primalWithPenalty() lp.Outcome {
	largest := 0.0
	for _, cost := range e.Cost[:e.Priced] {
		if cost = math.Abs(cost); cost > largest {
			largest = cost
		}
	}
	penalty := (min(largest, 1e6*e.TypicalCost) + e.TypicalCost) * float64(e.Ground+1)
	e.findBalances()
	basic := slices.Clone(e.Slack)
	for v, arc := range basic {
		v, flow := int32(v), e.balance[v]
		if e.Tail[arc] != v {
			flow = -flow
		}
		if arc < e.Priced && e.LowerOf(arc) <= flow && flow <= e.Upper[arc] {
			continue
		}
		if arc = e.Priced + v; e.balance[v] < 0 {
			e.Tail[arc], e.Head[arc] = e.Ground, v
		}
		basic[v], e.Cost[arc], e.Upper[arc] = arc, penalty, math.Inf(1)
	}
	e.install(basic)
	e.refresh()
	outcome := e.runPrimal()
	for v := range e.Ground {
		arc := e.Priced + v
		e.Tail[arc], e.Head[arc], e.Cost[arc], e.Upper[arc] = v, e.Ground, 0, 0
	}
	e.install(slices.Clone(e.slotArc))
	return outcome
}
