package netflow

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// shiftedCost is the true cost of an arc whose cost was changed to make its
// reduced cost feasible.
type shiftedCost struct {
	arc  int32
	cost float64
}

// runDual pivots until every basic flow is within its bounds. The basis is then
// optimal unless costs had to be shifted, which the primal puts right.
func (e *Engine) runDual() lp.Outcome {
	for {
		e.makeDualFeasible()
		outcome := e.dualLoop()
		e.restoreCosts()
		if outcome != lp.Infeasible || e.active == e.priced {
			return outcome
		}
		e.active, e.stars.current, e.staleCosts = e.priced, false, true
		e.refresh()
	}
}

func (e *Engine) dualLoop() lp.Outcome {
	if !e.stars.current {
		e.buildStars()
	}
	e.queue.reset(e.ground)
	for slot := range e.ground {
		e.enqueue(slot)
	}
	e.staleCosts, e.staleFlows = true, true
	for stalled := 0; e.pivotsLeft > 0 && !e.watch.Stopped(); e.pivotsLeft-- {
		slot := e.chooseLeaving()
		if slot == none {
			return lp.Optimal
		}
		step, ok := e.basis.dualPivot(slot)
		if !ok {
			return lp.Infeasible
		}
		e.watch.Pivot()
		if stalled++; step > e.costTolerance {
			stalled = 0
		} else if stalled > 100+int(e.ground)/8 && e.trueCost == nil {
			e.perturbCosts()
		}
	}
	return lp.Unfinished
}

// violation returns how far a slot's flow is out of bounds, if that is positive.
func (e *Engine) violation(slot int32) float64 {
	room := &e.room[slot]
	if room[0] < room[1] {
		return -room[0]
	}
	return -room[1]
}

func (e *Engine) enqueue(slot int32) {
	if excess := e.violation(slot); excess > e.flowTolerance {
		e.queue.put(slot, bucketOf(excess*excess/e.basis.weight(slot)))
	}
}

// chooseLeaving returns the slot whose violation is steepest, or none. The queue
// hears only of slots that are still violated, so its entries may be out of date.
func (e *Engine) chooseLeaving() int32 {
	for {
		slot := e.queue.pop()
		if slot == none {
			return none
		}
		if excess := e.violation(slot); excess > e.flowTolerance {
			bucket := bucketOf(excess * excess / e.basis.weight(slot))
			if bucket >= e.queue.top {
				return slot
			}
			e.queue.put(slot, bucket)
		}
	}
}

// makeDualFeasible flips each arc of the working set whose reduced cost has the
// wrong sign, or shifts its cost if its other bound is too far.
func (e *Engine) makeDualFeasible() {
	for first := int32(0); first < e.active; first += scanChunk {
		for _, arc := range e.scan(first, min(first+scanChunk, e.active), -e.costTolerance) {
			if e.span(arc) < hugeSpan {
				e.sign[arc], e.staleFlows = -e.sign[arc], true
			} else {
				e.shifted = append(e.shifted, shiftedCost{arc, e.cost[arc]})
				e.cost[arc] -= e.reducedCost(arc)
			}
			e.stars.current = false
		}
	}
	if e.staleFlows {
		e.refreshFlows()
	}
}

// perturbCosts breaks the ties among reduced costs, each in its harmless direction.
func (e *Engine) perturbCosts() {
	e.trueCost = slices.Clone(e.cost[:e.active])
	random := rand.New(rand.NewPCG(1, 1))
	for arc, cost := range e.trueCost {
		size := 1e-7 * (math.Abs(cost) + e.typicalCost) * (1 + random.Float64())
		e.cost[arc] += float64(e.sign[arc]) * size
	}
	e.buildStars()
}

func (e *Engine) restoreCosts() {
	if e.trueCost == nil && len(e.shifted) == 0 {
		return
	}
	copy(e.cost, e.trueCost)
	for _, s := range e.shifted {
		e.cost[s.arc] = s.cost
	}
	e.trueCost, e.shifted, e.stars.current = nil, e.shifted[:0], false
}
