package presolve

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
)

// reduceShortColumn applies the rules that a column's length and bounds call for.
func (r *reducer) reduceShortColumn(j int32) {
	switch {
	case r.colGone[j]:
	case r.lower[j] == r.upper[j]:
		if r.canShift(j, r.lower[j]) {
			r.fix(j, lp.AtLower, r.lower[j])
		}
	case r.colLength[j] <= 1:
		r.fixDominated(j)
		if !r.colGone[j] && r.cost[j] == 0 {
			for i, a := range r.column(j) {
				r.absorbSlack(i, j, a)
			}
		}
	}
}

func (r *reducer) bound(j int32, standing lp.Standing) float64 {
	if standing == lp.AtUpper {
		return r.upper[j]
	}
	return r.lower[j]
}

type fixedColumn struct {
	col      int32
	standing lp.Standing
	value    float64
}

func (r *reducer) fix(j int32, standing lp.Standing, value float64) {
	r.steps = append(r.steps, fixedColumn{j, standing, value})
	r.shift(j, value)
	r.removeColumn(j)
}

func (s fixedColumn) undo(u *undoer) {
	if u.direction {
		s.value = 0
	}
	u.restoreColumn(s.col, s.standing, s.value)
}

// fixDominated fixes column j on a bound if neither its cost nor any row is against that.
func (r *reducer) fixDominated(j int32) {
	mayFall, mayRise := r.cost[j] >= 0, r.cost[j] <= 0
	for i, a := range r.column(j) {
		low, high := scaled(math.Copysign(1, a), r.rowLower[i], r.rowUpper[i])
		mayFall, mayRise = mayFall && !lp.Finite(low), mayRise && !lp.Finite(high)
		if !mayFall && !mayRise {
			return
		}
	}
	switch lower, upper := r.lower[j], r.upper[j]; {
	case mayFall && r.canShift(j, lower):
		r.fix(j, lp.AtLower, lower)
	case mayRise && r.canShift(j, upper):
		r.fix(j, lp.AtUpper, upper)
	case mayFall && mayRise && !lp.Finite(lower) && !lp.Finite(upper):
		r.fix(j, lp.AtLower, 0)
	}
}

type slackColumn struct {
	row, col int32
	a, rhs   float64
	// others is a copy of the rest of the row, which stays and so may yet change.
	others []term
}

// absorbSlack turns a costless singleton column into its row's range, if that is an equation.
func (r *reducer) absorbSlack(i, j int32, a float64) {
	rhs := r.rowLower[i]
	low, high := scaled(a, r.lower[j], r.upper[j])
	if rhs != r.rowUpper[i] || !moderate(a) || rhs-high >= rhs-low || doubtful(rhs, low) || doubtful(rhs, high) {
		return
	}
	r.rowLower[i], r.rowUpper[i] = rhs-high, rhs-low
	r.removeColumn(j)
	others := make([]term, 0, r.rowLength[i])
	for col, coefficient := range r.row(i) {
		others = append(others, term{col, coefficient})
	}
	r.steps = append(r.steps, &slackColumn{i, j, a, rhs, others})
}

// undo gives the column the row's place in the basis.
func (s *slackColumn) undo(u *undoer) {
	standing := mirrored(u.rows[s.row], -s.a)
	value := u.bound(s.col, standing)
	if u.direction || standing == lp.Basic || standing == lp.Between || !lp.Finite(value) {
		value = u.shortfall(s.others, s.rhs) / s.a
	}
	u.rows[s.row] = lp.AtLower
	u.restoreColumn(s.col, standing, value)
}
