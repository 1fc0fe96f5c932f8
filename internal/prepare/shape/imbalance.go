package shape

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
)

// Doubt says how much of a sum may be rounding error, as a share of its terms.
type Doubt struct {
	Gap    float64 // of the amount by which the nodes miss their balance
	Weight float64 // of a column's coefficient in the sum of the nodes
}

// Imbalance returns the multipliers by which the sum of all nodes shows p to be
// infeasible, or nil if it does not. It reads only s.SideRow and s.RowScale. The
// sums are plain ones, so the result is a candidate for the verifier.
func (s *Shape) Imbalance(p *lp.Problem, doubt Doubt) []float64 {
	y := make([]float64, p.Rows())
	for _, sign := range [...]float64{1, -1} {
		for i, side := range s.SideRow {
			if side {
				continue
			}
			y[i] = sign
			y[i] *= s.ScaleOf(int32(i))
		}
		if fallsShort(p, y, doubt) {
			return y
		}
	}
	return nil
}

// fallsShort reports whether the rows, weighted by y, need more than zero, and more
// than the columns can give. It ends as soon as the columns have given that much.
func fallsShort(p *lp.Problem, y []float64, doubt Doubt) bool {
	var gap, amounts float64
	take := func(weight, lower, upper float64) {
		if weight != 0 {
			amount := max(weight*lower, weight*upper)
			gap -= amount
			amounts += math.Abs(amount)
		}
	}
	for i, weight := range y {
		take(-weight, p.RowLower[i], p.RowUpper[i])
	}
	for j := 0; j < p.Cols() && gap > 0; j++ {
		reduced, terms := p.ReducedCost(j, 0, y)
		if math.Abs(reduced) < doubt.Weight*terms {
			continue
		}
		take(-reduced, p.Lower[j], p.Upper[j])
	}
	return gap > doubt.Gap*amounts
}
