package table

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"github.com/sideflow/sideflow/encoding/internal/cell"
	"github.com/sideflow/sideflow/encoding/internal/textio"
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
	unended    int // the last line, if the file gave it no line end
	warn       func(string)

	chosen  map[string]string // headings by role, from the caller
	columns map[role]int      // set by assign
	numeric []int             // the columns that hold numbers

	// chooseDecimals sets these, for numbers that read two ways.
	decimal        byte // the decimal mark, or 0 if it is unknown
	decimalGiven   bool // by the caller, so no number may have the other one
	pointIsDecimal bool // though a comma may still be either
}

func openSheet(r io.Reader, l *layout, warn func(string)) (*sheet, error) {
	s := &sheet{name: l.name, warn: warn}
	if named, ok := r.(interface{ Name() string }); ok && named.Name() != "" {
		s.name = named.Name()
	}
	lines := textio.NewLines(r)
	var raw []byte
	// The start is tried alone, so that a huge file of another kind is soon refused.
	for _, size := range []int{maxHeaderBytes, maxTableBytes} {
		raw = appendLines(raw, lines, size)
		switch {
		case lines.Err() != nil:
			return nil, &Error{Table: s.name, Err: lines.Err()}
		case len(raw) >= maxTableBytes:
			return nil, s.errorf(lines.Number(), "the table is larger than the limit of 2 GiB")
		case len(bytes.TrimSpace(raw)) == 0:
			return nil, s.errorf(0, "the file is empty")
		case !s.findHeader(toUTF8(raw), l):
			return nil, s.errorf(1, "no header such as %q starts this %s", l.example, l.name)
		case len(raw) < size:
			s.unended = lines.Unended()
			return s, nil
		}
	}
	return s, nil
}

// appendLines appends lines to text, until it has the given size.
func appendLines(text []byte, lines *textio.Lines, size int) []byte {
	for len(text) < size {
		line, ok := lines.Next()
		if !ok {
			break
		}
		text = append(append(textio.Grow(text, len(line)+1), line...), '\n')
	}
	return text
}

// findHeader finds the first row that is a header under some separator.
func (s *sheet) findHeader(text []byte, l *layout) bool {
	for line := 1; line <= maxTitleLines && len(text) > 0; line++ {
		for _, separator := range []byte(",;\t|") {
			cells, rest, err := splitRow(nil, text, separator)
			if err != nil || !l.accepts(cells) {
				continue
			}
			s.separator = separator
			s.headerLine = line
			s.body = rest
			s.bodyLine = line + bytes.Count(text[:len(text)-len(rest)], []byte("\n"))
			s.header = make([]string, len(cells))
			for c, text := range cells {
				s.header[c] = string(tidyName(cell.Unguard(text)))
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
	best := map[role]fit{}
	rival := map[role]int{}
	for c, heading := range s.header {
		r, f := l.match(headingKey(heading))
		for name, chosen := range s.chosen {
			if fold(chosen) == fold(heading) {
				r, f = role(name), fitChosen
			}
		}
		switch {
		case f == fitNone || f < best[r] || (taken[c] && f != fitExact):
		case f == best[r]:
			rival[r] = c
		default:
			s.columns[r] = c
			best[r] = f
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

func (s *sheet) errorf(line int, format string, args ...any) error {
	return &Error{Table: s.name, Err: textio.Errorf(line, format, args...)}
}

func (s *sheet) warnf(line int, format string, args ...any) {
	if s.warn != nil {
		s.warn(s.errorf(line, format, args...).Error())
	}
}
