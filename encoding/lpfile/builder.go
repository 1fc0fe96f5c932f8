package lpfile

import (
	"fmt"
	"math"
	"slices"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// builder gathers a model row by row.
type builder struct {
	problem       lp.Problem
	rows, columns *textio.Index
	states        []columnState
	terms         []term // of the expression being read, one for each variable

	// The finished rows.
	start, index textio.Pile[int32]
	coefficients textio.Pile[float64]
	unnamedRows  int
	repeatedName []byte // the first label that came twice
}

type columnState struct {
	term     int32 // its place in terms, counted from 1, or 0
	hasLower bool
	integer  bool
	binary   bool
}

type term struct {
	column int32
	value  float64
}

func newBuilder() *builder {
	b := &builder{}
	b.problem.RowNames.Prefix = "r"
	b.problem.ColNames.Prefix = "x"
	b.rows = textio.NewIndex(&b.problem.RowNames)
	b.columns = textio.NewIndex(&b.problem.ColNames)
	b.start.Push(0)
	return b
}

// column returns the column of a name, and whether it had to be added.
func (b *builder) column(name []byte) (int, bool) {
	j, added := b.columns.Add(name)
	if added {
		p := &b.problem
		p.Cost = append(mem.Grow(p.Cost, 1), 0)
		p.Lower = append(mem.Grow(p.Lower, 1), 0)
		p.Upper = append(mem.Grow(p.Upper, 1), math.Inf(1))
		b.states = append(mem.Grow(b.states, 1), columnState{})
	}
	return j, added
}

// addTerm adds to column j's coefficient in the open expression, and returns it.
func (b *builder) addTerm(j int, value float64) float64 {
	state := &b.states[j]
	if state.term == 0 {
		b.terms = append(mem.Grow(b.terms, 1), term{column: int32(j)})
		state.term = int32(len(b.terms))
	}
	t := &b.terms[state.term-1]
	t.value += value
	return t.value
}

func (b *builder) clearTerms() {
	for _, t := range b.terms {
		b.states[t.column].term = 0
	}
	b.terms = b.terms[:0]
}

// endObjective makes the open expression the objective.
func (b *builder) endObjective(constant float64) {
	for _, t := range b.terms {
		b.problem.Cost[t.column] = t.value
	}
	b.problem.Offset = constant
	b.clearTerms()
}

// endRow makes the open expression a row. The name may be empty.
func (b *builder) endRow(name []byte, lower, upper float64) error {
	p := &b.problem
	if err := textio.CheckRoom(&p.RowNames, name); err != nil {
		return err
	}
	if b.index.Len() > lp.MaxSize-len(b.terms) {
		return fmt.Errorf("the model has more than %d nonzeros", lp.MaxSize)
	}
	if len(name) == 0 {
		p.RowNames.Append(nil)
		b.unnamedRows++
	} else if _, added := b.rows.Add(name); !added {
		p.RowNames.Append(name) // finish renames it
		if b.repeatedName == nil {
			b.repeatedName = slices.Clone(name)
		}
	}
	for _, t := range b.terms {
		if t.value != 0 {
			b.index.Push(t.column)
			b.coefficients.Push(t.value)
		}
	}
	b.clearTerms()
	b.start.Push(int32(b.index.Len()))
	p.RowLower = append(p.RowLower, lower)
	p.RowUpper = append(p.RowUpper, upper)
	return nil
}

func (b *builder) setBounds(j int, bounds interval) {
	if bounds.hasLower {
		b.problem.Lower[j] = bounds.lower
		b.states[j].hasLower = true
	}
	if bounds.hasUpper {
		b.problem.Upper[j] = bounds.upper
	}
}

// anyName admits every name, so that renaming only parts equal ones.
var anyName = textio.NameRule{MaxLength: textio.MaxName, Char: func(byte) bool { return true }}

func (b *builder) finish() *lp.Problem {
	p := &b.problem
	byRow := lp.Matrix{Start: b.start.Take(), Index: b.index.Take(), Value: b.coefficients.Take()}
	p.Matrix = byRow.Transpose(p.Cols())
	if b.repeatedName != nil || 0 < b.unnamedRows && b.unnamedRows < p.Rows() {
		// A default name such as "r2" may be some other row's label.
		p.RowNames = textio.Rename(&p.RowNames, p.Rows(), anyName).Names
	}
	foldRanges(p)
	textio.FoldConstant(p)
	// This sheds the spare room.
	p.Cost = slices.Clone(p.Cost)
	p.Lower = slices.Clone(p.Lower)
	p.Upper = slices.Clone(p.Upper)
	return p
}
