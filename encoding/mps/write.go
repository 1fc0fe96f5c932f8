package mps

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// nameRule admits the names that Clp, GLPK and HiGHS read as well as Read does.
var nameRule = textio.NameRule{
	MaxLength: 159, // Clp's limit
	Char:      func(c byte) bool { return c > ' ' && c != 0x7f },
	Reserved: func(name []byte) bool {
		lone := len(name) == 1 && (name[0] == '+' || name[0] == '-')
		return lone || name[0] == '$' || name[0] == '*' || isReservedWord(name)
	},
}

// isReservedWord reports a name that HiGHS takes for a section, or for one of the
// sets that Write names, or that has a meaning of its own in COLUMNS.
func isReservedWord(name []byte) bool {
	if _, found := findHeader(name); found {
		return true
	}
	return string(name) == "BND" || string(name) == "RNG" || string(name) == textio.ConstantName || bytes.EqualFold(name, []byte("'MARKER'"))
}

// freeRowBound is the right-hand side that frees an L row. A free row is not
// written as an N row, because readers drop those.
const freeRowBound = 1e30

// Write writes m as free MPS, in which Read finds exactly the same numbers. A
// name that the format cannot hold is replaced, with a warning. To other readers,
// the objective's constant is the cost of a fixed column. A row with crossed
// bounds, or a finite bound of 1e20 or more, is an error, and then nothing is
// written.
func Write(w io.Writer, m *network.Model, opts Options) error {
	p := (*lp.Sealed)(m).Open()
	if err := checkWritable(p); err != nil {
		return err
	}
	out := newWriter(w, p, opts)
	out.Text("NAME").Word(modelName(p)).Text(" FREE").EndLine()
	if p.Maximize {
		out.Text("OBJSENSE\n MAX").EndLine()
	}
	out.writeRows()
	out.writeColumns()
	out.writeRHS()
	out.writeRanges()
	out.writeBounds()
	out.Text("ENDATA").EndLine()
	return out.Flush()
}

func checkWritable(p *lp.Problem) error {
	for i, lower := range p.RowLower {
		width := p.RowUpper[i] - lower
		if width < 0 || textio.Bound(width) != width {
			return fmt.Errorf("row %q lies between %g and %g, which no MPS range can express", p.RowName(i), lower, p.RowUpper[i])
		}
	}
	return textio.CheckBounds(p)
}

func modelName(p *lp.Problem) []byte {
	name := strings.Join(strings.FieldsFunc(p.Name, func(c rune) bool { return c <= ' ' || c == 0x7f }), "_")
	if name == "" {
		name = "model"
	}
	return []byte(name[:min(len(name), nameRule.MaxLength)])
}

// writer writes a model, or a basis for it under the same names.
type writer struct {
	*textio.Output
	problem       *lp.Problem
	rows, columns lp.Names
	objective     []byte
	heading       string // of a section that has no line yet
}

func newWriter(w io.Writer, p *lp.Problem, opts Options) *writer {
	rows := textio.Rename(&p.RowNames, p.Rows(), nameRule)
	columns := textio.Rename(&p.ColNames, p.Cols(), nameRule)
	rows.Report(opts.Warn, "row", "MPS")
	columns.Report(opts.Warn, "column", "MPS")
	return &writer{
		Output: textio.NewOutput(w), problem: p, rows: rows.Names, columns: columns.Names,
		objective: rows.Objective(p.ObjectiveName, opts.Warn),
	}
}

// rowForm returns a row's type and right-hand side. A ranged row starts from the
// end nearer zero, whose digits would be lost if it were computed from the other.
func rowForm(lower, upper float64) (kind string, rhs float64) {
	switch {
	case lower == upper:
		return " E", lower
	case math.IsInf(lower, -1) && math.IsInf(upper, 1):
		return " L", freeRowBound
	case math.Abs(lower) <= math.Abs(upper):
		return " G", lower
	}
	return " L", upper
}

func (w *writer) writeRows() {
	w.Text("ROWS\n N").Word(w.objective).EndLine()
	for i, lower := range w.problem.RowLower {
		kind, _ := rowForm(lower, w.problem.RowUpper[i])
		w.Text(kind).Word(w.rows.Given(i)).EndLine()
	}
}

func (w *writer) writeColumns() {
	w.Text("COLUMNS").EndLine()
	marked := false
	mark := func(whole bool) {
		switch {
		case whole && !marked:
			w.Text(" MARKER 'MARKER' 'INTORG'").EndLine()
		case marked && !whole:
			w.Text(" MARKER 'MARKER' 'INTEND'").EndLine()
		}
		marked = whole
	}
	for j, cost := range w.problem.Cost {
		mark(w.problem.IsWhole(j))
		name := w.columns.Given(j)
		rows, values := w.problem.Column(j)
		if cost != 0 || len(rows) == 0 {
			w.Word(name).Word(w.objective).Number(cost).EndLine()
		}
		for k, i := range rows {
			w.Word(name).Word(w.rows.Given(int(i))).Number(values[k]).EndLine()
		}
	}
	mark(false)
	if constant := w.problem.Offset; constant != 0 {
		w.Word([]byte(textio.ConstantName)).Word(w.objective).Number(constant).EndLine()
	}
}

func (w *writer) writeRHS() {
	p := w.problem
	w.Text("RHS").EndLine()
	for i, lower := range p.RowLower {
		if _, rhs := rowForm(lower, p.RowUpper[i]); rhs != 0 {
			w.Text(" RHS").Word(w.rows.Given(i)).Number(rhs).EndLine()
		}
	}
}

func (w *writer) writeRanges() {
	w.heading = "RANGES\n"
	for i, near := range w.problem.RowLower {
		far := w.problem.RowUpper[i]
		if near == far || math.IsInf(far-near, 0) {
			continue
		}
		if _, rhs := rowForm(near, far); rhs == far {
			near, far = far, near
		}
		w.line(" RNG").Word(w.rows.Given(i)).Word(spanText(near, far)).EndLine()
	}
}

func (w *writer) writeBounds() {
	w.heading = "BOUNDS\n"
	for j, lower := range w.problem.Lower {
		name := w.columns.Given(j)
		upper := w.problem.Upper[j]
		hasLower := !math.IsInf(lower, -1)
		hasUpper := !math.IsInf(upper, 1)
		switch {
		case lower == upper:
			w.line(" FX BND").Word(name).Number(lower).EndLine()
		case !hasLower && !hasUpper:
			w.line(" FR BND").Word(name).EndLine()
		case !hasLower:
			w.line(" MI BND").Word(name).EndLine()
			w.line(" UP BND").Word(name).Number(upper).EndLine()
		default:
			if hasUpper {
				w.line(" UP BND").Word(name).Number(upper).EndLine()
			} else if w.problem.IsWhole(j) {
				w.line(" PL BND").Word(name).EndLine() // or readers take it to be 1
			}
			// This comes second to undo what a negative UP does to a bound of 0.
			if lower != 0 || upper < 0 {
				w.line(" LO BND").Word(name).Number(lower).EndLine()
			}
		}
	}
	if w.problem.Offset != 0 {
		w.line(" FX BND").Word([]byte(textio.ConstantName)).Number(1).EndLine()
	}
}

// line starts a line, under its section's heading if it is the first.
func (w *writer) line(start string) *textio.Output {
	w.Text(w.heading)
	w.heading = ""
	return w.Text(start)
}
