package finish

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// Evaluate makes a's standings a basis of p, and sets a's basic values and its duals,
// without a pivot. The other columns must be on their bounds. It reports whether the
// basis needed repair, and is not ok if w stops first.
func Evaluate(w *watch.Watch, p *lp.Problem, sh *shape.Shape, a *lp.Answer) (repaired, ok bool) {
	s := &finisher{watch: w, problem: p, shape: sh, answer: a, working: mem.Make[bool](p.Cols())}
	for j, standing := range a.Cols {
		s.working[j] = standing == lp.Basic
		if s.working[j] {
			a.X[j] = 0
		}
	}
	clear(a.Y)
	a.Expected = nil
	activity := p.RowSums(p.Rows(), a.X)
	c := s.extract(func(l leaf) {
		// The leaf's column takes what its equation still lacks.
		index, value := p.Column(int(l.column))
		activity[l.row].Add(-p.RowLower[l.row])
		if excess := activity[l.row].Value(); excess != 0 {
			a.X[l.column] = -excess / value[slices.Index(index, l.row)]
			p.AddColumn(int(l.column), a.X[l.column], activity)
		}
	})
	found, repaired := simplex.Evaluate(w, c.problem, c.sideRow, c.start)
	if found == nil {
		return false, false
	}
	s.adopt(c, found)
	return repaired, true
}

// Feasible reports whether a's basic columns and rows are within their bounds.
func Feasible(p *lp.Problem, a *lp.Answer) bool {
	for j, x := range a.X {
		if a.Cols[j] == lp.Basic && beyond(x, p.Lower[j], p.Upper[j]) {
			return false
		}
	}
	for i, activity := range p.RowSums(p.Rows(), a.X) {
		if a.Rows[i] == lp.Basic && beyond(activity.Value(), p.RowLower[i], p.RowUpper[i]) {
			return false
		}
	}
	return true
}

// beyond reports whether x misses its bounds by more than rounding error.
func beyond(x, lower, upper float64) bool {
	margin := 1e-10 * (1 + math.Abs(x))
	return x < lower-margin || x > upper+margin
}
