package partition

import (
	"errors"
	"math"
)

// safeShare is the least pivot with which a vector may enter the structure, as
// a share of its largest coefficient there. A vector with none joins K.
const safeShare = 1e-2

// Exchange replaces the vector at position by the one last given to
// [Basis.Enter], which wrote g. With a pivot of zero it returns [ErrSingular].
// After any error the basis is unchanged.
func (b *Basis) Exchange(position int, g *Vector) error {
	s := &b.step
	if s.entering == none || position < 0 || position >= int(b.rows) {
		return errors.New("partition: Exchange needs a position, and a call of Enter before it")
	}
	if g == nil || position >= len(g.Value) {
		return errors.New("partition: Exchange needs the vector that Enter wrote")
	}
	pivot := g.Value[position]
	leaving := int32(position)
	if !(math.Abs(pivot) > 1e-290) {
		return ErrSingular
	}
	if s.leaving != leaving && b.size > 0 {
		rhs := b.given
		b.findColumnOfR(leaving, rhs, b.inner)
		rhs.Clear()
		b.inner.Clear()
	}
	b.exchange(leaving, pivot)
	s.forget()
	if b.r == &b.sparse && b.sparse.room() == 0 {
		b.rebuild(nil)
	}
	return nil
}

// exchange covers the paper's four cases as one rank-one change (9) of r. The
// leaving vector gives r a row if it becomes a stand-in, and takes a column if
// it was in K. The entering one gives r a column if it joins K, and takes a row
// if it displaces a stand-in.
func (b *Basis) exchange(leaving int32, pivot float64) {
	s := &b.step
	old := b.member[leaving]
	oldHome := b.home[leaving]
	if oldHome < 0 {
		b.outsideRows.Remove(b.vectors.Start[old], b.vectors.Start[old+1])
	}
	place := b.displace(oldHome)
	b.member[leaving] = s.entering

	for _, slot := range s.columnK.Index {
		s.columnK.Value[slot] /= pivot
	}
	newStandIn := oldHome >= 0 && place != oldHome
	if newStandIn {
		slot := b.addStandIn(oldHome)
		s.rowJ.Put(slot, 1)
	}
	if place == none {
		slot := b.addOutsider(leaving)
		s.columnK.Put(slot, -1/pivot)
	}
	b.r.subtract(s.rowJ, s.columnK)

	if oldHome < 0 {
		b.dropColumn(^oldHome)
	}
	if place != none {
		if place != oldHome {
			b.dropRow(^b.role[place])
		}
		b.role[place] = leaving
		b.home[leaving] = place
	}
	if newStandIn && oldHome < b.order {
		b.absorbOutsider(oldHome)
	}
}

// displace puts the entering vector into the easy basis, in the place of a
// stand-in or of the leaving vector, and returns that place, or none.
func (b *Basis) displace(leavingHome int32) int32 {
	s := &b.step
	if side := s.entering - b.firstUnit; side >= b.order {
		return side
	}
	if !b.easy.Accepts(b.easyPart(s.entering)) {
		return none
	}
	best := int32(none)
	bestSize := 0.0
	largest := 0.0
	for _, place := range s.easy.Index {
		if place >= b.order {
			continue
		}
		if b.occupant[place] == s.entering {
			return place
		}
		size := math.Abs(s.easy.Value[place])
		if size > largest {
			largest = size
		}
		if place == leavingHome {
			size *= 2 // on a tie, leave J as it is
		} else if b.role[place] >= 0 {
			continue
		}
		if size > bestSize {
			best, bestSize = place, size
		}
	}
	if best == none || bestSize < safeShare*largest || !b.occupy(best, s.entering) {
		return none
	}
	return best
}

// occupy exchanges the vector at a place of the structure for vector j.
func (b *Basis) occupy(place, j int32) bool {
	if b.easy.Exchange(int(place), b.easyPart(j)) != nil {
		return false
	}
	a := &b.vectors
	old := b.occupant[place]
	b.easyRows.Remove(b.firstSide[old], a.Start[old+1])
	b.easyRows.Add(b.firstSide[j], a.Start[j+1], place)
	b.occupant[place] = j
	return true
}

// absorbOutsider is the fifth move: an easy vector of K whose expansion passes
// through the stand-in at place takes that place. S does not change, so r just
// loses a row and a column.
func (b *Basis) absorbOutsider(place int32) {
	if b.order == b.rows {
		return // without side rows, K holds an easy vector only if its pivot was unsafe
	}
	b.byPlace.Put(place, 1)
	b.easy.SolveTransposed(b.byPlace, b.inner)
	products := b.byRow
	largest := 0.0
	for _, i := range b.inner.Index {
		largest = max(largest, math.Abs(b.inner.Value[i]))
		for _, e := range b.outsideRows.Lists[i] {
			products.Add(e.Owner, b.inner.Value[i]*e.Value)
		}
	}
	best, bestSize := int32(none), safeShare*largest
	for _, position := range products.Index {
		size := math.Abs(products.Value[position])
		if size > bestSize && b.easy.Accepts(b.easyPart(b.member[position])) {
			best, bestSize = position, size
		}
	}
	products.Clear()
	b.inner.Clear()
	if best == none {
		return
	}
	a := &b.vectors
	j := b.member[best]
	b.outsideRows.Remove(a.Start[j], a.Start[j+1])
	if !b.occupy(place, j) {
		b.outsideRows.Add(a.Start[j], a.Start[j+1], best)
		return
	}
	b.dropColumn(^b.home[best])
	b.dropRow(^b.role[place])
	b.role[place] = best
	b.home[best] = place
}

func (b *Basis) addStandIn(place int32) int32 {
	slot := int32(len(b.standIns))
	b.r.addRow()
	b.standIns = append(b.standIns, place)
	b.role[place] = ^slot
	return slot
}

func (b *Basis) addOutsider(position int32) int32 {
	slot := int32(len(b.outsiders))
	j := b.member[position]
	b.r.addColumn()
	b.outsiders = append(b.outsiders, position)
	b.home[position] = ^slot
	b.outsideRows.Add(b.vectors.Start[j], b.vectors.Start[j+1], position)
	b.size++
	return slot
}

func (b *Basis) dropRow(slot int32) {
	b.standIns = dropSlot(b.standIns, slot, b.r.dropRow(slot), b.role)
}

func (b *Basis) dropColumn(slot int32) {
	b.outsiders = dropSlot(b.outsiders, slot, b.r.dropColumn(slot), b.home)
	b.size--
}

// dropSlot follows the table, which either left a gap or filled it with its
// last slot. back maps an owner to its slot.
func dropSlot(owners []int32, slot int32, filled bool, back []int32) []int32 {
	if !filled {
		owners[slot] = none
		return owners
	}
	last := int32(len(owners) - 1)
	if slot != last {
		owners[slot] = owners[last]
		back[owners[slot]] = ^slot
	}
	return owners[:last]
}
