package table

import (
	"bytes"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/sideflow/sideflow/encoding/internal/cell"
)

// candidate is a row that may be the header, under one separator.
type candidate struct {
	separator      byte
	cells          []string
	line, bodyLine int
	body           []byte
}

// candidates yields the first rows, each under every separator that splits it.
func (s *sheet) candidates() iter.Seq[candidate] {
	separators := []byte(",;\t|")
	if s.stored {
		separators = separators[:1]
	}
	return func(yield func(candidate) bool) {
		text := s.text
		for line := 1; line <= maxTitleLines && len(text) > 0; line++ {
			for _, separator := range separators {
				cells, rest, err := splitRow(nil, text, separator)
				if err != nil || len(cells) < 2 {
					continue
				}
				c := candidate{separator: separator, cells: labels(cells), line: line, body: rest}
				c.bodyLine = line + bytes.Count(text[:len(text)-len(rest)], []byte("\n"))
				if !yield(c) {
					return
				}
			}
			text = text[bytes.IndexByte(text, '\n')+1:]
		}
	}
}

func labels(cells [][]byte) []string {
	texts := make([]string, len(cells))
	for c, text := range cells {
		texts[c] = string(tidyName(cell.Unguard(text)))
	}
	return texts
}

func (s *sheet) setHeader(c candidate) {
	s.separator = c.separator
	s.header = c.cells
	s.headerLine = c.line
	s.body = c.body
	s.bodyLine = c.bodyLine
}

// findHeader finds the header of a table with layout l. One whose needed headings
// are listed ones is preferred to one that is only recognised by its words.
func (s *sheet) findHeader(l *layout) error {
	var byWords *candidate
	for c := range s.candidates() {
		if byWords != nil && !c.isProse() {
			break // the data has begun
		}
		if l.isListedHeader(c.cells) {
			byWords = &c
			break
		}
		if byWords == nil && c.isProse() && l.missing(l.claims(c.cells, s.chosen)) == "" {
			byWords = &c
		}
	}
	if byWords == nil {
		return s.lackOfHeader(l)
	}
	s.layout = l
	s.setHeader(*byWords)
	s.joinSecondRow()
	return nil
}

// isListedHeader reports whether the cells fill the needed roles with listed headings.
func (l *layout) isListedHeader(cells []string) bool {
	claims := make([]claim, len(cells))
	for c, heading := range cells {
		claims[c].role, claims[c].fit = l.lookUp(headingKey(heading))
	}
	return l.missing(claims) == ""
}

// isProse reports whether the cells could be headings: none is a number, or a
// piece of a subscript such as x(plant,market).
func (c *candidate) isProse() bool {
	return !slices.ContainsFunc(c.cells, func(text string) bool {
		opened := strings.Count(text, "(") + strings.Count(text, "[")
		closed := strings.Count(text, ")") + strings.Count(text, "]")
		return opened != closed || (strings.ContainsAny(text, "0123456789") && isNumber([]byte(text)))
	})
}

// lackOfHeader says which role the likeliest header lacks.
func (s *sheet) lackOfHeader(l *layout) error {
	var headings []string
	var lacking role
	line := 1
	for c := range s.candidates() {
		filled := slices.DeleteFunc(slices.Clone(c.cells), func(text string) bool { return text == "" })
		if len(filled) > max(1, len(headings)) && c.isProse() {
			headings = filled
			line = c.line
			lacking = l.missing(l.claims(c.cells, s.chosen))
		}
	}
	hint := ""
	if lacking != "" {
		hint = fmt.Sprintf(": %q is none of the %s; say which it is with --column %s=HEADING", lacking, listOf("heading", headings), lacking)
	}
	if l == &arcLayout && slices.ContainsFunc(headings, func(h string) bool { return hasWord("supply demand", headingKey(h)) }) {
		hint += "; or for a matrix, give names at the left, supplies at the right and a row of demands"
	}
	return s.errorf(line, "no header such as %q starts this %s%s", l.example, l.name, hint)
}

// joinSecondRow takes into the header a row under it that holds units, or the
// headings that share one above them, as Min and Max may share Capacity.
func (s *sheet) joinSecondRow() {
	if len(s.body) == 0 || s.isComment(s.body) {
		return
	}
	cells, rest, err := splitRow(nil, s.body, s.separator)
	if err != nil || len(cells) > len(s.header) && slices.ContainsFunc(cells[len(s.header):], isFilled) {
		return
	}
	below := append(labels(cells), make([]string, len(s.header))...)
	if !s.isSecondRow(below) {
		return
	}
	above := slices.Clone(s.header)
	shared := ""
	for c, heading := range above {
		if heading != "" {
			shared = heading
		}
		unit := strings.Trim(below[c], "()[]")
		switch {
		case unit == "" || below[c] == heading:
		case heading == "" || (c+1 < len(above) && above[c+1] == "" && below[c+1] != ""):
			s.header[c] = strings.TrimSpace(below[c] + " " + shared)
		default:
			s.header[c] = heading + " (" + unit + ")"
		}
	}
	s.bodyLine += bytes.Count(s.body[:len(s.body)-len(rest)], []byte("\n"))
	s.body = rest
}

func (s *sheet) isSecondRow(below []string) bool {
	describes := false
	for c, claim := range s.layout.claims(s.header, s.chosen) {
		text := below[c]
		isName := claim.role == roleFrom || claim.role == roleTo || claim.role == roleNode || (claim.role == roleName && s.layout == &limitLayout)
		switch {
		case text == "":
		case text == "-":
			describes = describes || (claim.fit != fitNone && claim.role.isNumeric())
		case isNumber([]byte(text)):
			return false
		case isName:
			if text != s.header[c] && text[0] != '(' && text[0] != '[' && !hasWord("unit units text name city id code", fold(text)) {
				return false
			}
		case claim.role.isNumeric() && claim.fit != fitNone:
			describes = true
		}
	}
	return describes
}
