package simplex

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// runPrimal pivots from a fresh basis until no variable is worth entering. While
// basic variables are out of bounds it minimises the sum of their violations.
func (e *engine) runPrimal() lp.Outcome {
	e.resetDevex()
	e.preparePrimal(true)
	for e.pivotsLeft > 0 && !e.watch.Stopped() {
		phaseOne := e.violated > 0
		entering := e.chooseEntering()
		result := exhausted
		if entering >= 0 {
			result = e.primalPivot(entering)
		}
		switch {
		case result == moved && !e.rebuildDue() && phaseOne == (e.violated > 0):
			// The usual case: on to the next pivot.
		case e.age > 0:
			if !e.rebuild() {
				return lp.Unfinished
			}
			e.preparePrimal(phaseOne && e.violated > 0)
		case entering < 0 && phaseOne:
			return lp.Infeasible
		case entering < 0:
			return lp.Optimal
		case result == exhausted && !phaseOne && e.proveUnbounded(entering):
			return lp.Unbounded
		default:
			// Even a fresh basis gives this variable no safe pivot: pass it over.
			e.reduced[entering] = 0
			e.pivotsLeft--
		}
	}
	return lp.Unfinished
}

// preparePrimal sets the costs of the right phase and lists the variables worth
// entering. Unless it is strict, small violations move the bound instead.
func (e *engine) preparePrimal(strict bool) {
	wasPhaseOne := e.violated > 0
	e.countViolations(strict)
	switch {
	case e.violated > 0:
		e.setPhaseOneCosts()
		e.computeDuals(false)
	case wasPhaseOne || e.costsChanged:
		e.restoreCosts()
		e.computeDuals(false)
	}
	e.candidates.clear()
	for j := range e.rows + e.cols {
		e.noteReducedCost(j)
	}
}

func (e *engine) countViolations(strict bool) {
	e.violated = 0
	for position := range e.basics {
		b := &e.basics[position]
		excess := math.Abs(b.excess())
		if excess <= e.tolerance {
			continue
		}
		if !strict && excess < 1e-5 {
			e.widen(int32(position), b.value, b.value)
		} else {
			e.violated++
		}
	}
}

// setPhaseOneCosts makes the objective the sum of the violations.
func (e *engine) setPhaseOneCosts() {
	clear(e.cost)
	for position, j := range e.member {
		if excess := e.basics[position].excess(); math.Abs(excess) > e.tolerance {
			e.cost[j] = math.Copysign(1, excess)
			e.basics[position].leaveOutside()
		}
	}
	e.costsChanged = true
}

// leaveOutside gives a violating variable the bounds of the side it is on, so that
// it blocks a step just when it becomes feasible.
func (b *basicValue) leaveOutside() {
	if b.value < b.lower {
		b.lower, b.upper = math.Inf(-1), b.lower
	} else {
		b.lower, b.upper = b.upper, math.Inf(1)
	}
}

// widen moves the bounds of the variable at position out to include low and high.
func (e *engine) widen(position int32, low, high float64) {
	b := &e.basics[position]
	j := e.member[position]
	if e.violated > 0 && e.cost[j] != 0 {
		return
	}
	b.lower, b.upper = min(b.lower, low), max(b.upper, high)
	e.lower[j], e.upper[j] = b.lower, b.upper
	e.boundsChanged = true
}

// perturbBounds gives every basic variable that is at a bound a little room.
func (e *engine) perturbBounds() {
	for position, b := range e.basics {
		room := perturbation * (1 + 1e-3*math.Abs(b.value)) * (1 + e.random.Float64())
		e.widen(int32(position), b.value-room, b.value+room)
	}
	e.degenerate = 0
}

func (e *engine) resetDevex() {
	if e.devexWeight == nil {
		e.devexWeight = mem.Make[float64](len(e.state))
	}
	for j := range e.devexWeight {
		e.devexWeight[j] = 1
	}
}

func (e *engine) noteReducedCost(j int32) {
	if e.improvement(j) > e.tolerance {
		e.candidates.add(j)
	}
}

// chooseEntering returns the variable with the most improvement for its weight, or −1.
func (e *engine) chooseEntering() int32 {
	best, bestScore := int32(-1), 0.0
	kept := e.candidates.items[:0]
	for _, j := range e.candidates.items {
		rate := e.improvement(j)
		if !(rate > e.tolerance) {
			e.candidates.listed[j] = false
			continue
		}
		kept = append(kept, j)
		if weight := e.devexWeight[j]; rate*rate > bestScore*weight || best < 0 {
			best, bestScore = j, rate*rate/weight
		}
	}
	e.candidates.items = kept
	return best
}

// primalPivot moves a variable in its improving direction as far as it can go.
func (e *engine) primalPivot(entering int32) stepResult {
	return e.move(entering, -math.Copysign(1, e.reduced[entering]))
}

// move is one pivot of the primal: the entering variable goes the way of sign, to its
// other bound or into the basis.
func (e *engine) move(entering int32, sign float64) stepResult {
	e.findColumn(entering)
	far, farState := e.upper[entering], atUpper
	if sign < 0 {
		far, farState = e.lower[entering], atLower
	}
	room := math.Abs(far - e.value[entering])
	position, step := e.primalRatio(sign, room)
	if position < 0 && math.IsInf(room, 0) {
		return exhausted
	}
	if position < 0 {
		e.advance(sign * room)
		e.state[entering], e.value[entering] = farState, far
		e.countPivot()
		return moved
	}
	e.findPivotRow(position)
	if !e.pivotTrusted(position, entering) {
		return distrusted
	}
	if step <= 0 {
		// The leaving variable is already past its bound, which moves out to meet it.
		step = 0
		e.widen(position, e.basics[position].value, e.basics[position].value)
	}
	leaving := e.member[position]
	left, bound := e.blockingBound(position, sign)
	e.updatePrices(position, entering)
	if e.violated > 0 && e.cost[leaving] != 0 {
		left = e.endViolation(leaving)
	}
	if e.trueBounds.lower[leaving] == e.trueBounds.upper[leaving] {
		left = fixed
	}
	e.advance(sign * step)
	e.exchange(position, entering, e.value[entering]+sign*step, left, bound)
	e.noteReducedCost(leaving)
	e.edgeWeight[position] = 1
	if e.stalled(step) {
		e.perturbBounds()
	}
	return moved
}

// blockingBound returns the bound that the variable at position meets as the entering
// one goes the way of sign.
func (e *engine) blockingBound(position int32, sign float64) (state, float64) {
	if sign*e.column.Value[position] > 0 {
		return atLower, e.basics[position].lower
	}
	return atUpper, e.basics[position].upper
}

// endViolation takes the first phase's cost from a leaving variable that has become
// feasible, and returns the bound that it had violated.
func (e *engine) endViolation(leaving int32) state {
	left := atLower
	if e.cost[leaving] > 0 {
		left = atUpper
	}
	e.reduced[leaving] -= e.cost[leaving]
	e.cost[leaving] = 0
	e.violated--
	return left
}

// advance changes the basic values for a change in the entering variable.
func (e *engine) advance(change float64) {
	for _, position := range e.column.Index {
		e.basics[position].value -= change * e.column.Value[position]
	}
}

// primalRatio returns the position that blocks the entering variable, and its
// step, or −1 if it can move by its whole room. Among those that block within
// the tolerance it takes the largest pivot (Harris, 1973).
func (e *engine) primalRatio(sign, room float64) (position int32, step float64) {
	blocks := e.breaks[:0]
	limit := room
	for _, p := range e.column.Index {
		rate := sign * e.column.Value[p]
		b := &e.basics[p]
		slack := b.value - b.lower
		if rate < 0 {
			rate, slack = -rate, b.upper-b.value
		}
		if rate > e.minPivot && slack < limit*rate {
			blocks = append(blocks, breakpoint{p, rate, slack})
			limit = min(limit, (max(slack, 0)+e.tolerance)/rate)
		}
	}
	e.breaks = blocks
	if limit >= room {
		return -1, 0
	}
	best := breakpoint{index: -1}
	for _, b := range blocks {
		if b.rate > best.rate && b.slack <= limit*b.rate*(1+1e-15) {
			best = b
		}
	}
	return best.index, best.slack / best.rate
}

// updatePrices updates the reduced costs and the weights of devex pricing.
func (e *engine) updatePrices(position, entering int32) {
	pivot := e.column.Value[position]
	if e.devexWeight[entering] > 1e7 {
		e.resetDevex()
	}
	step := e.reduced[entering] / pivot
	weight := e.devexWeight[entering] / (pivot * pivot)
	for _, j := range e.alpha.Index {
		alpha := e.alpha.Value[j]
		e.reduced[j] -= step * alpha
		if raised := alpha * alpha * weight; raised > e.devexWeight[j] {
			e.devexWeight[j] = raised
		}
		e.noteReducedCost(j)
	}
	leaving := e.member[position]
	e.reduced[leaving] = -step
	e.devexWeight[leaving] = max(weight, 1)
}

// clearBetween moves each variable that rests between its bounds, with nothing to
// gain, to a bound or into the basis. It reports whether there was any.
func (e *engine) clearBetween() (found bool) {
	for j := range e.rows + e.cols {
		hasLower, hasUpper := !math.IsInf(e.lower[j], 0), !math.IsInf(e.upper[j], 0)
		if e.state[j] != between || !hasLower && !hasUpper && e.value[j] == 0 || e.watch.Stopped() {
			continue
		}
		found = true
		sign := 1.0
		if e.value[j]-e.lower[j] < e.upper[j]-e.value[j] {
			sign = -1
		}
		if e.devexWeight == nil {
			e.resetDevex()
		}
		if e.move(j, sign) != moved {
			e.evict(j)
		}
	}
	return found
}
