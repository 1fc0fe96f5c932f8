package ldl_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/linalg/ldl"
)

type edge struct{ u, v int32 }

func never() bool { return false }

func graphOf(n int, edges []edge) ldl.Graph {
	lists := make([][]int32, n)
	for _, e := range edges {
		if e.u != e.v && !slices.Contains(lists[e.u], e.v) {
			lists[e.u] = append(lists[e.u], e.v)
			lists[e.v] = append(lists[e.v], e.u)
		}
	}
	g := ldl.Graph{Start: []int32{0}}
	for _, list := range lists {
		g.Index = append(g.Index, list...)
		g.Start = append(g.Start, int32(len(g.Index)))
	}
	return g
}

func grid(width, length int32) (edges []edge) {
	for v := range width * length {
		if (v+1)%width != 0 {
			edges = append(edges, edge{v, v + 1})
		}
		if v >= width {
			edges = append(edges, edge{v, v - width})
		}
	}
	return edges
}

func randomEdges(rng *rand.Rand, n, count int) (edges []edge) {
	for range count {
		edges = append(edges, edge{rng.Int32N(int32(n)), rng.Int32N(int32(n))})
	}
	return edges
}

// The right-hand side is made from a known solution. The matrices are diagonally dominant,
// with pivots of both signs.
func TestSolvesSystemsOfEveryShape(t *testing.T) {
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 1))
		n := 1 + rng.IntN(400)
		edges := randomEdges(rng, n, rng.IntN(n*(1+int(seed%8))))
		for range seed % 4 {
			hub := rng.Int32N(int32(n))
			for v := range rng.Int32N(int32(n)) {
				edges = append(edges, edge{hub, v})
			}
		}
		g := graphOf(n, edges)
		f := ldl.Analyse(g, math.Inf(1), 1, never)
		require.NotNil(t, f)
		for range 2 {
			want, x := solveRandomSystem(t, rng, g, f)
			require.InDeltaSlice(t, want, x, 1e-10, "seed %d", seed)
		}
	}
}

// solveRandomSystem returns the solution that the system was made from, and the factor's.
func solveRandomSystem(t *testing.T, rng *rand.Rand, g ldl.Graph, f *ldl.Factor) (want, x []float64) {
	t.Helper()
	n := len(f.Place)
	clear(f.Values)
	want, x = make([]float64, n), make([]float64, n)
	least := make([]float64, n)
	for i := range want {
		want[i] = rng.NormFloat64()
	}
	for v, i := range f.Place {
		neighbours := g.Index[g.Start[v]:g.Start[v+1]]
		diagonal := float64(1+len(neighbours)) * float64(1-2*rng.IntN(2))
		f.Values[f.Slot(i, i)], least[i] = diagonal, 1e-9*diagonal
		x[i] += diagonal * want[i]
		for _, u := range neighbours {
			if j, value := f.Place[u], 2*rng.Float64()-1; j < i {
				f.Values[f.Slot(i, j)] = value
				x[i] += value * want[j]
				x[j] += value * want[i]
			}
		}
	}
	require.True(t, f.Factorise(least, never))
	f.Solve(x)
	return want, x
}

// This grid has parts, and a top whose updates are shared out.
func TestThreadsGiveTheSameSolution(t *testing.T) {
	const side = 250
	g := graphOf(side*side, grid(side, side))
	var solutions [][]float64
	for _, threads := range []int{1, 3} {
		f := ldl.Analyse(g, math.Inf(1), threads, never)
		require.Greater(t, len(f.Spans), 2)
		want, x := solveRandomSystem(t, rand.New(rand.NewPCG(1, 2)), g, f)
		require.InDeltaSlice(t, want, x, 1e-10)
		solutions = append(solutions, x)
	}
	require.True(t, slices.Equal(solutions[0], solutions[1]))
}

func TestADependentRowTakesItsLeastPivot(t *testing.T) {
	f := ldl.Analyse(graphOf(2, []edge{{0, 1}}), math.Inf(1), 2, never)
	f.Values[f.Slot(0, 0)], f.Values[f.Slot(1, 0)], f.Values[f.Slot(1, 1)] = 1, -1, 1
	require.True(t, f.Factorise([]float64{1e-12, 1e-12}, never))
	x := []float64{3, -3}
	f.Solve(x)
	assert.InDelta(t, 3, x[0]-x[1], 1e-9)
}

func TestATreeHasNoFill(t *testing.T) {
	const n = 5000
	rng := rand.New(rand.NewPCG(2, 2))
	var edges []edge
	for v := int32(1); v < n; v++ {
		edges = append(edges, edge{v, rng.Int32N(v)})
	}
	assert.Equal(t, 2*n-1, ldl.Analyse(graphOf(n, edges), math.Inf(1), 2, never).Entries)
}

func TestAGridFillsFarLessThanItsBand(t *testing.T) {
	const side = 100
	f := ldl.Analyse(graphOf(side*side, grid(side, side)), math.Inf(1), 2, never)
	assert.Less(t, f.Entries, side*side*side/4)
}

// Put last, the hubs would make a dense block.
func TestHubsStayWithTheirPeriods(t *testing.T) {
	const nodes, periods = 150, 300
	var edges []edge
	for v := range int32(nodes * periods) {
		edges = append(edges, edge{v, nodes*periods + v/nodes})
		if v > 0 {
			edges = append(edges, edge{v, v - 1})
		}
	}
	f := ldl.Analyse(graphOf((nodes+1)*periods, edges), math.Inf(1), 2, never)
	assert.Less(t, f.Entries, 4*nodes*periods)
}

func TestGivesUpBeyondTheBudgetOrWhenStopped(t *testing.T) {
	g := graphOf(2000, randomEdges(rand.New(rand.NewPCG(3, 3)), 2000, 8000))
	f := ldl.Analyse(g, math.Inf(1), 2, never)
	assert.NotNil(t, ldl.Analyse(g, 1.1*f.Flops, 2, never))
	assert.Nil(t, ldl.Analyse(g, 0.9*f.Flops, 2, never))
	assert.Nil(t, ldl.Analyse(g, math.Inf(1), 2, func() bool { return true }))
	assert.False(t, f.Factorise(make([]float64, 2000), func() bool { return true }))
}
