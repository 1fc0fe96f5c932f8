package lu

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
)

// loadShortColumns starts m afresh with what the singleton passes left of a,
// except for the long columns, which it returns.
//
// Updating a column costs its whole length, so a long one that met every pivot
// would make elimination quadratic. Markowitz's rule would leave it until last
// anyway, so it waits and then takes all its updates at once.
func (m *active) loadShortColumns(a *lp.Matrix, s *singletons) (long []int32) {
	m.reset(len(s.rowCount), len(s.columnCount))
	m.long = m.long[:0]
	limit := longColumnLimit(s.columnCount)
	for j, count := range s.columnCount {
		switch {
		case float64(count) > limit:
			m.long = append(m.long, int32(j))
		case count > 0:
			start := len(m.index)
			index, value := a.Column(j)
			for p, i := range index {
				if s.rowCount[i] != none {
					m.index = append(m.index, i)
					m.value = append(m.value, value[p])
				}
			}
			m.closeColumn(int32(j), start)
		}
	}
	return m.long
}

// longColumnLimit returns the count above which a column is long: well above
// both the average and the square root of the order.
func longColumnLimit(counts []int32) float64 {
	columns := 0
	entries := 0
	for _, count := range counts {
		if count > 0 {
			columns++
			entries += int(count)
		}
	}
	order := float64(max(columns, 1))
	return longColumnFactor * max(math.Sqrt(order), float64(entries)/order)
}

// loadLongColumn applies the steps from firstPivot on to a's column j, records
// its entries in their rows, and loads the rest. It returns the work done.
func (m *active) loadLongColumn(a *lp.Matrix, j int32, s *singletons, rec *record, firstPivot int) (work int) {
	x := m.scattered
	index, value := a.Column(int(j))
	for p, i := range index {
		if s.rowCount[i] != none {
			x[i] = value[p]
		}
	}
	negligible := dropTolerance * largest(x)
	for step := firstPivot; step < len(rec.pivots); step++ {
		row := rec.pivots[step].row
		u := x[row]
		x[row] = 0
		if math.Abs(u) <= negligible {
			continue
		}
		rec.upper = append(rec.upper, entry{int32(step), j, u})
		multipliers := rec.multipliers(step)
		for _, e := range multipliers {
			x[e.index] -= u * e.value
		}
		work += len(multipliers)
	}
	start := len(m.index)
	for i, v := range x {
		if math.Abs(v) > negligible {
			m.index = append(m.index, int32(i))
			m.value = append(m.value, v)
		}
	}
	clear(x)
	m.closeColumn(j, start)
	return work + 3*len(x)
}

// closeColumn makes column j of the pool's entries from start on, or discards
// them if it is dependent.
func (m *active) closeColumn(j int32, start int) {
	size := largest(m.value[start:])
	if size < minPivot {
		m.index, m.value = m.index[:start], m.value[:start]
		return
	}
	for _, i := range m.index[start:] {
		m.countEntry(i)
	}
	count := int32(len(m.index) - start)
	m.columns[j] = activeColumn{start, count, count + spareRoom, size}
	m.index = resized(m.index, len(m.index)+spareRoom)
	m.value = resized(m.value, len(m.value)+spareRoom)
	m.columnLists.file(j, count)
	m.liveColumns++
}

// indexRows builds the rows' patterns and lists once the columns are loaded.
func (m *active) indexRows() {
	if m.isDense() {
		return // they would never be read
	}
	total := 0
	for i := range m.rows {
		if r := &m.rows[i]; r.count > 0 {
			r.start = total
			r.listed = 0
			r.room = r.count + spareRoom
			total += int(r.room)
			m.rowLists.file(int32(i), r.count)
		}
	}
	m.pattern = resized(m.pattern[:0], total)
	for j := range int32(len(m.columns)) {
		index, _ := m.column(j)
		for _, i := range index {
			m.list(i, j)
		}
	}
}
