package finish

import (
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/accurate"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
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
// branches of the tree that no working column reaches. If onPeel is not nil, it may
// set each peeled column's value.
func (s *sifter) extract(onPeel func(leaf)) *core {
	p, a, c := s.problem, s.answer, new(core)
	inCore, degree := s.peel(c, onPeel)
	place := mem.Make[int32](p.Rows())
	for i := range place {
		if place[i] = -1; degree[i] > 0 || degree[i] == 0 && (a.Rows[i] != lp.Basic || s.shape.SideRow[i] || s.unsettled != nil && s.unsettled[i]) {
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
	c.problem, c.sideRow = q, pick(s.shape.SideRow, c.rows)
	c.start = &lp.Answer{X: pick(a.X, c.cols), Cols: pick(a.Cols, c.cols), Y: pick(a.Y, c.rows), Rows: pick(a.Rows, c.rows)}
	return c
}

// peel removes, again and again, an equation whose only working column is basic.
// It returns the columns left and each row's number of them, or −1 if it was removed.
func (s *sifter) peel(c *core, onPeel func(leaf)) (inCore []bool, degree []int32) {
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
			if degree[i] != 1 || a.Cols[j] != lp.Basic || a.Rows[i] == lp.Basic || p.RowLower[i] != p.RowUpper[i] || s.shape.SideRow[i] {
				continue
			}
			if onPeel != nil {
				onPeel(leaf{i, j})
			} else if beyond(a.X[j], p.Lower[j], p.Upper[j]) {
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

// adopt copies the core's answer back, and extends its duals out to the leaves.
func (s *sifter) adopt(c *core, found *lp.Answer) {
	a := s.answer
	for k, j := range c.cols {
		a.X[j], a.Cols[j] = found.X[k], found.Cols[k]
	}
	for k, i := range c.rows {
		a.Y[i], a.Rows[i] = found.Y[k], found.Rows[k]
	}
	s.extendDuals(c.peeled)
}

// extendDuals sets the duals of leaves, which come before their parents.
func (s *sifter) extendDuals(leaves []leaf) {
	p, a := s.problem, s.answer
	for _, leaf := range slices.Backward(leaves) {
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
