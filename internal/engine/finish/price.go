package finish

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// price sets the margins, and returns the number of columns outside the working
// set that are worth entering.
func (s *finisher) price() (entering int) {
	p := s.problem
	a := s.answer
	prices := rowPrices(a)
	for j, standing := range a.Cols {
		if standing == lp.Basic || standing == lp.Between {
			s.working[j] = true
		}
		s.margin[j] = math.Inf(1)
		if s.working[j] || p.Lower[j] == p.Upper[j] {
			continue
		}
		reduced, terms := p.ReducedCost(j, p.Cost[j], prices)
		if standing == lp.AtUpper {
			reduced = -reduced
		} else if math.IsInf(p.Lower[j], 0) {
			reduced = -math.Abs(reduced)
		}
		s.margin[j] = reduced
		if reduced < -tolerance*terms {
			entering++
		} else if s.entersIdle[j] {
			s.margin[j] = math.Inf(1)
		}
	}
	return entering
}

// rowPrices returns a's duals, with the expected prices in the places of basic rows.
func rowPrices(a *lp.Answer) []float64 {
	if a.Expected == nil {
		return a.Y
	}
	prices := mem.Make[float64](len(a.Y))
	for i, y := range a.Y {
		prices[i] = y + a.Expected[i]
	}
	return prices
}

func expectedPrice(a *lp.Answer, row int) float64 {
	if a.Expected == nil {
		return 0
	}
	return a.Expected[row]
}

// rowsPriced reports whether every tight row's dual has the right sign. That holds
// once a working set has been solved, since each takes all such rows.
func (s *finisher) rowsPriced() bool {
	p := s.problem
	a := s.answer
	for i, y := range a.Y {
		canRise := a.Rows[i] == lp.AtLower
		canFall := a.Rows[i] == lp.AtUpper || canRise && math.IsInf(p.RowLower[i], 0)
		if p.RowLower[i] < p.RowUpper[i] && (y < 0 && canRise || y > 0 && canFall) {
			return false
		}
	}
	return true
}

// admit adds to the working set about count columns with the least margins,
// finding the threshold from a sample.
func (s *finisher) admit(count int) {
	stride := 1 + count/200
	sample := make([]float64, 0, len(s.margin)/stride+1)
	for j := 0; j < len(s.margin); j += stride {
		sample = append(sample, s.margin[j])
	}
	threshold := max(0, smallest(sample, min(count/stride, len(sample)-1)))
	for j, margin := range s.margin {
		if margin <= threshold && !math.IsInf(margin, 1) {
			s.working[j] = true
		}
	}
}

// smallest returns the value that sorting would put at index k. It reorders values.
func smallest(values []float64, k int) float64 {
	// A sorted prefix bounds the answer, so that few of the rest need sorting.
	for size := 2 * (k + 1); size < len(values); size *= 2 {
		slices.Sort(values[:size])
		kept := values[:k+1]
		for _, x := range values[size:] {
			if x < kept[k] {
				kept = append(kept, x)
			}
		}
		values = kept
	}
	slices.Sort(values)
	return values[k]
}
