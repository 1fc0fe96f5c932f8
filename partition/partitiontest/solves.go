package partitiontest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sideflow/sideflow/partition"
)

const (
	// errorPerCondition is the relative error allowed for each unit of condition number.
	errorPerCondition = 1e-12
	// singularCondition is the condition number from which a basis counts as singular.
	singularCondition = 1e14
	// spare is how much longer than the order a work vector may be.
	spare = 3
)

// checkSolves solves both systems, for a sparse and for a dense right-hand side.
func (x *trial) checkSolves(after string) {
	basis := matrixOf(x.held)
	cond := condition(x.held)
	if cond >= singularCondition {
		x.fail("the basis is singular after %s", after)
	}
	for _, nonzeros := range [...]int{x.rng.IntN(min(3, x.order+1)), x.order} {
		x.checkSolve("Solve after "+after, x.s.Solve, basis, nonzeros, errorPerCondition*cond)
		x.checkSolve("SolveTransposed after "+after, x.s.SolveTransposed, basis.T(), nonzeros, errorPerCondition*cond)
	}
}

func (x *trial) checkSolve(name string, solve func(rhs, out *partition.Vector), a mat.Matrix, nonzeros int, tolerance float64) {
	length := x.order + x.rng.IntN(spare+1)
	rhs := partition.NewVector(length)
	for _, i := range x.rng.Perm(x.order)[:nonzeros] {
		rhs.Add(int32(i), x.rng.NormFloat64())
	}
	want := make([]float64, length)
	copy(want, solveDense(a, rhs.Value[:x.order]))

	out := partition.NewVector(length)
	solve(rhs, out)
	if len(rhs.Index) > 0 || largest(rhs.Value) != 0 {
		x.fail("%s does not leave its right-hand side zero", name)
	}
	if len(out.Value) != length || !slices.Equal(slices.Sorted(slices.Values(out.Index)), nonzerosOf(out.Value)) {
		x.fail("%s lists %v as the nonzeros of %v", name, out.Index, out.Value)
	}
	allowed := tolerance * largest(want)
	for i, got := range out.Value {
		if !(math.Abs(got-want[i]) <= allowed) {
			x.fail("%s gives %v, and a dense solve %v", name, out.Value, want)
		}
	}
}

func nonzerosOf(values []float64) (places []int32) {
	for i, value := range values {
		if value != 0 {
			places = append(places, int32(i))
		}
	}
	return places
}

func largest(values []float64) float64 { return floats.Norm(values, math.Inf(1)) }

func dense(c partition.Column, order int) []float64 {
	values := make([]float64, order)
	for k, i := range c.Index {
		values[i] += c.Value[k]
	}
	return values
}

func matrixOf(vectors []partition.Column) *mat.Dense {
	a := mat.NewDense(len(vectors), len(vectors), nil)
	for position, c := range vectors {
		a.SetCol(position, dense(c, len(vectors)))
	}
	return a
}

// condition is infinite for dependent vectors.
func condition(vectors []partition.Column) float64 {
	var factors mat.LU
	factors.Factorize(matrixOf(vectors))
	if factors.Det() == 0 {
		return math.Inf(1)
	}
	return factors.Cond()
}

// solveDense needs a matrix that is not singular.
func solveDense(a mat.Matrix, rhs []float64) []float64 {
	var solution mat.VecDense
	// The only error is a poor condition, which the tolerance allows for.
	_ = solution.SolveVec(a, mat.NewVecDense(len(rhs), rhs))
	return solution.RawVector().Data
}
