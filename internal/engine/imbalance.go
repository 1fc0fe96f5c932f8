package engine

import (
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
)

// plainGap is the share of the amounts by which an imbalance is beyond doubt.
const plainGap = 1e-7

// imbalance returns the answer if the sum of all nodes shows a large p to be infeasible,
// and otherwise nil. No mistake is more common, and the engines would find it last: the
// estimate cannot settle, and the dual first routes everything else.
func imbalance(p *lp.Problem, s *shape.Shape) *lp.Answer {
	if p.Cols() < smallNetwork {
		return nil
	}
	return infeasibleBy(p, s.Imbalance(p, shape.Doubt{Gap: plainGap}))
}

// infeasibleBy returns the answer with these multipliers and a basis of slacks, or nil if
// there are none.
func infeasibleBy(p *lp.Problem, y []float64) *lp.Answer {
	if y == nil {
		return nil
	}
	return &lp.Answer{
		Outcome: lp.Infeasible, Ray: y, X: make([]float64, p.Cols()), Cols: make([]lp.Standing, p.Cols()),
		Y: make([]float64, p.Rows()), Rows: slices.Repeat([]lp.Standing{lp.Basic}, p.Rows()),
	}
}
