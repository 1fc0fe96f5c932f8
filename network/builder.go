package network

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// Term is a row's coefficient for one column.
type Term struct {
	Column      Column
	Coefficient float64
}

// Builder assembles a Model. Its zero value is an empty model that minimises.
// It must not be copied once used, nor shared between goroutines.
//
// Names are optional; rows without one go by r1, r2, … and columns by x1, x2, …,
// with underscores after the letter if a given name would clash.
//
// Its methods return no errors: Build reports the earliest mistake, and none
// loses the model. A number that is NaN or wrongly infinite is reported until it
// is set again, or its column removed. Any other mistake is reported once, and
// what could not be done is left out: a change or a term for an unknown row or
// column, a constant that is not finite, or the second use of a name. A column
// added with an unknown row, or a side row at an end, counts as removed.
type Builder struct {
	// A Model shares the slices as far as they then reached, so an entry that it
	// holds is changed only in a copy.
	matrix             assembler
	cost, lower, upper []float64
	whole              []bool // nil, or one for each column
	rowLower, rowUpper []float64
	sideRow            []bool
	rowNames, colNames nameList
	loops              []lp.Loop
	// terms holds the changes to the matrix that Build has yet to make.
	terms   []lateTerm
	removed map[Column]bool

	arcCharges, nodeCharges charges
	links                   []lp.Link
	curves                  []curve

	constant float64
	maximize bool
	mistakes mistakes

	// built is the last model built or edited.
	built lp.Problem
	// hasSideRows reports that some were added or declared, and undeclared an edited
	// model that may have side rows without saying which.
	hasSideRows, undeclared bool
}

// maxSize is lp.MaxSize, as a variable that tests can lower.
var maxSize = lp.MaxSize

// AddNode adds a node whose outflow minus inflow must lie in balance, such as
// Supply(10), Demand(5), or Supply(0) for a junction. The name may be empty.
func (b *Builder) AddNode(name string, balance Range) Row {
	return b.addRow(name, balance, false)
}

// AddSideRow adds a row that keeps the sum of its terms within limits. The name
// may be empty. More terms can follow, through AddTerms or AddColumn.
func (b *Builder) AddSideRow(name string, limits Range, terms ...Term) Row {
	r := b.addRow(name, limits, true)
	b.AddTerms(r, terms...)
	return r
}

// AddTerms adds terms to a side row, or to a node's balance. Coefficients for
// the same row and column add up.
func (b *Builder) AddTerms(r Row, terms ...Term) {
	if !b.hasRow(r) {
		b.mistakes.noteVoid("cannot add terms to unknown row %d", r)
		return
	}
	for _, t := range terms {
		switch {
		case !b.hasColumn(t.Column):
			b.mistakes.noteVoid("%s: unknown column %d", b.describeRow(r), t.Column)
		case b.removed[t.Column]:
			b.mistakes.noteVoid("%s: column %d was removed", b.describeRow(r), t.Column)
		case !lp.Finite(t.Coefficient):
			b.mistakes.noteCoefficient(r, t.Column, "%s: coefficient of %s is %v", b.describeRow(r), b.describeColumn(t.Column), t.Coefficient)
		case t.Coefficient != 0:
			b.terms = append(b.terms, lateTerm{int32(r), int32(t.Column), t.Coefficient})
		}
	}
	b.checkSize()
}

// AddArc adds an arc between two nodes, which may be the same one, at a cost for
// each unit that leaves from. Without options it carries any amount from 0 up,
// and delivers all of it.
func (b *Builder) AddArc(from, to Row, cost float64, options ...Option) Column {
	s := apply(options)
	c := b.openColumn(cost, s)
	if flaw := cmp.Or(b.endFlaw("tail", from), b.endFlaw("head", to)); flaw != "" {
		b.voidColumn(c, flaw)
		return c
	}
	if !b.checkGain(c, s.gain) {
		s.gain = 1 // keeps the ends for SetGain
	}
	b.matrix.add(int32(from), 1)
	b.matrix.add(int32(to), -s.gain)
	if from == to || s.gain == 0 {
		b.loops = append(b.loops, lp.Loop{Column: int32(c), Tail: int32(from), Head: int32(to), Gain: s.gain})
	}
	b.closeColumn(c)
	return c
}

// AddColumn adds a column with any entries, in nodes and side rows alike. In a
// node, a positive coefficient takes flow out and a negative one brings it in.
// Entries in the same row add up.
//
// With one node the column is a purchase, a sale or a loss; with two, an arc of
// any signs; with more, a side column.
func (b *Builder) AddColumn(cost float64, entries []Entry, options ...Option) Column {
	s := apply(options)
	c := b.openColumn(cost, s)
	if s.hasGain {
		b.voidColumn(c, "Gain is for AddArc; put it in the entries")
		return c
	}
	for _, e := range entries {
		switch {
		case !b.hasRow(e.Row):
			b.voidColumn(c, fmt.Sprintf("unknown row %d", e.Row))
			return c
		case !lp.Finite(e.Coefficient):
			b.mistakes.noteCoefficient(e.Row, c, "%s: coefficient in %s is %v", b.describeColumn(c), b.describeRow(e.Row), e.Coefficient)
		default:
			b.matrix.add(int32(e.Row), e.Coefficient)
		}
	}
	b.closeColumn(c)
	return c
}

// Maximize makes the model maximise its objective, so that costs are profits.
func (b *Builder) Maximize() {
	if !b.maximize {
		b.negateSwitches()
	}
	b.maximize = true
}

// AddConstant adds a constant to the objective.
func (b *Builder) AddConstant(amount float64) {
	sum := b.constant + amount
	if !lp.Finite(sum) {
		b.mistakes.noteVoid("the objective's constant is %v", sum)
		return
	}
	b.constant = sum
}

// Build returns the model so far, or the earliest mistake, as [Builder] describes.
// Bounds that cross are no mistake; they make the model infeasible. More than about
// 2³¹ rows and columns, or coefficients, are one that cannot be put right.
//
// It adds the columns and rows of new fixed costs, as [Builder.SetFixedCost] describes.
//
// The builder stays usable, and later calls do not change the model. Models share
// what is the same in them, so building again copies only the arrays in which an
// old entry has changed.
func (b *Builder) Build() (*Model, error) {
	b.checkCurves()
	p, err := b.problem()
	if err != nil {
		return nil, err
	}
	if !b.arcCharges.isEmpty() || !b.nodeCharges.isEmpty() {
		if err := b.linkCharges(p); err != nil {
			return nil, err
		}
		if p, err = b.problem(); err != nil {
			return nil, err
		}
	}
	b.built = *p
	return (*Model)(lp.Seal(p)), nil
}

// problem makes the late changes, and returns the model as it stands.
func (b *Builder) problem() (*lp.Problem, error) {
	if err := b.mistakes.report(); err != nil {
		return nil, err
	}
	p := b.built
	p.RowNames = b.rowNames.seal(len(b.sideRow), "r", "rows", &b.mistakes)
	p.ColNames = b.colNames.seal(len(b.cost), "x", "columns", &b.mistakes)
	b.mergeTerms()
	if err := b.mistakes.report(); err != nil {
		return nil, err
	}
	p.Matrix = b.matrix.closed()
	p.Loops = slices.Clip(b.loops)
	p.Cost = slices.Clip(b.cost)
	p.Lower = slices.Clip(b.lower)
	p.Upper = slices.Clip(b.upper)
	p.Whole = b.sealWhole()
	p.RowLower, p.RowUpper = slices.Clip(b.rowLower), slices.Clip(b.rowUpper)
	p.Offset = b.constant
	p.Maximize = b.maximize
	if b.hasSideRows && !b.undeclared {
		p.SideRow = slices.Clip(b.sideRow)
	}
	p.ArcCharges = b.arcCharges.switched
	p.NodeCharges = b.nodeCharges.switched
	p.Links = slices.Clip(b.links)
	return &p, nil
}

func (b *Builder) addRow(name string, limits Range, side bool) Row {
	r := Row(len(b.sideRow))
	b.rowLower = append(b.rowLower, limits.Lower)
	b.rowUpper = append(b.rowUpper, limits.Upper)
	b.sideRow = append(b.sideRow, side)
	b.hasSideRows = b.hasSideRows || side
	b.matrix.position = append(b.matrix.position, 0)
	b.rowNames.add(int(r), name, &b.mistakes)
	b.checkRange(r, limits)
	b.checkSize()
	return r
}

// openColumn records all of a column but its entries.
func (b *Builder) openColumn(cost float64, s settings) Column {
	c := Column(len(b.cost))
	b.cost = append(b.cost, cost)
	b.lower = append(b.lower, s.bounds.Lower)
	b.upper = append(b.upper, s.bounds.Upper)
	if b.whole != nil {
		b.whole = append(b.whole, false)
	}
	b.setWhole(c, s.whole)
	b.colNames.add(int(c), s.name, &b.mistakes)
	b.checkCost(c, cost)
	b.checkBounds(c, s.bounds)
	if s.fixedCost != 0 {
		b.SetFixedCost(c, s.fixedCost)
	}
	return c
}

func (b *Builder) closeColumn(c Column) {
	b.noteOverflows(b.matrix.closeColumn(), c)
	b.checkSize()
}

// voidColumn closes and removes a column that cannot be added as asked.
func (b *Builder) voidColumn(c Column, flaw string) {
	b.closeColumn(c)
	b.remove(c)
	b.mistakes.note(place{part: voidColumn, column: c}, "%s: %s", b.describeColumn(c), flaw)
}
