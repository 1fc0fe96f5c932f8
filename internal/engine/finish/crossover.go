package finish

import (
	"slices"

	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/linalg/lu"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// CrossOver solves p, a minimisation, from an estimate, which it changes. It returns nil
// if w stops before there is a basis.
func CrossOver(w *watch.Watch, p *lp.Problem, sh *shape.Shape, estimate *lp.Estimate) *lp.Answer {
	prices := slices.Clone(estimate.Y)
	start := basisOf(w, p, estimate)
	if start == nil {
		return nil
	}
	s := newFinisher(w, p, sh, start, new(Stars))
	var c *core
	switch {
	case estimate.Optimal:
		s.peel()
		c = s.extract()
	case 3*s.admitToPush(prices) > 2*p.Cols():
		return simplex.CrossOver(w, p, sh.SideRow, start)
	default:
		// The start's values are only estimates, so no branch can be left out with them.
		c = s.coreOf(s.working, slices.Repeat([]bool{true}, p.Rows()))
	}
	found := simplex.CrossOver(w, c.problem, c.sideRow, c.start)
	if found == nil {
		return nil
	}
	s.adopt(c, found)
	start.Expected = nil
	if found.Outcome != lp.Optimal {
		return s.solveWhole()
	}
	clear(s.working)
	if s.review() == 0 {
		return start
	}
	return s.rounds()
}

// admitToPush fills the working set with the columns that could block a push, and returns
// their number. Of the resting columns that have one entry, that is only the nearest to
// entering on either side of each row's price.
func (s *finisher) admitToPush(prices []float64) (count int) {
	p := s.problem
	type blocker struct {
		column   int32 // plus 1
		distance float64
	}
	nearest := mem.Make[[2]blocker](p.Rows())
	for j, standing := range s.answer.Cols {
		if p.Lower[j] == p.Upper[j] {
			continue
		}
		index, value := p.Column(j)
		if len(index) == 1 && standing != lp.Basic && standing != lp.Between {
			// The column is worth entering once the price has moved by rise.
			rise, side := p.Cost[j]/value[0]-prices[index[0]], 0
			if (value[0] > 0) == (standing == lp.AtUpper) {
				rise, side = -rise, 1
			}
			if at := &nearest[index[0]][side]; at.column == 0 || rise < at.distance {
				*at = blocker{int32(j) + 1, rise}
			}
			continue
		}
		s.working[j] = true
		count++
	}
	for _, sides := range nearest {
		for _, b := range sides {
			if b.column > 0 {
				s.working[b.column-1] = true
				count++
			}
		}
	}
	return count
}

// basisOf returns a basis of as many as possible of the variables that the estimate has
// between their bounds, made up with rows that keep their estimated duals as Expected.
func basisOf(w *watch.Watch, p *lp.Problem, estimate *lp.Estimate) *lp.Answer {
	a := &lp.Answer{X: estimate.X, Y: estimate.Y, Cols: estimate.Cols, Rows: estimate.Rows, Expected: mem.Make[float64](p.Rows())}
	place := mem.Make[int32](p.Rows())
	var tight, inner []int32
	for i, standing := range a.Rows {
		place[i] = none
		if standing == lp.Between {
			a.Rows[i], a.Y[i] = lp.Basic, 0
			continue
		}
		place[i] = int32(len(tight))
		tight = append(tight, int32(i))
	}
	matrix := lp.Matrix{Start: []int32{0}}
	for j, standing := range a.Cols {
		if standing != lp.Between {
			continue
		}
		index, value := p.Column(j)
		for k, i := range index {
			if place[i] != none {
				matrix.Index = append(matrix.Index, place[i])
				matrix.Value = append(matrix.Value, value[k])
			}
		}
		matrix.Start = append(matrix.Start, int32(len(matrix.Index)))
		inner = append(inner, int32(j))
		a.Cols[j] = lp.Basic
	}
	var factors lu.Factors
	if !factors.Factor(len(tight), &matrix, w.Stopped) {
		return nil
	}
	rows, columns := factors.Unpivoted()
	for _, k := range columns {
		a.Cols[inner[k]] = lp.Between
	}
	for _, k := range rows {
		i := tight[k]
		if y := a.Y[i]; y > 0 && lp.Finite(p.RowLower[i]) || y < 0 && lp.Finite(p.RowUpper[i]) {
			a.Expected[i] = y
		}
		a.Rows[i], a.Y[i] = lp.Basic, 0
	}
	return a
}
