package network

import (
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// assembler builds a matrix column by column, summing repeated entries and
// dropping zeros. Entries stay in the order of their first mention.
type assembler struct {
	start, index []int32 // start is empty until a column is closed
	value        []float64
	open         int     // where the open column begins
	position     []int32 // by row: 1 + its place in the open column, or 0
}

// add adds a to the open column's entry in row i.
func (m *assembler) add(i int32, a float64) {
	if place := m.position[i]; place > 0 {
		m.value[m.open+int(place)-1] += a
		return
	}
	m.index = append(m.index, i)
	m.value = append(m.value, a)
	m.position[i] = int32(len(m.index) - m.open)
}

// entry returns the open column's entry in row i.
func (m *assembler) entry(i int32) float64 {
	if place := m.position[i]; place > 0 {
		return m.value[m.open+int(place)-1]
	}
	return 0
}

// erase makes the open column's entry in row i zero.
func (m *assembler) erase(i int32) {
	if place := m.position[i]; place > 0 {
		m.value[m.open+int(place)-1] = 0
	}
}

// putInOrder swaps two rows' entries in the open column, if second comes first.
func (m *assembler) putInOrder(first, second int32) {
	if m.position[first] <= m.position[second] {
		return
	}
	k := m.open + int(m.position[first]) - 1
	l := m.open + int(m.position[second]) - 1
	m.index[k], m.index[l] = m.index[l], m.index[k]
	m.value[k], m.value[l] = m.value[l], m.value[k]
	m.position[first], m.position[second] = m.position[second], m.position[first]
}

// closeColumn ends the open column. It drops the entries that are not finite,
// and returns their rows.
func (m *assembler) closeColumn() (overflows []Row) {
	end := m.open
	for k := m.open; k < len(m.index); k++ {
		i := m.index[k]
		a := m.value[k]
		m.position[i] = 0
		if !lp.Finite(a) {
			overflows = append(overflows, Row(i))
		} else if a != 0 {
			m.index[end], m.value[end] = i, a
			end++
		}
	}
	if len(m.start) == 0 {
		m.start = append(m.start, 0)
	}
	m.start = append(m.start, int32(end))
	m.index = m.index[:end]
	m.value = m.value[:end]
	m.open = end
	return overflows
}

// dropColumn takes back the column just closed.
func (m *assembler) dropColumn() {
	m.start = m.start[:len(m.start)-1]
	m.open = int(m.start[len(m.start)-1])
	m.index = m.index[:m.open]
	m.value = m.value[:m.open]
}

// closed returns the closed columns, without copying.
func (m *assembler) closed() lp.Matrix {
	if len(m.start) == 0 {
		return lp.Matrix{Start: []int32{0}}
	}
	return lp.Matrix{Start: slices.Clip(m.start), Index: slices.Clip(m.index), Value: slices.Clip(m.value)}
}
