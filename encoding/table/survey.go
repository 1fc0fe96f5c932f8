package table

import (
	"bytes"
	"slices"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

// marks is a set of decimal marks.
type marks uint8

const (
	markPoint marks = 1 << iota
	markComma
)

// survey is the first pass over a sheet. It checks that the rows line up with
// the header, and returns the decimal marks that its numbers prove.
func (s *sheet) survey() (marks, error) {
	var (
		proved          marks
		rows, shortRows int
		lastShort       int // the line of the last row, if that is short
		fullRows        bool
		split           error
		unheaded        = -1
	)
	err := s.eachRow(func(r *row) {
		rows++
		lastShort = 0
		switch width := len(r.cells); {
		case width < len(s.header) && slices.ContainsFunc(s.header[width:], func(h string) bool { return h != "" }):
			shortRows++
			lastShort = r.line
		case width <= len(s.header):
			fullRows = true
		case split == nil:
			split = r.splitNumber()
		}
		for c, text := range r.cells {
			switch {
			case len(text) == 0 || (c < len(s.header) && s.header[c] != ""):
			case c >= len(s.header):
				r.failf(c, "%s is beyond the header's %d columns; a cell that holds a %q needs quotation marks",
					textio.Quote(text), len(s.header), s.separator)
			case unheaded < 0:
				unheaded = c
				s.warnf(r.line, "ignoring cell %s and any below it: the column has no heading", cellName(c, r.line))
			}
		}
		for _, c := range s.numeric {
			proved |= provedMark(r.text(c))
		}
	})
	switch {
	case err != nil:
		return 0, err
	case split != nil && fullRows:
		return 0, split
	case lastShort > 0 && shortRows == 1 && rows > 1:
		if lastShort == s.unended {
			return 0, s.errorf(lastShort, "the file looks cut off: its last row lacks cells and a line end; if it is whole, end the line")
		}
		s.warnf(lastShort, "only the last row has fewer cells than the header; is the file cut off?")
	}
	return proved, nil
}

// splitNumber looks in a row that is too wide for a number that an unquoted
// comma has cut in two.
func (r *row) splitNumber() error {
	for _, c := range r.numeric {
		whole := r.text(c)
		next := r.text(c + 1)
		if r.separator == ',' && allDigits(bytes.TrimLeft(whole, "-$")) && len(next) > 0 && isDigit(next[0]) {
			return r.errorf(r.line, "the row has more cells than the header; a number with a comma needs quotation marks")
		}
	}
	return nil
}

// chooseDecimals surveys the sheets and settles the decimal mark of each. One
// whose own numbers prove nothing follows those saved with the same separator.
func chooseDecimals(sheets []*sheet, given rune) error {
	proved := make([]marks, len(sheets))
	bySeparator := map[byte]marks{}
	for n, s := range sheets {
		var err error
		if proved[n], err = s.survey(); err != nil {
			return err
		}
		bySeparator[s.separator] |= proved[n]
	}
	for n, s := range sheets {
		if proved[n] == 0 {
			proved[n] = bySeparator[s.separator]
		}
		switch {
		case given != 0:
			s.decimal = byte(given)
			s.decimalGiven = true
		case proved[n] == markPoint:
			s.decimal = '.'
		case proved[n] == markComma:
			s.decimal = ','
		default:
			// Where commas separate the cells, a point is a decimal point.
			s.pointIsDecimal = s.separator == ',' && proved[n] == 0
		}
	}
	return nil
}
