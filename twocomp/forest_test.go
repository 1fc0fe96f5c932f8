package twocomp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sideflow/sideflow/twocomp"
)

// randomArc has small dyadic components, so that cycles of gain exactly 1 are
// common and a dense determinant tells them apart.
func randomArc(rng *rand.Rand, n int) twocomp.Arc {
	values := []float64{1, -1, 1, -1, 2, -2, 0.5, -0.5, 3}
	arc := twocomp.Arc{U: rng.Int32N(int32(n)), V: rng.Int32N(int32(n)), A: values[rng.IntN(9)], B: values[rng.IntN(9)]}
	if rng.IntN(8) == 0 {
		arc.B = 0
	}
	return arc
}

func dense(arcs []twocomp.Arc) *mat.Dense {
	b := mat.NewDense(len(arcs), len(arcs), nil)
	for k, arc := range arcs {
		b.Set(int(arc.U), k, arc.A)
		b.Set(int(arc.V), k, b.At(int(arc.V), k)+arc.B)
	}
	return b
}

func singular(arcs []twocomp.Arc) bool { return !(mat.Cond(dense(arcs), 1) < 1e13) }

func randomVector(rng *rand.Rand, n int) *twocomp.Vector {
	v := twocomp.NewVector(n)
	for range 1 + rng.IntN(1+rng.IntN(n)) {
		v.Add(rng.Int32N(int32(n)), rng.NormFloat64())
	}
	return v
}

func requireSolves(t *testing.T, b mat.Matrix, rhs []float64, got *twocomp.Vector) {
	t.Helper()
	var want mat.VecDense
	require.NoError(t, want.SolveVec(b, mat.NewVecDense(len(rhs), rhs)))
	require.InDeltaSlice(t, want.RawVector().Data, got.Value, 1e-8*(1+mat.Norm(&want, math.Inf(1))))
	listed := slices.Sorted(slices.Values(got.Index))
	got.Reindex()
	require.True(t, slices.Equal(got.Index, listed), "Index lists each nonzero once")
}

func requireAllSystems(t *testing.T, rng *rand.Rand, f *twocomp.Forest, arcs []twocomp.Arc) {
	t.Helper()
	n := len(arcs)
	b := dense(arcs)
	for _, system := range []struct {
		matrix mat.Matrix
		solve  func(rhs, out *twocomp.Vector)
	}{{b, f.Solve}, {b.T(), f.SolveTransposed}} {
		rhs := randomVector(rng, n)
		out := twocomp.NewVector(n)
		given := slices.Clone(rhs.Value)
		system.solve(rhs, out)
		requireSolves(t, system.matrix, given, out)
		require.Equal(t, make([]float64, n), rhs.Value)
	}
	arc := randomArc(rng, n)
	column := make([]float64, n)
	out := twocomp.NewVector(n)
	column[arc.U] += arc.A
	column[arc.V] += arc.B
	f.Expand(arc, out)
	requireSolves(t, b, column, out)

	position := rng.IntN(n)
	unit := make([]float64, n)
	unit[position] = 1
	out.Clear()
	f.Row(position, out)
	requireSolves(t, b.T(), unit, out)
	f.AddRow(position, -1, out.Value)
	require.InDeltaSlice(t, make([]float64, n), out.Value, 1e-9)
}

func TestExchangesAgreeWithDenseSolves(t *testing.T) {
	taken := 0
	refused := 0
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 1 + rng.IntN(24)
		f := twocomp.New(n)
		arcs := make([]twocomp.Arc, n)
		for v := range arcs {
			arcs[v] = twocomp.Arc{U: int32(v), A: 1}
		}
		for range 300 {
			position := rng.IntN(n)
			next := slices.Clone(arcs)
			next[position] = randomArc(rng, n)
			err := f.ExchangeArc(position, next[position])
			if singular(next) {
				require.ErrorIs(t, err, twocomp.ErrSingular)
				_, err = twocomp.Factor(next)
				require.ErrorIs(t, err, twocomp.ErrSingular)
				refused++
			} else {
				require.NoError(t, err)
				arcs = next
				taken++
			}
			requireAllSystems(t, rng, f, arcs)
		}
		fresh, err := twocomp.Factor(arcs)
		require.NoError(t, err)
		requireAllSystems(t, rng, fresh, arcs)
	}
	require.Greater(t, min(taken, refused), 2000)
}

func TestResetCompletesAnyCandidates(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 1))
		n := 1 + rng.IntN(20)
		candidates := make([]twocomp.Arc, rng.IntN(2*n))
		for k := range candidates {
			candidates[k] = randomArc(rng, n)
		}
		f := twocomp.New(n)
		arcs := make([]twocomp.Arc, n)
		for position, k := range f.ResetArcs(candidates) {
			arcs[position] = twocomp.Arc{U: ^k, A: 1}
			if k >= 0 {
				arcs[position] = candidates[k]
			}
		}
		requireAllSystems(t, rng, f, arcs)
	}
}

// A ring whose gain is 1e±300 is solved to full precision whichever way it runs.
func TestExtremeCycleGains(t *testing.T) {
	const n = 300
	for _, gain := range []float64{10, 0.1} {
		arcs := make([]twocomp.Arc, n)
		for v := range int32(n) {
			arcs[v] = twocomp.Arc{U: v, V: (v + 1) % n, A: 1, B: -gain}
		}
		f, err := twocomp.Factor(arcs)
		require.NoError(t, err)
		rhs := twocomp.NewVector(n)
		z := twocomp.NewVector(n)
		for v := range int32(n) {
			rhs.Add(v, 1-gain)
		}
		f.Solve(rhs, z)
		require.InDeltaSlice(t, slices.Repeat([]float64{1}, n), z.Value, 1e-13)
	}
}

func TestLongPathAndNoAllocation(t *testing.T) {
	const n = 1_000_000
	arcs := make([]twocomp.Arc, n)
	arcs[0] = twocomp.Arc{A: 1}
	for v := int32(1); v < n; v++ {
		arcs[v] = twocomp.Arc{U: v, V: v - 1, A: 1, B: -1}
	}
	f, err := twocomp.Factor(arcs)
	require.NoError(t, err)
	z := twocomp.NewVector(n)
	require.Zero(t, testing.AllocsPerRun(2, func() {
		z.Clear()
		f.Expand(twocomp.Arc{U: n - 1, A: 2}, z)
		err = f.ExchangeArc(n/2, arcs[n/2])
	}))
	require.NoError(t, err)
	require.True(t, slices.Equal(slices.Repeat([]float64{2}, n), z.Value))
}

func TestBadArcsAreRefused(t *testing.T) {
	_, err := twocomp.Factor([]twocomp.Arc{{U: 3, A: 1}})
	require.ErrorContains(t, err, "unknown node")
	require.Error(t, twocomp.New(2).ExchangeArc(0, twocomp.Arc{A: math.NaN()}))
	require.Error(t, twocomp.New(2).ExchangeArc(2, twocomp.Arc{A: 1}))
}

func TestMalformedColumnsAreRefused(t *testing.T) {
	f := twocomp.New(2)
	for _, c := range []twocomp.Column{
		{Index: []int32{0, 1}, Value: []float64{1}},
		{Index: []int32{0}},
		{Index: []int32{0}, Value: []float64{1, 1}},
		{Index: []int32{0, 2}, Value: []float64{1, 1}},
		{Index: []int32{-1}, Value: []float64{1}},
	} {
		require.Error(t, f.Exchange(0, c), c)
		require.Equal(t, []int32{^0, ^1}, f.Reset([]twocomp.Column{c}), c)
	}
}

// The node after the last is the ground inside, and must not pass for one.
func TestExpandPanicsOnAnUnknownNode(t *testing.T) {
	for _, arc := range []twocomp.Arc{{U: 2, A: 1}, {U: 0, A: 1, V: 2, B: -1}, {U: -1, A: 1}} {
		require.Panics(t, func() { twocomp.New(2).Expand(arc, twocomp.NewVector(2)) }, arc)
	}
}
