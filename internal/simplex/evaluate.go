package simplex

import (
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/watch"
)

// Evaluate makes a's standings a basis of p, and sets a's basic values and its duals.
// The other columns must be on their bounds. It reports whether the basis needed
// repair, and is not ok if w stops first. It takes no pivots, and copies only the
// basic columns.
func Evaluate(w *watch.Watch, p *lp.Problem, sideRow []bool, a *lp.Answer) (repaired, ok bool) {
	q, columns := basicPart(p, a)
	start := &lp.Answer{Cols: slices.Repeat([]lp.Standing{lp.Basic}, len(columns)), Rows: a.Rows}
	e, repaired := atBasis(w, q, sideRow, start)
	if e == nil {
		return false, false
	}
	found := e.answer(lp.Unfinished)
	for k, j := range columns {
		a.X[j], a.Cols[j] = found.X[k], found.Cols[k]
	}
	a.Y, a.Rows = found.Y, found.Rows
	return repaired, true
}

// basicPart returns p with only a's basic columns, the others held at their values.
func basicPart(p *lp.Problem, a *lp.Answer) (q *lp.Problem, columns []int) {
	q = &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}, RowLower: slices.Clone(p.RowLower), RowUpper: slices.Clone(p.RowUpper)}
	for j, x := range a.X {
		index, value := p.Column(j)
		if a.Cols[j] == lp.Basic {
			q.Index, q.Value = append(q.Index, index...), append(q.Value, value...)
			q.Start, columns = append(q.Start, int32(len(q.Index))), append(columns, j)
			q.Cost, q.Lower, q.Upper = append(q.Cost, p.Cost[j]), append(q.Lower, p.Lower[j]), append(q.Upper, p.Upper[j])
		} else if x != 0 {
			for k, i := range index {
				q.RowLower[i] -= x * value[k]
				q.RowUpper[i] -= x * value[k]
			}
		}
	}
	return q, columns
}

// atBasis returns an engine at start's basis with polished values and duals, or nil
// if w stops first. It reports whether dependent variables were replaced.
func atBasis(w *watch.Watch, p *lp.Problem, sideRow []bool, start *lp.Answer) (e *engine, repaired bool) {
	if e = newEngine(w, p, sideRow, start, Options{}); e == nil {
		return nil, false
	}
	e.repairsLeft = 1
	members := e.load(start)
	if e.listMovable(); !e.install(members) {
		return nil, false
	}
	e.restore()
	return e, e.repairsLeft == 0
}
