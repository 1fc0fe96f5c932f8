package lu

import (
	"math"
	"slices"
)

// candidate is a possible pivot.
type candidate struct {
	row, column int32
	fill        int64   // Markowitz's bound: (row count − 1)(column count − 1)
	size        float64 // relative to the largest entry in its column
}

// consider replaces c by other if that fills less, or as much and is larger.
func (c *candidate) consider(other candidate) {
	if other.fill < c.fill || other.fill == c.fill && other.size > c.size {
		*c = other
	}
}

// choosePivot examines a few of the shortest columns and rows. It always finds
// a pivot, since any live column's largest entry is acceptable.
func (m *active) choosePivot(threshold float64) (row, column int32) {
	best := candidate{fill: math.MaxInt64}
	examined := 0
	for count := int64(1); count < int64(len(m.columnLists.first)); count++ {
		// Shorter rows and columns have all been seen, which bounds the fill
		// of any candidate still to come.
		for j := m.columnLists.first[count]; j != none; j = m.columnLists.links[j].next {
			m.searchColumn(j, threshold, &best)
			examined++
			if examined >= searchLength || best.fill <= (count-1)*(count-1) {
				return best.row, best.column
			}
		}
		for i := m.rowLists.first[count]; i != none; {
			next := m.rowLists.links[i].next
			if !m.searchRow(i, threshold, &best) {
				// Unlisted until it changes, lest every search stumble on it.
				m.rowLists.file(i, 0)
			} else {
				examined++
				if examined >= searchLength || best.fill <= count*(count-1) {
					return best.row, best.column
				}
			}
			i = next
		}
	}
	return best.row, best.column
}

func (m *active) searchColumn(j int32, threshold float64, best *candidate) {
	index, value := m.column(j)
	c := &m.columns[j]
	least := max(threshold*c.largest, minPivot)
	for p, i := range index {
		if size := math.Abs(value[p]); size >= least {
			best.consider(candidate{i, j, int64(m.rows[i].count-1) * int64(c.count-1), size / c.largest})
		}
	}
}

// searchRow returns false if it finds every entry of row i too small.
func (m *active) searchRow(i int32, threshold float64, best *candidate) (usable bool) {
	others := int64(m.rows[i].count - 1)
	for _, j := range m.purgeRow(i) {
		c := &m.columns[j]
		fill := others * int64(c.count-1)
		if fill > best.fill {
			usable = true
			continue
		}
		index, value := m.column(j)
		p := slices.Index(index, i)
		if p < 0 {
			continue
		}
		if size := math.Abs(value[p]); size >= max(threshold*c.largest, minPivot) {
			usable = true
			best.consider(candidate{i, j, fill, size / c.largest})
		}
	}
	return usable
}

// pivot carries out one step of elimination, and returns the work done.
func (m *active) pivot(row, column int32, rec *record) (work int) {
	pivot, _ := m.take(row, column)
	step := rec.addPivot(row, column, pivot)
	index, value := m.column(column)
	for p, i := range index {
		multiplier := value[p] / pivot
		rec.lower = append(rec.lower, entry{step, i, multiplier})
		m.scattered[i] = multiplier
		m.seenIn[i] = none
		m.uncountEntry(i)
	}
	m.columns[column].count = 0
	m.retireColumn(column)

	multipliers := rec.multipliers(int(step))
	for _, j := range m.listedIn(row) {
		u, found := m.take(row, j)
		if !found {
			continue
		}
		rec.upper = append(rec.upper, entry{step, j, u})
		work += int(m.columns[j].count) + len(multipliers) + columnOverhead
		m.updateColumn(j, u, multipliers)
	}

	m.rowLists.file(row, 0)
	for _, e := range multipliers {
		m.scattered[e.index] = 0
		m.rowLists.file(e.index, m.rows[e.index].count)
	}
	return work + columnOverhead
}

// columnOverhead is the fixed cost of visiting a column, counted in entries.
const columnOverhead = 16

// updateColumn subtracts u times the multipliers, which are also in
// m.scattered, from column j.
func (m *active) updateColumn(j int32, u float64, multipliers []entry) {
	m.reserve(j, len(multipliers))
	c := &m.columns[j]
	index, value := m.index[c.start:][:c.room], m.value[c.start:][:c.room]
	scattered := m.scattered
	seenIn := m.seenIn[:len(m.scattered)]
	negligible := dropTolerance * c.largest
	count := 0
	columnMax := 0.0

	// Every entry is updated, most by zero, which is cheaper than asking.
	for p, i := range index[:c.count] {
		x := value[p] - u*scattered[i]
		seenIn[i] = j
		size := math.Abs(x)
		if size <= negligible {
			m.uncountEntry(i)
			m.rowLists.file(i, m.rows[i].count)
			continue
		}
		if size > columnMax {
			columnMax = size
		}
		index[count], value[count] = i, x
		count++
	}
	for _, e := range multipliers {
		if seenIn[e.index] == j {
			continue
		}
		x := -u * e.value
		size := math.Abs(x)
		if size <= negligible {
			continue
		}
		if size > columnMax {
			columnMax = size
		}
		index[count], value[count] = e.index, x
		count++
		m.countEntry(e.index)
		m.list(e.index, j)
	}

	c.count = int32(count)
	c.largest = columnMax
	if columnMax < minPivot {
		m.retireColumn(j)
	} else {
		m.columnLists.file(j, c.count)
	}
}
