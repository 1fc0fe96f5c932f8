package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/linalg/sparse"
	"github.com/sideflow/sideflow/internal/lp"
)

func factor(t testing.TB, f *Factors, m *matrix) (rank int) {
	t.Helper()
	require.True(t, f.Factor(m.rows, m.packed(), nil))
	rows, columns := f.Unpivoted()
	require.Equal(t, m.rows-len(rows), len(m.columns)-len(columns))
	return m.rows - len(rows)
}

func randomVector(rng *rand.Rand, n, entries int) *sparse.Vector {
	v := sparse.NewVector(n)
	for range entries {
		v.Add(rng.Int32N(int32(n)), coefficient(rng))
	}
	return v
}

// solved returns the solution, having checked what a solve promises of its vectors.
func solved(t testing.TB, solve func(rhs, out *sparse.Vector), rhs *sparse.Vector, n int) []float64 {
	t.Helper()
	out := sparse.NewVector(n)
	solve(rhs, out)
	require.Empty(t, rhs.Index)
	require.Zero(t, largest(rhs.Value))
	listed := slices.Sorted(slices.Values(out.Index))
	out.Reindex()
	require.True(t, slices.Equal(listed, out.Index), "Index does not list the nonzeros")
	return out.Value
}

// checkResiduals solves both ways, with sparse and dense right-hand sides that
// are longer than the matrix, and bounds the backward error.
func checkResiduals(t testing.TB, rng *rand.Rand, f *Factors, m *matrix) {
	t.Helper()
	a := m.packed()
	transposed := a.Transpose(m.rows)
	rows, columns := f.Unpivoted()
	for _, entries := range []int{1, 3, m.rows / 10, 2 * m.rows} {
		checkResidual(t, f.Solve, a, randomVector(rng, m.rows+2, entries), m.rows, rows, columns)
		checkResidual(t, f.SolveTransposed, &transposed, randomVector(rng, len(m.columns)+2, entries), len(m.columns), columns, rows)
	}
}

func checkResidual(t testing.TB, solve func(rhs, out *sparse.Vector), a *lp.Matrix, rhs *sparse.Vector, rows int, rowsOut, columnsOut []int32) {
	t.Helper()
	residual := slices.Clone(rhs.Value[:rows])
	columns := len(a.Start) - 1
	x := solved(t, solve, rhs, columns+2)
	require.Zero(t, largest(x[columns:]))
	require.False(t, slices.ContainsFunc(x, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }))
	for _, j := range columnsOut {
		require.Zero(t, x[j])
	}
	terms := make([]float64, rows)
	for j := range columns {
		index, value := a.Column(j)
		for p, i := range index {
			residual[i] -= value[p] * x[j]
			terms[i] += math.Abs(value[p] * x[j])
		}
	}
	for _, i := range rowsOut {
		residual[i] = 0
	}
	require.LessOrEqual(t, largest(residual), 1e-10*largest(terms))
}
