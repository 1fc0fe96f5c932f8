package presolve

import (
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/accurate"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// step is one use of a rule.
type step interface {
	// undo turns an answer to the problem after the step into one to the problem before.
	undo(u *undoer)
}

// undoer takes the steps back, last first. Its reducer is a copy, with its own marks
// and column bounds, which always describe the problem that the answer belongs to.
type undoer struct {
	reducer
	x, y, reduced []float64
	cols, rows    []lp.Standing
	// proof means that y proves infeasibility, and direction that x is an unbounded
	// ray. These are duals without the costs, and values without the constants.
	// Nothing else that such a pass computes has a meaning.
	proof, direction bool
}

// Restore returns the answer to the given problem that matches a, an answer to the
// reduced one, or nil if a is nil. It does not stop, since a solve that has been
// stopped still reports its last flow.
func (r *Reduction) Restore(a *lp.Answer) *lp.Answer {
	if a == nil {
		return nil
	}
	cols := r.from.given.Cols()
	u := r.undo(&undoer{}, a, a.X, a.Y)
	restored := &lp.Answer{Outcome: a.Outcome, X: u.x[:cols:cols], Cols: u.cols[:cols:cols], Y: u.y, Rows: u.rows}
	switch {
	case a.Ray == nil:
	case a.Outcome == lp.Infeasible:
		restored.Ray = r.undo(&undoer{proof: true}, a, nil, a.Ray).y
	case a.Outcome == lp.Unbounded:
		restored.Ray = r.undo(&undoer{direction: true}, a, a.Ray, nil).x[:cols:cols]
	}
	return restored
}

// undo runs u through all the steps, from a's basis with the values x and the duals y.
func (r *Reduction) undo(u *undoer, a *lp.Answer, x, y []float64) *undoer {
	u.reducer = *r.from
	u.rowGone, u.colGone = slices.Clone(u.rowGone), slices.Clone(u.colGone)
	u.lower, u.upper = slices.Clone(u.lower), slices.Clone(u.upper)
	rows, cols := len(u.rowGone), len(u.colGone)
	u.y = scatter(y, r.rows, rows)
	u.rows = scatter(a.Rows, r.rows, rows)
	u.x = scatter(x, r.cols, cols)
	u.cols = scatter(a.Cols, r.cols, cols)
	u.reduced = mem.Make[float64](cols)
	for _, j := range r.cols {
		u.restoreColumn(j, u.cols[j], u.x[j])
	}
	for _, s := range slices.Backward(u.steps) {
		s.undo(u)
	}
	return u
}

func scatter[T any](from []T, places []int32, size int) []T {
	to := mem.Make[T](size)
	for k, value := range from {
		to[places[k]] = value
	}
	return to
}

func (u *undoer) restoreRow(i int32, standing lp.Standing, dual float64) {
	u.rowGone[i] = false
	u.rows[i] = standing
	u.y[i] = dual
}

// restoreColumn brings back column j and prices it. A fixed column stands on the
// bound that its price favours, as it must if an earlier step parts the two.
func (u *undoer) restoreColumn(j int32, standing lp.Standing, value float64) {
	var reduced accurate.Sum
	if !u.proof {
		reduced.Add(u.cost[j])
	}
	for i, a := range u.column(j) {
		reduced.AddProduct(-a, u.y[i])
	}
	if standing != lp.Basic && u.lower[j] == u.upper[j] {
		standing = favoured(reduced.Value())
	}
	u.colGone[j] = false
	u.cols[j] = standing
	u.x[j] = value
	u.reduced[j] = reduced.Value()
}

// standing returns column j's place in the basis or, in a proof, the bound that it uses.
func (u *undoer) standing(j int32) lp.Standing {
	if u.proof {
		return favoured(u.reduced[j])
	}
	return u.cols[j]
}

// shortfall returns what the sum of the terms lacks of rhs.
func (u *undoer) shortfall(terms []term, rhs float64) float64 {
	var sum accurate.Sum
	if !u.direction {
		sum.Add(rhs)
	}
	for _, t := range terms {
		sum.AddProduct(-t.a, u.x[t.col])
	}
	return sum.Value()
}

// favoured returns the bound that a reduced cost or a dual calls for.
func favoured(price float64) lp.Standing {
	if price < 0 {
		return lp.AtUpper
	}
	return lp.AtLower
}

// mirrored returns where factor·x stands, given where x does.
func mirrored(standing lp.Standing, factor float64) lp.Standing {
	switch {
	case factor < 0 && standing == lp.AtLower:
		return lp.AtUpper
	case factor < 0 && standing == lp.AtUpper:
		return lp.AtLower
	}
	return standing
}

// towards returns the sign of a move to the lower or upper end of a range.
func towards(end lp.Standing) float64 {
	if end == lp.AtLower {
		return -1
	}
	return 1
}
