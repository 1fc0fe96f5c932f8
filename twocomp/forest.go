// Package twocomp solves square linear systems whose vectors have at most two
// nonzero components, in time proportional to their order.
//
// Such a vector is an arc between two nodes, or a loop at one. In a basis of n
// arcs over n nodes, each connected piece is a tree plus one more arc: a loop,
// or an arc that closes a cycle whose gain is not 1. A [Forest] keeps that
// shape, and solves the two systems of Yakovleva's paper by walking it:
//
//	(1)  (B_k, y) = d_k    for the potentials y: [Forest.SolveTransposed]
//	(2)  Σ z_k B_k = D     for the flows z:      [Forest.Solve]
//
// A sparse right-hand side costs only the paths or subtrees that it touches.
package twocomp

import (
	"errors"
	"fmt"
	"math"

	"github.com/sideflow/sideflow/internal/linalg/sparse"
	"github.com/sideflow/sideflow/internal/linalg/tree"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// ErrSingular reports vectors that are linearly dependent, or so nearly that
// rounding cannot tell.
var ErrSingular = errors.New("twocomp: singular basis")

const (
	// minCycleGap is how far from 1 the gain of a basic cycle must be.
	minCycleGap = 1e-12
	// cancelled is the share of its terms under which a sum is rounding noise.
	cancelled = 1e-14
)

// Vector is a work vector: dense values, and the list of the places that are not
// zero. It has the fields
//
//	Value []float64
//	Index []int32
//
// where Index names every nonzero of Value exactly once, in any order, and no
// zero. Its methods, on *Vector, keep that so, and panic on an entry out of range:
//
//   - Add(i int32, x float64) adds x to entry i. A sum of zero is stored as
//     1e-300, so that the entry stays both listed and nonzero.
//   - Put(i int32, x float64) sets entry i, which must be zero, to x, which must not be.
//   - Clear() makes the vector zero, in time proportional to its nonzeros.
//   - Reindex() rebuilds Index after Value was written directly.
type Vector = sparse.Vector

// NewVector returns a zero vector of length n. It panics if n is negative.
func NewVector(n int) *Vector { return sparse.NewVector(n) }

// Column is a sparse vector, as two fields of equal length:
//
//	Index []int32   // the coordinates
//	Value []float64 // the component at each
type Column = sparse.Column

// Arc is the vector with component A at node U and B at node V. A loop has
// B = 0, and then V is not read.
type Arc struct {
	U, V int32
	A, B float64
}

// Forest is a basis of n arcs, each at a position from 0 to n−1. It is not
// safe for concurrent use.
//
// A method that returns an error checks its arguments, and the two that reset pass
// over what they cannot use. The others are a simplex method's inner loop: like a
// slice, they panic on a position or node out of range, or a vector that is too short.
type Forest struct {
	// Each piece hangs by its top from an extra node, the ground.
	shape  tree.Tree
	ground int32
	// Every node holds one arc: the one to its parent or, in a top, the loop or
	// the arc that closes the cycle.
	held []holding
	// holder is the node that holds each position.
	holder []int32
	// cycleTop is the top of the piece for a node on a cycle, else tree.None.
	cycleTop []int32
	// cycles is valid at the tops of pieces that have a cycle.
	cycles []cycle

	scratch []float64 // by node, with anything in it
	// Scratch, all zero or empty between calls.
	amount  []float64
	visited []bool
	path    []int32
	builder builder
}

// holding is an arc as seen from the node that holds it.
type holding struct {
	// An amount a at this node puts a·inverse on the arc, and leaves a·ratio at
	// the other end.
	inverse, ratio float64
	position       int32
}

// reversed returns the arc as seen from its other end.
func (h holding) reversed() holding {
	ratio := 1 / h.ratio
	return holding{inverse: -h.inverse * ratio, ratio: ratio, position: h.position}
}

// cycle is the path from foot up to the top, and the top's arc back to foot.
// It is oriented so that its gain, the product of its ratios, is at most 1 in
// size: going round then shrinks errors.
type cycle struct {
	foot   int32
	settle float64 // 1/(1 − gain): what an amount sums to over all its rounds
}

// New returns the basis of n unit vectors, with node k's at position k. It panics
// if n is negative.
func New(n int) *Forest {
	f := &Forest{
		shape:    tree.New(n),
		ground:   int32(n),
		held:     mem.Make[holding](n),
		holder:   mem.Make[int32](n),
		cycleTop: mem.Make[int32](n),
		cycles:   mem.Make[cycle](n),
		amount:   mem.Make[float64](n + 1),
		scratch:  mem.Make[float64](n),
		visited:  mem.Make[bool](n + 1),
	}
	for v := range f.ground {
		f.held[v] = holding{inverse: 1, position: v}
		f.holder[v] = v
		f.cycleTop[v] = tree.None
	}
	return f
}

// Factor returns the basis with arcs[k] at position k, over as many nodes as
// there are arcs. The error wraps [ErrSingular] if they are dependent.
func Factor(arcs []Arc) (*Forest, error) {
	f := New(len(arcs))
	for k, arc := range arcs {
		if !f.valid(arc) {
			return nil, fmt.Errorf("twocomp: arc %d, %v, has an unknown node or is not finite", k, arc)
		}
	}
	for v, k := range f.build(arcs, 0) {
		if k < 0 {
			return nil, fmt.Errorf("%w: no arc is left for node %d", ErrSingular, v)
		}
		f.amount[v] = float64(k)
	}
	for v := range f.held {
		position := int32(f.amount[f.held[v].position])
		f.held[v].position = position
		f.holder[position] = int32(v)
	}
	clear(f.amount)
	return f, nil
}

// Order returns the number of nodes, which is also the number of positions.
func (f *Forest) Order() int { return int(f.ground) }

// Accepts reports whether c is an arc: it has at most two components, and a value
// for each.
func (f *Forest) Accepts(c Column) bool { return len(c.Index) <= 2 && len(c.Index) == len(c.Value) }

// Weight estimates the squared norm of [Forest.Row] at position in constant
// time. It is exact where every component is ±1 and there is no cycle. It
// panics if there is no such position.
func (f *Forest) Weight(position int) float64 {
	v := f.holder[position]
	scale := f.held[v].inverse
	if top := f.cycleTop[v]; top != tree.None {
		v = top
		scale *= f.cycles[top].settle
	}
	return scale * scale * float64(f.shape.Size[v])
}

func (f *Forest) has(node int32) bool { return 0 <= node && node < f.ground }

func (f *Forest) valid(arc Arc) bool {
	known := func(v int32, x float64) bool { return x == 0 || f.has(v) && lp.Finite(x) }
	return known(arc.U, arc.A) && known(arc.V, arc.B)
}

// normal returns arc with A ≠ 0 unless it is the zero vector, and with V the
// ground if it is a loop.
func (f *Forest) normal(arc Arc) Arc {
	switch {
	case arc.A == 0:
		return Arc{U: arc.V, A: arc.B, V: f.ground}
	case arc.B == 0:
		arc.V = f.ground
	case arc.U == arc.V:
		return Arc{U: arc.U, A: arc.A + arc.B, V: f.ground}
	}
	return arc
}

func (a Arc) swapped() Arc { return Arc{U: a.V, V: a.U, A: a.B, B: a.A} }

// heldAtU returns the arc as seen from its end U.
func (a Arc) heldAtU(position int32) holding {
	inverse := 1 / a.A
	return holding{inverse: inverse, ratio: -a.B * inverse, position: position}
}

// arcOf returns the zero vector for a column that is no arc.
func arcOf(c Column) Arc {
	if len(c.Index) != len(c.Value) {
		return Arc{}
	}
	switch len(c.Index) {
	case 1:
		return Arc{U: c.Index[0], A: c.Value[0]}
	case 2:
		return Arc{U: c.Index[0], A: c.Value[0], V: c.Index[1], B: c.Value[1]}
	}
	return Arc{}
}

// sum returns a + b, or zero where they cancel to rounding noise.
func sum(a, b float64) float64 {
	if s := a + b; math.Abs(s) >= cancelled*math.Abs(a) {
		return s
	}
	return 0
}
