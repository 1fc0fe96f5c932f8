package network

import (
	"fmt"
	"math"
	"slices"
	"strconv"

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
// Its methods return no errors: the first mistake is kept, and Build reports
// it. Names are optional; rows without one go by r1, r2, … and columns by x1,
// x2, …, with underscores after the letter if a given name would clash.
type Builder struct {
	// A Model shares the slices as far as they then reached, so an entry that it
	// holds is changed only in a copy.
	matrix             assembler
	cost, lower, upper []float64
	rowLower, rowUpper []float64
	sideRow            []bool
	rowNames, colNames lp.Names
	loops              []lp.Loop
	terms              []lateTerm

	constant float64
	maximize bool
	err      error

	// built is the last model built or edited, whose names need no second check.
	// Its matrix holds the first mergedTerms of the late terms.
	built       lp.Problem
	mergedTerms int
	// undeclared reports an edited model that may have side rows without saying which.
	undeclared bool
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
		b.fail("cannot add terms to unknown row %d", r)
		return
	}
	for _, t := range terms {
		switch {
		case !b.hasColumn(t.Column):
			b.fail("%s: unknown column %d", b.describeRow(r), t.Column)
		case !lp.Finite(t.Coefficient):
			b.fail("%s: coefficient of %s is %v", b.describeRow(r), b.describeColumn(t.Column), t.Coefficient)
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
	if !lp.Finite(s.gain) {
		b.fail("%s: gain is %v", b.describeColumn(c), s.gain)
	}
	if b.checkEnd(c, "tail", from) && b.checkEnd(c, "head", to) {
		b.matrix.add(int32(from), 1)
		b.matrix.add(int32(to), -s.gain)
		if from == to || s.gain == 0 {
			b.loops = append(b.loops, lp.Loop{Column: int32(c), Tail: int32(from), Head: int32(to), Gain: s.gain})
		}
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
		b.fail("%s: Gain is for AddArc; put it in the entries", b.describeColumn(c))
	}
	for _, e := range entries {
		switch {
		case !b.hasRow(e.Row):
			b.fail("%s: unknown row %d", b.describeColumn(c), e.Row)
		case !lp.Finite(e.Coefficient):
			b.fail("%s: coefficient in %s is %v", b.describeColumn(c), b.describeRow(e.Row), e.Coefficient)
		default:
			b.matrix.add(int32(e.Row), e.Coefficient)
		}
	}
	b.closeColumn(c)
	return c
}

// Maximize makes the model maximise its objective, so that costs are profits.
func (b *Builder) Maximize() { b.maximize = true }

// AddConstant adds a constant to the objective.
func (b *Builder) AddConstant(amount float64) {
	b.constant += amount
	if !lp.Finite(b.constant) {
		b.fail("the objective's constant is %v", b.constant)
	}
}

// Build returns the model so far, or the first mistake made: a number that is
// NaN or wrongly infinite, an unknown row or column, a side row at an arc's end,
// a repeated name, or more than about 2³¹ rows and columns, or coefficients.
// Bounds that cross are no mistake; they make the model infeasible.
//
// The builder stays usable, and later calls do not change the model. Building
// again takes next to no time if only costs, bounds and ranges have changed.
func (b *Builder) Build() (*Model, error) {
	if b.err != nil {
		return nil, b.err
	}
	p := b.built
	p.Cost = slices.Clip(b.cost)
	p.Lower = slices.Clip(b.lower)
	p.Upper = slices.Clip(b.upper)
	p.RowLower, p.RowUpper = slices.Clip(b.rowLower), slices.Clip(b.rowUpper)
	p.Offset = b.constant
	p.Maximize = b.maximize
	if p.Start == nil || p.Rows() > b.built.Rows() || p.Cols() > b.built.Cols() || len(b.terms) > b.mergedTerms {
		if err := b.buildStructure(&p); err != nil {
			return nil, err
		}
	}
	b.built = p
	b.mergedTerms = len(b.terms)
	return (*Model)(lp.Seal(&p)), nil
}

// buildStructure sets all of p that additions can change, apart from its vectors.
func (b *Builder) buildStructure(p *lp.Problem) (err error) {
	p.Loops = b.intactLoops()
	if !b.undeclared && slices.Contains(b.sideRow, true) {
		p.SideRow = slices.Clip(b.sideRow)
	}
	p.RowNames, err = sealNames(b.rowNames, b.built.RowNames, p.Rows(), "r", "rows")
	if err != nil {
		return err
	}
	p.ColNames, err = sealNames(b.colNames, b.built.ColNames, p.Cols(), "x", "columns")
	if err != nil {
		return err
	}
	p.Matrix, err = b.mergeTerms()
	return err
}

func (b *Builder) addRow(name string, limits Range, side bool) Row {
	r := Row(len(b.sideRow))
	b.rowLower = append(b.rowLower, limits.Lower)
	b.rowUpper = append(b.rowUpper, limits.Upper)
	b.sideRow = append(b.sideRow, side)
	b.matrix.position = append(b.matrix.position, 0)
	b.setName(&b.rowNames, int(r), name)
	if flaw := limits.flaw(); flaw != "" {
		b.fail("%s: %s", b.describeRow(r), flaw)
	}
	b.checkSize()
	return r
}

// openColumn records all of a column but its entries.
func (b *Builder) openColumn(cost float64, s settings) Column {
	c := Column(len(b.cost))
	b.cost = append(b.cost, cost)
	b.lower = append(b.lower, s.bounds.Lower)
	b.upper = append(b.upper, s.bounds.Upper)
	b.setName(&b.colNames, int(c), s.name)
	if !lp.Finite(cost) {
		b.fail("%s: cost is %v", b.describeColumn(c), cost)
	}
	if flaw := s.bounds.flaw(); flaw != "" {
		b.fail("%s: %s", b.describeColumn(c), flaw)
	}
	return c
}

func (b *Builder) closeColumn(c Column) {
	if r, ok := b.matrix.closeColumn(); !ok && b.err == nil {
		b.err = b.overflowError(r, c)
	}
	b.checkSize()
}

func (b *Builder) hasRow(r Row) bool { return r >= 0 && int(r) < len(b.sideRow) }

func (b *Builder) hasColumn(c Column) bool { return c >= 0 && int(c) < len(b.cost) }

func (b *Builder) checkEnd(c Column, end string, r Row) bool {
	switch {
	case !b.hasRow(r):
		b.fail("%s: %s is unknown node %d", b.describeColumn(c), end, r)
	case b.sideRow[r]:
		b.fail("%s: %s is %s, not a node", b.describeColumn(c), end, b.describeRow(r))
	default:
		return true
	}
	return false
}

func (b *Builder) checkSize() {
	switch {
	case len(b.sideRow) > maxSize-len(b.cost):
		b.fail("the model is too large: more than %d rows and columns", maxSize)
	case len(b.terms) > maxSize-len(b.matrix.index):
		b.fail("the model is too large: more than %d coefficients", maxSize)
	}
}

// setName names entry i, the newest. Unnamed entries take no room until a later
// one has a name.
func (b *Builder) setName(names *lp.Names, i int, name string) {
	if name == "" {
		return
	}
	if uint64(len(names.Text))+uint64(len(name)) > math.MaxUint32 {
		b.fail("the model is too large: more than 4 GiB of names")
		return
	}
	for len(names.End) < i {
		names.Append(nil)
	}
	names.Append([]byte(name))
}

func (b *Builder) fail(format string, args ...any) {
	if b.err == nil {
		b.err = fmt.Errorf("network: "+format, args...)
	}
}

func (b *Builder) overflowError(r Row, c Column) error {
	return fmt.Errorf("network: %s: coefficients in %s add up to infinity", b.describeColumn(c), b.describeRow(r))
}

func (b *Builder) describeRow(r Row) string {
	if b.sideRow[r] {
		return describe("side row", &b.rowNames, int(r))
	}
	return describe("node", &b.rowNames, int(r))
}

func (b *Builder) describeColumn(c Column) string { return describe("column", &b.colNames, int(c)) }

// describe identifies entry i by its name, or else by the number that the
// builder returned for it.
func describe(kind string, names *lp.Names, i int) string {
	if name := names.Given(i); len(name) > 0 {
		return kind + " " + strconv.Quote(string(name))
	}
	return kind + " " + strconv.Itoa(i)
}
