// Package sparse holds the work vector that every linear solve passes around.
package sparse

import "github.com/sideflow/sideflow/internal/sys/mem"

// Present stands in a Vector for an entry that cancelled to zero, so that
// "nonzero" and "listed" stay the same thing.
const Present = 1e-300

// Vector is dense values plus the list of the places that are not zero.
// Index names every nonzero of Value exactly once, in any order, and no zero.
type Vector struct {
	Value []float64
	Index []int32
}

// NewVector returns a zero vector of length n.
func NewVector(n int) *Vector {
	return &Vector{Value: mem.Make[float64](n), Index: make([]int32, 0, n)}
}

// Add adds x to entry i.
func (v *Vector) Add(i int32, x float64) {
	old := v.Value[i]
	if old == 0 {
		v.Index = append(v.Index, i)
	}
	old += x
	if old == 0 {
		old = Present
	}
	v.Value[i] = old
}

// Put sets entry i, which must be zero, to x, which must not be.
func (v *Vector) Put(i int32, x float64) {
	v.Value[i] = x
	v.Index = append(v.Index, i)
}

// Clear makes the vector zero.
func (v *Vector) Clear() {
	if len(v.Index) > len(v.Value)/8 {
		clear(v.Value)
	} else {
		for _, i := range v.Index {
			v.Value[i] = 0
		}
	}
	v.Index = v.Index[:0]
}

// Reindex rebuilds Index after Value was written directly.
func (v *Vector) Reindex() {
	index := v.Index[:len(v.Value)]
	count := 0
	for i, x := range v.Value {
		index[count] = int32(i)
		if x != 0 {
			count++
		}
	}
	v.Index = index[:count]
}

// Column is a sparse vector as parallel lists of coordinates and values.
type Column struct {
	Index []int32
	Value []float64
}
