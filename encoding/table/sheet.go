package table

import (
	"bytes"
	"fmt"
	"io"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

const (
	// maxTableBytes bounds a table, which is held in memory because its last
	// number may be the one that explains its first.
	maxTableBytes = 1<<31 - 1<<20
	// The header must start within maxTitleLines and end within maxHeaderBytes.
	maxTitleLines  = 100
	maxHeaderBytes = 1 << 20
)

// sheet is one table's text.
type sheet struct {
	name    string
	text    []byte // UTF-8; each line ends in a line feed
	unended int    // the last line, if the file gave it no line end
	stored  bool   // it comes from a workbook, whose numbers all have a decimal point
	chosen  choices
	ends    func() map[string]bool // the names that the arcs use
	warn    func(string)

	// findHeader sets these.
	layout     *layout
	separator  byte
	header     []string
	headerLine int
	body       []byte
	bodyLine   int
	matrix     *matrix // nil for a list

	// assign sets these.
	columns map[role]int
	numeric []int // the columns that hold numbers
	// isAside, if not nil, tells the rows that are no data, such as totals.
	isAside func(*row) bool

	// chooseDecimals sets these, for numbers that read two ways.
	decimal        byte // the decimal mark, or 0 if it is unknown
	decimalGiven   bool // by the caller, so no number may have the other one
	pointIsDecimal bool // though a comma may still be either

	currency string // the first one met in a cell
	warned   map[string]bool
}

// openSheet reads a table's text. Its start must satisfy find, so that a huge
// file of another kind is soon refused.
func (t *reader) openSheet(r io.Reader, name string, find func(*sheet) error) (*sheet, error) {
	s := &sheet{name: name, warn: t.opts.Warn, chosen: t.chosen, ends: t.namesOfEnds, warned: map[string]bool{}}
	if named, ok := r.(interface{ Name() string }); ok && named.Name() != "" {
		s.name = named.Name()
	}
	lines := textio.NewLines(r)
	var raw []byte
	for _, size := range []int{maxHeaderBytes, maxTableBytes} {
		raw = appendLines(raw, lines, size)
		switch {
		case lines.Err() != nil:
			return nil, &Error{Table: s.name, Err: lines.Err()}
		case len(raw) >= maxTableBytes:
			return nil, s.errorf(lines.Number(), "the table is larger than the limit of 2 GiB")
		case len(bytes.TrimSpace(raw)) == 0:
			return nil, s.errorf(0, "the file is empty")
		}
		s.text = toUTF8(raw)
		if err := find(s); err != nil {
			return nil, err
		}
		if len(raw) < size {
			break
		}
	}
	s.unended = lines.Unended()
	return s, nil
}

// appendLines appends lines to text, until it has the given size.
func appendLines(text []byte, lines *textio.Lines, size int) []byte {
	for len(text) < size {
		line, ok := lines.Next()
		if !ok {
			break
		}
		text = append(append(mem.Grow(text, len(line)+1), line...), '\n')
	}
	return text
}

// listOf names the first few of some things.
func listOf(noun string, names []string) string {
	const most = 8
	text := noun
	if len(names) > 1 {
		text += "s"
	}
	for n, name := range names[:min(len(names), most)] {
		if n > 0 {
			text += ","
		}
		text += " " + textio.Quote([]byte(name))
	}
	if len(names) > most {
		text += fmt.Sprintf(" and %d more", len(names)-most)
	}
	return text
}

// column returns the column that has a role, or -1.
func (s *sheet) column(r role) int {
	if c, ok := s.columns[r]; ok {
		return c
	}
	return -1
}

func (s *sheet) errorf(line int, format string, args ...any) error {
	return &Error{Table: s.name, Err: textio.Errorf(line, format, args...)}
}

func (s *sheet) warnf(line int, format string, args ...any) {
	if s.warn != nil {
		s.warn(s.errorf(line, format, args...).Error())
	}
}

// warnOncef is warnf, unless the sheet has had a warning with this format.
func (s *sheet) warnOncef(line int, format string, args ...any) {
	if !s.warned[format] {
		s.warned[format] = true
		s.warnf(line, format, args...)
	}
}

// phrase returns the heading of column c taken apart, which is empty for -1.
func (s *sheet) phrase(c int) phrase {
	if c < 0 {
		return phrase{}
	}
	return parsePhrase(s.header[c])
}
