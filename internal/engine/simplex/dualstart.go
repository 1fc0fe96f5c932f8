package simplex

import "github.com/sideflow/sideflow/internal/lp"

// dualPhaseOne looks for a dual feasible basis. It solves the problem whose
// bounds are 0 where there is one and ±1 where there is none: its optimum
// minimises the sum of dual infeasibilities.
func (e *engine) dualPhaseOne() bool {
	needed := false
	for j := range e.rows + e.cols {
		needed = needed || e.improvement(j) > e.tolerance && e.upper[j]-e.lower[j] >= hugeSpan
	}
	if !needed {
		return true
	}
	for j := range e.state {
		lower, upper := 0.0, 0.0
		if e.trueBounds.lower[j] <= -hugeSpan {
			lower = -1
		}
		if e.trueBounds.upper[j] >= hugeSpan {
			upper = 1
		}
		if lower < 0 && upper > 0 {
			lower, upper = -1000, 1000 // a free variable should become basic
		}
		e.lower[j], e.upper[j] = lower, upper
	}
	e.followReducedCosts()
	outcome := e.runDual()
	clear(e.rhsShift)
	copy(e.lower, e.trueBounds.lower)
	copy(e.upper, e.trueBounds.upper)
	if outcome == lp.Unfinished && (e.watch.Stopped() || !e.rebuild()) {
		return false
	}
	e.computeDuals(false)
	e.followReducedCosts()
	return true
}

// followReducedCosts puts every variable that is not basic on the bound that its
// reduced cost favours, unless that bound is huge and the other is not.
func (e *engine) followReducedCosts() {
	for j, s := range e.state {
		if s == basic {
			continue
		}
		farBelow, farAbove := e.lower[j] <= -hugeSpan, e.upper[j] >= hugeSpan
		e.state[j] = atLower
		if farBelow && !farAbove || farBelow == farAbove && e.reduced[j] < 0 {
			e.state[j] = atUpper
		}
	}
	e.settleAll()
	e.computeValues(false)
}
