package partition

import (
	"context"
	"fmt"
	"math"

	"github.com/sideflow/sideflow/internal/lp"
)

// rebuilder is the scratch of a rebuild.
type rebuilder struct {
	candidates []Column
	positions  []int32 // of the candidates
	schur      lp.Matrix
}

// Rebuild makes members[k] the vector at position k, chooses the easy basis
// anew and computes r from scratch. Given [Basis.Members], it sheds the errors
// of past exchanges. A vector that depends on the others is replaced by a unit
// vector, so read the members afterwards. If ctx ends first, the basis cannot
// be used until a later Rebuild succeeds.
func (b *Basis) Rebuild(ctx context.Context, members []int32) error {
	if len(members) != int(b.rows) {
		return fmt.Errorf("partition: a basis needs %d members, not %d", b.rows, len(members))
	}
	for _, j := range members {
		if j < 0 || j >= b.firstUnit+b.rows {
			return fmt.Errorf("partition: there is no vector %d", j)
		}
	}
	copy(b.member, members)
	if !b.rebuild(func() bool { return ctx.Err() != nil }) {
		return ctx.Err()
	}
	return nil
}

func (b *Basis) rebuild(stop func() bool) bool {
	b.step.forget()
	for {
		b.split()
		b.listRows()
		work, done := b.formSchur(stop)
		if !done || !b.factors.Factor(b.size, &b.build.schur, stop) {
			return false
		}
		rows, columns := b.factors.Unpivoted()
		if len(columns) == 0 {
			b.resetTable(work)
			return true
		}
		// The stand-in of a row without a pivot supplies just what the basis lacks.
		for k, slot := range columns {
			b.member[b.outsiders[slot]] = b.occupant[b.standIns[rows[k]]]
		}
	}
}

func (b *Basis) resetTable(schurWork int) {
	if b.size <= maxDense {
		b.dense.reset(b.size, &b.factors, b.overJ, b.overK)
		b.r = &b.dense
		return
	}
	// The caller's own refresh, a pass over all vectors, is part of the price.
	budget := 60*int(b.rows) + 4*len(b.vectors.Index) + 10*schurWork + 40*b.factors.Nonzeros()
	b.sparse.reset(b.size, &b.factors, budget)
	b.r = &b.sparse
}

// split divides the members into I and K, and finds the stand-ins.
func (b *Basis) split() {
	const outside = math.MinInt32
	r := &b.build
	r.candidates = r.candidates[:0]
	r.positions = r.positions[:0]
	for place := range b.rows {
		b.role[place] = outside
		b.occupant[place] = b.firstUnit + place
	}
	for position, j := range b.member {
		b.home[position] = outside
		if side := j - b.firstUnit; side >= b.order {
			if b.role[side] == outside {
				b.role[side] = int32(position)
				b.home[position] = side
			}
		} else if c := b.easyPart(j); b.easy.Accepts(c) {
			r.candidates = append(r.candidates, c)
			r.positions = append(r.positions, int32(position))
		}
	}
	for place, k := range b.easy.Reset(r.candidates) {
		if k < 0 {
			b.occupant[place] = b.firstUnit + ^k
			continue
		}
		position := r.positions[k]
		b.occupant[place] = b.member[position]
		b.role[place] = position
		b.home[position] = int32(place)
	}
	b.standIns = b.standIns[:0]
	b.outsiders = b.outsiders[:0]
	for k := range b.rows {
		if b.role[k] == outside {
			b.role[k] = ^int32(len(b.standIns))
			b.standIns = append(b.standIns, k)
		}
		if b.home[k] == outside {
			b.home[k] = ^int32(len(b.outsiders))
			b.outsiders = append(b.outsiders, k)
		}
	}
	b.size = len(b.outsiders)
}

// formSchur computes the Schur complement M: the stand-ins' coefficients when
// K is expanded in the easy basis. r is the transpose of M's inverse. It
// returns the number of entries that it handled.
func (b *Basis) formSchur(stop func() bool) (work int, done bool) {
	m := &b.build.schur
	m.Start = append(m.Start[:0], 0)
	m.Index = m.Index[:0]
	m.Value = m.Value[:0]
	for slot, position := range b.outsiders {
		if slot%64 == 63 && stop != nil && stop() {
			return work, false
		}
		b.scatter(b.member[position], 1, b.byRow)
		b.solveEasy(b.byRow, b.byPlace, tightSides)
		dropNoise(b.byPlace)
		work += len(b.byPlace.Index)
		for _, place := range b.byPlace.Index {
			if role := b.role[place]; role < 0 {
				m.Index = append(m.Index, ^role)
				m.Value = append(m.Value, b.byPlace.Value[place])
			}
		}
		m.Start = append(m.Start, int32(len(m.Index)))
		b.byPlace.Clear()
	}
	return work, true
}

func (b *Basis) listRows() {
	a := &b.vectors
	b.easyRows.Reset()
	b.outsideRows.Reset()
	for place, j := range b.occupant[:b.order] {
		b.easyRows.Add(b.firstSide[j], a.Start[j+1], int32(place))
	}
	for _, position := range b.outsiders {
		j := b.member[position]
		b.outsideRows.Add(a.Start[j], a.Start[j+1], position)
	}
}
