package presolve

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/accurate"
	"github.com/sideflow/sideflow/internal/lp"
)

// reduceShortRow applies the rules that a row's length and bounds call for.
func (r *reducer) reduceShortRow(i int32) {
	lower, upper := r.rowLower[i], r.rowUpper[i]
	switch length := r.rowLength[i]; {
	case r.rowGone[i]:
	case !lp.Finite(lower) && !lp.Finite(upper), length == 0 && lower <= 0 && upper >= 0:
		r.dropRow(i)
	case length == 1:
		for j, a := range r.row(i) {
			r.boundBySingleton(i, j, a)
		}
	case length == 2 && lower == upper && !r.shape.SideRow[i]:
		r.joinArcs(i)
	}
}

type redundantRow struct{ row int32 }

func (r *reducer) dropRow(i int32) {
	r.steps = append(r.steps, redundantRow{i})
	r.removeRow(i)
}

func (s redundantRow) undo(u *undoer) { u.restoreRow(s.row, lp.Basic, 0) }

type singletonRow struct {
	row, col     int32
	a            float64
	lower, upper float64 // the column's, before
	moved        moved
}

func (r *reducer) boundBySingleton(i, j int32, a float64) {
	n, ok := r.narrow(r.lower[j], r.upper[j], a, r.rowLower[i], r.rowUpper[i])
	if !ok || !moderate(a) {
		return
	}
	r.steps = append(r.steps, &singletonRow{i, j, a, r.lower[j], r.upper[j], n.moved})
	r.lower[j], r.upper[j] = n.lower, n.upper
	r.removeRow(i)
}

// undo gives the row the column's price and place, if the column rests on the row's bound.
func (s *singletonRow) undo(u *undoer) {
	j := s.col
	if standing := u.standing(j); s.moved.at(standing) {
		u.restoreRow(s.row, mirrored(standing, s.a), u.reduced[j]/s.a)
		u.cols[j] = lp.Basic
		u.reduced[j] = 0
	} else {
		u.restoreRow(s.row, lp.Basic, 0)
	}
	u.lower[j], u.upper[j] = s.lower, s.upper
}

// reduceByActivity removes row i if it is redundant or forcing.
func (r *reducer) reduceByActivity(i int32) {
	least, most := r.extreme(i, lp.AtLower, none), r.extreme(i, lp.AtUpper, none)
	switch {
	case least >= r.rowLower[i] && most <= r.rowUpper[i]:
		r.dropRow(i)
	case least == r.rowUpper[i]:
		r.force(i, lp.AtLower)
	case most == r.rowLower[i]:
		r.force(i, lp.AtUpper)
	}
}

// extreme returns the lower or upper end of the activities that row i's columns allow,
// leaving out one column or none.
func (r *reducer) extreme(i int32, end lp.Standing, without int32) float64 {
	var sum accurate.Sum
	for j, a := range r.row(i) {
		if j == without {
			continue
		}
		bound := r.bound(j, mirrored(end, a))
		if math.Abs(a*bound) > maxShift {
			return math.Inf(int(towards(end)))
		}
		sum.AddProduct(a, bound)
	}
	return sum.Value()
}

// forcingRow holds only at one end of its activities.
type forcingRow struct {
	row int32
	end lp.Standing
}

func (r *reducer) force(i int32, end lp.Standing) {
	for j, a := range r.row(i) {
		if !r.canShift(j, r.bound(j, mirrored(end, a))) {
			return
		}
	}
	r.steps = append(r.steps, forcingRow{i, end})
	r.removeRow(i)
	for j, a := range r.row(i) {
		standing := mirrored(end, a)
		r.fix(j, standing, r.bound(j, standing))
	}
}

// undo finds the smallest dual that keeps every column on its bound. The column
// that needs it becomes basic.
func (s forcingRow) undo(u *undoer) {
	dual := 0.0
	basic := int32(none)
	for j, a := range u.row(s.row) {
		if ratio := u.reduced[j] / a; towards(s.end)*(ratio-dual) > 0 {
			dual = ratio
			basic = j
		}
	}
	for j, a := range u.row(s.row) {
		u.cols[j] = mirrored(s.end, a)
		u.reduced[j] -= a * dual
	}
	if basic == none {
		u.restoreRow(s.row, lp.Basic, 0)
		return
	}
	u.restoreRow(s.row, mirrored(s.end, -1), dual)
	u.cols[basic] = lp.Basic
	u.reduced[basic] = 0
}
