package sparse

import (
	"math"
	"math/bits"
)

// Terms is a product of elementary matrices I − v·uᵀ, in the order in which they were
// added. Applying it costs only the terms that a vector meets.
type Terms struct {
	// Term k's u is us[starts[k].u:starts[k+1].u], and its v likewise.
	starts []termStart
	us     []linkedEntry
	vs     []termEntry
	// lastAt is, by index, the place in us of the last entry there, plus 1.
	lastAt []int32
	// pending has a bit for each term that the vector in hand may meet.
	pending []uint64
	// Work counts the entries that applying has read since the last Reset.
	Work int
}

type termStart struct{ u, v int32 }

type termEntry struct {
	index int32
	value float64
}

// linkedEntry is chained, as in lastAt, to the one before it with the same index.
type linkedEntry struct {
	termEntry
	term, previous int32
}

// cancelled is the share of its terms under which a sum is rounding error.
const cancelled = 1e-13

// NewTerms returns the identity, for vectors of length n.
func NewTerms(n int) *Terms { return &Terms{starts: []termStart{{}}, lastAt: make([]int32, n)} }

// Len returns the number of terms.
func (t *Terms) Len() int { return len(t.starts) - 1 }

// Reset makes the product the identity.
func (t *Terms) Reset() {
	for _, e := range t.us {
		t.lastAt[e.index] = 0
	}
	t.starts, t.us, t.vs, t.pending = t.starts[:1], t.us[:0], t.vs[:0], t.pending[:0]
	t.Work = 0
}

// Add appends the term whose u is the given entries over divisor.
func (t *Terms) Add(index []int32, value []float64, divisor float64, v *Vector) {
	for k, i := range index {
		t.us = append(t.us, linkedEntry{termEntry{i, value[k] / divisor}, int32(t.Len()), t.lastAt[i]})
		t.lastAt[i] = int32(len(t.us))
	}
	for _, i := range v.Index {
		if math.Abs(v.Value[i]) > Present {
			t.vs = append(t.vs, termEntry{i, v.Value[i]})
		}
	}
	if t.Len()%64 == 0 {
		t.pending = append(t.pending, 0)
	}
	t.starts = append(t.starts, termStart{int32(len(t.us)), int32(len(t.vs))})
}

// Apply multiplies x by each term in turn.
func (t *Terms) Apply(x *Vector) {
	t.mark(x.Index, 0)
	t.Work += len(t.pending) / 4
	for word := range t.pending {
		for t.pending[word] != 0 {
			term := 64*word + bits.TrailingZeros64(t.pending[word])
			t.pending[word] &= t.pending[word] - 1
			listed := len(x.Index)
			t.applyTerm(term, x)
			t.mark(x.Index[listed:], int32(term)+1)
		}
	}
}

// mark makes pending the terms from first on whose u has one of the indices.
func (t *Terms) mark(indices []int32, first int32) {
	for _, i := range indices {
		for at := t.lastAt[i]; at > 0 && t.us[at-1].term >= first; at = t.us[at-1].previous {
			term := t.us[at-1].term
			t.pending[term/64] |= 1 << (term % 64)
			t.Work++
		}
	}
}

func (t *Terms) applyTerm(term int, x *Vector) {
	from, to := t.starts[term], t.starts[term+1]
	weight, size := 0.0, 0.0
	for _, e := range t.us[from.u:to.u] {
		product := e.value * x.Value[e.index]
		weight += product
		size += math.Abs(product)
	}
	if math.Abs(weight) <= max(cancelled*size, 1e-200) {
		return
	}
	t.Work += int(to.v - from.v)
	for _, e := range t.vs[from.v:to.v] {
		change := -weight * e.value
		x.Add(e.index, change)
		if math.Abs(x.Value[e.index]) <= cancelled*math.Abs(change) {
			x.Value[e.index] = Present
		}
	}
}
