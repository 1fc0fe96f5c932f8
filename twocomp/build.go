package twocomp

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/tree"
)

// safePivot is the least pivot with which Reset lets an arc complete a tree,
// as a share of the pivot that a unit vector could have there.
const safePivot = 1e-4

// builder is the scratch of a fresh build.
type builder struct {
	spanner tree.Spanner
	arcs    []Arc
	chosen  []int32 // the candidate at each position
	closers []int32 // candidates that are loops or close a cycle
	pieces  []piece
	nodes   []level
}

// level is a node's component in the one vector that is orthogonal to every
// arc of its tree, as a logarithm and a sign, since it may be out of range.
type level struct {
	height   float64
	piece    int32
	negative bool
}

// piece is a tree in search of its last arc.
type piece struct {
	top, peak int32 // peak is the highest node
	closer    int32
	score     float64 // the logarithm of the closer's pivot
}

// Reset builds the basis anew from as many candidates as can safely be in it
// together, and completes it with unit vectors. It returns, for each position,
// the index of its candidate, or ^v for the unit vector of node v. The slice is
// valid until the next call.
func (f *Forest) Reset(candidates []Column) []int32 {
	arcs := f.builder.arcs[:0]
	for _, c := range candidates {
		arcs = append(arcs, arcOf(c))
	}
	f.builder.arcs = arcs
	return f.build(arcs, safePivot)
}

// ResetArcs is like [Forest.Reset], but passes over only the arcs that would
// make the basis singular.
func (f *Forest) ResetArcs(candidates []Arc) []int32 { return f.build(candidates, 0) }

func (f *Forest) build(arcs []Arc, minPivot float64) []int32 {
	b := &f.builder
	if b.chosen == nil {
		b.chosen = make([]int32, f.ground)
		b.nodes = make([]level, f.ground)
	}
	f.span(arcs)
	f.measure(math.Log(minPivot))
	for _, k := range b.closers {
		arc := f.normal(arcs[k])
		p := &b.pieces[b.nodes[arc.U].piece]
		if score := f.closingScore(arc) - b.nodes[p.peak].height; score > p.score {
			p.closer = k
			p.score = score
		}
	}
	for _, p := range b.pieces {
		b.chosen[p.top] = p.closer
		if p.closer != tree.None {
			arc := f.normal(arcs[p.closer])
			if arc.V == f.ground {
				f.hang(p.top, arc.U, f.ground, arc.heldAtU(p.top))
				continue
			}
			if f.closeCycle(p.top, arc, p.top) {
				continue
			}
		}
		b.chosen[p.top] = ^p.peak
		f.hang(p.top, p.peak, f.ground, holding{inverse: 1, position: p.top})
	}
	return b.chosen
}

// span builds a spanning forest of the arcs, each at the position of the node
// that holds it, and lists the other arcs as closers.
func (f *Forest) span(arcs []Arc) {
	b := &f.builder
	b.spanner.Reset(&f.shape)
	b.closers = b.closers[:0]
	for k, arc := range arcs {
		if !f.valid(arc) {
			continue
		}
		arc = f.normal(arc)
		if arc.A != 0 && (arc.V == f.ground || !b.spanner.Add(int32(k), arc.U, arc.V)) {
			b.closers = append(b.closers, int32(k))
		}
	}
	b.spanner.Build(&f.shape, b.chosen)
	for v := range f.ground {
		f.cycleTop[v] = tree.None
		f.holder[v] = v
		if k := b.chosen[v]; k != tree.None {
			arc := arcs[k]
			if arc.U != v {
				arc = arc.swapped()
			}
			f.held[v] = arc.heldAtU(v)
		}
	}
}

// measure finds the trees, each node's level and each tree's peak.
func (f *Forest) measure(minScore float64) {
	b := &f.builder
	b.pieces = b.pieces[:0]
	for v := f.shape.Next[f.ground]; v != f.ground; v = f.shape.Next[v] {
		parent := f.shape.Parent[v]
		if parent == f.ground {
			b.nodes[v] = level{piece: int32(len(b.pieces))}
			b.pieces = append(b.pieces, piece{top: v, peak: v, closer: tree.None, score: minScore})
			continue
		}
		at := b.nodes[parent]
		ratio := f.held[v].ratio
		at.height += logAbs(ratio)
		at.negative = at.negative != (ratio < 0)
		b.nodes[v] = at
		if p := &b.pieces[at.piece]; at.height > b.nodes[p.peak].height {
			p.peak = v
		}
	}
}

// closingScore returns the logarithm of the arc's product with its tree's levels.
func (f *Forest) closingScore(arc Arc) float64 {
	u := f.builder.nodes[arc.U]
	atU := u.height + logAbs(arc.A)
	if arc.V == f.ground {
		return atU
	}
	v := f.builder.nodes[arc.V]
	atV := v.height + logAbs(arc.B)
	smaller := math.Exp(-math.Abs(atU - atV))
	if (u.negative != (arc.A < 0)) != (v.negative != (arc.B < 0)) {
		smaller = -smaller
	}
	return max(atU, atV) + math.Log1p(smaller)
}

func logAbs(x float64) float64 {
	x = math.Abs(x)
	if x == 1 {
		return 0
	}
	return math.Log(x)
}
