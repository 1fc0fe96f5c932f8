package mps

import (
	"bytes"
	"math"
	"runtime"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/parallel"
)

// batchSize is how many entries wait for their rows to be looked up together.
// Rows come in no order, so looked up singly each would stall on a cache miss.
const batchSize = 128

// matrixBuilder collects the COLUMNS section.
type matrixBuilder struct {
	start, index textio.Pile[int32]
	value, cost  textio.Pile[float64]
	firstLines   textio.Pile[uint32] // where each column starts, for messages
	openCost     float64             // of the column after the last in cost

	current []byte // the name of the last column read
	marked  bool   // between the markers INTORG and INTEND

	waiting int
	keys    [batchSize]textio.Key
	entries [batchSize]entry
	names   []byte // of the waiting entries' rows, end to end
}

// entry is a coefficient whose row is not yet looked up.
type entry struct {
	value   float64
	line    int
	column  int32
	nameEnd int32
}

func (r *reader) readMarker(kind []byte) error {
	switch string(bytes.ToUpper(bytes.Trim(kind, "'"))) {
	case "INTORG":
		r.matrix.marked = true
	case "INTEND":
		r.matrix.marked = false
	case "SOSORG", "SOSEND":
		return textio.NotLinearError(r.lines.Number(), "special ordered sets (SOS)")
	default:
		return r.lines.Errorf("unknown marker %s", textio.Quote(kind))
	}
	return nil
}

// readEntries reads a line of COLUMNS. With no name it continues the last column.
func (r *reader) readEntries(c *card) error {
	err := r.readEntry(c[nameField], c[firstName], c[firstValue])
	if err == nil && len(c[secondName]) > 0 {
		err = r.addEntry(c[secondName], c[secondValue])
	}
	return err
}

func (r *reader) readEntry(name, row, value []byte) error {
	if len(name) > 0 && !bytes.Equal(name, r.matrix.current) {
		if err := r.addColumn(name); err != nil {
			return err
		}
	} else if r.matrix.current == nil {
		return r.lines.Errorf("the first column has no name")
	}
	return r.addEntry(row, value)
}

func (r *reader) addColumn(name []byte) error {
	names := &r.problem.ColNames
	t := &r.columns
	if err := textio.CheckRoom(names, name); err != nil {
		return r.lines.Errorf("%v", err)
	}
	j := len(names.End)
	names.Text = mem.Grow(names.Text, len(name))
	names.End = mem.Grow(names.End, 1)
	names.Append(name)
	r.matrix.current = names.Given(j)
	r.matrix.firstLines.Push(uint32(r.lines.Number()))
	t.flags = append(mem.Grow(t.flags, 1), 0)
	if r.matrix.marked {
		t.flags[j] = integer
	}
	return nil
}

func (r *reader) addEntry(row, text []byte) error {
	value, err := r.number(text)
	switch {
	case err != nil:
		return err
	case math.Abs(value) > math.MaxFloat64:
		return r.lines.Errorf("the coefficient %s is infinite", textio.Quote(text))
	case len(row) > textio.MaxName:
		return unknownRow(r.lines.Number(), row)
	}
	m := &r.matrix
	m.names = append(m.names, row...)
	m.keys[m.waiting] = textio.KeyOf(row)
	m.entries[m.waiting] = entry{value, r.lines.Number(), int32(len(r.columns.flags) - 1), int32(len(m.names))}
	m.waiting++
	if m.waiting == batchSize {
		return r.storeBatch()
	}
	return nil
}

// storeBatch looks up the waiting entries' rows and adds them to the matrix.
func (r *reader) storeBatch() error {
	m := &r.matrix
	rows := &r.rows
	count := m.waiting
	names := m.names
	m.waiting = 0
	m.names = m.names[:0]
	if m.index.Len() > lp.MaxSize-count {
		return r.lines.Errorf("the model has more than %d nonzeros", lp.MaxSize)
	}
	rows.index.Prefetch(m.keys[:count])
	nameStart := int32(0)
	for k, e := range m.entries[:count] {
		name := names[nameStart:e.nameEnd]
		nameStart = e.nameEnd
		i, found := rows.index.FindKey(m.keys[k], name)
		if !found {
			return unknownRow(e.line, name)
		}
		place := &rows.places[i]
		if place.lastColumn == e.column+1 {
			return textio.Errorf(e.line, "column %s has a second entry in row %s",
				textio.Quote(r.problem.ColNames.Given(int(e.column))), textio.Quote(name))
		}
		place.lastColumn = e.column + 1
		if m.start.Len() == int(e.column) {
			m.startColumn()
		}
		switch {
		case place.row == objectiveRow:
			m.openCost = e.value
		case place.row >= 0 && e.value != 0:
			m.index.Push(place.row)
			m.value.Push(e.value)
		}
	}
	return nil
}

// startColumn ends the open column, if any, and opens the next.
func (m *matrixBuilder) startColumn() {
	if m.start.Len() > 0 {
		m.cost.Push(m.openCost)
	}
	m.start.Push(int32(m.index.Len()))
	m.openCost = 0
}

// closeColumns gives the model its matrix and costs. Only now are the columns'
// names indexed, in a table that never has to grow.
func (r *reader) closeColumns() error {
	if err := r.storeBatch(); err != nil {
		return err
	}
	m := &r.matrix
	p := &r.problem
	m.startColumn()
	threads := parallel.Parts(runtime.GOMAXPROCS(0), m.start.Len())
	parallel.All(threads, func() { r.columns.index = textio.NewIndex(&p.ColNames) }, func() { m.moveTo(p) })
	if j, found := r.columns.index.FirstRepeat(); found {
		return textio.Errorf(int(m.firstLines.Take()[j]),
			"column %s returns after other columns; its entries must stand together", textio.Quote(p.ColNames.Given(j)))
	}
	m.firstLines = textio.Pile[uint32]{}
	return nil
}

// moveTo gives p its columns, with the default bounds.
func (m *matrixBuilder) moveTo(p *lp.Problem) {
	p.Start = m.start.Take()
	p.Index = m.index.Take()
	p.Value = m.value.Take()
	p.Cost = m.cost.Take()
	p.Lower = mem.Make[float64](p.Cols())
	p.Upper = mem.Make[float64](p.Cols())
	for j := range p.Upper {
		p.Upper[j] = math.Inf(1)
	}
}
