package lu

import "slices"

// active is the part of the matrix still to be eliminated. Values are kept by
// column; the rows only say which columns to look in.
//
// A row or column that outgrows its room moves to the end of its pool. Room
// doubles each time, so the gaps left behind need no collecting.
type active struct {
	columns []activeColumn
	index   []int32 // the columns' pool, with value
	value   []float64

	rows    []activeRow
	pattern []int32 // the rows' pool

	columnLists, rowLists countLists
	// Totals over the rows and columns whose count is not zero.
	liveRows, liveColumns, nonzeros int

	scattered []float64 // one column by row; zero between uses
	seenIn    []int32   // by row: a column known to have an entry there, or none
	long      []int32   // the columns that wait for the others to be eliminated
}

type activeColumn struct {
	start       int
	count, room int32   // count is zero once it is pivotal or dependent
	largest     float64 // at least minPivot while count is not zero
}

// An activeRow lists every column in which it has an entry. Deletion is lazy,
// to keep long rows cheap, so it may list others too, and some twice.
type activeRow struct {
	start        int
	listed, room int32
	count        int32 // its true number of entries
}

// spareRoom is the fill that a row or column can take before its first move.
const spareRoom = 4

func (m *active) reset(rows, columns int) {
	m.columns = zeroed(m.columns, columns)
	m.rows = zeroed(m.rows, rows)
	m.index, m.value = m.index[:0], m.value[:0]
	m.columnLists.reset(columns, max(rows, columns))
	m.rowLists.reset(rows, max(rows, columns))
	m.liveRows = 0
	m.liveColumns = 0
	m.nonzeros = 0
	m.scattered = zeroed(m.scattered, rows)
	m.seenIn = allNone(m.seenIn, rows)
}

func (m *active) column(j int32) ([]int32, []float64) {
	c := &m.columns[j]
	end := c.start + int(c.count)
	return m.index[c.start:end], m.value[c.start:end]
}

func (m *active) listedIn(i int32) []int32 {
	r := &m.rows[i]
	return m.pattern[r.start : r.start+int(r.listed)]
}

func (m *active) isDense() bool {
	return float64(m.nonzeros) >= denseFraction*float64(m.liveRows)*float64(m.liveColumns)
}

// countEntry notes a new entry in row i.
func (m *active) countEntry(i int32) {
	if m.rows[i].count == 0 {
		m.liveRows++
	}
	m.rows[i].count++
	m.nonzeros++
}

// uncountEntry notes that row i has lost an entry.
func (m *active) uncountEntry(i int32) {
	m.nonzeros--
	m.rows[i].count--
	if m.rows[i].count == 0 {
		m.liveRows--
	}
}

// retireColumn removes column j and what entries it has left.
func (m *active) retireColumn(j int32) {
	index, _ := m.column(j)
	for _, i := range index {
		m.uncountEntry(i)
		m.rowLists.file(i, m.rows[i].count)
	}
	m.columns[j].count = 0
	m.columnLists.file(j, 0)
	m.liveColumns--
}

// reserve makes room in column j for extra more entries.
func (m *active) reserve(j int32, extra int) {
	c := &m.columns[j]
	need := int(c.count) + extra
	if need <= int(c.room) {
		return
	}
	index, value := m.column(j)
	c.start = len(m.index)
	c.room = int32(2 * need)
	m.index = resized(m.index, c.start+2*need)
	m.value = resized(m.value, c.start+2*need)
	copy(m.index[c.start:], index)
	copy(m.value[c.start:], value)
}

// list adds column j to row i's pattern.
func (m *active) list(i, j int32) {
	r := &m.rows[i]
	if r.listed == r.room {
		m.makeRoomInRow(i)
	}
	m.pattern[r.start+int(r.listed)] = j
	r.listed++
}

// makeRoomInRow purges row i, and moves it unless that freed enough to pay for
// the next purge.
func (m *active) makeRoomInRow(i int32) {
	r := &m.rows[i]
	kept := m.purgeRow(i)
	if r.listed < r.room-r.room/4 {
		return
	}
	r.start = len(m.pattern)
	r.room = 2*r.room + spareRoom
	m.pattern = resized(m.pattern, r.start+int(r.room))
	copy(m.pattern[r.start:], kept)
}

// purgeRow drops retired columns from row i's pattern, and returns the rest.
func (m *active) purgeRow(i int32) []int32 {
	listed := m.listedIn(i)
	kept := int32(0)
	for _, j := range listed {
		listed[kept] = j
		if m.columns[j].count != 0 {
			kept++
		}
	}
	m.rows[i].listed = kept
	return listed[:kept]
}

// take removes and returns the entry in row i of column j, if there is one.
func (m *active) take(i, j int32) (x float64, found bool) {
	index, value := m.column(j)
	p := slices.Index(index, i)
	if p < 0 {
		return 0, false
	}
	x = value[p]
	last := len(index) - 1
	index[p], value[p] = index[last], value[last]
	m.columns[j].count--
	m.uncountEntry(i)
	return x, true
}
