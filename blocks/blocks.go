// Package blocks solves block-diagonal linear systems, with a sparse LU for
// each block. It is the third kind of easy vector in Yakovleva's paper: those
// whose nonzeros all lie in one block of coordinates.
//
// A [Diagonal] is a [partition.Structure]. Given to [partition.New], it serves
// models of independent blocks tied by a few linking columns and linking rows.
package blocks

import (
	"errors"
	"fmt"
	"math"

	"github.com/sideflow/sideflow/internal/linalg/lu"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/partition"
)

const (
	// minPivotShare is the least pivot of an exchange, as a share of the
	// entering vector's largest coefficient in the basis.
	minPivotShare = 1e-9
	// maxGrowth is the largest norm that Reset allows a block's inverse.
	maxGrowth = 1e7

	none = -1
)

// Diagonal is a block-diagonal basis. A block's positions are the same numbers
// as its coordinates. A solve costs only the blocks that its right-hand side
// touches, and an exchange factors one block anew. It is not safe for
// concurrent use. Like a slice, a solve panics on an entry beyond the order.
type Diagonal struct {
	blocks  []block
	blockOf []int32  // by coordinate or position
	vectors []vector // by position

	// Scratch. rhs and out are zero between calls.
	rhs, out *partition.Vector // within one block
	matrix   lp.Matrix
	spare    *lu.Factors // takes a trial factorisation, so that a failed one changes nothing
	incoming vector
	touched  []int32 // the blocks with a list
	next     []int32 // links the lists, by coordinate
}

type block struct {
	first, size int32
	factors     *lu.Factors
	head        int32 // starts the list of a solve's entries; none between calls
}

var _ partition.Structure = (*Diagonal)(nil)

// New returns the basis of unit vectors, with coordinate i's at position i.
// The first block has the first sizes[0] coordinates, the second the next
// sizes[1], and so on. Every size must be positive.
func New(sizes []int) (*Diagonal, error) {
	order := 0
	widest := 0
	for k, size := range sizes {
		if size <= 0 {
			return nil, fmt.Errorf("blocks: block %d has size %d, which is not positive", k, size)
		}
		if size > lp.MaxSize-order {
			return nil, errors.New("blocks: too many coordinates")
		}
		order += size
		widest = max(widest, size)
	}
	d := &Diagonal{
		blocks: make([]block, len(sizes)), blockOf: make([]int32, 0, order), vectors: make([]vector, order),
		rhs: partition.NewVector(widest), out: partition.NewVector(widest),
		spare: new(lu.Factors), next: make([]int32, order),
	}
	for k, size := range sizes {
		d.blocks[k] = block{first: int32(len(d.blockOf)), size: int32(size), factors: new(lu.Factors), head: none}
		for range size {
			d.blockOf = append(d.blockOf, int32(k))
		}
	}
	d.Reset(nil)
	return d, nil
}

// Order returns the number of coordinates, which is also the number of positions.
func (d *Diagonal) Order() int { return len(d.blockOf) }

// Accepts reports whether c has entries, and all of them lie in one block.
func (d *Diagonal) Accepts(c partition.Column) bool { return d.home(c) != none }

// home returns the block that holds all of c, or none.
func (d *Diagonal) home(c partition.Column) int32 {
	if len(c.Index) == 0 || len(c.Index) != len(c.Value) {
		return none
	}
	for _, i := range c.Index {
		if i < 0 || int(i) >= d.Order() || d.blockOf[i] != d.blockOf[c.Index[0]] {
			return none
		}
	}
	return d.blockOf[c.Index[0]]
}

// Exchange replaces the vector at position by a copy of c, which must be
// accepted and list no coordinate twice. If the result would be singular, or
// nearly so, it changes nothing and returns [partition.ErrSingular].
func (d *Diagonal) Exchange(position int, c partition.Column) error {
	home := d.home(c)
	if home == none || position < 0 || position >= d.Order() {
		return errors.New("blocks: Exchange needs a position, and a vector within one block")
	}
	b := &d.blocks[home]
	if d.blockOf[position] != home || !d.incoming.set(c, b.first) || !d.canPivot(b, int32(position)) {
		return partition.ErrSingular
	}
	d.vectors[position], d.incoming = d.incoming, d.vectors[position]
	if !d.refactor(b) {
		d.vectors[position], d.incoming = d.incoming, d.vectors[position]
		return partition.ErrSingular
	}
	return nil
}

// canPivot reports whether the incoming vector has a sound pivot at position.
func (d *Diagonal) canPivot(b *block, position int32) bool {
	for k, i := range d.incoming.index {
		d.rhs.Add(i, d.incoming.value[k])
	}
	b.factors.Solve(d.rhs, d.out)
	defer d.out.Clear()
	return math.Abs(d.out.Value[position-b.first]) > minPivotShare*largest(d.out.Value[:b.size])
}

// refactor factors the block's vectors. If they are dependent it returns false
// and keeps the old factors.
func (d *Diagonal) refactor(b *block) bool {
	if _, dependent := d.factorSpare(b, d.vectors[b.first:b.first+b.size]); len(dependent) > 0 {
		return false
	}
	b.factors, d.spare = d.spare, b.factors
	return true
}

// factorSpare factors any number of the block's vectors, and returns the rows
// and the vectors that got no pivot.
func (d *Diagonal) factorSpare(b *block, vectors []vector) (rows, dependent []int32) {
	m := &d.matrix
	m.Start = append(m.Start[:0], 0)
	m.Index = m.Index[:0]
	m.Value = m.Value[:0]
	for _, v := range vectors {
		m.Index = append(m.Index, v.index...)
		m.Value = append(m.Value, v.value...)
		m.Start = append(m.Start, int32(len(m.Index)))
	}
	d.spare.Factor(int(b.size), m, nil)
	return d.spare.Unpivoted()
}
