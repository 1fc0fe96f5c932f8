package netflow

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
)

// start makes the first basis, from the slacks, and runs the method on it.
func (e *Engine) start(method lp.Method) lp.Outcome {
	dense := int(e.priced) > denseDegree*int(e.ground)
	if method == lp.Auto {
		if method = lp.Dual; dense {
			method = lp.Primal
		}
	}
	if dense {
		e.chooseWorkingSet()
	}
	e.install(e.slack)
	if method == lp.Dual {
		return lp.Optimal
	}
	return e.primalWithPenalty()
}

// primalWithPenalty lets each slack carry what its node cannot yet get rid of,
// at a cost above that of any path, and runs the primal. The penalty only
// guides the search: it is gone before any outcome is believed.
func (e *Engine) primalWithPenalty() lp.Outcome {
	largest := 0.0
	for _, cost := range e.cost[:e.priced] {
		if cost = math.Abs(cost); cost > largest {
			largest = cost
		}
	}
	penalty := (min(largest, 1e6*e.typicalCost) + e.typicalCost) * float64(e.ground+1)
	e.findBalances()
	type original struct {
		arc, tail, head int32
		upper           float64
	}
	var penalised []original
	for v, arc := range e.slack {
		v, flow := int32(v), e.balance[v]
		if e.tail[arc] != v {
			flow = -flow
		}
		if arc < e.priced && e.lowerOf(arc) <= flow && flow <= e.upper[arc] {
			continue
		}
		penalised = append(penalised, original{arc, e.tail[arc], e.head[arc], e.upper[arc]})
		if e.tail[arc], e.head[arc] = v, e.ground; e.balance[v] < 0 {
			e.tail[arc], e.head[arc] = e.ground, v
		}
		e.cost[arc], e.upper[arc] = penalty, math.Inf(1)
	}
	e.install(e.slack)
	e.refresh()
	outcome := e.runPrimal()
	for _, o := range penalised {
		arc := e.slack[min(o.tail, o.head)]
		e.tail[arc], e.head[arc], e.cost[arc], e.upper[arc] = o.tail, o.head, 0, o.upper
	}
	e.install(append([]int32(nil), e.slotArc...))
	return outcome
}
