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
		if standing == lp.Basic {
			a.X[j] = 0
		}
	}
	clear(a.Y)
	a.Expected = nil
	s.peel()
	activity := p.RowSums(p.Rows(), a.X)
	for _, v := range s.leaves {
		// The leaf's column takes what its equation still lacks.
		activity[v].Add(-p.RowLower[v])
		if excess := activity[v].Value(); excess != 0 {
			j := int(s.nodes[v].column)
			index, value := p.Column(j)
			a.X[j] = -excess / value[slices.Index(index, v)]
			p.AddColumn(j, a.X[j], activity)
		}
		s.nodes[v].violated = false // its value is known, so the core does not need it
	}
	c := s.extract()
	found, repaired := simplex.Evaluate(w, c.problem, c.sideRow, c.start)
	if found == nil {
		return false, false
	}
	s.adopt(c, found)
	return repaired, true
}

// violatedRows marks the basic rows that a's values leave outside their ranges.
func violatedRows(p *lp.Problem, a *lp.Answer) []bool {
	violated := mem.Make[bool](p.Rows())
	for i, activity := range p.RowSums(p.Rows(), a.X) {
		violated[i] = a.Rows[i] == lp.Basic && beyond(activity.Value(), p.RowLower[i], p.RowUpper[i])
	}
	return violated
}

// feasible reports whether a's basic columns and rows are within their bounds.
func feasible(p *lp.Problem, a *lp.Answer) bool {
	for j, standing := range a.Cols {
		if standing == lp.Basic && beyond(a.X[j], p.Lower[j], p.Upper[j]) {
			return false
		}
	}
	return !slices.Contains(violatedRows(p, a), true)
}

// beyond reports whether x misses its bounds by more than rounding error.
func beyond(x, lower, upper float64) bool {
	margin := 1e-10 * (1 + math.Abs(x))
	return x < lower-margin || x > upper+margin
}
