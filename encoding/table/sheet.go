package table

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/sideflow/sideflow/encoding/internal/cell"
	"github.com/sideflow/sideflow/internal/textio"
)

const (
	// maxTableBytes bounds a table, which is held in memory because its last
	// number may be the one that explains its first.
	maxTableBytes = 1<<31 - 1<<20
	// The header must start within maxTitleLines and end within maxHeaderBytes.
	maxTitleLines  = 100
	maxHeaderBytes = 1 << 20
)

// sheet is one table's text, with its header found.
type sheet struct {
	name       string
	separator  byte
	header     []string
	headerLine int
	body       []byte // UTF-8; each line ends in a line feed
	bodyLine   int
	warn       func(string)

	columns map[role]int // set by assign
	numeric []int        // the columns that hold numbers

	// chooseDecimals sets these, for numbers that read two ways.
	decimal        byte // the decimal mark, or 0 if it is unknown
	decimalGiven   bool // by the caller, so no number may have the other one
	pointIsDecimal bool // though a comma may still be either
}

// row is one row of a sheet. It keeps the first fault found in its cells.
type row struct {
	*sheet
	cells [][]byte
	line  int
	err   error
}

func openSheet(r io.Reader, l *layout, warn func(string)) (*sheet, error) {
	s := &sheet{name: l.name, warn: warn}
	if named, ok := r.(interface{ Name() string }); ok && named.Name() != "" {
		s.name = named.Name()
	}
	lines := textio.NewLines(r)
	text, err := appendLines(nil, lines, maxHeaderBytes)
	if err != nil {
		return nil, &Error{Table: s.name, Err: err}
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return nil, s.errorf(0, "the file is empty")
	}
	if !s.findHeader(text, l) {
		return nil, s.errorf(1, "no header such as %q starts this %s", l.example, l.name)
	}
	if s.body, err = appendLines(s.body, lines, maxTableBytes); err != nil {
		return nil, &Error{Table: s.name, Err: err}
	}
	if len(s.body) >= maxTableBytes {
		return nil, s.errorf(lines.Number(), "the table is larger than the limit of 2 GiB")
	}
	return s, nil
}

// appendLines appends lines to text as UTF-8, until it has the given size.
func appendLines(text []byte, lines *textio.Lines, size int) ([]byte, error) {
	for len(text) < size {
		line, ok := lines.Next()
		if !ok {
			break
		}
		if !utf8.Valid(line) {
			line = fromWindows1252(line)
		}
		text = append(append(textio.Grow(text, len(line)+1), line...), '\n')
	}
	return text, lines.Err()
}

func fromWindows1252(text []byte) []byte {
	decoded := make([]byte, 0, len(text)+8)
	for _, c := range text {
		decoded = utf8.AppendRune(decoded, charmap.Windows1252.DecodeByte(c))
	}
	return decoded
}

// findHeader finds the first row that is a header under some separator.
func (s *sheet) findHeader(text []byte, l *layout) bool {
	for line := 1; line <= maxTitleLines && len(text) > 0; line++ {
		for _, separator := range []byte(",;\t|") {
			cells, rest, err := splitRow(nil, text, separator)
			if err != nil || !l.accepts(cells) {
				continue
			}
			s.separator, s.headerLine, s.body = separator, line, rest
			s.bodyLine = line + bytes.Count(text[:len(text)-len(rest)], []byte("\n"))
			for _, c := range cells {
				s.header = append(s.header, string(tidyName(cell.Unguard(c))))
			}
			return true
		}
		text = text[bytes.IndexByte(text, '\n')+1:]
	}
	return false
}

// assign gives each role its column. The taken columns hold side rows; one of
// them also has a role only by that role's exact name, as a limit on cost does.
func (s *sheet) assign(l *layout, taken map[int]bool) error {
	s.columns = map[role]int{}
	best, rival := map[role]fit{}, map[role]int{}
	for c, heading := range s.header {
		r, f := l.match(headingKey(heading))
		switch {
		case f == fitNone || f < best[r] || (taken[c] && f != fitExact):
		case f == best[r]:
			rival[r] = c
		default:
			s.columns[r], best[r] = c, f
			delete(rival, r)
		}
	}
	used := map[int]bool{}
	for _, h := range l.headings {
		c, ok := s.columns[h.role]
		if !ok {
			continue
		}
		used[c] = true
		if other, ok := rival[h.role]; ok {
			return s.errorf(s.headerLine, "the columns %q and %q could both be %q; rename one", s.header[c], s.header[other], h.role)
		}
		if best[h.role] == fitGuess {
			s.warnf(s.headerLine, "the column %q is taken as %q", s.header[c], h.role)
		}
	}
	for _, group := range l.required {
		if !slices.ContainsFunc(group, func(r role) bool { return s.column(r) >= 0 }) {
			return s.errorf(s.headerLine, "no column is left for %q", group[0])
		}
	}
	var ignored []string
	for c, heading := range s.header {
		if heading != "" && !used[c] && !taken[c] {
			ignored = append(ignored, heading)
		}
	}
	if len(ignored) > 0 {
		s.warnf(s.headerLine, "ignoring the %s", listOf("column", ignored))
	}
	return nil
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

// eachRow visits the rows that hold anything, and stops at the first fault.
func (s *sheet) eachRow(visit func(*row)) error {
	r := row{sheet: s, line: s.bodyLine}
	for text := s.body; len(text) > 0; {
		if s.isComment(text) {
			text = text[bytes.IndexByte(text, '\n')+1:]
			r.line++
			continue
		}
		cells, rest, err := splitRow(r.cells[:0], text, s.separator)
		if err != nil {
			return s.errorf(r.line, "%v", err)
		}
		r.cells = cells
		if slices.ContainsFunc(cells, func(c []byte) bool { return len(c) > 0 }) {
			if visit(&r); r.err != nil {
				return r.err
			}
		}
		r.line += bytes.Count(text[:len(text)-len(rest)], []byte("\n"))
		text = rest
	}
	return nil
}

// isComment reports whether text's first line is a remark that starts with #.
// One with a second cell is data: a node may be called #1.
func (s *sheet) isComment(text []byte) bool {
	if text[0] != '#' {
		return false
	}
	_, others, _ := bytes.Cut(text[:bytes.IndexByte(text, '\n')], []byte{s.separator})
	return len(bytes.Trim(others, " ,;|\t")) == 0
}

func (s *sheet) errorf(line int, format string, args ...any) error {
	return &Error{Table: s.name, Err: textio.Errorf(line, format, args...)}
}

func (s *sheet) warnf(line int, format string, args ...any) {
	if s.warn != nil {
		s.warn(s.errorf(line, format, args...).Error())
	}
}

// text returns the cell in column c, which is empty if the row lacks it.
func (r *row) text(c int) []byte {
	if c < 0 || c >= len(r.cells) {
		return nil
	}
	return r.cells[c]
}

// label returns the cell in column c as a name.
func (r *row) label(c int) []byte { return tidyName(cell.Unguard(r.text(c))) }

// failf records a fault in column c.
func (r *row) failf(c int, format string, args ...any) {
	if r.err != nil {
		return
	}
	place := "cell " + cellName(c, r.line)
	if c < len(r.header) && r.header[c] != "" {
		place += fmt.Sprintf(" (%.40s)", r.header[c])
	}
	r.err = r.errorf(r.line, "%s: %s", place, fmt.Sprintf(format, args...))
}

// cellName returns a cell's address as a spreadsheet shows it.
func cellName(column, line int) string {
	letters := ""
	for n := column + 1; n > 0; n = (n - 1) / 26 {
		letters = string(rune('A'+(n-1)%26)) + letters
	}
	return fmt.Sprint(letters, line)
}
