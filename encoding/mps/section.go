package mps

import (
	"bytes"
	"strings"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

// section is the part of the file that the reader is in.
type section int

const (
	inPreamble section = iota
	inSense
	inObjectiveName
	inRows
	inCuts
	inColumns
	inRHS
	inRanges
	inBounds
	inIgnored
	inRefused
	afterEnd
	sectionCount
)

// header is the meaning of a line that opens a section.
type header struct {
	section section
	content string // for a refused section, what it holds
}

var headers = map[string]header{
	"NAME":        {section: inPreamble},
	"OBJSENSE":    {section: inSense},
	"OBJSENS":     {section: inSense},
	"OBJNAME":     {section: inObjectiveName},
	"ROWS":        {section: inRows},
	"LAZYCONS":    {section: inRows},
	"DELAYEDROWS": {section: inRows},
	"USERCUTS":    {section: inCuts},
	"MODELCUTS":   {section: inCuts},
	"COLUMNS":     {section: inColumns},
	"RHS":         {section: inRHS},
	"RANGES":      {section: inRanges},
	"BOUNDS":      {section: inBounds},
	"REFROW":      {section: inIgnored},
	"ENDATA":      {section: afterEnd},
	"QUADOBJ":     {inRefused, "quadratic terms (QUADOBJ)"},
	"QMATRIX":     {inRefused, "quadratic terms (QMATRIX)"},
	"QSECTION":    {inRefused, "quadratic terms (QSECTION)"},
	"QCMATRIX":    {inRefused, "quadratic constraints (QCMATRIX)"},
	"CSECTION":    {inRefused, "conic constraints (CSECTION)"},
	"SOS":         {inRefused, "special ordered sets (SOS)"},
	"SETS":        {inRefused, "special ordered sets (SOS)"},
	"INDICATORS":  {inRefused, "indicator constraints"},
	"GENCONS":     {inRefused, "general constraints (GENCONS)"},
	"PWLOBJ":      {inRefused, "a piecewise-linear objective (PWLOBJ)"},
	"SCENARIOS":   {inRefused, "scenarios"},
}

// header tells whether the line opens a section. Data need not be indented, so
// "RHS demand 5" is data although it starts with a keyword.
func (r *reader) header(line []byte) (header, bool) {
	count := r.words.count
	first := r.words.at[0]
	if line[0] <= ' ' && count > 1 && r.section != inPreamble {
		return header{}, false
	}
	head, found := findHeader(first)
	switch head.section {
	case inPreamble:
		found = found && !r.rows.opened
	case inRefused:
		found = found && (count < 3 || !r.declared(r.words.at[1]))
	default:
		// One word may follow the keyword, except inside that very section.
		found = found && (count == 1 || count == 2 && head.section != r.section || !r.rows.opened)
	}
	return head, found
}

// findHeader looks a word up in any letter case.
func findHeader(word []byte) (header, bool) {
	var buffer [len("DELAYEDROWS")]byte
	if len(word) > len(buffer) {
		return header{}, false
	}
	for i, c := range word {
		buffer[i] = upper(c)
	}
	head, found := headers[string(buffer[:len(word)])]
	return head, found
}

func upper(c byte) byte {
	if 'a' <= c && c <= 'z' {
		return c - 'a' + 'A'
	}
	return c
}

// enter opens a section.
func (r *reader) enter(head header, line []byte) error {
	if r.section == inColumns {
		if err := r.closeColumns(); err != nil {
			return err
		}
	}
	r.section = head.section
	r.content = head.content
	keyword := r.words.at[0]
	argument := bytes.TrimSpace(line[offset(line, keyword)+len(keyword):])
	switch r.section {
	case inPreamble:
		r.readName(argument)
	case inSense:
		return r.readSense(argument)
	case inObjectiveName:
		return r.readObjectiveName(argument)
	case inRows, inCuts:
		r.rows.opened = true
		fallthrough
	case inColumns:
		if r.columns.index != nil {
			return r.lines.Errorf("%s is out of place: the order is ROWS, COLUMNS, then RHS, RANGES and BOUNDS", keyword)
		}
	case inRHS, inRanges, inBounds, afterEnd:
		if r.columns.index == nil {
			return r.closeColumns()
		}
	}
	return nil
}

// readName takes the model's name, which COIN-OR's writers follow with FREE.
func (r *reader) readName(text []byte) {
	name, free := bytes.CutSuffix(text, []byte(" FREE"))
	r.form.free = r.form.free || free
	r.problem.Name = string(bytes.TrimSpace(name[:min(len(name), textio.MaxName)]))
}

func (r *reader) readSense(text []byte) error {
	switch strings.ToUpper(string(bytes.TrimSpace(text))) {
	case "":
		return nil
	case "MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM":
		r.problem.Maximize = true
	case "MIN", "MINIMIZE", "MINIMISE", "MINIMUM":
		r.problem.Maximize = false
	default:
		return r.lines.Errorf("OBJSENSE must be MAX or MIN, not %s", textio.Quote(bytes.TrimSpace(text)))
	}
	r.senseGiven = true
	return nil
}

func (r *reader) readObjectiveName(text []byte) error {
	name := bytes.TrimSpace(text)
	if len(name) == 0 || string(name) == r.problem.ObjectiveName {
		return nil
	}
	if r.rows.opened || r.problem.ObjectiveName != "" {
		return r.lines.Errorf("OBJNAME must come once, before ROWS, to choose %s", textio.Quote(name))
	}
	r.problem.ObjectiveName = string(name)
	r.rows.objectiveLine = r.lines.Number()
	return nil
}
