package shape

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/sys/mem"
)

const (
	// maxScale bounds the size of a row multiplier and of its reciprocal.
	maxScale = 1e12
	// pureTolerance is the relative amount by which a pure arc's scaled entries
	// may fail to cancel.
	pureTolerance = 8 * 0x1p-52
	// cycleTolerance is looser, since it only ends the search early.
	cycleTolerance = 1e-11
	// refineSweeps caps the attempts to spread rounding errors.
	refineSweeps = 12
)

// purify returns the row multipliers that make the network of s pure, or nil if
// it needs none, and whether there are any.
func (f *finder) purify(s *Shape) (scale []float64, pure bool) {
	if f.everyArc(s, func(_, _ int32, a, b float64) bool { return a == -b }) {
		return nil, true
	}
	forest := newScaleForest(len(s.SideRow))
	if !f.everyArc(s, forest.join) {
		return nil, false
	}
	scale = forest.scales()
	if !f.refine(s, scale) || slices.ContainsFunc(scale, outOfRange) {
		return nil, false
	}
	if !slices.ContainsFunc(scale, func(x float64) bool { return x != 1 }) {
		return nil, true
	}
	return scale, true
}

func outOfRange(scale float64) bool {
	return math.IsNaN(scale) || math.Abs(scale) < 1/maxScale || math.Abs(scale) > maxScale
}

// refine reports whether scale makes the network pure, after nudging it if need
// be. Multipliers taken from a spanning tree pile a whole cycle's rounding on the
// arc that closes it; letting each arc's ends meet halfway spreads that out.
func (f *finder) refine(s *Shape, scale []float64) bool {
	for range refineSweeps {
		if f.everyArc(s, func(u, v int32, a, b float64) bool { return cancel(a*scale[u], b*scale[v], pureTolerance) }) {
			return true
		}
		f.everyArc(s, func(u, v int32, a, b float64) bool {
			half := (a*scale[u]/(b*scale[v]) + 1) / 2
			scale[u] += half * scale[u]
			scale[v] -= half * scale[v]
			return true
		})
	}
	return false
}

// everyArc reports whether holds is true of every arc that has two entries, a
// in node u and b in node v.
func (f *finder) everyArc(s *Shape, holds func(u, v int32, a, b float64) bool) bool {
	start := f.p.Start
	index := f.p.Index
	value := f.p.Value
	for from, to := range f.blocks(len(s.SideCol)) {
		for j := from; j < to; j++ {
			if s.SideCol[j] {
				continue
			}
			k := start[j]
			end := start[j+1]
			for k < end && s.SideRow[index[k]] {
				k++
			}
			l := k + 1
			for l < end && s.SideRow[index[l]] {
				l++
			}
			if l < end && !holds(index[k], index[l], value[k], value[l]) {
				return false
			}
		}
	}
	return true
}

// cancel reports whether a = −b, to a relative tolerance. Numbers that have
// overflowed or vanished never cancel.
func cancel(a, b, tolerance float64) bool {
	return math.Abs(a/b+1) <= tolerance
}

// scaleForest is a union-find over rows, in which a row's multiplier is ratio
// times its parent's.
type scaleForest struct {
	parent []int32 // minus the tree's size at a root
	ratio  []float64
}

func newScaleForest(rows int) *scaleForest {
	t := &scaleForest{parent: mem.Make[int32](rows), ratio: mem.Make[float64](rows)}
	for i := range rows {
		t.parent[i] = -1
		t.ratio[i] = 1
	}
	return t
}

// find returns row i's root, and its multiplier if the root's is 1.
func (t *scaleForest) find(i int32) (root int32, scale float64) {
	scale = 1
	for root = i; t.parent[root] >= 0; root = t.parent[root] {
		scale *= t.ratio[root]
	}
	if root != i {
		t.parent[i] = root
		t.ratio[i] = scale
	}
	return root, scale
}

// join makes a in row u cancel b in row v, and reports whether that agrees with
// the arcs joined so far.
func (t *scaleForest) join(u, v int32, a, b float64) bool {
	u, scaleU := t.find(u)
	v, scaleV := t.find(v)
	a *= scaleU
	b *= scaleV
	if u == v {
		return cancel(a, b, cycleTolerance)
	}
	if t.parent[u] > t.parent[v] {
		u, v = v, u
		a, b = b, a
	}
	t.parent[u] += t.parent[v]
	t.parent[v] = u
	t.ratio[v] = -a / b
	return true
}

// scales returns the multipliers. Each tree's are centred on 1 by a power of
// two, so that their range does not hang on which row became its root.
func (t *scaleForest) scales() []float64 {
	n := len(t.parent)
	scale := mem.Make[float64](n)
	lowest, highest := mem.Make[int16](n), mem.Make[int16](n) // exponents, by root
	for i := range scale {
		root, x := t.find(int32(i))
		_, exponent := math.Frexp(x)
		scale[i] = x
		lowest[root] = min(lowest[root], int16(exponent-1))
		highest[root] = max(highest[root], int16(exponent-1))
	}
	for i, root := range t.parent {
		if root < 0 {
			root = int32(i)
		}
		scale[i] = math.Ldexp(scale[i], -int(lowest[root]+highest[root])/2)
	}
	return scale
}
