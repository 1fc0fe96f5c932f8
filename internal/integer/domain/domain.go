package domain

import (
	"math"
	"slices"
)

// Change is a new bound on a column.
type Change struct {
	Column int32
	Upper  bool
	Value  float64
}

// Opposite returns the bound that leaves a whole column just the values that c takes away.
func (c Change) Opposite() Change {
	if c.Upper {
		return Change{c.Column, false, c.Value + 1}
	}
	return Change{c.Column, true, c.Value - 1}
}

// Domain is the bounds of a model's columns, which may be tightened and put back.
type Domain struct {
	Lower, Upper []float64

	model *Model
	// trail holds the bounds that were replaced, oldest first.
	trail []Change
	// pending lists the sides, as twice the row plus 0 or 1, whose room has shrunk.
	pending []int32
	queued  []bool
	// emptyAt is the length of the trail at which the domain proved empty, or −1.
	emptyAt int
	// narrowsFlows lets propagation give new bounds to columns that need not be whole.
	// Otherwise it only fixes them on the bounds that they have.
	narrowsFlows bool
}

// New returns the model's own domain.
func New(m *Model) *Domain {
	return &Domain{
		Lower: slices.Clone(m.Lower), Upper: slices.Clone(m.Upper),
		model: m, queued: make([]bool, 2*m.Rows()), emptyAt: -1,
	}
}

// Copy gives d the bounds of another domain, and forgets its own past.
func (d *Domain) Copy(from *Domain) {
	d.Undo(len(d.trail))
	copy(d.Lower, from.Lower)
	copy(d.Upper, from.Upper)
	d.trail = d.trail[:0]
	d.emptyAt = min(from.emptyAt, 0)
}

// Fixed reports whether a column has one value left.
func (d *Domain) Fixed(j int32) bool { return d.Lower[j] == d.Upper[j] }

// Empty reports whether the domain is known to hold no plan.
func (d *Domain) Empty() bool { return d.emptyAt >= 0 }

func (d *Domain) bound(c Change) *float64 {
	if c.Upper {
		return &d.Upper[c.Column]
	}
	return &d.Lower[c.Column]
}

// Assume makes a change whose consequences are already known, and reports whether it made
// the bound tighter.
func (d *Domain) Assume(c Change) bool {
	bound := d.bound(c)
	if c.Upper && c.Value >= *bound || !c.Upper && c.Value <= *bound {
		return false
	}
	d.trail = append(d.trail, Change{c.Column, c.Upper, *bound})
	*bound = c.Value
	if d.Lower[c.Column] > d.Upper[c.Column] {
		d.markEmpty()
	}
	return true
}

func (d *Domain) markEmpty() {
	if !d.Empty() {
		d.emptyAt = len(d.trail)
	}
}

// Tighten makes a change, unless the bound is as tight already. Propagate draws the consequences.
func (d *Domain) Tighten(c Change) {
	if !d.Assume(c) {
		return
	}
	index, value := d.model.Column(int(c.Column))
	for k, i := range index {
		side := 2 * i
		if c.Upper == (value[k] > 0) {
			side++
		}
		d.enqueue(side)
	}
}

// Fix tightens both of a column's bounds to a value.
func (d *Domain) Fix(j int32, value float64) {
	d.Tighten(Change{j, true, value})
	d.Tighten(Change{j, false, value})
}

func (d *Domain) enqueue(side int32) {
	if !d.queued[side] {
		d.queued[side] = true
		d.pending = append(d.pending, side)
	}
}

// Mark returns the present state, for Undo and Since.
func (d *Domain) Mark() int { return len(d.trail) }

// Undo goes back to a mark.
func (d *Domain) Undo(mark int) {
	for _, old := range slices.Backward(d.trail[mark:]) {
		*d.bound(old) = old.Value
	}
	d.trail = d.trail[:mark]
	if d.emptyAt > mark {
		d.emptyAt = -1
	}
	d.dropPending(0)
}

func (d *Domain) dropPending(from int) {
	for _, side := range d.pending[from:] {
		d.queued[side] = false
	}
	d.pending = d.pending[:0]
}

// Since returns the changes that lead from a mark to the present bounds.
func (d *Domain) Since(mark int) []Change {
	changes := slices.Clone(d.trail[mark:])
	for k, c := range changes {
		changes[k].Value = *d.bound(c)
	}
	return changes
}

// visitsPerSide ends a propagation that only creeps, as it does round a cycle with gains.
const visitsPerSide = 8

// Propagate tightens whatever bounds the changes imply. It reports false if the domain is empty.
func (d *Domain) Propagate() bool {
	next := 0
	for ; next < len(d.pending) && !d.Empty() && next < 100+visitsPerSide*len(d.queued); next++ {
		number := d.pending[next]
		d.queued[number] = false
		if side := Sides(&d.model.ByRow[number/2])[number%2]; !side.Open() {
			d.propagate(side)
		}
	}
	d.dropPending(next)
	return !d.Empty()
}

func (d *Domain) propagate(side Side) {
	room := side.Room(d.Lower, d.Upper)
	if room.Endless == 0 && room.Left < -room.Doubt {
		d.markEmpty()
		return
	}
	if room.Endless > 1 || room.Endless == 0 && room.Widest <= room.Left {
		return
	}
	for k, j := range side.Index {
		a := side.Sign * side.Value[k]
		from, to := d.Lower[j], d.Upper[j]
		if from == to {
			continue
		}
		if a < 0 {
			from, to = to, from
		}
		bound, ok := room.Implied(a, from)
		if ok && math.Abs(bound) < hugeBound {
			d.Tighten(Change{j, a > 0, d.worthwhile(j, from, bound, to, room.Doubt/a)})
		}
	}
}

// hugeBound is the size past which an implied bound would do the arithmetic more harm than good.
const hugeBound = 1e9

// worthwhile returns the bound to set in place of to, given an implied one that may be too
// tight by doubt. Both doubt and to − from have the sign of the column's coefficient.
func (d *Domain) worthwhile(j int32, from, implied, to, doubt float64) float64 {
	way := math.Copysign(1, doubt)
	switch {
	case d.model.Whole[j]:
		return way * math.Floor(way*(implied+doubt)+1e-9)
	case way*(implied-from) <= 0:
		return from
	case !d.narrowsFlows || math.Abs(doubt) > 1e-7*math.Abs(implied):
		return to
	case math.IsInf(to, 0) || way*(to-implied) > 0.01*min(math.Abs(to-from), math.Abs(to)+math.Abs(implied)):
		return eased(implied, 0.01*doubt)
	}
	return to
}

// eased moves a bound outwards by its rounding error, unless it is a short binary fraction and
// so is likely to be exact.
func eased(bound, rounding float64) float64 {
	if math.Float64bits(bound)&0xffff == 0 {
		return bound
	}
	return bound + rounding
}
