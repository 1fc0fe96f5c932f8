package blocks

import "github.com/sideflow/sideflow/partition"

// Solve writes to z, by position, the multiples of the basis vectors that sum
// to rhs. z must be zero; rhs is left zero. Both must be at least as long as
// the order.
func (d *Diagonal) Solve(rhs, z *partition.Vector) {
	for _, k := range d.listByBlock(rhs) {
		b := &d.blocks[k]
		for ; b.head != none; b.head = d.next[b.head] {
			d.rhs.Add(b.head-b.first, rhs.Value[b.head])
		}
		b.factors.Solve(d.rhs, d.out)
		for _, i := range d.out.Index {
			z.Add(b.first+i, d.out.Value[i]/d.vectors[b.first+i].scale)
		}
		d.out.Clear()
	}
	rhs.Clear()
}

// SolveTransposed writes to y the vector whose product with the basis vector at
// position k is rhs[k]. y must be zero; rhs is left zero. Both must be at least
// as long as the order.
func (d *Diagonal) SolveTransposed(rhs, y *partition.Vector) {
	for _, k := range d.listByBlock(rhs) {
		b := &d.blocks[k]
		for ; b.head != none; b.head = d.next[b.head] {
			d.rhs.Add(b.head-b.first, rhs.Value[b.head]/d.vectors[b.head].scale)
		}
		b.factors.SolveTransposed(d.rhs, d.out)
		for _, i := range d.out.Index {
			y.Put(b.first+i, d.out.Value[i])
		}
		d.out.Clear()
	}
	rhs.Clear()
}

// listByBlock threads the nonzeros of v into a list for each block, and returns
// the blocks that have any.
func (d *Diagonal) listByBlock(v *partition.Vector) []int32 {
	d.touched = d.touched[:0]
	for _, i := range v.Index {
		b := &d.blocks[d.blockOf[i]]
		if b.head == none {
			d.touched = append(d.touched, d.blockOf[i])
		}
		d.next[i] = b.head
		b.head = i
	}
	return d.touched
}
