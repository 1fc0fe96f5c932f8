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

// closeColumn ends the open column. If an entry is not finite, it returns that
// entry's row and false.
func (m *assembler) closeColumn() (bad Row, ok bool) {
	ok = true
	end := m.open
	for k := m.open; k < len(m.index); k++ {
		i := m.index[k]
		a := m.value[k]
		m.position[i] = 0
		if !lp.Finite(a) {
			bad = Row(i)
			ok = false
		}
		if a != 0 {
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
	return bad, ok
}

// closed returns the closed columns, without copying.
func (m *assembler) closed() lp.Matrix {
	if len(m.start) == 0 {
		return lp.Matrix{Start: []int32{0}}
	}
	return lp.Matrix{Start: slices.Clip(m.start), Index: slices.Clip(m.index), Value: slices.Clip(m.value)}
}

// lateTerm is a coefficient given after its column was closed.
type lateTerm struct {
	row, column int32
	value       float64
}

// mergeTerms returns the builder's matrix with the late terms added in.
func (b *Builder) mergeTerms() (lp.Matrix, error) {
	early := b.matrix.closed()
	if len(b.terms) == 0 {
		return early, nil
	}
	// Link each column's terms in the order given; links count from 1.
	first := make([]int32, len(b.cost))
	next := make([]int32, len(b.terms))
	for k, t := range slices.Backward(b.terms) {
		next[k] = first[t.column]
		first[t.column] = int32(k + 1)
	}
	size := len(early.Index) + len(b.terms)
	merged := assembler{
		start:    make([]int32, 0, len(early.Start)),
		index:    make([]int32, 0, size),
		value:    make([]float64, 0, size),
		position: make([]int32, len(b.sideRow)),
	}
	for j := range first {
		rows, values := early.Column(j)
		for k, i := range rows {
			merged.add(i, values[k])
		}
		for k := first[j]; k > 0; k = next[k-1] {
			merged.add(b.terms[k-1].row, b.terms[k-1].value)
		}
		if r, ok := merged.closeColumn(); !ok {
			return lp.Matrix{}, b.overflowError(r, Column(j))
		}
	}
	return merged.closed(), nil
}

// intactLoops returns the loops that still describe their columns: a late term
// in a node makes a column something other than the arc that was added.
func (b *Builder) intactLoops() []lp.Loop {
	if len(b.loops) == 0 {
		return nil
	}
	altered := make([]bool, len(b.cost))
	for _, t := range b.terms {
		altered[t.column] = altered[t.column] || !b.sideRow[t.row]
	}
	return slices.DeleteFunc(slices.Clone(b.loops), func(l lp.Loop) bool { return altered[l.Column] })
}
