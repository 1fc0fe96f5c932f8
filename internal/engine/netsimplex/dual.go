package netsimplex

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// shiftedCost is the true cost of an arc whose cost was changed, to make its reduced cost
// feasible or to break ties.
type shiftedCost struct {
	arc  int32
	cost float64
}

// runDual pivots until every basic flow is within its bounds. The basis is then
// optimal unless costs had to be shifted, which the primal puts right.
func (e *Engine) runDual() lp.Outcome {
	e.Active = e.Priced
	for range maxTurns {
		e.makeDualFeasible()
		outcome := e.dualLoop()
		e.restoreCosts()
		if outcome != lp.Infeasible || !e.turnFreeArcsAtObstacle() {
			return outcome
		}
		e.refresh()
	}
	return lp.Unfinished
}

func (e *Engine) dualLoop() lp.Outcome {
	if !e.stars.current {
		e.buildStars()
	}
	e.queueViolations()
	e.staleCosts = true
	e.staleFlows = true
	pure, _ := e.basis.(*pureBasis)
	perturbed := false
	degenerate := 0  // pivots in a row with no step
	largePieces := 0 // pivots that drove an artificial arc from under a large piece
	for ; e.mayPivot(); e.pivotsLeft-- {
		slot := e.chooseLeaving()
		if slot == none {
			return lp.Optimal
		}
		way := e.violatedWay(slot)
		if pure != nil && pure.holdsLargePiece(slot) {
			largePieces++
			if largePieces%liftInterval == 0 {
				pure.lift()
			}
		}
		step, ok := e.basis.dualPivot(slot, way, math.Inf(1))
		if !ok {
			e.blocked = e.obstacleAt(slot, way)
			return lp.Infeasible
		}
		e.watch.Pivot()
		degenerate++
		if step > e.costTolerance {
			degenerate = 0
		} else if degenerate > 100+int(e.Ground)/8 && !perturbed {
			e.perturbCosts()
			perturbed = true
		}
	}
	return lp.Unfinished
}

// queueViolations makes the queue hold the slots whose flows are out of bounds.
func (e *Engine) queueViolations() {
	e.queue.reset(e.Ground)
	for slot := range e.Ground {
		e.enqueue(slot)
	}
}

// violatedWay returns the way in which a slot has less room.
func (e *Engine) violatedWay(slot int32) int {
	if e.room[slot][1] < e.room[slot][0] {
		return 1
	}
	return 0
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
		e.queue.put(slot, bucketOf(excess/e.basis.weight(slot)))
	}
}

// chooseLeaving returns the slot with the most violation for its weight, or none.
// Steepest edge would divide by the weight's root, and take a few pivots fewer; but
// the weight is also the pivot's cost, so this is twice as fast. The queue hears only
// of slots that are still violated, so its entries may be out of date.
func (e *Engine) chooseLeaving() int32 {
	for {
		slot := e.queue.pop()
		if slot == none {
			return none
		}
		if excess := e.violation(slot); excess > e.flowTolerance {
			bucket := bucketOf(excess / e.basis.weight(slot))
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
	for first := int32(0); first < e.Active; first += scanChunk {
		for _, arc := range e.scan(first, min(first+scanChunk, e.Active), -e.costTolerance) {
			if e.Span(arc) < hugeSpan {
				e.Sign[arc] = -e.Sign[arc]
				e.staleFlows = true
			} else {
				e.shiftCost(arc, 0)
			}
			e.stars.current = false
		}
	}
	if e.staleFlows {
		e.refreshFlows()
	}
}

// shiftCost changes an arc's cost, until the dual ends, to give it a reduced cost.
func (e *Engine) shiftCost(arc int32, reduced float64) {
	e.changeCost(arc, reduced-e.reducedCost(arc))
}

func (e *Engine) changeCost(arc int32, change float64) {
	e.shifted = append(e.shifted, shiftedCost{arc, e.Cost[arc]})
	e.Cost[arc] += change
}

// perturbCosts breaks the ties among reduced costs, each in its harmless direction.
func (e *Engine) perturbCosts() {
	e.shifted = slices.Grow(e.shifted, int(e.Priced))
	random := rand.New(rand.NewPCG(1, 1))
	for arc, cost := range e.Cost[:e.Priced] {
		size := 1e-7 * (math.Abs(cost) + e.TypicalCost) * (1 + random.Float64())
		e.changeCost(int32(arc), float64(e.Sign[arc])*size)
	}
	e.buildStars()
}

func (e *Engine) restoreCosts() {
	if len(e.shifted) == 0 {
		return
	}
	if len(e.shifted) >= int(e.Priced) { // building the stars again is then quicker than mending them
		e.stars.current = false
	}
	for _, s := range slices.Backward(e.shifted) {
		e.Cost[s.arc] = s.cost
		e.relistCost(s.arc)
	}
	e.shifted = nil
	e.staleCosts = true
}

// releaseArtificials takes away the costs that a crash gave the artificial arcs,
// keeping the basis optimal. Each one's potentials move towards zero until it has
// no cost left, or a real arc becomes tight and takes its place.
func (e *Engine) releaseArtificials() {
	if !e.costlyArtificials {
		return
	}
	e.Active = e.Priced
	if !e.stars.current {
		e.buildStars()
	}
	e.queue.reset(e.Ground)
	for slot := int32(0); slot < e.Ground && !e.watch.Stopped(); {
		arc := e.slotArc[slot]
		if arc < e.Priced || e.Cost[arc] == 0 {
			slot++
			continue
		}
		way := 0
		if e.Cost[arc] > 0 {
			way = 1
		}
		if _, ok := e.basis.dualPivot(slot, way, math.Abs(e.Cost[arc])); ok {
			e.watch.Pivot()
		}
		e.Cost[arc] = 0
	}
	e.costlyArtificials = false
	e.refreshPotentials()
}
