package simplex

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// maxRounds bounds how often the two methods clean up after each other.
const maxRounds = 30

// Solve runs the method on p, a minimisation with no crossed bounds, from start or, if
// that is nil, from the basis of slacks. sideRow marks the rows that are not nodes.
// Auto means the dual unless the start is feasible. Whatever the method leaves undone
// when its perturbations are taken away, the other one finishes. Solve returns nil if
// w stops before there is a basis.
func Solve(w *watch.Watch, p *lp.Problem, sideRow []bool, start *lp.Answer, method lp.Method, opts Options) *lp.Answer {
	e := newEngine(w, p, sideRow, start, opts)
	if e == nil {
		return nil
	}
	return e.answer(e.solve(start, method))
}

func (e *engine) solve(start *lp.Answer, method lp.Method) lp.Outcome {
	members := e.member
	if start != nil {
		members = e.load(start)
	}
	e.listMovable()
	if !e.install(members) {
		return lp.Unfinished
	}
	e.computeValues(false)
	if start != nil && method != lp.Primal {
		e.pin(start.Expected)
	}
	if method == lp.Auto {
		method = lp.Dual
		if start != nil && e.primalFeasible() {
			method = lp.Primal
		}
	}
	e.computeDuals(false)
	if start == nil && method == lp.Dual {
		e.followReducedCosts()
		e.perturbCosts()
		if !e.dualPhaseOne() {
			return lp.Unfinished
		}
	}
	return e.alternate(method)
}

// alternate runs one method, takes away its changes to costs and bounds, and runs
// whichever method the basis then needs, until it needs neither.
func (e *engine) alternate(method lp.Method) lp.Outcome {
	for range maxRounds {
		var outcome lp.Outcome
		// Infeasibility within bounds that are not the problem's own proves nothing.
		ownBounds := !e.boundsChanged
		if method == lp.Dual {
			outcome = e.runDual()
		} else {
			outcome = e.runPrimal()
		}
		switch {
		case outcome == lp.Unfinished:
			return outcome
		case outcome == lp.Infeasible && method == lp.Dual && ownBounds:
			return outcome
		case outcome == lp.Infeasible && method == lp.Primal:
			// The first phase's costs make the basis dual feasible, so the dual goes
			// on from here to one row that proves it, or to a feasible point.
			e.violated = 0
			e.restoreBounds()
			e.computeValues(true)
			method = lp.Dual
			continue
		}
		e.restore()
		switch {
		case !e.primalFeasible():
			method = lp.Dual
		case outcome == lp.Unbounded:
			return outcome
		case !e.dualFeasible():
			method = lp.Primal
		case !e.clearBetween():
			return lp.Optimal
		default:
			method = lp.Primal
			if !e.rebuild() {
				return lp.Unfinished
			}
		}
	}
	return lp.Unfinished
}

// load takes the states from start and returns its basic variables, made up or
// cut down to the right number.
func (e *engine) load(start *lp.Answer) []int32 {
	states := [...]state{lp.AtLower: atLower, lp.AtUpper: atUpper, lp.Basic: basic, lp.Between: between}
	for j, standing := range start.Cols {
		e.state[j] = states[standing]
		if standing == lp.Between {
			e.value[j] = start.X[j] / e.scale.col[j]
		}
	}
	states[lp.AtLower], states[lp.AtUpper] = atUpper, atLower
	for i, standing := range start.Rows {
		e.state[e.cols+e.scale.place[i]] = states[standing]
	}
	members := make([]int32, 0, e.rows)
	for j := range e.rows + e.cols {
		switch {
		case e.state[j] != basic:
			e.settle(j)
		case len(members) < int(e.rows):
			members = append(members, j)
		default:
			e.evict(j)
		}
	}
	for slack := e.rows + e.cols - 1; len(members) < int(e.rows); slack-- {
		if e.state[slack] != basic {
			e.state[slack] = basic
			members = append(members, slack)
		}
	}
	for position, j := range e.member {
		e.basics[position].value = e.value[j]
	}
	return e.seatMembers(members)
}

// pin makes a start dual feasible where only its side rows spoil that. A basic row
// with an expected price gets a cost that gives it that price, and is held tight so
// that it leaves the basis before the cost goes.
func (e *engine) pin(expected []float64) {
	for i, y := range expected {
		slack := e.cols + e.scale.place[i]
		bound := e.lower[slack]
		if y > 0 {
			bound = e.upper[slack]
		}
		if y != 0 && e.state[slack] == basic && !math.IsInf(bound, 0) {
			e.lower[slack], e.upper[slack] = bound, bound
			e.boundsChanged = true
			e.cost[slack] = y / e.scale.row[i] * e.scale.cost
			e.costsChanged = true
		}
	}
	if e.boundsChanged {
		e.computeValues(false)
	}
}

// answer returns the engine's state in the problem's own order and units.
func (e *engine) answer(outcome lp.Outcome) *lp.Answer {
	s := &e.scale
	a := &lp.Answer{
		Outcome: outcome,
		X:       mem.Make[float64](e.cols),
		Cols:    mem.Make[lp.Standing](e.cols),
		Y:       mem.Make[float64](e.rows),
		Rows:    mem.Make[lp.Standing](e.rows),
	}
	for position, j := range e.member {
		e.value[j] = e.basics[position].value
	}
	for j, scale := range s.col {
		a.X[j] = e.value[j] * scale
		a.Cols[j] = e.standing(int32(j), lp.AtLower, lp.AtUpper)
	}
	for i, place := range s.place {
		a.Rows[i] = e.standing(e.cols+place, lp.AtUpper, lp.AtLower)
		if a.Rows[i] != lp.Basic {
			a.Y[i] = e.dual[place] / s.cost * s.row[i]
		}
	}
	switch outcome {
	case lp.Infeasible:
		a.Ray = mem.Make[float64](e.rows)
		for i, place := range s.place {
			a.Ray[i] = e.ray[place] * s.row[i]
		}
	case lp.Unbounded:
		a.Ray = slices.Clone(e.ray)
		for j, scale := range s.col {
			a.Ray[j] *= scale
		}
	}
	return a
}

// standing names a variable's state, given the names for its two bounds.
func (e *engine) standing(j int32, low, high lp.Standing) lp.Standing {
	switch s := e.state[j]; {
	case s == basic:
		return lp.Basic
	case s == between:
		return lp.AtLower
	case s == atUpper, s == fixed && e.reduced[j] < 0:
		return high
	}
	return low
}
