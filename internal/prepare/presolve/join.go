package presolve

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// term is a column with its coefficient in some row.
type term struct {
	col int32
	a   float64
}

// passThrough is the node first + second = rhs. The joined arc has first's value,
// and second's follows from the equation.
type passThrough struct {
	row, joined   int32
	first, second term
	rhs           float64
	moved         moved // the bounds that are second's
}

// joinedEntry is an entry of a joined arc, with its place in the matrix by row.
type joinedEntry struct {
	row, twin int32
	value     float64
}

// joinArcs replaces node i, an equation of two columns, and those columns by one arc.
func (r *reducer) joinArcs(i int32) {
	pair := make([]term, 0, 2)
	for j, a := range r.row(i) {
		if r.sideCol[j] {
			return
		}
		pair = append(pair, term{j, a})
	}
	// Dividing by the smaller coefficient keeps whole numbers whole.
	first, second := pair[0], pair[1]
	if r.shape.Pure && math.Abs(first.a) < math.Abs(second.a) {
		first, second = second, first
	}
	j := first.col
	k := second.col
	rhs := r.rowLower[i]
	if r.colLength[j]+r.colLength[k] > maxJoined || len(r.twin)+maxJoined > lp.MaxSize {
		return
	}
	// The second column's value is base + slope times the first's.
	slope, slopeOK := r.divide(-first.a, second.a)
	base, baseOK := r.divide(rhs, second.a)
	n, ok := r.narrow(r.lower[j], r.upper[j], slope, r.lower[k]-base, r.upper[k]-base)
	cost := r.cost[j] + slope*r.cost[k]
	if !ok || !slopeOK || !baseOK || !moderate(slope) || !lp.Finite(cost) || !r.canShift(k, base) || !r.combine(i, j, k, slope) {
		return
	}
	if doubtful(r.lower[k], base) || doubtful(r.upper[k], base) {
		return
	}
	r.removeRow(i)
	r.shift(k, base)
	r.removeColumn(j)
	r.removeColumn(k)
	r.steps = append(r.steps, &passThrough{i, r.addJoined(cost, n), first, second, rhs, n.moved})
}

// combine sets r.joined to column j plus slope times column k, without row i. It
// fails if a coefficient is extreme, or has cancelled into mere rounding.
func (r *reducer) combine(i, j, k int32, slope float64) bool {
	m := &r.byCol
	r.joined = r.joined[:0]
	for at := m.Start[j]; at < m.Start[j+1]; at++ {
		if row := m.Index[at]; row != i && !r.rowGone[row] {
			r.joined = append(r.joined, joinedEntry{row, r.twin[at], m.Value[at]})
		}
	}
	own := len(r.joined)
	for at := m.Start[k]; at < m.Start[k+1]; at++ {
		row := m.Index[at]
		value := float64(slope * m.Value[at])
		if row == i || r.rowGone[row] {
			continue
		}
		shared := slices.IndexFunc(r.joined[:own], func(e joinedEntry) bool { return e.row == row })
		if shared < 0 {
			r.joined = append(r.joined, joinedEntry{row, r.twin[at], value})
			continue
		}
		sum := r.joined[shared].value + value
		if math.Abs(sum) < 1e-4*math.Abs(value) && (sum != 0 || math.Abs(slope) != 1) {
			return false
		}
		r.joined[shared].value = sum
	}
	r.joined = slices.DeleteFunc(r.joined, func(e joinedEntry) bool { return e.value == 0 })
	return !slices.ContainsFunc(r.joined, func(e joinedEntry) bool { return !moderate(e.value) })
}

// addJoined makes r.joined a new column, in the places that its parts had in their rows.
func (r *reducer) addJoined(cost float64, n narrowing) int32 {
	j := int32(len(r.cost))
	m := &r.byCol
	for _, e := range r.joined {
		m.Index = append(m.Index, e.row)
		m.Value = append(m.Value, e.value)
		r.twin = append(r.twin, e.twin)
		r.byRow.Index[e.twin], r.byRow.Value[e.twin] = j, e.value
		r.rowLength[e.row]++
	}
	m.Start = append(m.Start, int32(len(m.Index)))
	r.colLength = append(r.colLength, int32(len(r.joined)))
	r.cost = append(r.cost, cost)
	r.lower = append(r.lower, n.lower)
	r.upper = append(r.upper, n.upper)
	r.colGone = append(r.colGone, false)
	r.sideCol = append(r.sideCol, false)
	r.changedCols.listed = append(r.changedCols.listed, false)
	r.changedCols.push(j)
	return j
}

// undo gives the joined arc's place to the part whose bound it rests on. The other
// part is basic, and sets the node's dual.
func (s *passThrough) undo(u *undoer) {
	heir := s.first
	basic := s.second
	standing := u.standing(s.joined)
	value := u.x[s.joined]
	if !u.direction && s.moved.at(standing) {
		heir, basic = basic, heir
		standing = mirrored(standing, -heir.a/basic.a)
		value = u.bound(heir.col, standing)
	}
	rhs := s.rhs
	if u.direction {
		rhs = 0
	}
	u.colGone[s.joined] = true
	u.restoreColumn(basic.col, lp.Basic, math.FMA(-heir.a, value, rhs)/basic.a)
	u.restoreRow(s.row, lp.AtLower, u.reduced[basic.col]/basic.a)
	u.reduced[basic.col] = 0
	u.restoreColumn(heir.col, standing, value)
}
