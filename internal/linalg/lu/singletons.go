package lu

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
)

// singletons peels off the triangular part of a matrix. Such pivots change no
// other entry, so it works on the matrix as given.
type singletons struct {
	byRow lp.Matrix
	// The entries that each row and column has left, or none once it is pivotal.
	rowCount, columnCount []int32
	queue                 []int32
	// columnMax is each column's largest entry, or zero until asked for. A long
	// column can be asked once for every row.
	columnMax []float64
}

// eliminate records every acceptable singleton pivot. One pass of each kind is
// enough: a column singleton shortens no remaining row, and a row singleton no
// remaining column.
func (s *singletons) eliminate(rows int, a *lp.Matrix, threshold float64, rec *record) {
	a.TransposeInto(&s.byRow, rows)
	s.rowCount = lengths(s.rowCount, &s.byRow)
	s.columnCount = lengths(s.columnCount, a)
	s.peelColumns(a, rec)
	// A row singleton causes no growth, and a nonsingular matrix cannot avoid
	// it. With rows to spare, a small one would be a needlessly poor choice.
	if rows == len(s.columnCount) {
		threshold *= rowSingletonLeeway
	}
	s.peelRows(a, threshold, rec)
}

func (s *singletons) peelColumns(a *lp.Matrix, rec *record) {
	queue := appendSingletons(s.queue[:0], s.columnCount)
	for next := 0; next < len(queue); next++ {
		column := queue[next]
		row, pivot := soleEntry(a, column, s.rowCount)
		if math.Abs(pivot) < minPivot {
			continue
		}
		step := rec.addPivot(row, column, pivot)
		s.rowCount[row], s.columnCount[column] = none, none
		index, value := s.byRow.Column(int(row))
		for p, j := range index {
			if j == column {
				continue
			}
			rec.upper = append(rec.upper, entry{step, j, value[p]})
			s.columnCount[j]--
			if s.columnCount[j] == 1 {
				queue = append(queue, j)
			}
		}
	}
	s.queue = queue
}

func (s *singletons) peelRows(a *lp.Matrix, threshold float64, rec *record) {
	s.columnMax = zeroed(s.columnMax, len(s.columnCount))
	queue := appendSingletons(s.queue[:0], s.rowCount)
	for next := 0; next < len(queue); next++ {
		row := queue[next]
		column, pivot := soleEntry(&s.byRow, row, s.columnCount)
		if math.Abs(pivot) < minPivot {
			continue
		}
		index, value := a.Column(int(column))
		if s.columnMax[column] == 0 {
			s.columnMax[column] = largest(value)
		}
		if math.Abs(pivot) < threshold*s.columnMax[column] {
			continue
		}
		step := rec.addPivot(row, column, pivot)
		s.rowCount[row], s.columnCount[column] = none, none
		for p, i := range index {
			if s.rowCount[i] == none {
				continue
			}
			rec.lower = append(rec.lower, entry{step, i, value[p] / pivot})
			s.rowCount[i]--
			if s.rowCount[i] == 1 {
				queue = append(queue, i)
			}
		}
	}
	s.queue = queue
}

// soleEntry returns the entry of m's column j that lies in a row not yet
// pivotal. The value is zero if there is no longer one.
func soleEntry(m *lp.Matrix, j int32, rowCount []int32) (int32, float64) {
	for p := m.Start[j]; p < m.Start[j+1]; p++ {
		if i := m.Index[p]; rowCount[i] != none {
			return i, m.Value[p]
		}
	}
	return none, 0
}

func lengths(dst []int32, m *lp.Matrix) []int32 {
	dst = resized(dst, len(m.Start)-1)
	for j := range dst {
		dst[j] = m.Start[j+1] - m.Start[j]
	}
	return dst
}

func appendSingletons(queue, counts []int32) []int32 {
	for i, count := range counts {
		if count == 1 {
			queue = append(queue, int32(i))
		}
	}
	return queue
}
