package mps

import (
	"io"
	"regexp"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// Read reads a model in fixed or free MPS. An error names the line and the cause.
func Read(r io.Reader, opts Options) (*network.Model, error) {
	in := newReader(r, opts)
	if err := in.readLines(); err != nil {
		// An entry still waiting in the batch may hold an earlier fault.
		if earlier := in.storeBatch(); earlier != nil {
			return nil, earlier
		}
		return nil, err
	}
	if err := in.finish(); err != nil {
		return nil, err
	}
	return (*network.Model)(lp.Seal(&in.problem)), nil
}

// reader is the state of one Read.
type reader struct {
	lines   *textio.Lines
	warner  textio.Warner
	relax   bool
	problem lp.Problem

	section section
	ended   bool   // there has been an ENDATA
	content string // in a refused section, what it holds
	words   words  // of the current line
	form    form

	rows    rowTable
	matrix  matrixBuilder
	columns columnTable
	sets    [sectionCount]set

	senseGiven   bool
	maximizeNote bool // a comment says to maximise
}

func newReader(source io.Reader, opts Options) *reader {
	r := &reader{lines: textio.NewLines(source), warner: textio.Warner{Warn: opts.Warn}, relax: opts.Relax}
	r.problem.RowNames.Prefix = "r"
	r.problem.ColNames.Prefix = "x"
	r.rows.index = textio.NewIndex(&r.rows.names)
	return r
}

func (r *reader) readLines() error {
	if err := textio.Scan(r.lines, outlineOf, r.readLine); err != nil {
		return err
	}
	switch {
	case r.lines.Err() != nil:
		return r.lines.Err()
	case !r.rows.opened:
		return r.lines.Errorf("there is no ROWS section: the file is empty or not MPS")
	case !r.ended:
		return r.lines.Errorf("the file ends without ENDATA, so it may be cut off")
	}
	return nil
}

func (r *reader) readLine(line []byte, o *outline) error {
	r.words.set(line, o)
	switch w := &r.words.at; {
	case r.plainEntry(line):
		return r.readEntry(w[0], w[1], w[2])
	case r.words.count == 0 || r.onlyComment(line):
		return nil
	case line[0] == '*' || r.section == inPreamble && w[0][0] == '*':
		r.readComment(line)
		return nil
	}
	head, found := r.header(line)
	switch {
	case !found:
		return r.readData(line)
	case r.ended && head.section != inRefused: // some writers put the quadratic terms after a first ENDATA
		r.section = afterEnd
		return nil
	}
	err := r.enter(head, line)
	r.ended = r.ended || r.section == afterEnd
	return err
}

// plainEntry reports the commonest line, which needs none of the care that others do:
// a column, a row and a value in a file already known to be free.
func (r *reader) plainEntry(line []byte) bool {
	w := &r.words
	return r.section == inColumns && w.count == 3 && r.form.free && !r.form.spaced &&
		line[0] <= ' ' && w.at[2][0]-'-' <= '9'-'-'
}

// maximizeComment is where PuLP keeps the objective's sense.
var maximizeComment = regexp.MustCompile(`(?i)^\s*\*\s*SENSE:\s*Max`)

func (r *reader) readComment(line []byte) {
	if !r.rows.opened && maximizeComment.Match(line) {
		r.maximizeNote = true
	}
}

func (r *reader) readData(line []byte) error {
	switch r.section {
	case inSense:
		return r.readSense(line)
	case inObjectiveName:
		return r.readObjectiveName(line)
	case inRefused:
		return textio.NotLinearError(r.lines.Number(), r.content)
	case inIgnored:
		return nil
	case afterEnd:
		r.warner.Oncef(r.lines.Number(), "the text after ENDATA is ignored")
		return nil
	case inPreamble:
		return r.lines.Errorf("expected NAME or ROWS, found %s", textio.Quote(r.words.at[0]))
	case inColumns:
		if kind := r.words.marker(); kind != nil {
			return r.readMarker(kind)
		}
	}
	var c card
	if err := r.readCard(line, &c); err != nil {
		return err
	}
	switch r.section {
	case inRows, inCuts:
		return r.readRow(&c)
	case inColumns:
		return r.readEntries(&c)
	case inBounds:
		return r.readBound(&c)
	}
	return r.readRowValues(&c)
}

func (r *reader) finish() error {
	if err := r.finishRows(); err != nil {
		return err
	}
	if !r.senseGiven {
		r.problem.Maximize = r.maximizeNote
	}
	r.finishBounds()
	textio.FoldConstant(&r.problem)
	return nil
}

// number reads a numeric field, which may be infinite.
func (r *reader) number(text []byte) (float64, error) {
	value, ok := r.words.parse(text)
	if !ok {
		value, ok = parseFortran(text)
	}
	if !ok {
		return 0, r.lines.Errorf("%s is not a number", textio.Quote(text))
	}
	if textio.RoundedInteger(text, value) {
		r.warner.Rounded(r.lines.Number(), text, value)
	}
	return value, nil
}

// parseFortran reads a number with D for its exponent or blanks after its sign.
func parseFortran(text []byte) (float64, bool) {
	var buffer [32]byte
	plain := buffer[:0]
	for _, c := range text {
		switch {
		case c == 'D' || c == 'd':
			plain = append(plain, 'e')
		case c != ' ' || len(plain) != 1 || plain[0] != '-' && plain[0] != '+':
			plain = append(plain, c)
		}
	}
	return textio.ParseFloat(plain)
}

func isNumber(text []byte) bool {
	_, ok := parseFortran(text)
	return ok
}

// set follows the named sets of an RHS, RANGES or BOUNDS section.
type set struct {
	first    string
	started  bool
	dropping bool // the last name given was not the first
}

// inFirstSet reports whether a line of the named set counts. A line with no
// name continues the set before it.
func (r *reader) inFirstSet(name []byte) bool {
	s := &r.sets[r.section]
	if !s.started {
		s.first = string(name)
		s.started = true
	}
	if len(name) > 0 {
		s.dropping = string(name) != s.first
		if s.dropping {
			r.warner.Oncef(r.lines.Number(), laterSetWarnings[r.section], textio.Quote(name))
		}
	}
	return !s.dropping
}

var laterSetWarnings = [sectionCount]string{
	inRHS:    "only the first RHS set is used; %s and any others are dropped",
	inRanges: "only the first RANGES set is used; %s and any others are dropped",
	inBounds: "only the first BOUNDS set is used; %s and any others are dropped",
}
