package nl

import (
	"io"
	"math"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// Read reads a linear model in the text or the binary form. Rows and columns keep
// the file's order. An error names the line, or the byte, and the cause.
func Read(r io.Reader, opts Options) (*network.Model, error) {
	header, in, err := open(r)
	if err != nil {
		return nil, err
	}
	d := &reader{header: header, in: in, warner: textio.Warner{Warn: opts.Warn}}
	d.readNames(opts)
	d.readSegments()
	d.checkComplete()
	if err := in.fault(); err != nil {
		return nil, err
	}
	if err := d.assemble(); err != nil {
		return nil, err
	}
	d.markIntegers(opts.Relax)
	return (*network.Model)(lp.Seal(&d.problem)), nil
}

// reader is the state of one Read. Nothing is sized by the header's claims until
// the file has borne them out.
type reader struct {
	header  *Header
	in      source
	warner  textio.Warner
	problem lp.Problem

	parts textio.Pile[part]
	terms textio.Pile[term] // of the parts, end to end
	expressions

	// What has been read, to compare with the header.
	rowEntries, objectiveEntries, objectives int
}

// part is what one segment adds to a row, or to the objective.
type part struct {
	row        int32 // or objectiveRow
	start, end int32 // of its terms
	line       int
	constant   float64
	isLinear   bool // a J or G segment, and not a C or O
}

const objectiveRow = -1

type term struct {
	column int32
	value  float64
}

func (r *reader) readSegments() {
	p := &r.problem
	for letter, found := r.in.letter(); found; letter, found = r.in.letter() {
		switch letter {
		case 'C':
			r.readRowExpression()
		case 'O':
			r.readObjectiveExpression()
		case 'V':
			r.readDefinedVariable()
		case 'J':
			r.readRowTerms()
		case 'G':
			r.readObjectiveTerms()
		case 'r':
			r.readBounds(&p.RowLower, &p.RowUpper, r.header.rows, &p.RowNames)
		case 'b':
			r.readBounds(&p.Lower, &p.Upper, r.header.columns, &p.ColNames)
		case 'k', 'K':
			r.skipColumnLengths()
		case 'x', 'd':
			r.skipValues(count(r.in, "number of starting values", textio.MaxCount), true)
		case 'S':
			r.readSuffix()
		case 'F':
			r.refuse("imported functions")
		case 'L':
			r.refuse("logical constraints")
		default:
			r.in.failf("unknown segment %s", textio.Quote([]byte{letter}))
		}
	}
}

func (r *reader) sound() bool { return r.in.fault() == nil }

func (r *reader) refuse(content string) { r.in.failf("%v", textio.NotLinearError(0, content)) }

func (r *reader) readRowExpression() {
	row := index(r.in, "constraint", r.header.rows)
	line := r.in.line()
	constant := r.readExpression(func() string { return "the constraint " + quotedName(&r.problem.RowNames, row) })
	r.addPart(part{row: int32(row), line: line, constant: constant})
}

func (r *reader) readObjectiveExpression() {
	number := index(r.in, "objective", r.header.objectives)
	maximize := count(r.in, "objective's sense", 1) == 1
	line := r.in.line()
	constant := r.readExpression(func() string { return "the objective" })
	r.objectives++
	if number > 0 {
		r.warner.Oncef(line, "only the first of the %d objectives is used", r.header.objectives)
		return
	}
	r.problem.Maximize = maximize
	r.addPart(part{row: objectiveRow, line: line, constant: constant})
}

func (r *reader) readRowTerms() {
	row := index(r.in, "constraint", r.header.rows)
	line := r.in.line()
	r.readTerms(count(r.in, "number of terms", r.header.columns))
	r.rowEntries += len(r.open)
	r.addPart(part{row: int32(row), line: line, isLinear: true})
}

func (r *reader) readObjectiveTerms() {
	number := index(r.in, "objective", r.header.objectives)
	line := r.in.line()
	r.readTerms(count(r.in, "number of terms", r.header.columns))
	r.objectiveEntries += len(r.open)
	if number == 0 {
		r.addPart(part{row: objectiveRow, line: line, isLinear: true})
	}
}

// readTerms makes the next n records the open terms.
func (r *reader) readTerms(n int) {
	r.open = r.open[:0]
	for ; n > 0 && r.sound(); n-- {
		r.in.record()
		column := index(r.in, "variable", r.header.columns)
		r.open = append(r.open, term{int32(column), r.in.number()})
	}
}

// addPart stores a part, with the open terms.
func (r *reader) addPart(p part) {
	if r.terms.Len() > lp.MaxSize-len(r.open) {
		r.in.failf("the model has more than %d nonzeros", lp.MaxSize)
		return
	}
	p.start = int32(r.terms.Len())
	for _, t := range r.open {
		r.terms.Push(t)
	}
	p.end = int32(r.terms.Len())
	r.parts.Push(p)
}

// readBounds reads the limits of all the rows, or of all the columns.
func (r *reader) readBounds(lowers, uppers *[]float64, size int, names *lp.Names) {
	if len(*lowers) > 0 {
		r.in.failf("the bounds are given twice")
	}
	var lowerPile, upperPile textio.Pile[float64]
	for i := 0; i < size && r.sound(); i++ {
		lower, upper := r.readInterval()
		if cause := textio.Unmeetable(lower, upper); cause != "" {
			r.in.failf("%s has %s", quotedName(names, i), cause)
		}
		lowerPile.Push(lower)
		upperPile.Push(upper)
	}
	*lowers = lowerPile.Take()
	*uppers = upperPile.Take()
}

func (r *reader) readInterval() (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	switch kind := r.requireLetter(); kind {
	case '0':
		lower = r.in.number()
		upper = r.in.number()
	case '1':
		upper = r.in.number()
	case '2':
		lower = r.in.number()
	case '3':
	case '4':
		lower = r.in.number()
		upper = lower
	case '5':
		r.refuse("complementarity constraints")
	default:
		r.in.failf("a bound starts with a digit from 0 to 4, not %s", textio.Quote([]byte{kind}))
	}
	return textio.Bound(lower), textio.Bound(upper)
}

func (r *reader) requireLetter() byte {
	letter, found := r.in.letter()
	if !found {
		r.in.failf(cutOff)
	}
	return letter
}

func (r *reader) skipColumnLengths() {
	// JuMP gives -1 for a model without variables.
	for n := r.in.integer(); n > 0 && r.sound(); n-- {
		r.in.record()
		r.in.integer()
	}
}

// skipValues passes n records of an index and a value.
func (r *reader) skipValues(n int, areReal bool) {
	for ; n > 0 && r.sound(); n-- {
		r.in.record()
		r.in.integer()
		if areReal {
			r.in.number()
		} else {
			r.in.integer()
		}
	}
}

// readSuffix passes over a suffix, unless it is one that changes the model.
func (r *reader) readSuffix() {
	const realValues = 4 // a bit of the kind
	kind := r.in.integer()
	n := count(r.in, "number of values", textio.MaxCount)
	name := string(r.in.word())
	if n > 0 && (name == "sos" || name == "sosno") {
		r.refuse("special ordered sets (SOS)")
	}
	r.skipValues(n, kind&realValues != 0)
}

// checkComplete stands in for the end mark that the format lacks.
func (r *reader) checkComplete() {
	h := r.header
	for _, c := range []struct {
		what           string
		read, declared int
	}{
		{"variables' bounds", len(r.problem.Lower), h.columns},
		{"constraints' bounds", len(r.problem.RowLower), h.rows},
		{"objectives", r.objectives, h.objectives},
		{"constraints' terms", r.rowEntries, h.rowEntries},
		{"objectives' terms", r.objectiveEntries, h.objectiveEntries},
	} {
		if c.read < c.declared {
			r.in.failf("the file ends after %d of the %d %s, so it may be cut off", c.read, c.declared, c.what)
		}
	}
	if text, isText := r.in.(*textSource); isText && r.sound() && text.lines.Unended() > 0 {
		r.warner.Oncef(text.line(), "the last line has no end, so its number may be cut off")
	}
	if h.logicalRows > 0 {
		r.refuse("logical constraints")
	}
}
