package blocks

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/partition"
)

// vector is an easy vector in its block's own coordinates. It is stored divided
// by scale, as the LU's tolerances suppose entries near 1.
type vector struct {
	index []int32
	value []float64
	scale float64
}

// set copies c, whose block starts at coordinate first. It returns false for a
// vector that cannot be in a basis: one that is zero or not finite.
func (v *vector) set(c partition.Column, first int32) bool {
	size := largest(c.Value)
	if size == 0 || !lp.Finite(size) {
		return false
	}
	v.index, v.value = v.index[:0], v.value[:0]
	v.scale = math.Ldexp(1, math.Ilogb(size)) // a power of two divides exactly
	for k, i := range c.Index {
		if x := c.Value[k] / v.scale; x != 0 {
			v.index = append(v.index, i-first)
			v.value = append(v.value, x)
		}
	}
	return true
}

func unitVector(i int32) vector {
	return vector{index: []int32{i}, value: []float64{1}, scale: 1}
}

// largest returns the greatest magnitude in x, or NaN if x holds one.
func largest(x []float64) float64 {
	size := 0.0
	for _, value := range x {
		size = max(size, math.Abs(value))
	}
	return size
}
