package lu

import (
	"math"
	"slices"
)

// record is what elimination writes down, in the matrix's own row and column
// numbers, since their positions are not known until the end.
type record struct {
	pivots []pivot
	// lower holds the multipliers, indexed by row and grouped by step.
	lower []entry
	// upper holds the pivot rows, indexed by column. The entries of any one
	// column come in order of step.
	upper []entry
}

type pivot struct {
	row, column int32
	value       float64
	lowerStart  int // where its multipliers begin in lower
}

type entry struct {
	step, index int32 // step is the number of the pivot that it belongs to
	value       float64
}

func (r *record) reset() {
	r.pivots = r.pivots[:0]
	r.lower = r.lower[:0]
	r.upper = r.upper[:0]
}

// addPivot begins a step and returns its number.
func (r *record) addPivot(row, column int32, value float64) int32 {
	r.pivots = append(r.pivots, pivot{row, column, value, len(r.lower)})
	return int32(len(r.pivots) - 1)
}

// multipliers returns a step's column of L.
func (r *record) multipliers(step int) []entry {
	end := len(r.lower)
	if step+1 < len(r.pivots) {
		end = r.pivots[step+1].lowerStart
	}
	return r.lower[r.pivots[step].lowerStart:end]
}

// exceeds reports whether U has an entry larger than limit.
func (r *record) exceeds(limit float64) bool {
	return slices.ContainsFunc(r.upper, func(e entry) bool { return math.Abs(e.value) > limit }) ||
		slices.ContainsFunc(r.pivots, func(p pivot) bool { return math.Abs(p.value) > limit })
}
