// Package domain reasons about an integer program from its rows and bounds alone: it
// propagates bounds, and presolves.
package domain

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
)

// Model is a minimisation with whole columns, held by row as well as by column.
type Model struct {
	// Problem's Whole has an entry for every column.
	*lp.Problem
	ByRow []lp.Row
	// Wholes lists the whole columns.
	Wholes []int32
}

// NewModel returns p as a model. The two share their arrays.
func NewModel(p *lp.Problem) *Model {
	m := &Model{Problem: p, ByRow: make([]lp.Row, p.Rows())}
	length := make([]int, p.Rows())
	for _, i := range p.Index {
		length[i]++
	}
	index, value := make([]int32, len(p.Index)), make([]float64, len(p.Index))
	for i, n := range length {
		m.ByRow[i] = lp.Row{Index: index[:0:n], Value: value[:0:n], Lower: p.RowLower[i], Upper: p.RowUpper[i]}
		index, value = index[n:], value[n:]
	}
	for j, whole := range p.Whole {
		if whole {
			m.Wholes = append(m.Wholes, int32(j))
		}
		for k := p.Start[j]; k < p.Start[j+1]; k++ {
			row := &m.ByRow[p.Index[k]]
			row.Index = append(row.Index, int32(j))
			row.Value = append(row.Value, p.Value[k])
		}
	}
	return m
}

// WithRows returns a problem with p's columns and the given rows.
func WithRows(p *lp.Problem, rows []lp.Row) *lp.Problem {
	q := &lp.Problem{Cost: p.Cost, Lower: p.Lower, Upper: p.Upper, Whole: p.Whole, Offset: p.Offset}
	// next[j+1] is where column j's next entry goes, and so ends as the next one's start.
	next := make([]int32, p.Cols()+2)
	for _, row := range rows {
		for _, j := range row.Index {
			next[j+2]++
		}
	}
	for j := range p.Cols() {
		next[j+2] += next[j+1]
	}
	entries := next[p.Cols()+1]
	q.Matrix = lp.Matrix{Start: next[:p.Cols()+1], Index: make([]int32, entries), Value: make([]float64, entries)}
	for i, row := range rows {
		q.RowLower = append(q.RowLower, row.Lower)
		q.RowUpper = append(q.RowUpper, row.Upper)
		for k, j := range row.Index {
			q.Index[next[j+1]] = int32(i)
			q.Value[next[j+1]] = row.Value[k]
			next[j+1]++
		}
	}
	return q
}

// Side is a row read as sign·activity ≤ Limit.
type Side struct {
	*lp.Row
	Sign, Limit float64
}

// Sides returns a row's two sides. One that is open has an infinite limit.
func Sides(row *lp.Row) [2]Side { return [2]Side{{row, 1, row.Upper}, {row, -1, -row.Lower}} }

// Open reports whether the side limits nothing.
func (s Side) Open() bool { return math.IsInf(s.Limit, 1) }

// Room is how far a side's least activity is under its limit.
type Room struct {
	// Left leaves out the Endless terms, which have no least value.
	Left    float64
	Endless int
	// Doubt is how much of Left may be rounding error, or be within the tolerance.
	Doubt float64
	// Widest is the most that one term can vary.
	Widest float64
}

// Room measures the side within the given bounds.
func (s Side) Room(lower, upper []float64) Room {
	r := Room{Left: s.Limit}
	size := 0.0
	for k, j := range s.Index {
		a := s.Sign * s.Value[k]
		least, most := a*lower[j], a*upper[j]
		if a < 0 {
			least, most = most, least
		}
		if most-least > r.Widest {
			r.Widest = most - least
		}
		if least < -math.MaxFloat64 {
			r.Endless++
			continue
		}
		r.Left -= least
		size += math.Abs(least)
	}
	r.Doubt = 1e-13*size + 1e-9*max(math.Abs(s.Limit), min(size+r.Widest, 1))
	return r
}

// Implied returns the bound that a side with this room puts on a column with the coefficient
// a in it: an upper one if a is positive. from is the column's other bound. It reports false
// if other terms are endless.
func (r Room) Implied(a, from float64) (bound float64, ok bool) {
	if math.IsInf(from, 0) {
		return r.Left / a, r.Endless == 1
	}
	return from + r.Left/a, r.Endless == 0
}

// Granularity returns a number of which every plan's objective, less the constant, is a
// whole multiple, or zero if it finds none.
func (m *Model) Granularity() float64 {
	for j, cost := range m.Cost {
		if cost != 0 && !m.Whole[j] {
			return 0
		}
	}
	return divisor(m.Cost)
}

// divisor returns the greatest common divisor of short decimals, or zero for other numbers.
func divisor(numbers []float64) float64 {
	for scale := 1.0; scale <= 1e4; scale *= 10 {
		if common, ok := wholeDivisor(numbers, scale); ok {
			return float64(common) / scale
		}
	}
	return 0
}

func wholeDivisor(numbers []float64, scale float64) (common int64, ok bool) {
	for _, x := range numbers {
		x = math.Abs(x * scale)
		nearest := math.Round(x)
		if x > 1e12 || math.Abs(x-nearest) > 1e-15*x {
			return 0, false
		}
		for rest := int64(nearest); rest != 0; {
			common, rest = rest, common%rest
		}
	}
	return common, true
}
