package mps

import (
	"bytes"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

// card is a data line as the format's six fields, any of which may be empty.
type card [6][]byte

// The fields of a card. In BOUNDS the first pair is a column and its bound.
const (
	codeField = iota
	nameField
	firstName
	firstValue
	secondName
	secondValue
)

// fixedFields holds the byte offsets of each field in the fixed form.
var fixedFields = [len(card{})]struct{ from, to int }{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}

// Punched cards ended with a sequence number between these offsets.
const sequenceFrom, sequenceTo = 72, 80

// form is what the lines so far have shown about the file. Most lines read the
// same either way, and it decides only those that do not.
type form struct {
	free   bool // some line did not keep to the fixed fields
	spaced bool // some name had a space in it
}

// offset returns where part, a slice of line, begins in it.
func offset(line, part []byte) int { return cap(line) - cap(part) }

var expectedFields = [sectionCount]string{
	inRows:    "a row type and a name",
	inCuts:    "a row type and a name",
	inColumns: "a column, then one or two rows with a value each",
	inRHS:     "a set name, then one or two rows with a value each",
	inRanges:  "a set name, then one or two rows with a value each",
	inBounds:  "a bound type, a set name, a column and a value",
}

// readCard fills the empty card c from a data line: by its words where that is
// sure to be right, and otherwise by position if the line allows.
func (r *reader) readCard(line []byte, c *card) error {
	list := r.uncommentedWords()
	placed := r.placeWords(list, c)
	if placed && (r.form.free && !r.form.spaced || len(list) == r.words.count && c.aligned(line)) {
		return nil
	}
	fixed, fits := r.cutFixed(line)
	if fits && r.complete(&fixed) {
		spaced := fixed.spaced()
		if spaced && !r.form.spaced && placed && r.plausible(c) {
			if !r.plausible(&fixed) {
				r.form.free = true
				return nil
			}
			r.warner.Oncef(r.lines.Number(), "the line makes sense as fixed and as free MPS; it is read as fixed, with spaces in a name")
		}
		*c = fixed
		r.form.spaced = r.form.spaced || spaced
		return nil
	}
	switch {
	case placed:
		r.form.free = true
		return nil
	case r.words.count == 1 && line[0] > ' ':
		return r.lines.Errorf("unknown section %s", textio.Quote(r.words.at[0]))
	}
	return r.lines.Errorf("expected %s, found %s", expectedFields[r.section], textio.Quote(bytes.TrimSpace(line)))
}

// uncommentedWords returns the words that count if the line is free MPS.
func (r *reader) uncommentedWords() [][]byte {
	for i := 2; i < r.words.count; i++ {
		if r.startsComment(r.words.at[i]) {
			return r.words.at[:i]
		}
	}
	return r.words.at[:r.words.count]
}

// placeWords reads the line as free MPS, and reports whether the number of
// words suits the section. A set's name may be left out.
func (r *reader) placeWords(list [][]byte, c *card) bool {
	n := len(list)
	field := nameField
	switch r.section {
	case inRows, inCuts:
		field = codeField
		if n != 2 {
			return false
		}
	case inColumns:
		if n != 3 && n != 5 {
			return false
		}
	case inBounds:
		if n < 2 || n > 4 || n == 2 && boundKindOf(list[0]).needsValue() {
			return false
		}
		if n == 2 || n == 3 && r.lacksSetName(list) {
			field = firstName
		}
		c[codeField] = list[0]
		list = list[1:]
	default:
		if n < 2 || n > 5 {
			return false
		}
		if n%2 == 0 {
			field = firstName
		}
	}
	for i, word := range list {
		c[field+i] = word
	}
	return true
}

// lacksSetName tells "UP x 4" and "BV x 1" from "BV set x".
func (r *reader) lacksSetName(bound [][]byte) bool {
	if boundKindOf(bound[0]).needsValue() {
		return true
	}
	if !isNumber(bound[2]) || !r.declared(bound[1]) {
		return false
	}
	s := r.sets[inBounds]
	return !r.declared(bound[2]) || s.started && s.first == ""
}

// startsComment reports whether a word opens a "$" comment. A name that the file
// has declared never does.
func (r *reader) startsComment(word []byte) bool {
	return word[0] == '$' && !r.declared(word)
}

// onlyComment reports whether a "$" in field 3 or 5 is the first thing on the line.
func (r *reader) onlyComment(line []byte) bool {
	at := offset(line, r.words.at[0])
	return (at == fixedFields[firstName].from || at == fixedFields[secondName].from) && !r.form.free && r.startsComment(r.words.at[0])
}

// declared reports whether a line of this section may refer to name.
func (r *reader) declared(name []byte) bool {
	index := r.rows.index
	if r.section == inBounds {
		index = r.columns.index
	}
	_, found := index.Find(name)
	return found
}

// cutFixed reads the line by position, and reports whether all else is blank.
func (r *reader) cutFixed(line []byte) (card, bool) {
	for _, field := range [...]int{firstName, secondName} {
		from, to := fixedFields[field].from, fixedFields[field].to
		if len(line) > from && line[from] == '$' && r.startsComment(bytes.TrimSpace(line[from:min(to, len(line))])) {
			line = line[:from]
		}
	}
	line = bytes.TrimRight(line, " \t")
	if len(line) > sequenceFrom && len(line) <= sequenceTo && !bytes.Contains(bytes.TrimSpace(line[sequenceFrom:]), []byte(" ")) {
		line = line[:sequenceFrom]
	}
	return cutFields(line)
}

// cutFields cuts a line at the fixed fields, and reports whether all else is blank.
func cutFields(line []byte) (c card, fits bool) {
	part := func(from, to int) []byte {
		return bytes.Trim(line[min(from, len(line)):min(to, len(line))], " ")
	}
	end := 0
	for i, field := range fixedFields {
		if len(part(end, field.from)) > 0 {
			return c, false
		}
		c[i] = part(field.from, field.to)
		end = field.to
	}
	return c, len(part(end, len(line))) == 0 && bytes.IndexByte(line, '\t') < 0
}

// complete reports whether c has the fields that the section needs, and no others.
func (r *reader) complete(c *card) bool {
	has := func(field int) bool { return len(c[field]) > 0 }
	pair := func(name int) bool { return has(name) && isNumber(c[name+1]) }
	noSecond := !has(secondName) && !has(secondValue)
	switch r.section {
	case inRows, inCuts:
		return has(codeField) && has(nameField) && !has(firstName) && !has(firstValue) && noSecond
	case inBounds:
		bare := has(firstName) && !has(firstValue) && !boundKindOf(c[codeField]).needsValue()
		return has(codeField) && (pair(firstName) || bare) && noSecond
	}
	return !has(codeField) && pair(firstName) && (pair(secondName) || noSecond)
}

// plausible reports whether c is complete and refers only to declared names.
func (r *reader) plausible(c *card) bool {
	known := func(name []byte) bool { return len(name) == 0 || r.declared(name) }
	return r.complete(c) && known(c[firstName]) && known(c[secondName])
}

// aligned reports whether each word starts in its own fixed field.
func (c *card) aligned(line []byte) bool {
	for i, field := range fixedFields {
		if at := offset(line, c[i]); len(c[i]) > 0 && (at < field.from || at >= field.to) {
			return false
		}
	}
	return true
}

// spaced reports whether a name has a space in it.
func (c *card) spaced() bool {
	for _, field := range [...]int{nameField, firstName, secondName} {
		if bytes.IndexByte(c[field], ' ') >= 0 {
			return true
		}
	}
	return false
}
