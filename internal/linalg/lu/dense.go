package lu

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/kernel"
)

// dense finishes the elimination in a full array, with partial pivoting.
type dense struct {
	rows, columns []int32   // original numbers; rows are swapped into pivot order
	value         []float64 // by column
	pivotal       []int     // the column of each pivot so far; that of pivot k has it in row k
	place         []int32   // by original row: where takeFrom put it
}

// vectorSpeedup is roughly how many dense updates cost as much as a sparse one.
const vectorSpeedup = 8

func (d *dense) column(j int) []float64 {
	return d.value[j*len(d.rows):][:len(d.rows)]
}

// takeFrom moves every live column out of m, shortest first to delay fill.
func (d *dense) takeFrom(m *active) {
	d.rows, d.columns = d.rows[:0], d.columns[:0]
	d.place = resized(d.place, len(m.rows))
	for i := range int32(len(m.rows)) {
		if m.rows[i].count > 0 {
			d.place[i] = int32(len(d.rows))
			d.rows = append(d.rows, i)
			m.rows[i].count = 0
			m.rowLists.file(i, 0)
		}
	}
	d.value = zeroed(d.value, len(d.rows)*m.liveColumns)
	for count := 1; count <= len(d.rows); count++ {
		for m.columnLists.first[count] != none {
			j := m.columnLists.first[count]
			full := d.column(len(d.columns))
			index, value := m.column(j)
			for p, i := range index {
				full[d.place[i]] = value[p]
			}
			d.columns = append(d.columns, j)
			m.columns[j].count = 0
			m.columnLists.file(j, 0)
		}
	}
	m.liveRows = 0
	m.liveColumns = 0
	m.nonzeros = 0
}

// eliminate factors the array and records the result, unless it is stopped.
// It looks left a panel at a time, so that each finished column is fetched from
// memory once for the whole panel.
func (d *dense) eliminate(rec *record, poller *poller) bool {
	d.pivotal = d.pivotal[:0]
	for from := 0; from < len(d.columns) && len(d.pivotal) < len(d.rows); from += panelWidth {
		to := min(from+panelWidth, len(d.columns))
		for k := range d.pivotal {
			d.applyPivot(k, from, to)
			if poller.stopped(panelWidth * (len(d.rows) - k) / vectorSpeedup) {
				return false
			}
		}
		for j := from; j < to; j++ {
			if d.pivotIn(j) {
				d.applyPivot(len(d.pivotal)-1, j+1, to)
			}
			if poller.stopped(len(d.columns) + panelWidth*len(d.rows)/vectorSpeedup) {
				return false
			}
		}
	}
	d.writeTo(rec)
	return true
}

// applyPivot carries out step k on the columns in [from, to).
func (d *dense) applyPivot(k, from, to int) {
	multipliers := d.column(d.pivotal[k])[k+1:]
	for j := from; j < to; j++ {
		if column := d.column(j); column[k] != 0 {
			kernel.Axpy(-column[k], multipliers, column[k+1:])
		}
	}
}

// pivotIn makes the largest remaining entry of column j the next pivot, and
// those below it multipliers. It returns false if the column is dependent.
func (d *dense) pivotIn(j int) bool {
	k := len(d.pivotal)
	column := d.column(j)
	best, bestSize := k, 0.0
	for i := k; i < len(column); i++ {
		if size := math.Abs(column[i]); size > bestSize {
			best, bestSize = i, size
		}
	}
	if bestSize < minPivot {
		return false
	}
	if best != k {
		d.rows[k], d.rows[best] = d.rows[best], d.rows[k]
		for start := 0; start < len(d.value); start += len(d.rows) {
			d.value[start+k], d.value[start+best] = d.value[start+best], d.value[start+k]
		}
	}
	pivot := column[k]
	for i := k + 1; i < len(column); i++ {
		column[i] /= pivot
		if math.Abs(column[i]) <= dropTolerance {
			column[i] = 0
		}
	}
	d.pivotal = append(d.pivotal, j)
	return true
}

func (d *dense) writeTo(rec *record) {
	firstStep := int32(len(rec.pivots))
	for k, j := range d.pivotal {
		column := d.column(j)
		step := rec.addPivot(d.rows[k], d.columns[j], column[k])
		negligible := dropTolerance * math.Abs(column[k])
		for i, u := range column[:k] {
			if math.Abs(u) > negligible {
				rec.upper = append(rec.upper, entry{firstStep + int32(i), d.columns[j], u})
			}
		}
		for i := k + 1; i < len(column); i++ {
			if column[i] != 0 {
				rec.lower = append(rec.lower, entry{step, d.rows[i], column[i]})
			}
		}
	}
}
