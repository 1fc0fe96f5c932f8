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

// joinedEntry is an entry of a joined arc.
type joinedEntry struct {
	row   int32
	value float64
}

// joinArcs replaces node i, an equation of two columns, and those columns by one arc.
func (r *reducer) joinArcs(i int32) {
	pair := make([]term, 0, 2)
	for j, a := range r.row(i) {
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
	// The second column's value is base + slope times the first's.
	slope, cost, ok := r.combine(i, first, second)
	if !ok || r.outgrown() {
		return
	}
	base, baseOK := r.divide(rhs, second.a)
	n, ok := r.narrow(r.lower[j], r.upper[j], slope, r.lower[k]-base, r.upper[k]-base)
	if !ok || !baseOK || !r.canShift(k, base) {
		return
	}
	if doubtful(r.lower[k], base) || doubtful(r.upper[k], base) {
		return
	}
	r.removeRow(i)
	r.shift(k, base)
	r.removeColumn(j)
	r.removeColumn(k)
	r.steps = append(r.steps, &passThrough{i, r.addJoined(cost, n.lower, n.upper), first, second, rhs, n.moved})
}

// outgrown reports whether the joined arcs have taken all the memory that they may.
func (r *reducer) outgrown() bool {
	return max(len(r.byCol.index), len(r.byRow.index)) > min(lp.MaxSize/4, smallProblem+maxGrowth*len(r.given.Index))
}

// combine sets r.joined to the kept column plus the multiple of the other, slope, that cancels
// row i. It fails if either is no arc, or a number is extreme or has cancelled into mere rounding.
func (r *reducer) combine(i int32, kept, other term) (slope, cost float64, ok bool) {
	j, k := kept.col, other.col
	slope, ok = r.divide(-kept.a, other.a)
	cost = r.cost[j] + slope*r.cost[k]
	ok = ok && moderate(slope) && lp.Finite(cost) && !r.sideCol[j] && !r.sideCol[k] && r.colLength[j]+r.colLength[k] <= maxJoined
	return slope, cost, ok && r.combineEntries(i, j, k, slope)
}

func (r *reducer) combineEntries(i, j, k int32, slope float64) bool {
	r.joined = r.joined[:0]
	for row, a := range r.column(j) {
		if row != i {
			r.joined = append(r.joined, joinedEntry{row, a})
		}
	}
	own := len(r.joined)
	for row, a := range r.column(k) {
		if row == i {
			continue
		}
		value := float64(slope * a)
		shared := slices.IndexFunc(r.joined[:own], func(e joinedEntry) bool { return e.row == row })
		if shared < 0 {
			r.joined = append(r.joined, joinedEntry{row, value})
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

// addJoined makes r.joined a new column.
func (r *reducer) addJoined(cost, lower, upper float64) int32 {
	j := int32(len(r.cost))
	r.byCol.addLine(r.joined)
	for _, e := range r.joined {
		r.byRow.extend(e.row, j, e.value, r.colGone)
		r.rowLength[e.row]++
	}
	r.colLength = append(r.colLength, int32(len(r.joined)))
	r.cost = append(r.cost, cost)
	r.lower = append(r.lower, lower)
	r.upper = append(r.upper, upper)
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
