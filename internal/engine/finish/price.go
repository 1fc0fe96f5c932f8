package finish

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/parallel"
)

// price sets the margins.
func (s *finisher) price() {
	prices := rowPrices(s.answer)
	columns := s.problem.Cols()
	parallel.Split(s.watch.Threads, columns, func(first, end int) {
		s.priceColumns(first, end, prices)
	})
	s.watch.Spend(priceWork * len(s.problem.Index))
}

func (s *finisher) priceColumns(first, end int, prices []float64) {
	p := s.problem
	standings := s.answer.Cols
	for j := first; j < end; j++ {
		standing := standings[j]
		if !rests(standing) {
			s.margin[j] = 0
			continue
		}
		reduced, terms := p.ReducedCost(j, p.Cost[j], prices)
		switch lower := p.Lower[j]; {
		case lower == p.Upper[j]:
			reduced = math.Inf(1)
		case standing == lp.AtUpper:
			reduced = -reduced
		case lower < -math.MaxFloat64:
			reduced = -math.Abs(reduced)
		}
		if reduced < 0 && (reduced >= -tolerance*terms || s.working[j]) {
			reduced = 0
		}
		s.margin[j] = reduced
	}
}

// priceAt sets the margins of the columns that meet some nodes, and takes the arcs among them
// out of the working set.
func (s *finisher) priceAt(nodes []int32) {
	if len(nodes) > len(s.nodes)/fewNodes {
		clear(s.working)
		s.price()
		return
	}
	again := func(j int32) {
		s.working[j] = false
		s.priceColumns(int(j), int(j)+1, s.answer.Y)
	}
	for _, v := range nodes {
		for _, r := range s.star(v) {
			again(r.column)
		}
	}
	for _, j := range s.stars.sideColumns {
		again(j)
	}
}

// countEntering returns the number of columns that are worth entering.
func (s *finisher) countEntering() (entering int) {
	for _, margin := range s.margin {
		if margin < 0 {
			entering++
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
	stride := 1 + count/100
	sample := make([]float64, 0, len(s.margin)/stride+1)
	for j := 0; j < len(s.margin); j += stride {
		if s.mayJoin(int32(j)) {
			sample = append(sample, s.margin[j])
		}
	}
	threshold := math.Inf(1)
	if count/stride < len(sample) {
		threshold = max(0, smallest(sample, count/stride))
	}
	for j, margin := range s.margin {
		if margin <= threshold && s.mayJoin(int32(j)) {
			s.working[j] = true
		}
	}
}

// admitLeast adds to the working set about count of some columns: those with the least keys.
func (s *finisher) admitLeast(columns []int32, keys []float64, count int) {
	threshold := math.Inf(1)
	if count < len(keys) {
		threshold = smallest(slices.Clone(keys), count)
	}
	for k, j := range columns {
		if keys[k] <= threshold {
			s.working[j] = true
		}
	}
}

// mayJoin leaves out the in-arcs of idle nodes, which offer no more than the paths that those have.
func (s *finisher) mayJoin(j int32) bool {
	margin := s.margin[j]
	if s.working[j] || !rests(s.answer.Cols[j]) || math.IsInf(margin, 1) {
		return false
	}
	return margin < 0 || !s.paths.entersIdle(j)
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
