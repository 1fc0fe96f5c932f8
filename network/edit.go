package network

import (
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// Edit returns a builder that holds a copy of m, with the same rows and columns
// under the same numbers. Nothing done to the builder changes m.
func (m *Model) Edit() *Builder {
	p := m.problem()
	clip := func(n lp.Names) lp.Names { return lp.Names{Text: slices.Clip(n.Text), End: slices.Clip(n.End)} }
	b := &Builder{
		matrix: assembler{
			start: slices.Clip(p.Start), index: slices.Clip(p.Index), value: slices.Clip(p.Value),
			open: len(p.Index), position: make([]int32, p.Rows()),
		},
		cost: slices.Clip(p.Cost), lower: slices.Clip(p.Lower), upper: slices.Clip(p.Upper),
		rowLower: slices.Clip(p.RowLower), rowUpper: slices.Clip(p.RowUpper),
		sideRow:  make([]bool, p.Rows()),
		rowNames: clip(p.RowNames), colNames: clip(p.ColNames),
		loops:    slices.Clip(p.Loops),
		constant: p.Offset, maximize: p.Maximize, built: *p,
	}
	copy(b.sideRow, p.SideRow)
	for j := 0; p.SideRow == nil && j < p.Cols() && !b.undeclared; j++ {
		b.undeclared = p.Start[j+1]-p.Start[j] > 2
	}
	return b
}

// SetCost changes the cost of an arc or column.
func (b *Builder) SetCost(c Column, cost float64) {
	switch {
	case !b.hasColumn(c):
		b.fail("cannot set the cost of unknown column %d", c)
	case !lp.Finite(cost):
		b.fail("%s: cost is %v", b.describeColumn(c), cost)
	default:
		set(&b.cost, b.built.Cost, int(c), cost)
	}
}

// SetBounds changes both bounds of an arc or column: Between(0, 40) gives an arc
// the capacity 40, and Exactly(0) closes it.
func (b *Builder) SetBounds(c Column, bounds Range) {
	switch flaw := bounds.flaw(); {
	case !b.hasColumn(c):
		b.fail("cannot set the bounds of unknown column %d", c)
	case flaw != "":
		b.fail("%s: %s", b.describeColumn(c), flaw)
	default:
		set(&b.lower, b.built.Lower, int(c), bounds.Lower)
		set(&b.upper, b.built.Upper, int(c), bounds.Upper)
	}
}

// SetRange changes a node's supply or demand, or a side row's limits.
func (b *Builder) SetRange(r Row, limits Range) {
	switch flaw := limits.flaw(); {
	case !b.hasRow(r):
		b.fail("cannot set the range of unknown row %d", r)
	case flaw != "":
		b.fail("%s: %s", b.describeRow(r), flaw)
	default:
		set(&b.rowLower, b.built.RowLower, int(r), limits.Lower)
		set(&b.rowUpper, b.built.RowUpper, int(r), limits.Upper)
	}
}

// set changes entry i of a vector, in a copy if a model shares its storage. Any
// model that does, shares it with the last one built.
func set(vector *[]float64, built []float64, i int, x float64) {
	if (*vector)[i] == x {
		return
	}
	if len(built) > 0 && &built[0] == &(*vector)[0] {
		*vector = slices.Clone(*vector)
	}
	(*vector)[i] = x
}
