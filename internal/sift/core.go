package sift

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/accurate"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/mem"
)

// core is the part of the problem that the working set can change.
type core struct {
	problem *lp.Problem
	sideRow []bool
	start   *lp.Answer
	// rows and cols give the whole problem's index for each of the core's.
	rows, cols []int32
	// peeled lists, leaves first, the equations that each fix one basic column.
	peeled []leaf
}

type leaf struct{ row, column int32 }

// extract returns the working columns as a problem of their own, without the
// branches of the tree that no working column reaches.
func (s *sifter) extract() *core {
	p, a, c := s.problem, s.answer, new(core)
	inCore, degree := s.peel(c)
	place := mem.Make[int32](p.Rows())
	for i := range place {
		if place[i] = -1; degree[i] > 0 || degree[i] == 0 && (a.Rows[i] != lp.Basic || s.sideRow[i] || s.unsettled[i] || s.violated(i)) {
			place[i], c.rows = int32(len(c.rows)), append(c.rows, int32(i))
		}
	}
	q := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}}
	outside := mem.Make[accurate.Sum](len(c.rows))
	for j, x := range a.X {
		if !inCore[j] && x == 0 {
			continue
		}
		index, value := p.Column(j)
		for k, i := range index {
			if inCore[j] {
				q.Index, q.Value = append(q.Index, place[i]), append(q.Value, value[k])
			} else if place[i] >= 0 {
				outside[place[i]].AddProduct(value[k], x)
			}
		}
		if inCore[j] {
			q.Start, c.cols = append(q.Start, int32(len(q.Index))), append(c.cols, int32(j))
		}
	}
	q.Cost, q.Lower, q.Upper = pick(p.Cost, c.cols), pick(p.Lower, c.cols), pick(p.Upper, c.cols)
	q.RowLower, q.RowUpper = pick(p.RowLower, c.rows), pick(p.RowUpper, c.rows)
	for i := range outside {
		q.RowLower[i] -= outside[i].Value()
		q.RowUpper[i] -= outside[i].Value()
	}
	c.problem, c.sideRow = q, pick(s.sideRow, c.rows)
	c.start = &lp.Answer{X: pick(a.X, c.cols), Cols: pick(a.Cols, c.cols), Y: pick(a.Y, c.rows), Rows: pick(a.Rows, c.rows)}
	return c
}

// peel removes, again and again, an equation whose only working column is basic.
// It returns the columns left and each row's number of them, or −1 if it was removed.
func (s *sifter) peel(c *core) (inCore []bool, degree []int32) {
	p, a := s.problem, s.answer
	inCore, degree = append(inCore, s.working...), mem.Make[int32](p.Rows())
	columns := mem.Make[int32](p.Rows()) // the xor of each row's columns
	for j, working := range inCore {
		if working {
			index, _ := p.Column(j)
			for _, i := range index {
				degree[i]++
				columns[i] ^= int32(j)
			}
		}
	}
	var pending []int32
	for first := range int32(p.Rows()) {
		for pending = append(pending, first); len(pending) > 0; {
			i := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			j := columns[i]
			if degree[i] != 1 || a.Cols[j] != lp.Basic || a.Rows[i] == lp.Basic || p.RowLower[i] != p.RowUpper[i] || s.sideRow[i] {
				continue
			}
			if s.balance(i, j); beyond(a.X[j], p.Lower[j], p.Upper[j]) {
				continue
			}
			index, _ := p.Column(int(j))
			for _, other := range index {
				degree[other]--
				columns[other] ^= j
				pending = append(pending, other)
			}
			inCore[j], degree[i], c.peeled = false, -1, append(c.peeled, leaf{i, j})
		}
	}
	return inCore, degree
}

// balance gives column j the value that equation i leaves for it.
func (s *sifter) balance(i, j int32) {
	if s.activity == nil {
		return
	}
	excess := s.activity[i]
	excess.Add(-s.problem.RowLower[i])
	index, value := s.problem.Column(int(j))
	x := &s.answer.X[j]
	if balanced := *x - excess.Value()/value[slices.Index(index, i)]; balanced != *x {
		s.addActivity(int(j), -*x)
		s.addActivity(int(j), balanced)
		*x = balanced
	}
}

func (s *sifter) addActivity(j int, x float64) {
	index, value := s.problem.Column(j)
	for k, i := range index {
		s.activity[i].AddProduct(value[k], x)
	}
}

func (s *sifter) violated(i int) bool {
	return s.activity != nil && beyond(s.activity[i].Value(), s.problem.RowLower[i], s.problem.RowUpper[i])
}

// beyond reports whether x misses its bounds by more than rounding error.
func beyond(x, lower, upper float64) bool {
	margin := 1e-9 * (1 + math.Abs(x))
	return x < lower-margin || x > upper+margin
}

// adopt copies the core's answer back, and extends its duals out to the leaves.
func (s *sifter) adopt(c *core, found *lp.Answer) {
	p, a := s.problem, s.answer
	for k, j := range c.cols {
		a.X[j], a.Cols[j] = found.X[k], found.Cols[k]
	}
	for k, i := range c.rows {
		a.Y[i], a.Rows[i] = found.Y[k], found.Rows[k]
	}
	for k := len(c.peeled) - 1; k >= 0; k-- {
		leaf := c.peeled[k]
		rest, own := p.Cost[leaf.column], 0.0
		index, value := p.Column(int(leaf.column))
		for k, i := range index {
			if i == leaf.row {
				own = value[k]
			} else {
				rest -= value[k] * a.Y[i]
			}
		}
		a.Y[leaf.row] = rest / own
	}
}

func pick[T any](from []T, indices []int32) []T {
	picked := mem.Make[T](len(indices))
	for k, i := range indices {
		picked[k] = from[i]
	}
	return picked
}
