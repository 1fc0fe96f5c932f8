package finish

import (
	"math"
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
	// peeled lists the leaves that are left out, in the forest's order.
	peeled []int32
}

// extract returns the working columns and the basis as a problem of their own, without the
// branches of the forest that no working column reaches and that are within their bounds.
func (s *finisher) extract() *core {
	inCore := slices.Clone(s.working)
	for _, j := range s.unpeeled {
		inCore[j] = true
	}
	reached := mem.Make[bool](len(s.nodes))
	reach := func(v int32) {
		for ; v != none && !reached[v]; v = s.nodes[v].parent {
			reached[v] = true
		}
	}
	for j, working := range inCore {
		if working {
			index, _ := s.problem.Column(j)
			for _, i := range index {
				reach(i)
			}
		}
	}
	var peeled []int32
	for _, v := range s.leaves {
		if s.nodes[v].violated {
			reach(v)
		}
		inCore[s.nodes[v].column] = reached[v]
		if !reached[v] {
			peeled = append(peeled, v)
		}
	}
	for i, standing := range s.answer.Rows {
		// A root that no column of the core meets is kept, unless it is a basic node in good order.
		if s.nodes[i].column == none && (standing != lp.Basic || s.shape.SideRow[i] || s.isUnsettled(int32(i))) {
			reached[i] = true
		}
	}
	c := s.coreOf(inCore, reached)
	c.peeled = peeled
	return c
}

// coreOf returns the core with the marked columns and rows.
func (s *finisher) coreOf(inCore, rowInCore []bool) *core {
	c := new(core)
	place := mem.Make[int32](len(rowInCore))
	for i, kept := range rowInCore {
		place[i] = none
		if kept {
			place[i] = int32(len(c.rows))
			c.rows = append(c.rows, int32(i))
		}
	}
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

// copyProblem sets the core's columns and its problem. What the other columns put in
// a row comes off its bounds.
func (s *finisher) copyProblem(c *core, inCore []bool, place []int32) {
	p := s.problem
	outside := mem.Make[accurate.Sum](len(c.rows))
	entries := int32(0)
	for j, x := range s.answer.X {
		switch {
		case inCore[j]:
			c.cols = append(c.cols, int32(j))
			entries += p.Start[j+1] - p.Start[j]
		case x != 0:
			index, value := p.Column(j)
			for k, i := range index {
				if place[i] != none {
					outside[place[i]].AddProduct(value[k], x)
				}
			}
		}
	}
	q := &lp.Problem{Matrix: lp.Matrix{
		Start: mem.Make[int32](len(c.cols) + 1),
		Index: mem.Make[int32](entries)[:0], Value: mem.Make[float64](entries)[:0],
	}}
	for k, j := range c.cols {
		index, value := p.Column(int(j))
		for _, i := range index {
			q.Index = append(q.Index, place[i])
		}
		q.Value = append(q.Value, value...)
		q.Start[k+1] = int32(len(q.Index))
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

// changedCost reports whether an answer's objective differs from the start's by more than rounding.
func (c *core) changedCost(found *lp.Answer) bool {
	change, terms := 0.0, 0.0
	for k, cost := range c.problem.Cost {
		change += cost * (found.X[k] - c.start.X[k])
		terms += math.Abs(cost * found.X[k])
	}
	return math.Abs(change) > tolerance*terms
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
	s.extendDuals(c.peeled, s.problem.Cost, a.Y)
}

func pick[T any](from []T, indices []int32) []T {
	picked := mem.Make[T](len(indices))
	for k, i := range indices {
		picked[k] = from[i]
	}
	return picked
}
