package finish

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// conflictOf extends the weights that prove a core infeasible to the rows of the whole problem.
func (s *finisher) conflictOf(c *core, found *lp.Answer) []float64 {
	weights := mem.Make[float64](s.problem.Rows())
	for k, i := range c.rows {
		weights[i] = found.Ray[k]
	}
	s.extendDuals(c.peeled, nil, weights)
	return weights
}

// admitBreakers adds to the working set the cheapest of the columns that would ease the conflict
// of the weighted rows, and reports whether there are any.
func (s *finisher) admitBreakers(weights []float64) bool {
	p := s.problem
	var breakers []int32
	var steps []float64
	for j, standing := range s.answer.Cols {
		if s.working[j] || !rests(standing) || p.Lower[j] == p.Upper[j] {
			continue
		}
		product, terms := p.ReducedCost(j, 0, weights)
		rate := -wayFrom(standing) * product
		if standing == lp.AtLower && math.IsInf(p.Lower[j], 0) {
			rate = math.Abs(rate)
		}
		if rate > tolerance*terms {
			breakers = append(breakers, int32(j))
			steps = append(steps, s.margin[j]/rate)
		}
	}
	s.watch.Spend(priceWork * len(p.Index))
	s.admitLeast(breakers, steps, s.size)
	return len(breakers) > 0
}
