package lp

import (
	"slices"

	"github.com/sideflow/sideflow/internal/sys/mem"
)

// Transpose returns the matrix stored by row, each row in column order.
func (a *Matrix) Transpose(rows int) Matrix {
	var t Matrix
	a.TransposeInto(&t, rows)
	return t
}

// TransposeInto is [Matrix.Transpose] into t's storage.
func (a *Matrix) TransposeInto(t *Matrix, rows int) {
	columns := len(a.Start) - 1
	counts := t.BeginCounting(rows)
	for _, i := range a.Index[a.Start[0]:a.Start[columns]] {
		counts[i]++
	}
	next := t.BeginFilling()
	toIndex, toValue := t.Index, t.Value
	for j := range columns {
		index, value := a.Column(j)
		for k, i := range index {
			at := next[i]
			next[i]++
			toIndex[at], toValue[at] = int32(j), value[k]
		}
	}
}

// BeginCounting starts a counting sort into a's storage: the caller adds up each
// column's length in the result, then calls [Matrix.BeginFilling].
func (a *Matrix) BeginCounting(columns int) (counts []int32) {
	a.Start = reused(a.Start, columns+1)
	clear(a.Start)
	return a.Start[1:]
}

// BeginFilling sizes a and returns each column's next free place. Advancing
// them all to their columns' ends leaves a.Start correct.
func (a *Matrix) BeginFilling() (next []int32) {
	next = a.Start[1:]
	total := int32(0)
	for k, count := range next {
		next[k] = total
		total += count
	}
	a.Index, a.Value = reused(a.Index, int(total)), reused(a.Value, int(total))
	return next
}

// reused returns n undefined elements. Storage that is used again grows with room
// to spare, since it is likely to grow once more.
func reused[T any](s []T, n int) []T {
	if s == nil {
		return mem.Make[T](n)
	}
	return slices.Grow(s[:0], n)[:n]
}
