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

// leaf is an equation and the one basic column that it fixes.
type leaf struct{ row, column int32 }

// extract returns the working columns as a problem of their own, without the
// branches of the tree that no working column reaches. If onPeel is not nil, it may
// set each peeled column's value.
func (s *finisher) extract(onPeel func(leaf)) *core {
	return s.coreOf(s.peel(onPeel))
}

// coreOf returns the core with the given columns, and each row's number of them.
func (s *finisher) coreOf(inCore []bool, degree []int32, peeled []leaf) *core {
	c := &core{peeled: peeled}
	place := s.chooseRows(c, degree)
	s.copyProblem(c, inCore, place)
	c.sideRow = pick(s.shape.SideRow, c.rows)
	a := s.answer
	c.start = &lp.Answer{
		X:    pick(a.X, c.cols),
		Cols: pick(a.Cols, c.cols),
		Y:    pick(a.Y, c.rows),
		Rows: pick(a.Rows, c.rows),
	}
	if a.Expected != nil {
		c.start.Expected = pick(a.Expected, c.rows)
	}
	return c
}

// chooseRows lists the core's rows, and returns each row's place among them, or none.
// A row that no working column meets is kept unless it is a basic node in good order.
func (s *finisher) chooseRows(c *core, degree []int32) (place []int32) {
	place = mem.Make[int32](len(degree))
	for i, columns := range degree {
		place[i] = none
		if columns == peeledRow {
			continue
		}
		if columns > 0 || s.answer.Rows[i] != lp.Basic || s.shape.SideRow[i] || s.unsettled != nil && s.unsettled[i] {
			place[i] = int32(len(c.rows))
			c.rows = append(c.rows, int32(i))
		}
	}
	return place
}

// copyProblem sets the core's columns and its problem. What the other columns put in
// a row comes off its bounds.
func (s *finisher) copyProblem(c *core, inCore []bool, place []int32) {
	p := s.problem
	q := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}}
	outside := mem.Make[accurate.Sum](len(c.rows))
	for j, x := range s.answer.X {
		if !inCore[j] && x == 0 {
			continue
		}
		index, value := p.Column(j)
		for k, i := range index {
			if inCore[j] {
				q.Index = append(q.Index, place[i])
				q.Value = append(q.Value, value[k])
			} else if place[i] >= 0 {
				outside[place[i]].AddProduct(value[k], x)
			}
		}
		if inCore[j] {
			q.Start = append(q.Start, int32(len(q.Index)))
			c.cols = append(c.cols, int32(j))
		}
	}
	q.Cost = pick(p.Cost, c.cols)
	q.Lower, q.Upper = pick(p.Lower, c.cols), pick(p.Upper, c.cols)
	q.RowLower, q.RowUpper = pick(p.RowLower, c.rows), pick(p.RowUpper, c.rows)
	for i := range outside {
		q.RowLower[i] -= outside[i].Value()
		q.RowUpper[i] -= outside[i].Value()
	}
	c.problem = q
}

// peeledRow is the degree of a row that has been removed.
const peeledRow = -1

// peel removes, again and again, an equation whose only working column is basic.
// It returns the columns left and each row's number of them, or peeledRow.
func (s *finisher) peel(onPeel func(leaf)) (inCore []bool, degree []int32, peeled []leaf) {
	p := s.problem
	a := s.answer
	inCore = append(inCore, s.working...)
	degree = mem.Make[int32](p.Rows())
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
		pending = append(pending, first)
		for len(pending) > 0 {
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
			inCore[j] = false
			degree[i] = peeledRow
			peeled = append(peeled, leaf{i, j})
		}
	}
	return inCore, degree, peeled
}

// adopt copies the core's answer back, and extends its duals out to the leaves.
func (s *finisher) adopt(c *core, found *lp.Answer) {
	a := s.answer
	for k, j := range c.cols {
		a.X[j] = found.X[k]
		a.Cols[j] = found.Cols[k]
	}
	for k, i := range c.rows {
		a.Y[i] = found.Y[k]
		a.Rows[i] = found.Rows[k]
	}
	a.Expected = nil // every side row is in the core, and now has its own dual
	s.extendDuals(c.peeled)
}

// extendDuals sets the duals of leaves, which come before their parents.
func (s *finisher) extendDuals(leaves []leaf) {
	p := s.problem
	a := s.answer
	for _, leaf := range slices.Backward(leaves) {
		rest := p.Cost[leaf.column]
		own := 0.0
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
