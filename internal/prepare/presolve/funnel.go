package presolve

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// funnel is the node trunk + branches = rhs, whose trunk's bounds follow from other columns'.
// Each branch is joined to the trunk, and keeps its value.
type funnel struct {
	row      int32
	trunk    term
	branches []term
	rhs      float64
	// firstJoined is the first branch's new column, and the others follow.
	firstJoined int32
}

// removeFunnels goes through the nodes once.
func (r *reducer) removeFunnels() {
	tried := mem.Make[bool](len(r.rowGone))
	for i := range r.liveRows() {
		r.removeFunnel(i, tried, maxDepth)
	}
}

// removeFunnel replaces node i and its trunk, if it has one, by longer branches. The trunk's
// other node goes first, so that along a chain of funnels each branch is copied once.
func (r *reducer) removeFunnel(i int32, tried []bool, depth int) {
	if tried[i] || depth == 0 {
		return
	}
	tried[i] = true
	trunk, found := r.findTrunk(i)
	if !found {
		return
	}
	for other := range r.column(trunk.col) {
		r.removeFunnel(other, tried, depth-1)
	}
	// That may have replaced the trunk, or taken away what implied its bounds.
	trunk, found = r.findTrunk(i)
	if found && !r.outgrown() {
		r.joinBranches(i, trunk)
	}
}

func (r *reducer) joinBranches(i int32, trunk term) {
	rhs := r.rowLower[i]
	base, ok := r.divide(rhs, trunk.a)
	if !ok || !r.canShift(trunk.col, base) {
		return
	}
	branches := make([]term, 0, r.rowLength[i]-1)
	for j, a := range r.row(i) {
		if j == trunk.col {
			continue
		}
		branches = append(branches, term{j, a})
		if _, _, ok := r.combine(i, term{j, a}, trunk); !ok {
			return
		}
	}
	r.steps = append(r.steps, &funnel{i, trunk, branches, rhs, int32(len(r.cost))})
	r.removeRow(i)
	r.shift(trunk.col, base)
	r.removeColumn(trunk.col)
	for _, branch := range branches {
		_, cost, _ := r.combine(i, branch, trunk)
		r.removeColumn(branch.col)
		r.addJoined(cost, r.lower[branch.col], r.upper[branch.col])
	}
}

// findTrunk returns a column of node i whose bounds cannot bind, and whose entries are few
// enough to copy into the others.
func (r *reducer) findTrunk(i int32) (trunk term, found bool) {
	branches := r.rowLength[i] - 1
	if r.rowLower[i] != r.rowUpper[i] || r.shape.SideRow[i] || branches < 2 || branches > maxBranches {
		return trunk, false
	}
	positive := int32(0)
	for _, a := range r.row(i) {
		if a > 0 {
			positive++
		}
	}
	for j, a := range r.row(i) {
		alone := a > 0 && positive == 1 || a < 0 && positive == branches
		free := !lp.Finite(r.lower[j]) && !lp.Finite(r.upper[j])
		fill := branches * (r.colLength[j] - 2)
		if (alone || free) && fill <= maxFill && (!found || r.colLength[j] < r.colLength[trunk.col]) && r.boundsImplied(j) {
			trunk, found = term{j, a}, true
		}
	}
	return trunk, found
}

// boundsImplied reports whether each of column j's bounds follows from one of its rows.
func (r *reducer) boundsImplied(j int32) bool {
	lower, upper := math.Inf(-1), math.Inf(1)
	for i, a := range r.column(j) {
		if r.rowLength[i] <= maxImplying {
			low, high := scaled(1/a, r.rowLower[i]-r.extreme(i, lp.AtUpper, j), r.rowUpper[i]-r.extreme(i, lp.AtLower, j))
			lower, upper = max(lower, low), min(upper, high)
		}
	}
	return lower >= r.lower[j] && upper <= r.upper[j]
}

// undo gives each branch its joined arc's place. The trunk is basic, and sets the node's dual.
func (s *funnel) undo(u *undoer) {
	for k, branch := range s.branches {
		u.x[branch.col] = u.x[s.firstJoined+int32(k)]
	}
	u.restoreColumn(s.trunk.col, lp.Basic, u.shortfall(s.branches, s.rhs)/s.trunk.a)
	u.restoreRow(s.row, lp.AtLower, u.reduced[s.trunk.col]/s.trunk.a)
	u.reduced[s.trunk.col] = 0
	for k, branch := range s.branches {
		joined := s.firstJoined + int32(k)
		u.colGone[joined] = true
		u.restoreColumn(branch.col, u.cols[joined], u.x[joined])
	}
}
