package mps

import (
	"math"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// rowTable holds the rows as the file declares them, N rows included.
type rowTable struct {
	opened bool
	names  lp.Names
	index  *textio.Index
	kinds  []byte // 'E', 'L', 'G' or 'N'
	places []rowPlace
	kept   int32 // how many rows the model gets

	hasObjective  bool
	objectiveLine int // of OBJNAME, or 0

	rhs, ranges []rowValue       // nil until the section has an entry
	longRanges  map[int]longSpan // by declared row
}

// rowPlace is all that a matrix entry needs of its row, kept in one cache line.
type rowPlace struct {
	row        int32 // in the model, or objectiveRow or droppedRow
	lastColumn int32 // the last column with an entry here, counted from 1
}

const (
	objectiveRow = -1
	droppedRow   = -2
)

// rowValue is a right-hand side or a range. Its line is 0 if none was given.
type rowValue struct {
	value float64
	line  int
}

func (r *reader) readRow(c *card) error {
	t := &r.rows
	name := c[nameField]
	kind := upper(c[codeField][0])
	if len(c[codeField]) > 1 || kind != 'E' && kind != 'L' && kind != 'G' && kind != 'N' {
		return r.lines.Errorf("unknown row type %s: expected N, E, L or G", textio.Quote(c[codeField]))
	}
	if err := textio.CheckRoom(&t.names, name); err != nil {
		return r.lines.Errorf("%v", err)
	}
	if _, added := t.index.Add(name); !added {
		return r.lines.Errorf("row %s is declared twice", textio.Quote(name))
	}
	place := rowPlace{row: droppedRow}
	switch {
	case r.section == inCuts:
		r.warner.Oncef(r.lines.Number(), "user cuts are no part of the model and are dropped")
	case kind != 'N':
		place.row = t.kept
		t.kept++
	case !t.hasObjective && (t.objectiveLine == 0 || string(name) == r.problem.ObjectiveName):
		place.row = objectiveRow
		t.hasObjective = true
		r.problem.ObjectiveName = string(name)
	default:
		r.warner.Oncef(r.lines.Number(), "N rows other than the objective are dropped, starting with %s", textio.Quote(name))
	}
	t.kinds = append(t.kinds, kind)
	t.places = append(mem.Grow(t.places, 1), place)
	return nil
}

// readRowValues reads a line of RHS or RANGES.
func (r *reader) readRowValues(c *card) error {
	if !r.inFirstSet(c[nameField]) {
		return nil
	}
	err := r.setRowValue(c[firstName], c[firstValue])
	if err == nil && len(c[secondName]) > 0 {
		err = r.setRowValue(c[secondName], c[secondValue])
	}
	return err
}

func (r *reader) setRowValue(name, text []byte) error {
	t := &r.rows
	i, found := t.index.Find(name)
	if !found {
		return unknownRow(r.lines.Number(), name)
	}
	value, err := r.number(text)
	if err != nil {
		return err
	}
	list := &t.rhs
	what := "right-hand side"
	if r.section == inRanges {
		list = &t.ranges
		what = "range"
		t.keepLongRange(i, text, value)
	}
	if *list == nil {
		*list = make([]rowValue, len(t.kinds))
	}
	if old := (*list)[i]; old.line > 0 && old.value != value {
		return r.lines.Errorf("row %s already has another %s, on line %d", textio.Quote(name), what, old.line)
	}
	(*list)[i] = rowValue{value, r.lines.Number()}
	return nil
}

func unknownRow(line int, name []byte) error {
	return textio.Errorf(line, "row %s is not declared in ROWS", textio.Quote(name))
}

func valueAt(list []rowValue, i int) rowValue {
	if list == nil {
		return rowValue{}
	}
	return list[i]
}

// finishRows gives the model its rows and its constant.
func (r *reader) finishRows() error {
	t := &r.rows
	p := &r.problem
	if t.objectiveLine > 0 && !t.hasObjective {
		return textio.Errorf(t.objectiveLine, "OBJNAME %s is not an N row", textio.Quote([]byte(p.ObjectiveName)))
	}
	p.RowLower = make([]float64, t.kept)
	p.RowUpper = make([]float64, t.kept)
	p.RowNames.Text = make([]byte, 0, len(t.names.Text))
	p.RowNames.End = make([]uint32, 0, t.kept)
	for i, place := range t.places {
		name := t.names.Given(i)
		rhs := valueAt(t.rhs, i)
		span := valueAt(t.ranges, i)
		switch place.row {
		case droppedRow:
		case objectiveRow:
			p.Offset -= rhs.value
			if math.IsInf(p.Offset, 0) {
				return textio.Errorf(rhs.line, "the objective's constant is infinite")
			}
			if span.line > 0 {
				r.warner.Oncef(span.line, "the range on the objective row is ignored")
			}
		default:
			lower, upper := t.bounds(i)
			if cause := textio.Unmeetable(lower, upper); cause != "" {
				return textio.Errorf(rhs.line, "row %s has %s", textio.Quote(name), cause)
			}
			p.RowLower[place.row], p.RowUpper[place.row] = lower, upper
			p.RowNames.Append(name)
		}
	}
	return nil
}

// bounds combines a declared row's type, right-hand side and range.
func (t *rowTable) bounds(i int) (lower, upper float64) {
	kind := t.kinds[i]
	rhs := textio.Bound(valueAt(t.rhs, i).value)
	span := valueAt(t.ranges, i)
	width := math.Abs(textio.Bound(span.value))
	if span.line == 0 && kind != 'E' {
		width = math.Inf(1)
	}
	direction := 1.0
	if kind == 'L' || kind == 'E' && span.value < 0 {
		direction = -1
	}
	far := direction * width
	if !math.IsInf(width, 0) {
		far += rhs
		if long, found := t.longRanges[i]; found {
			far = long.from(rhs, direction)
		}
	}
	far = textio.Bound(far)
	if direction < 0 {
		return far, rhs
	}
	return rhs, far
}

func (t *rowTable) keepLongRange(i int, text []byte, value float64) {
	if long, ok := parseLongSpan(text, value); ok {
		if t.longRanges == nil {
			t.longRanges = map[int]longSpan{}
		}
		t.longRanges[i] = long
	}
}
