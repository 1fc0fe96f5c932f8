package network

import (
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// Edit returns a builder that holds a copy of m, with the same rows and columns
// under the same numbers. Nothing done to the builder changes m.
func (m *Model) Edit() *Builder {
	p := m.problem()
	b := &Builder{
		matrix: assembler{
			start: slices.Clip(p.Start), index: slices.Clip(p.Index), value: slices.Clip(p.Value),
			open: len(p.Index), position: make([]int32, p.Rows()),
		},
		cost: slices.Clip(p.Cost), lower: slices.Clip(p.Lower), upper: slices.Clip(p.Upper),
		whole:    slices.Clip(p.Whole),
		rowLower: slices.Clip(p.RowLower), rowUpper: slices.Clip(p.RowUpper),
		sideRow:  make([]bool, p.Rows()),
		rowNames: editNames(p.RowNames, p.Rows()), colNames: editNames(p.ColNames, p.Cols()),
		loops:      slices.Clip(p.Loops),
		arcCharges: charges{switched: p.ArcCharges}, nodeCharges: charges{switched: p.NodeCharges}, links: slices.Clip(p.Links),
		constant: p.Offset, maximize: p.Maximize, built: *p, hasSideRows: p.SideRow != nil,
	}
	copy(b.sideRow, p.SideRow)
	for _, link := range p.Links {
		b.sideRow[link.Row] = true // even if the model declares no side rows
	}
	for j := 0; p.SideRow == nil && j < p.Cols() && !b.undeclared; j++ {
		b.undeclared = p.Start[j+1]-p.Start[j] > 2
	}
	return b
}

// SetCost changes the cost of an arc or column.
func (b *Builder) SetCost(c Column, cost float64) {
	if b.canChange(c, "set the cost of") {
		b.checkCost(c, cost)
		set(&b.cost, b.built.Cost, int(c), cost)
	}
}

// SetBounds changes both bounds of an arc or column.
func (b *Builder) SetBounds(c Column, bounds Range) {
	if b.canChange(c, "set the bounds of") {
		b.setBounds(c, bounds)
	}
}

// SetCapacity changes the upper bound of an arc or column, and keeps the lower one.
func (b *Builder) SetCapacity(c Column, upper float64) {
	if b.canChange(c, "set the capacity of") {
		b.setBounds(c, Range{b.lower[c], upper})
	}
}

// CloseColumn makes both bounds of an arc or column 0. SetCapacity or SetBounds
// opens it again.
func (b *Builder) CloseColumn(c Column) {
	if !b.removed[c] && b.canChange(c, "close") {
		b.setBounds(c, Exactly(0))
	}
}

// RemoveColumn closes an arc or column for good, and frees its name for another.
// Its mistakes are forgotten, and to change it afterwards is a new one.
//
// It keeps its number, so that all other columns keep theirs and a basis still
// fits. Models, solutions and files show it as a column fixed at 0, with a default
// name, and with the cost and entries that it had.
func (b *Builder) RemoveColumn(c Column) {
	if b.removed[c] {
		b.mistakes.forgetColumn(c)
	} else if b.canChange(c, "remove") {
		b.remove(c)
	}
}

// SetRange changes a node's supply or demand, or a side row's limits.
func (b *Builder) SetRange(r Row, limits Range) {
	if !b.hasRow(r) {
		b.mistakes.noteVoid("cannot set the range of unknown row %d", r)
		return
	}
	b.checkRange(r, limits)
	set(&b.rowLower, b.built.RowLower, int(r), limits.Lower)
	set(&b.rowUpper, b.built.RowUpper, int(r), limits.Upper)
}

// SetCoefficient replaces a column's entry in a node or a side row. The row need
// not have had one, and 0 takes it out.
func (b *Builder) SetCoefficient(r Row, c Column, coefficient float64) {
	if !b.hasRow(r) {
		b.mistakes.noteVoid("cannot set a coefficient in unknown row %d", r)
		return
	}
	if b.canChange(c, "set a coefficient of") {
		b.mistakes.forgetCoefficient(r, c)
		b.terms = append(b.terms, lateTerm{row: int32(r), column: int32(c)})
		b.AddTerms(r, Term{c, coefficient})
	}
}

// SetGain changes how much reaches an arc's head for each unit that leaves its tail.
//
// It serves any other column that meets just two nodes, with the first positive
// entry as the tail. In a model that declares no side rows, as from an MPS file,
// every row counts as a node; SetCoefficient changes its longer columns.
func (b *Builder) SetGain(c Column, gain float64) {
	if b.canChange(c, "set the gain of") && b.checkGain(c, gain) {
		b.terms = append(b.terms, lateTerm{gainRow, int32(c), gain})
		b.checkSize()
	}
}

func (b *Builder) setBounds(c Column, bounds Range) {
	b.checkBounds(c, bounds)
	set(&b.lower, b.built.Lower, int(c), bounds.Lower)
	set(&b.upper, b.built.Upper, int(c), bounds.Upper)
}

func (b *Builder) remove(c Column) {
	if b.removed == nil {
		b.removed = map[Column]bool{}
	}
	b.removed[c] = true
	b.setBounds(c, Exactly(0))
	b.setWhole(c, false)
	delete(b.arcCharges.waiting, int(c))
	if !lp.Finite(b.cost[c]) {
		set(&b.cost, b.built.Cost, int(c), 0)
	}
	b.colNames.drop(int(c))
	b.mistakes.forgetColumn(c)
}

// set changes entry i of a vector, in a copy if a model shares that entry. Any
// model that does, shares it with the last one built.
func set[T comparable](vector *[]T, built []T, i int, x T) {
	if (*vector)[i] == x {
		return
	}
	if i < len(built) && &built[0] == &(*vector)[0] {
		*vector = roomyCopy(*vector, len(*vector))
	}
	(*vector)[i] = x
}
