package simplex

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/accurate"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// proveInfeasible is called on a fresh basis when nothing can enter for the
// variable at position. It sets the ray, unless the violation proves to be
// rounding error: then it removes the violation and reports false.
func (e *engine) proveInfeasible(position int32) bool {
	e.computeValues(true)
	excess := e.basics[position].excess()
	if !(math.Abs(excess) > e.tolerance) {
		return false
	}
	y := mem.Make[float64](e.rows)
	for range 3 {
		e.refine(y, func(p int) float64 {
			if int32(p) == position {
				return math.Copysign(1, excess)
			}
			return 0
		})
	}
	row, bound := e.roundingBound(y)
	if math.Abs(excess) <= bound {
		if math.Abs(excess) <= 0x1p-51*math.Abs(e.basics[position].value) {
			// The excess is itself rounded, and all of it could overshoot, back and forth.
			excess *= 0.75
		}
		e.rhsShift[row] -= math.Abs(excess) / y[row]
		e.computeValues(true)
		return false
	}
	e.ray = y
	return true
}

// roundingBound returns how far the rounding of the data could have moved the
// sum of the rows weighted by y, and the row that has the largest share in it.
func (e *engine) roundingBound(y []float64) (row int32, bound float64) {
	share := mem.Make[float64](e.rows)
	for j, x := range e.value {
		if slack := int32(j) - e.cols; slack >= 0 {
			if rounded(x) {
				share[slack] += math.Abs(x)
			}
			continue
		}
		index, value := e.matrix.Column(j)
		for k, i := range index {
			if rounded(value[k]) || rounded(x) && e.state[j] != basic {
				share[i] += math.Abs(value[k] * x)
			}
		}
	}
	for i := range share {
		share[i] *= math.Abs(y[i])
		bound += share[i]
		if share[i] > share[row] {
			row = int32(i)
		}
	}
	return row, 0x1p-50 * bound
}

// rounded reports whether x may be the rounding of another number: it is not an
// exact integer, and it uses the end of its mantissa.
func rounded(x float64) bool {
	return math.Abs(x) > 0x1p53 || x != math.Trunc(x) && math.Float64bits(x)&0xfff != 0
}

// proveUnbounded is called on a fresh basis when nothing blocks the entering
// variable. It sets the ray, if that improves by more than rounding error.
func (e *engine) proveUnbounded(entering int32) bool {
	ray := mem.Make[float64](e.rows + e.cols)
	ray[entering] = -math.Copysign(1, e.reduced[entering])
	for range 3 {
		for i, sum := range e.rowSums(ray) {
			e.rhs.Value[i] = sum.Value()
		}
		e.rhs.Reindex()
		e.basis.Solve(e.rhs, e.solved)
		for _, position := range e.solved.Index {
			ray[e.member[position]] -= e.solved.Value[position]
		}
		e.solved.Clear()
	}
	var slope accurate.Sum
	terms := 0.0
	for j, x := range ray {
		slope.AddProduct(x, e.trueCost[j])
		terms += math.Abs(x * e.trueCost[j])
	}
	e.ray = ray[:e.cols]
	return slope.Value() < -roundingShare*terms
}
