package engine

import (
	"math"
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
	for _, sign := range [...]float64{1, -1} {
		y := make([]float64, p.Rows())
		for i, side := range s.SideRow {
			if !side {
				if y[i] = sign; s.RowScale != nil {
					y[i] *= s.RowScale[i]
				}
			}
		}
		if provesInfeasible(p, y) {
			return &lp.Answer{
				Outcome: lp.Infeasible, Ray: y, X: make([]float64, p.Cols()), Cols: make([]lp.Standing, p.Cols()),
				Y: make([]float64, p.Rows()), Rows: slices.Repeat([]lp.Standing{lp.Basic}, p.Rows()),
			}
		}
	}
	return nil
}

// provesInfeasible reports whether the rows, weighted by y, need more than zero, and more
// than the columns can give. It ends as soon as the columns have given that much.
func provesInfeasible(p *lp.Problem, y []float64) bool {
	gap, amounts := 0.0, 0.0
	take := func(weight, lower, upper float64) {
		if weight != 0 {
			amount := max(weight*lower, weight*upper)
			gap, amounts = gap-amount, amounts+math.Abs(amount)
		}
	}
	for i, weight := range y {
		take(-weight, p.RowLower[i], p.RowUpper[i])
	}
	for j := 0; j < p.Cols() && gap > 0; j++ {
		reduced, _ := p.ReducedCost(j, 0, y)
		take(-reduced, p.Lower[j], p.Upper[j])
	}
	return gap > plainGap*amounts
}
