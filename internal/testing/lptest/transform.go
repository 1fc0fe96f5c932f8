package lptest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// The transformations return a new problem with exactly p's status and optimum,
// and leave p alone. They keep declared side rows, but not names or Loops.

// Permute shuffles the rows, the columns, and the entries within each column.
func Permute(rng *rand.Rand, p *lp.Problem) *lp.Problem {
	q := withRowsOf(p)
	place := rng.Perm(p.Rows())
	for i, to := range place {
		q.RowLower[to], q.RowUpper[to] = p.RowLower[i], p.RowUpper[i]
		if p.SideRow != nil {
			q.SideRow[to] = p.SideRow[i]
		}
	}
	for _, j := range rng.Perm(p.Cols()) {
		index, value := p.Column(j)
		for _, k := range rng.Perm(len(index)) {
			addEntry(q, place[index[k]], value[k])
		}
		closeColumn(q, p.Cost[j], p.Lower[j], p.Upper[j])
	}
	return q
}

// Rescale multiplies each row and each column by a power of two from 1/8 to 8,
// of either sign.
func Rescale(rng *rand.Rand, p *lp.Problem) *lp.Problem {
	draw := func() float64 { return math.Ldexp(float64(1-2*rng.IntN(2)), rng.IntN(7)-3) }
	q := withRowsOf(p)
	rowScale := make([]float64, p.Rows())
	for i := range rowScale {
		rowScale[i] = draw()
		q.RowLower[i], q.RowUpper[i] = scaleRange(p.RowLower[i], p.RowUpper[i], rowScale[i])
	}
	for j := range p.Cols() {
		scale := draw()
		index, value := p.Column(j)
		for k, i := range index {
			addEntry(q, int(i), rowScale[i]*value[k]*scale)
		}
		lower, upper := scaleRange(p.Lower[j], p.Upper[j], 1/scale)
		closeColumn(q, p.Cost[j]*scale, lower, upper)
	}
	return q
}

// SplitArcs replaces about half of the columns by two: side by side with half
// the bounds each, or one after the other through a new node.
func SplitArcs(rng *rand.Rand, p *lp.Problem) *lp.Problem {
	q := withRowsOf(p)
	for j := range p.Cols() {
		index, value := p.Column(j)
		copyEntries := func(from, to int) {
			for k := from; k < to; k++ {
				addEntry(q, int(index[k]), value[k])
			}
		}
		cost := p.Cost[j]
		lower := p.Lower[j]
		upper := p.Upper[j]
		switch rng.IntN(4) {
		case 0:
			for range 2 {
				copyEntries(0, len(index))
				closeColumn(q, cost, lower/2, upper/2)
			}
		case 1:
			middle := addJunction(q)
			half := min(1, len(index))
			copyEntries(0, half)
			addEntry(q, middle, -1)
			closeColumn(q, cost/2, lower, math.Inf(1))
			addEntry(q, middle, 1)
			copyEntries(half, len(index))
			closeColumn(q, cost/2, math.Inf(-1), upper)
		default:
			copyEntries(0, len(index))
			closeColumn(q, cost, lower, upper)
		}
	}
	return q
}

// withRowsOf returns a copy of p that has no columns.
func withRowsOf(p *lp.Problem) *lp.Problem {
	q := newProblem()
	q.RowLower = slices.Clone(p.RowLower)
	q.RowUpper = slices.Clone(p.RowUpper)
	q.SideRow = slices.Clone(p.SideRow)
	q.Offset = p.Offset
	q.Maximize = p.Maximize
	return q
}

func addJunction(p *lp.Problem) (row int) {
	p.RowLower = append(p.RowLower, 0)
	p.RowUpper = append(p.RowUpper, 0)
	if p.SideRow != nil {
		p.SideRow = append(p.SideRow, false)
	}
	return p.Rows() - 1
}

func addEntry(p *lp.Problem, row int, a float64) {
	p.Index = append(p.Index, int32(row))
	p.Value = append(p.Value, a)
}

// closeColumn makes a column of the entries added since the last one.
func closeColumn(p *lp.Problem, cost, lower, upper float64) {
	p.Start = append(p.Start, int32(len(p.Index)))
	p.Cost = append(p.Cost, cost)
	p.Lower = append(p.Lower, lower)
	p.Upper = append(p.Upper, upper)
}

func scaleRange(lower, upper, scale float64) (float64, float64) {
	if scale < 0 {
		return upper * scale, lower * scale
	}
	return lower * scale, upper * scale
}
