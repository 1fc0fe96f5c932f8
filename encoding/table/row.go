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
	// apart says that an empty row, or one that is no data, comes just before.
	apart bool
	done  bool // no more rows are wanted
}

// eachRow visits the rows that hold data, and stops at the first fault.
func (s *sheet) eachRow(visit func(*row)) error {
	r := row{sheet: s, line: s.bodyLine}
	for text := s.body; len(text) > 0 && !r.done; {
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
		isData := slices.ContainsFunc(cells, isFilled) && (s.isAside == nil || !s.isAside(&r))
		if isData {
			visit(&r)
		}
		if r.err != nil {
			return r.err
		}
		r.apart = !isData
		r.line += bytes.Count(text[:len(text)-len(rest)], []byte("\n"))
		text = rest
	}
	return nil
}

func isFilled(cell []byte) bool { return len(cell) > 0 }

// sampledRows is how many rows show what a column holds.
const sampledRows = 200

// sample visits the first rows. Their faults are left for a full pass to find.
func (s *sheet) sample(visit func(*row)) {
	seen := 0
	_ = s.eachRow(func(r *row) {
		seen++
		r.done = seen == sampledRows
		visit(r)
	})
}

// contents counts the numbers, and the other texts, in column c's first rows.
func (s *sheet) contents(c int) (numbers, texts int) {
	s.sample(func(r *row) {
		if isNumber(r.text(c)) {
			numbers++
		} else if isFilled(r.text(c)) {
			texts++
		}
	})
	return numbers, texts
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
	if c >= 0 && c < len(r.header) && r.header[c] != "" {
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
