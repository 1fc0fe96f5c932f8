package lu

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sideflow/sideflow/internal/linalg/sparse"
)

func TestAgreesWithDenseSolve(t *testing.T) {
	var f Factors // shared, to show that nothing survives from the last matrix
	for _, family := range families {
		t.Run(family.name, func(t *testing.T) {
			for _, n := range []int{1, 2, 3, 5, 9, 17, 33, 64, 65, 130} {
				rng := seeded(n)
				m := family.build(rng, n).shuffled(rng)
				require.Equal(t, m.rows, factor(t, &f, m))
				checkResiduals(t, rng, &f, m)
				compare := func(solve func(rhs, out *sparse.Vector), a mat.Matrix) {
					rhs := randomVector(rng, m.rows, 3)
					var want mat.VecDense
					require.NoError(t, want.SolveVec(a, mat.NewVecDense(m.rows, slices.Clone(rhs.Value))))
					x := want.RawVector().Data
					require.InDeltaSlice(t, x, solved(t, solve, rhs, m.rows), 1e-8*largest(x))
				}
				compare(f.Solve, m.dense())
				compare(f.SolveTransposed, m.dense().T())
			}
		})
	}
}

func TestLargeMatrices(t *testing.T) {
	for _, family := range families {
		t.Run(family.name, func(t *testing.T) {
			rng := seeded(1)
			m := family.build(rng, family.large).shuffled(rng)
			for _, threshold := range []float64{0, 0.9, 7} {
				f := Factors{Threshold: threshold}
				require.Equal(t, m.rows, factor(t, &f, m))
				checkResiduals(t, rng, &f, m)
			}
		})
	}
}

// Entries of ±1 cancel exactly and often, and leave the rank in no doubt.
func TestRankOfSingularAndRectangularMatrices(t *testing.T) {
	var f Factors
	for seed := range 400 {
		rng := seeded(seed)
		rows, columns := 1+rng.IntN(70), 1+rng.IntN(70)
		if seed%2 == 0 {
			columns = rows
		}
		m := scatteredMatrix(rng, rows, columns, 1+rng.IntN(5), sign)
		for range rng.IntN(4) {
			combination := map[int]float64{}
			weight := coefficient(rng)
			for range 2 {
				for i, v := range m.columns[rng.IntN(columns)] {
					combination[i] += weight * v
					if combination[i] == 0 {
						delete(combination, i)
					}
				}
			}
			m.columns[rng.IntN(columns)] = combination
		}
		var svd mat.SVD
		require.True(t, svd.Factorize(m.dense(), mat.SVDNone))
		require.Equal(t, svd.Rank(1e-11), factor(t, &f, m), "seed %d", seed)
		checkResiduals(t, rng, &f, m)
	}
}

func TestLongColumnsInEveryShape(t *testing.T) {
	var f Factors
	for seed := range 12 {
		rng := seeded(seed)
		rows := 560 + 20*(seed%4)
		m := scatteredMatrix(rng, rows, 600, 3, sign)
		for j := range 2 * seed {
			for i := range rows {
				m.add(i, j, sign(rng))
			}
		}
		m.columns[1] = m.columns[0]
		factor(t, &f, m)
		_, leftOut := f.Unpivoted()
		require.True(t, slices.Contains(leftOut, 0) || slices.Contains(leftOut, 1))
		checkResiduals(t, rng, &f, m)
	}
}

func TestEmptyMatrices(t *testing.T) {
	var f Factors
	require.Zero(t, largest(solved(t, f.Solve, randomVector(seeded(1), 3, 3), 3)))
	for _, shape := range [][2]int{{0, 0}, {0, 3}, {3, 0}, {3, 3}} {
		m := newMatrix(shape[0], shape[1])
		require.Zero(t, factor(t, &f, m))
		require.Zero(t, f.Nonzeros())
		checkResiduals(t, seeded(1), &f, m)
	}
}

func TestTinyColumnIsDependent(t *testing.T) {
	for _, family := range families[:6] {
		m := family.build(seeded(1), 100)
		for i := range m.columns[7] {
			m.columns[7][i] *= 1e-15
		}
		var f Factors
		factor(t, &f, m)
		_, columns := f.Unpivoted()
		require.Equal(t, []int32{7}, columns, family.name)
		checkResiduals(t, seeded(1), &f, m)
	}
}

// The sparsest pivots of this chain pass the threshold, yet each triples the
// last column.
func TestCompoundingGrowthIsCaught(t *testing.T) {
	for _, n := range []int{60, 2000} {
		m := newMatrix(n, n)
		for j := range n {
			m.add(j, n-1, 1)
			if j < n-1 {
				m.add(j, j, 1)
				m.add(j+1, j, -3)
			}
		}
		for seed := range 8 { // the numbering decides which end is taken first
			var f Factors
			shuffled := m.shuffled(seeded(seed))
			require.Equal(t, n, factor(t, &f, shuffled))
			checkResiduals(t, seeded(seed), &f, shuffled)
		}
	}
}

func TestFillIsModest(t *testing.T) {
	rng := seeded(1)
	nonzeros := func(m *matrix) int {
		var f Factors
		factor(t, &f, m.shuffled(rng))
		return f.Nonzeros()
	}
	triangular := triangularMatrix(rng, 1000)
	require.Equal(t, len(triangular.packed().Index), nonzeros(triangular))
	require.Less(t, nonzeros(arrowMatrix(rng, 50)), 4*50)
	require.Less(t, nonzeros(arrowMatrix(rng, 5000)), 3*5000+100)
	// A band ordering would give 200 entries a point.
	require.Less(t, nonzeros(gridMatrix(rng, 10_000)), 55*10_000)
}

func TestSmallResultsAreKept(t *testing.T) {
	m := newMatrix(40, 40)
	for j := range 40 {
		m.add(j, j, 1)
	}
	var f Factors
	factor(t, &f, m)
	solve := func(values ...float64) []float64 {
		rhs := sparse.NewVector(40)
		for i, v := range values {
			rhs.Put(int32(i), v)
		}
		return solved(t, f.Solve, rhs, 40)[:len(values)]
	}
	require.Equal(t, []float64{1, 1e-25, 0, 0}, solve(1, 1e-25, 1e-31, sparse.Present))
	require.Equal(t, []float64{1e-200}, solve(1e-200))
	require.Equal(t, []float64{0}, solve(sparse.Present))
	require.Equal(t, []float64{math.Inf(1), 1}, solve(math.Inf(1), 1))
}

func TestNonFiniteEntriesDoNotPanic(t *testing.T) {
	var f Factors
	for seed := range 200 {
		rng := seeded(seed)
		m := randomMatrix(rng, 60)
		for range 5 {
			m.add(rng.IntN(60), rng.IntN(60), []float64{math.NaN(), math.Inf(1), 1e308}[rng.IntN(3)])
		}
		factor(t, &f, m)
		solved(t, f.Solve, randomVector(rng, 60, 2), 60)
	}
}

func TestStop(t *testing.T) {
	rng := seeded(1)
	for _, m := range []*matrix{gridMatrix(rng, 10_000), denseMatrix(rng, 400)} {
		var f Factors
		require.False(t, f.Factor(m.rows, m.packed(), func() bool { return true }))
		rows, _ := f.Unpivoted()
		require.Len(t, rows, m.rows)
		polls := 0
		require.True(t, f.Factor(m.rows, m.packed(), func() bool { polls++; return false }))
		for stopAt := range polls {
			require.False(t, f.Factor(m.rows, m.packed(), func() bool { stopAt--; return stopAt < 0 }))
		}
		require.Equal(t, m.rows, factor(t, &f, m))
		checkResiduals(t, rng, &f, m)
	}
}

func TestSteadyStateDoesNotAllocate(t *testing.T) {
	for _, family := range families {
		m := family.build(seeded(1), min(family.large, 900))
		a := m.packed()
		x := sparse.NewVector(m.rows)
		y := sparse.NewVector(m.rows)
		var f Factors
		require.Zero(t, testing.AllocsPerRun(2, func() {
			f.Factor(m.rows, a, nil)
			x.Put(0, 1)
			f.Solve(x, y)
			f.SolveTransposed(y, x)
			x.Clear()
		}), family.name)
	}
}
