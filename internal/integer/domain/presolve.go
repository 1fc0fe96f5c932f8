package domain

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// maxPasses bounds the rounds of presolve. Later ones find little.
const maxPasses = 8

// Reduction is a model without its fixed columns and redundant rows. It has one of the best
// plans of the original, and often a tighter relaxation.
type Reduction struct {
	*Model
	// ColumnOf and RowOf give the original's index for each column and row.
	ColumnOf, RowOf []int32
	// Values holds, by the original's column, the value of each that was removed.
	Values []float64
	// place is each of the original's columns in the reduction, or −1.
	place []int32
}

// Reduce presolves m within the given bounds. It returns nil if there is no plan. Once stop
// is true it makes no further pass.
func Reduce(m *Model, lower, upper []float64, stop func() bool) *Reduction {
	bounded := *m.Problem
	bounded.Lower, bounded.Upper = lower, upper
	r := &Reduction{
		Model:    &Model{Problem: &bounded, ByRow: m.ByRow, Wholes: m.Wholes},
		ColumnOf: upTo(m.Cols()), RowOf: upTo(m.Rows()), Values: make([]float64, m.Cols()),
	}
	for range maxPasses {
		size := r.Cols() + r.Rows()
		d := New(r.Model)
		if !d.narrow() {
			return nil
		}
		d.fixDominated()
		if !r.shrink(d) {
			return nil
		}
		if 100*(r.Cols()+r.Rows()) >= 99*size || stop() {
			break
		}
	}
	r.place = placesOf(r.ColumnOf, m.Cols())
	return r
}

func upTo(n int) []int32 {
	list := make([]int32, n)
	for k := range list {
		list[k] = int32(k)
	}
	return list
}

func placesOf(list []int32, n int) []int32 {
	place := slices.Repeat([]int32{-1}, n)
	for k, j := range list {
		place[j] = int32(k)
	}
	return place
}

// narrow rounds the whole columns' bounds and propagates every row.
func (d *Domain) narrow() bool {
	d.narrowsFlows = true
	for _, j := range d.model.Wholes {
		d.Assume(Change{j, false, math.Ceil(d.Lower[j])})
		d.Assume(Change{j, true, math.Floor(d.Upper[j])})
	}
	for side := range d.queued {
		d.enqueue(int32(side))
	}
	return d.Propagate()
}

// fixDominated fixes each column that neither its cost nor any row keeps from a bound.
func (d *Domain) fixDominated() {
	for j, cost := range d.model.Cost {
		down, up := d.model.Locks(int32(j))
		switch {
		case cost >= 0 && down == 0 && lp.Finite(d.Lower[j]):
			d.Upper[j] = d.Lower[j]
		case cost <= 0 && up == 0 && lp.Finite(d.Upper[j]):
			d.Lower[j] = d.Upper[j]
		}
	}
}

// Locks counts the rows that may stop column j from falling, and from rising.
func (m *Model) Locks(j int32) (down, up int) {
	index, value := m.Column(int(j))
	for k, i := range index {
		below, above := m.RowLower[i], m.RowUpper[i]
		if value[k] < 0 {
			below, above = above, below
		}
		if lp.Finite(below) {
			down++
		}
		if lp.Finite(above) {
			up++
		}
	}
	return down, up
}

// shrink makes r what is left of it within d. It reports false if a row cannot be met.
func (r *Reduction) shrink(d *Domain) bool {
	old := r.Model
	p := &lp.Problem{Offset: old.Offset}
	var kept, columnOf []int32
	for j, original := range r.ColumnOf {
		if d.Fixed(int32(j)) {
			r.Values[original] = d.Lower[j]
			p.Offset += old.Cost[j] * d.Lower[j]
			continue
		}
		kept = append(kept, int32(j))
		columnOf = append(columnOf, original)
		p.Cost = append(p.Cost, old.Cost[j])
		p.Lower = append(p.Lower, d.Lower[j])
		p.Upper = append(p.Upper, d.Upper[j])
		p.Whole = append(p.Whole, old.Whole[j])
	}
	place := placesOf(kept, old.Cols())
	var rows []lp.Row
	var rowOf []int32
	for i := range old.ByRow {
		for _, side := range Sides(&old.ByRow[i]) {
			if room := side.Room(d.Lower, d.Upper); room.Endless == 0 && room.Left < -room.Doubt {
				return false
			}
		}
		row := substitute(&old.ByRow[i], place, d.Lower)
		if !strengthen(&row, p) {
			return false
		}
		if lp.Finite(row.Lower) || lp.Finite(row.Upper) {
			rows = append(rows, row)
			rowOf = append(rowOf, r.RowOf[i])
		}
	}
	r.Model, r.ColumnOf, r.RowOf = NewModel(WithRows(p, rows)), columnOf, rowOf
	return true
}

// Translate returns one of the original's rows in the reduction's columns.
func (r *Reduction) Translate(row *lp.Row) lp.Row { return substitute(row, r.place, r.Values) }

// substitute renumbers a row's columns, and takes those without a place at their values.
func substitute(row *lp.Row, place []int32, values []float64) lp.Row {
	left := lp.Row{Index: make([]int32, 0, len(row.Index)), Value: make([]float64, 0, len(row.Index))}
	constant, size := 0.0, 0.0
	for k, j := range row.Index {
		if place[j] < 0 {
			constant += row.Value[k] * values[j]
			size += math.Abs(row.Value[k] * values[j])
		} else {
			left.Index = append(left.Index, place[j])
			left.Value = append(left.Value, row.Value[k])
		}
	}
	// What rounding leaves of a limit would be a demand, for which a site must open.
	less := func(limit float64) float64 {
		if math.Abs(limit-constant) <= 1e-14*size {
			return 0
		}
		return limit - constant
	}
	left.Lower, left.Upper = less(row.Lower), less(row.Upper)
	return left
}

// strengthen opens the sides of a row that p's bounds already meet, and makes the others as
// tight as wholeness allows. It reports false if no whole values fit between them.
func strengthen(row *lp.Row, p *lp.Problem) bool {
	if len(row.Index) == 0 {
		row.Lower, row.Upper = math.Inf(-1), math.Inf(1)
		return true
	}
	if !roundLimits(row, p.Whole) {
		return false
	}
	if row.Lower == row.Upper {
		return true // an equation serves the network better than one side of it
	}
	if excess(Sides(row)[0], p).Left <= 0 {
		row.Upper = math.Inf(1)
	}
	if excess(Sides(row)[1], p).Left <= 0 {
		row.Lower = math.Inf(-1)
	}
	switch sides := Sides(row); {
	case sides[0].Open() && !sides[1].Open():
		row.Lower = -trimCoefficients(sides[1], p)
	case sides[1].Open() && !sides[0].Open():
		row.Upper = trimCoefficients(sides[0], p)
	}
	return true
}

// roundLimits brings the limits of a row of whole columns in to totals that it can have.
func roundLimits(row *lp.Row, whole []bool) bool {
	if slices.ContainsFunc(row.Index, func(j int32) bool { return !whole[j] }) {
		return true
	}
	unit := divisor(row.Value)
	if unit == 0 {
		return true
	}
	doubt := func(limit float64) float64 { return 1e-6 + 1e-9*math.Abs(limit/unit) }
	least := math.Ceil(row.Lower/unit - doubt(row.Lower))
	most := math.Floor(row.Upper/unit + doubt(row.Upper))
	if least > most {
		return false
	}
	if row.Lower < row.Upper {
		row.Lower, row.Upper = max(row.Lower, min(least*unit, row.Upper)), min(row.Upper, max(most*unit, row.Lower))
	}
	return true
}

// excess returns how far a side's greatest activity is over its limit.
func excess(side Side, p *lp.Problem) Room {
	if side.Open() {
		return Room{}
	}
	room := Side{side.Row, -side.Sign, -side.Limit}.Room(p.Lower, p.Upper)
	if room.Endless > 0 {
		room.Left = math.Inf(1)
	}
	return room
}

// trimCoefficients lowers each whole column's coefficient to the side's excess, which one
// step of that column then just removes. This is what brings a big M down to the flow that
// can pass. It returns the new limit.
func trimCoefficients(side Side, p *lp.Problem) float64 {
	over := excess(side, p)
	most, limit := over.Left, side.Limit
	if most < 1000*over.Doubt {
		return limit
	}
	for k, j := range side.Index {
		a := side.Sign * side.Value[k]
		if !p.Whole[j] || math.Abs(a) <= most*(1+1e-9) {
			continue
		}
		trimmed, at := most, p.Upper[j]
		if a < 0 {
			trimmed, at = -most, p.Lower[j]
		}
		limit = limit - a*at + trimmed*at
		side.Value[k] = side.Sign * trimmed
	}
	return limit
}
