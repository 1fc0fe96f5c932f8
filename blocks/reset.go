package blocks

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/partition"
)

// pool holds the candidates for one block.
type pool struct {
	vectors []vector
	origins []int32 // each one's index among all candidates
}

func (p *pool) remove(origin int32) {
	k := slices.Index(p.origins, origin)
	p.vectors = slices.Delete(p.vectors, k, k+1)
	p.origins = slices.Delete(p.origins, k, k+1)
}

// Reset builds the basis anew from a well-conditioned, independent subset of
// the candidates, and completes it with unit vectors. It passes over those that
// it does not accept. It returns, for each position, the index of its
// candidate, or ^i for the unit vector of coordinate i.
func (d *Diagonal) Reset(candidates []partition.Column) []int32 {
	pools := make([]pool, len(d.blocks))
	for j, c := range candidates {
		var v vector
		if home := d.home(c); home != none && v.set(c, d.blocks[home].first) {
			p := &pools[home]
			p.vectors = append(p.vectors, v)
			p.origins = append(p.origins, int32(j))
		}
	}
	origins := make([]int32, d.Order())
	for k := range d.blocks {
		b := &d.blocks[k]
		d.resetBlock(b, &pools[k], origins[b.first:b.first+b.size])
	}
	return origins
}

// resetBlock drops candidates from p until the block is sound. That must end,
// because a block of unit vectors is.
func (d *Diagonal) resetBlock(b *block, p *pool, origins []int32) {
	for {
		taken := d.fill(b, p, origins)
		weakest := taken - 1
		if d.refactor(b) {
			weakest = d.nearlyDependent(b, taken)
			if weakest == none {
				return
			}
		}
		p.remove(origins[weakest])
	}
}

// fill gives the block's first positions to independent candidates and the rest
// to unit vectors. It returns the number of candidates taken.
func (d *Diagonal) fill(b *block, p *pool, origins []int32) (taken int) {
	vectors := d.vectors[b.first:]
	rows, dependent := d.factorSpare(b, p.vectors)
	for k, v := range p.vectors {
		if len(dependent) > 0 && int(dependent[0]) == k {
			dependent = dependent[1:]
			continue
		}
		vectors[taken] = v
		origins[taken] = p.origins[k]
		taken++
	}
	for k, i := range rows {
		vectors[taken+k] = unitVector(i)
		origins[taken+k] = ^(b.first + i)
	}
	return taken
}

// nearlyDependent returns which of the block's first vectors to drop, or none
// if the block is well conditioned. One step of inverse iteration estimates the
// norm of the inverse, and ends near the combination that comes closest to zero.
func (d *Diagonal) nearlyDependent(b *block, taken int) int {
	if taken == 0 {
		return none
	}
	for i := range b.size {
		d.out.Put(i, math.Sin(float64(i+1))) // follows no pattern that a model would
	}
	b.factors.SolveTransposed(d.out, d.rhs)
	before := largest(d.rhs.Value[:b.size])
	b.factors.Solve(d.rhs, d.out)
	defer d.out.Clear()
	if growth := largest(d.out.Value[:b.size]) / before; growth <= maxGrowth {
		return none
	}
	weakest := 0
	for k, x := range d.out.Value[:taken] {
		if math.Abs(x) > math.Abs(d.out.Value[weakest]) {
			weakest = k
		}
	}
	return weakest
}
