package partition

import (
	"fmt"
	"math"
)

// noise is the size, relative to the largest entry, under which an entry of an
// intermediate result is taken for rounding error. Dropping it keeps vectors sparse.
const noise = 1e-15

// step remembers what the solves of a simplex step found, for its exchange.
type step struct {
	entering int32   // σ, or none
	easy     *Vector // σ in the easy basis, by place: g̃ of (7)
	columnK  *Vector // σ's coefficients on K
	leaving  int32   // the position τ that rowJ belongs to, or none
	rowJ     *Vector // r[μ][τ] for every stand-in μ
}

func (s *step) forget() {
	s.entering = none
	s.leaving = none
	s.easy.Clear()
	s.columnK.Clear()
	s.rowJ.Clear()
}

// Solve writes to g, by position, the multiples of the basis vectors that sum
// to rhs. g must be zero; rhs is left zero.
func (b *Basis) Solve(rhs, g *Vector) {
	b.solve(rhs, g, b.inner, b.overK)
	b.inner.Clear()
	b.overK.Clear()
}

// Enter is [Basis.Solve] for vector j, which it marks as the one to enter in
// the next [Basis.Exchange]. It panics, with the basis unchanged, if there is no
// vector j.
func (b *Basis) Enter(j int, g *Vector) {
	if j < 0 || j >= len(b.firstSide) {
		panic(fmt.Sprintf("partition: there is no vector %d", j))
	}
	s := &b.step
	s.entering = int32(j)
	s.easy.Clear()
	s.columnK.Clear()
	rhs := b.given
	b.scatter(s.entering, 1, rhs)
	b.solve(rhs, g, s.easy, s.columnK)
}

// solve leaves the expansion in the easy basis in first, and K's share in onK. Of the side
// rows, first may have only the stand-ins.
func (b *Basis) solve(rhs, g, first, onK *Vector) {
	if b.size == 0 {
		b.solveEasy(rhs, first, slackSides)
		b.collect(first, g)
		return
	}
	for _, i := range rhs.Index {
		b.byRow.Put(i, rhs.Value[i])
	}
	whole := b.solveEasy(b.byRow, first, tightSides)
	for _, place := range first.Index {
		if role := b.role[place]; role < 0 {
			b.overJ.Put(^role, first.Value[place])
		}
	}
	b.r.combineRows(b.overJ, onK)
	if len(onK.Index) == 0 && whole {
		rhs.Clear()
		b.collect(first, g)
		return
	}
	b.subtractOutsiders(onK, rhs, g)
	b.solveEasy(rhs, b.byPlace, slackSides)
	b.collect(b.byPlace, g)
	b.byPlace.Clear()
}

// subtractOutsiders writes K's share to g, and takes it from rhs.
func (b *Basis) subtractOutsiders(onK, rhs, g *Vector) {
	many := len(onK.Index) > int(b.rows)/32
	for _, slot := range onK.Index {
		position := b.outsiders[slot]
		if position == none {
			continue
		}
		x := onK.Value[slot]
		g.Put(position, x)
		if !many {
			b.scatter(b.member[position], -x, rhs)
			continue
		}
		index, value := b.vectors.Column(int(b.member[position]))
		for k, i := range index {
			rhs.Value[i] -= x * value[k]
		}
	}
	if many {
		rhs.Reindex()
	}
}

// collect copies I's share of an easy solution to its positions.
func (b *Basis) collect(byPlace, g *Vector) {
	for _, place := range byPlace.Index {
		if position := b.role[place]; position >= 0 {
			g.Put(position, byPlace.Value[place])
		}
	}
}

type sideEntry struct {
	row   int32
	value float64
}

// takeSides removes and returns the entries of v that lie in side rows.
func (b *Basis) takeSides(v *Vector) []sideEntry {
	if b.order == b.rows {
		return nil
	}
	sides := b.sides[:0]
	kept := v.Index[:0]
	for _, i := range v.Index {
		if i < b.order {
			kept = append(kept, i)
		} else {
			sides = append(sides, sideEntry{i, v.Value[i]})
			v.Value[i] = 0
		}
	}
	v.Index = kept
	b.sides = sides
	return sides
}

// sideKind tells the side rows whose unit vectors are in S from those that stand in.
type sideKind bool

const slackSides, tightSides sideKind = false, true

// solveEasy solves a system of form (2) in the easy basis, which is block triangular: the
// structure's system, and then a product for the side rows. It may leave out the side rows
// of the kind that is not wanted, and reports whether it has not.
func (b *Basis) solveEasy(rhs, z *Vector, wanted sideKind) (whole bool) {
	if b.order == b.rows {
		b.easy.Solve(rhs, z)
		return true
	}
	sides := b.takeSides(rhs)
	b.easy.Solve(rhs, z)
	switch {
	case len(z.Index) < int(b.rows-b.order)/4:
		b.addSlacks(sides, z)
	case len(z.Index) > int(b.order)/4:
		b.sumSlacksByRow(sides, z, wanted)
		return false
	default:
		b.sumSlacksByColumn(sides, z)
	}
	return true
}

// addSlacks completes a sparse z with what the side rows' own unit vectors must take.
func (b *Basis) addSlacks(sides []sideEntry, z *Vector) {
	a := &b.vectors
	places := z.Index
	for _, side := range sides {
		z.Put(side.row, side.value)
	}
	for _, place := range places {
		j := b.occupant[place]
		x := -z.Value[place]
		for k, end := b.firstSide[j], a.Start[j+1]; k < end; k++ {
			z.Add(a.Index[k], x*a.Value[k])
		}
	}
}

// sumSlacksByColumn is addSlacks for so many terms that it is cheaper to list the side rows'
// nonzeros afterwards.
func (b *Basis) sumSlacksByColumn(sides []sideEntry, z *Vector) {
	a := &b.vectors
	value := z.Value
	for _, side := range sides {
		value[side.row] = side.value
	}
	for _, place := range z.Index {
		j := b.occupant[place]
		x := value[place]
		for k, end := b.firstSide[j], a.Start[j+1]; k < end; k++ {
			value[a.Index[k]] -= x * a.Value[k]
		}
	}
	for row := b.order; row < b.rows; row++ {
		if value[row] != 0 {
			z.Index = append(z.Index, row)
		}
	}
}

// sumSlacksByRow is addSlacks for a dense z, and one kind of side row.
func (b *Basis) sumSlacksByRow(sides []sideEntry, z *Vector, wanted sideKind) {
	value := z.Value
	for _, side := range sides {
		value[side.row] = side.value
	}
	for row := b.order; row < b.rows; row++ {
		total := value[row]
		value[row] = 0
		if sideKind(b.role[row] < 0) != wanted {
			continue
		}
		for _, e := range b.easyRows.Lists[row] {
			total -= value[e.Owner] * e.Value
		}
		if total != 0 {
			z.Put(row, total)
		}
	}
}

// solveEasyTransposed solves a system of form (1) in the easy basis.
func (b *Basis) solveEasyTransposed(rhs, y *Vector) {
	sides := b.takeSides(rhs)
	b.subtractSideRows(sides, rhs)
	b.easy.SolveTransposed(rhs, y)
	for _, side := range sides {
		y.Put(side.row, side.value)
	}
}

// subtractSideRows takes the priced side rows from the structure's right-hand side.
func (b *Basis) subtractSideRows(prices []sideEntry, rhs *Vector) {
	work := 0
	for _, price := range prices {
		work += len(b.easyRows.Lists[price.row])
	}
	if work <= int(b.order)/2 {
		for _, price := range prices {
			for _, e := range b.easyRows.Lists[price.row] {
				rhs.Add(e.Owner, -price.value*e.Value)
			}
		}
		return
	}
	value := rhs.Value
	for _, price := range prices {
		for _, e := range b.easyRows.Lists[price.row] {
			value[e.Owner] -= price.value * e.Value
		}
	}
	rhs.Reindex()
}

// SolveTransposed writes to y the vector whose product with the basis vector
// at position k is rhs[k]. y must be zero; rhs is left zero.
func (b *Basis) SolveTransposed(rhs, y *Vector) {
	b.priceStandIns(rhs, y, b.overJ)
	b.correct(rhs, y, b.overJ)
	b.overJ.Clear()
}

// Row is [Basis.SolveTransposed] for a right-hand side that is 1 at position:
// it writes one row of the basis's inverse to y. An exchange at that position
// then needs no further system. It panics, with the basis unchanged, if there is
// no such position.
func (b *Basis) Row(position int, y *Vector) {
	if position < 0 || position >= int(b.rows) {
		panic(fmt.Sprintf("partition: there is no position %d", position))
	}
	rhs := b.given
	b.findColumnOfR(int32(position), rhs, y)
	b.correct(rhs, y, b.step.rowJ)
}

// findColumnOfR sets step.rowJ by system (10). It leaves the unit right-hand
// side in rhs and the easy solution in y.
func (b *Basis) findColumnOfR(position int32, rhs, y *Vector) {
	b.step.leaving = position
	b.step.rowJ.Clear()
	rhs.Put(position, 1)
	b.priceStandIns(rhs, y, b.step.rowJ)
}

// priceStandIns solves (5) into y, and writes to onJ the right-hand sides that
// (6) gives the stand-ins.
func (b *Basis) priceStandIns(rhs, y, onJ *Vector) {
	for _, position := range rhs.Index {
		if home := b.home[position]; home >= 0 {
			b.byPlace.Put(home, rhs.Value[position])
		} else {
			b.overK.Put(^home, rhs.Value[position])
		}
	}
	if len(b.byPlace.Index) > 0 {
		b.solveEasyTransposed(b.byPlace, y)
	}
	if b.size == 0 {
		return
	}
	for _, i := range y.Index {
		for _, e := range b.outsideRows.Lists[i] {
			b.overK.Add(^b.home[e.Owner], -y.Value[i]*e.Value)
		}
	}
	b.r.combineColumns(b.overK, onJ)
}

// correct replaces the solution y of (5) by that of (6), and clears rhs.
func (b *Basis) correct(rhs, y, onJ *Vector) {
	for _, slot := range onJ.Index {
		if place := b.standIns[slot]; place != none {
			b.byPlace.Put(place, onJ.Value[slot])
		}
	}
	if len(b.byPlace.Index) > 0 {
		for _, position := range rhs.Index {
			if home := b.home[position]; home >= 0 {
				b.byPlace.Put(home, rhs.Value[position])
			}
		}
		y.Clear()
		b.solveEasyTransposed(b.byPlace, y)
	}
	rhs.Clear()
}

// dropNoise removes the entries of v that are rounding error beside its largest.
func dropNoise(v *Vector) {
	largest := 0.0
	for _, i := range v.Index {
		if size := math.Abs(v.Value[i]); size > largest {
			largest = size
		}
	}
	floor := max(noise*largest, 1e-290)
	kept := v.Index[:0]
	for _, i := range v.Index {
		if math.Abs(v.Value[i]) > floor {
			kept = append(kept, i)
		} else {
			v.Value[i] = 0
		}
	}
	v.Index = kept
}
