package simplex

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/sparse"
)

// scatter adds a multiple of variable j's column to v.
func (e *engine) scatter(j int32, multiple float64, v *sparse.Vector) {
	if j >= e.cols {
		v.Add(j-e.cols, multiple)
		return
	}
	index, value := e.matrix.Column(int(j))
	for k, i := range index {
		v.Add(i, multiple*value[k])
	}
}

// findColumn sets column for a variable.
func (e *engine) findColumn(j int32) {
	e.column.Clear()
	e.basis.Enter(int(j), e.column)
}

// findPivotRow sets row and alpha for a position.
func (e *engine) findPivotRow(position int32) {
	e.row.Clear()
	e.basis.Row(int(position), e.row)
	e.multiplyRow()
}

// multiplyRow sets alpha from row.
func (e *engine) multiplyRow() {
	alpha := e.alpha
	row := e.row
	alpha.Clear()
	e.movable.Multiply(row, alpha, int(e.cols))
	for _, i := range row.Index {
		if s := e.state[e.cols+i]; s != basic && s != fixed {
			alpha.Put(e.cols+i, row.Value[i])
		}
	}
}

// pivotTrusted compares the pivot as the row and the column give it.
func (e *engine) pivotTrusted(position, entering int32) bool {
	byColumn, byRow := e.column.Value[position], e.alpha.Value[entering]
	gap := math.Abs(byColumn - byRow)
	size := math.Abs(byColumn)
	if e.age == 0 {
		return gap < size/8
	}
	return gap <= pivotAgreement*size && size >= smallPivot
}

// exchange makes entering basic at position, with the given value. The leaving
// variable takes the state and the value given for it.
func (e *engine) exchange(position, entering int32, value float64, left state, leftValue float64) {
	leaving := e.member[position]
	if e.basis.Exchange(int(position), e.column) != nil {
		e.age = refreshInterval // the pivot was checked, so only lost accuracy leads here
		return
	}
	e.swapStates(position, entering, leaving, value, left, leftValue)
}

// swapStates is the part of an exchange that does not concern the factors.
func (e *engine) swapStates(position, entering, leaving int32, value float64, left state, leftValue float64) {
	if e.lower[leaving] == e.upper[leaving] {
		left = fixed
	}
	e.state[entering] = basic
	e.reduced[entering] = 0
	e.state[leaving], e.value[leaving] = left, leftValue
	e.basics[position] = basicValue{value, e.lower[entering], e.upper[entering]}
	start := e.matrix.Start
	if entering < e.cols {
		e.movable.Remove(start[entering], start[entering+1])
	}
	if leaving < e.cols && left != fixed {
		e.movable.Add(start[leaving], start[leaving+1], leaving)
	}
	e.countPivot()
}

// A pivot, with its share of the rebuilds, costs about pivotWork of a watch's budget,
// entryWork for each entry of its row and its column, and outsiderWork for each member of K
// that those may have reached.
const pivotWork, entryWork, outsiderWork = 2000, 30, 50

func (e *engine) countPivot() {
	e.age++
	e.pivotsLeft--
	e.watch.Pivot()
	e.spend(pivotWork, len(e.row.Index)+len(e.alpha.Index)+len(e.column.Index))
}

// spend counts some work, and that of solves which gave so many entries.
func (e *engine) spend(work, entries int) {
	e.watch.Spend(work + entryWork*entries + outsiderWork*min(e.basis.Outside(), entries))
	if e.watch.Exhausted() {
		e.pivotsLeft = 0
	}
}

// stepResult says how an attempt at a pivot ended.
type stepResult int8

const (
	moved      stepResult = iota
	exhausted             // nothing could enter or leave
	distrusted            // the row and the column disagree on the pivot
)

// stalled counts a pivot with the given step, and reports whether too many in a
// row have made no progress.
func (e *engine) stalled(step float64) bool {
	if step > e.tolerance {
		e.degenerate = 0
		return false
	}
	e.degenerate++
	return e.degenerate > stallPivots
}
