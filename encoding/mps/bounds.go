package mps

import (
	"bytes"
	"math"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

// columnTable holds what BOUNDS needs to know of the columns.
type columnTable struct {
	index *textio.Index // nil until COLUMNS is over
	flags []columnFlags
	last  int // the column of the last bound

	negativeLines map[int]int // by column, where it got a negative upper bound
}

type columnFlags uint8

const (
	lowerGiven columnFlags = 1 << iota
	upperGiven
	integer
)

// boundKind is a bound's two-letter type in upper case.
type boundKind [2]byte

func boundKindOf(code []byte) boundKind {
	if len(code) != 2 {
		return boundKind{}
	}
	return boundKind{upper(code[0]), upper(code[1])}
}

func (k boundKind) needsValue() bool {
	switch string(k[:]) {
	case "UP", "LO", "FX", "UI", "LI":
		return true
	}
	return false
}

func (r *reader) readBound(c *card) error {
	if !r.inFirstSet(c[nameField]) {
		return nil
	}
	kind := boundKindOf(c[codeField])
	name := c[firstName]
	var value float64
	if kind.needsValue() {
		number, err := r.number(c[firstValue])
		if err != nil {
			return err
		}
		value = textio.Bound(number)
	}
	lower := value
	upper := value
	sides := lowerGiven | upperGiven
	switch string(kind[:]) {
	case "UP", "UI":
		sides = upperGiven
	case "LO", "LI":
		sides = lowerGiven
	case "FX":
	case "FR":
		lower, upper = math.Inf(-1), math.Inf(1)
	case "MI":
		lower = math.Inf(-1)
		sides = lowerGiven
	case "PL":
		upper = math.Inf(1)
		sides = upperGiven
	case "BV":
		lower, upper = 0, 1
	case "SC", "SI":
		return textio.NotLinearError(r.lines.Number(), "semi-continuous variables")
	default:
		return r.lines.Errorf("unknown bound type %s", textio.Quote(c[codeField]))
	}
	j, found := r.findColumn(name)
	if !found {
		if err := r.addEmptyColumn(name); err != nil {
			return err
		}
		j = r.problem.Cols() - 1
	}
	switch string(kind[:]) {
	case "UI", "LI", "BV":
		r.columns.flags[j] |= integer
	}
	return r.setBounds(j, sides, lower, upper)
}

// addEmptyColumn adds a column that only BOUNDS names, as some writers leave a
// column without entries out of COLUMNS.
func (r *reader) addEmptyColumn(name []byte) error {
	p := &r.problem
	if err := textio.CheckRoom(&p.ColNames, name); err != nil {
		return r.lines.Errorf("%v", err)
	}
	r.warner.Oncef(r.lines.Number(), "column %s is only in BOUNDS, so it is in no row and has no cost", textio.Quote(name))
	r.columns.index.Add(name)
	r.columns.flags = append(r.columns.flags, 0)
	p.Start = append(p.Start, int32(len(p.Index)))
	p.Cost = append(p.Cost, 0)
	p.Lower = append(p.Lower, 0)
	p.Upper = append(p.Upper, math.Inf(1))
	return nil
}

// findColumn first tries the columns just after the last one found, because
// nearly every writer lists bounds in column order.
func (r *reader) findColumn(name []byte) (int, bool) {
	t := &r.columns
	names := &r.problem.ColNames
	for _, step := range [...]int{1, 0, 2, 3} {
		if bytes.Equal(name, names.Given(t.last+step)) {
			t.last += step
			return t.last, true
		}
	}
	j, found := t.index.Find(name)
	t.last = max(j, 0)
	return j, found
}

// setBounds sets the given sides of column j.
func (r *reader) setBounds(j int, sides columnFlags, lower, upper float64) error {
	t := &r.columns
	p := &r.problem
	if sides&lowerGiven == 0 {
		lower = p.Lower[j]
	}
	if sides&upperGiven == 0 {
		upper = p.Upper[j]
	}
	if cause := textio.Unmeetable(lower, upper); cause != "" {
		return r.lines.Errorf("column %s has %s", textio.Quote(p.ColNames.Given(j)), cause)
	}
	if t.flags[j]&lowerGiven != 0 && lower != p.Lower[j] || t.flags[j]&upperGiven != 0 && upper != p.Upper[j] {
		r.warner.Oncef(r.lines.Number(), "a bound of column %s replaces an earlier one", textio.Quote(p.ColNames.Given(j)))
	}
	p.Lower[j], p.Upper[j] = lower, upper
	t.flags[j] |= sides
	if upper < 0 && t.flags[j]&lowerGiven == 0 {
		if t.negativeLines == nil {
			t.negativeLines = map[int]int{}
		}
		t.negativeLines[j] = r.lines.Number()
	}
	return nil
}

// finishBounds marks the whole columns, and applies the defaults that depend on which bounds were given.
func (r *reader) finishBounds() {
	t := &r.columns
	p := &r.problem
	for j, flags := range t.flags {
		if flags&integer != 0 && !r.relax {
			p.MarkWhole(j)
		}
		switch {
		case flags == integer:
			p.Upper[j] = 1
		case flags&lowerGiven == 0 && p.Upper[j] < 0:
			p.Lower[j] = math.Inf(-1)
			r.warner.Oncef(t.negativeLines[j], "column %s has a negative upper bound and no lower one, so its lower bound is -infinity",
				textio.Quote(p.ColNames.Given(j)))
		}
	}
}
