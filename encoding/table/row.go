package table

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/sideflow/sideflow/encoding/internal/cell"
)

// row is one row of a sheet. It keeps the first fault found in its cells.
type row struct {
	*sheet
	cells [][]byte
	line  int
	err   error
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
			visit(&r)
			if r.err != nil {
				return r.err
			}
		}
		r.line += bytes.Count(text[:len(text)-len(rest)], []byte("\n"))
		text = rest
	}
	return nil
}

// isComment reports whether text's first line is a remark that starts with #, or
// a Markdown fence. One with a second cell is data: a node may be called #1.
func (s *sheet) isComment(text []byte) bool {
	if text[0] != '#' && !bytes.HasPrefix(text, []byte("```")) {
		return false
	}
	_, others, _ := bytes.Cut(text[:bytes.IndexByte(text, '\n')], []byte{s.separator})
	return len(bytes.Trim(others, " ,;|\t")) == 0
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
