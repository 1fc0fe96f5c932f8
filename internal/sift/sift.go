// Package sift finishes a solve from a nearly optimal basis. It runs the
// partitioned simplex on a working set of columns, prices the rest, and repeats.
package sift

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/accurate"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/mem"
	"github.com/sideflow/sideflow/internal/simplex"
	"github.com/sideflow/sideflow/internal/watch"
)

const (
	maxRounds = 30
	// The first working set takes so many columns beyond the basis, and more for each
	// tight side row and each side column in play.
	firstColumns, columnsPerSide = 500, 20
	// guidedColumns is how many columns a guide's duals add to the working set.
	guidedColumns = 2000
	// tolerance is the share of its terms by which a reduced cost may be wrong.
	tolerance = 1e-12
)

type sifter struct {
	watch   *watch.Watch
	problem *lp.Problem
	sideRow []bool
	// answer is the current basis of the whole problem.
	answer  *lp.Answer
	working []bool
	// unsettled marks the rows that the start may violate or misprice.
	unsettled []bool
	// margin is how far each resting column's reduced cost is from making it
	// worth entering. It is negative if it is, and infinite if it cannot enter.
	margin []float64
	// activity holds the rows' totals while the basic values may not fit them.
	activity []accurate.Sum
	// limit is the watch's count of pivots past which no round is begun.
	limit int
}

// Solve solves p, a minimisation, from start, which it changes. It returns nil
// if w stops first.
func Solve(w *watch.Watch, p *lp.Problem, sideRow []bool, start *lp.Answer, method lp.Method) *lp.Answer {
	return newSifter(w, p, sideRow, start, math.MaxInt).solve(method)
}

// Try is [Solve], but returns nil if a round leaves it unfinished with w's count of
// pivots above limit.
func Try(w *watch.Watch, p *lp.Problem, sideRow []bool, start *lp.Answer, limit int) *lp.Answer {
	return newSifter(w, p, sideRow, start, limit).solve(lp.Auto)
}

// Resume is [Try] from the answer to a problem that has since changed. The
// columns outside the basis must be on their bounds; the other values, and the
// duals, may be out of date. If the first working set has no optimum, as when flow
// must take new paths, Resume returns nil with start's basis unchanged. A guide, if not
// nil, is an answer that has found such paths: the columns that it moved or nearly
// moved join the working set.
func Resume(w *watch.Watch, p *lp.Problem, sideRow []bool, start, guide *lp.Answer, limit int) *lp.Answer {
	s := newSifter(w, p, sideRow, start, limit)
	if guide != nil {
		s.answer = guide
		s.price()
		s.admit(guidedColumns)
		for j, standing := range guide.Cols {
			s.working[j] = s.working[j] || standing != start.Cols[j]
		}
		s.answer = start
	}
	s.activity = mem.Make[accurate.Sum](p.Rows())
	for j, x := range start.X {
		if x != 0 {
			s.addActivity(j, x)
		}
	}
	return s.solve(lp.Auto)
}

func newSifter(w *watch.Watch, p *lp.Problem, sideRow []bool, start *lp.Answer, limit int) *sifter {
	s := &sifter{watch: w, problem: p, sideRow: sideRow, answer: start, working: mem.Make[bool](p.Cols()), margin: mem.Make[float64](p.Cols())}
	s.unsettled, s.limit = mem.Make[bool](p.Rows()), limit
	for i, standing := range start.Rows {
		s.unsettled[i] = standing == lp.Basic && (start.Outcome != lp.Optimal || start.Y[i] != 0)
	}
	return s
}

func (s *sifter) solve(method lp.Method) *lp.Answer {
	w, p, sideRow, start := s.watch, s.problem, s.sideRow, s.answer
	sides := 0
	for i, side := range sideRow {
		if side && start.Y[i] != 0 {
			sides++
		}
	}
	for _, standing := range start.Cols {
		if standing == lp.Between {
			sides++
		}
	}
	size := firstColumns + columnsPerSide*sides
	s.price()
	for round, failures := 0, 0; round < maxRounds && 2*size < p.Cols(); round++ {
		if w.Pivots() > s.limit {
			return nil
		}
		s.admit(size)
		c := s.extract()
		found := simplex.Solve(w, c.problem, c.sideRow, c.start, method, simplex.Options{})
		if found == nil || w.Stopped() {
			start.Outcome = lp.Unfinished
			return start
		}
		if found.Outcome != lp.Optimal {
			if s.activity != nil || w.Pivots() > s.limit {
				return nil
			}
			if failures++; failures > 2 {
				break
			}
			size = 4*size + p.Rows()/8
			continue
		}
		s.adopt(c, found)
		start.Outcome, s.activity = lp.Optimal, nil
		clear(s.unsettled)
		wrong := s.price()
		if wrong == 0 {
			return start
		}
		size, method = max(size, 2*wrong), lp.Primal
	}
	return simplex.Solve(w, p, sideRow, start, method, simplex.Options{})
}

// price sets the margins, and returns the number of columns outside the working
// set that are worth entering.
func (s *sifter) price() (wrong int) {
	p, a := s.problem, s.answer
	for j, standing := range a.Cols {
		if standing == lp.Basic || standing == lp.Between {
			s.working[j] = true
		}
		if s.margin[j] = math.Inf(1); s.working[j] || p.Lower[j] == p.Upper[j] {
			continue
		}
		reduced, terms := p.ReducedCost(j, p.Cost[j], a.Y)
		if standing == lp.AtUpper {
			reduced = -reduced
		} else if math.IsInf(p.Lower[j], 0) {
			reduced = -math.Abs(reduced)
		}
		if s.margin[j] = reduced; reduced < -tolerance*terms {
			wrong++
		}
	}
	return wrong
}

// admit adds to the working set about count columns with the least margins,
// finding the threshold from a sample.
func (s *sifter) admit(count int) {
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
