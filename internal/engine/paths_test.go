package engine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/engine/paths"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/testing/lptest"
)

// The crossover would mend a poor estimate, so the estimate itself is held to the optimum.
func TestPathsReachTheOptimumOrGiveWay(t *testing.T) {
	optima, refusals := 0, 0
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 3))
		p := problemOf(t, commodities(rng, 4+rng.IntN(3), 5+rng.IntN(15), 0.8+2*rng.Float64()))
		if seed%10 == 0 {
			clear(p.Cost)
		}
		p = lptest.Permute(rng, p)
		plain := solved(t, p)
		found := paths.Recognise(p, plain.Shape)
		require.NotNil(t, found, seed)
		estimate := found.Estimate(plain.Watch)
		if plain.Last.Outcome == lp.Infeasible {
			assert.Nil(t, estimate, seed)
			refusals++
			continue
		}
		optima++
		require.NotNil(t, estimate, seed)
		assert.InDelta(t, dot(p.Cost, plain.Last.X), dot(p.Cost, estimate.X), 1e-6, seed)
		assert.NoError(t, plain.Verify(plain.route().crossOver(estimate)), seed)
	}
	assert.Greater(t, optima, 50)
	assert.Greater(t, refusals, 10)
}

func dot(a, b []float64) (sum float64) {
	for k := range a {
		sum += a[k] * b[k]
	}
	return sum
}

func TestPathsLeaveWhatASearchCannotPrice(t *testing.T) {
	for name, spoil := range map[string]func(p *lp.Problem){
		"a negative cost":       func(p *lp.Problem) { p.Cost[0] = -1 },
		"a least flow":          func(p *lp.Problem) { p.Lower[0] = 1 },
		"a road with a least":   func(p *lp.Problem) { p.RowLower[p.Rows()-1] = 1 },
		"capacities of its own": func(p *lp.Problem) { p.Upper = slices.Repeat([]float64{0.5}, p.Cols()) },
		"two sources and sinks": func(p *lp.Problem) {
			copy(p.RowLower, []float64{1, 1, -1, -1})
			copy(p.RowUpper, []float64{1, 1, -1, -1})
		},
	} {
		p := problemOf(t, commodities(newRandom(), 5, 10, 1))
		sh := newTrace(t, p).Shape
		require.NotNil(t, paths.Recognise(p, sh))
		spoil(p)
		assert.Nil(t, paths.Recognise(p, sh), name)
	}
}

func TestThreadsChangeNeitherTheAnswerNorThePivots(t *testing.T) {
	for step, p := range map[string]*lp.Problem{
		stepPaths:   problemOf(t, commodities(newRandom(), 10, 120, 1)),
		stepBarrier: problemOf(t, gridNetwork(newRandom(), 200)),
		stepSimplex: problemOf(t, withBudget(newRandom(), randomNetwork(newRandom(), 700, 8), 5600, 500)),
	} {
		one, two := solved(t, p), newTrace(t, p)
		two.Watch.Threads = 2
		require.True(t, two.Solve())
		assert.Contains(t, two.names(), step)
		assert.Equal(t, one.Watch.Pivots(), two.Watch.Pivots(), step)
		assert.True(t, slices.Equal(one.Last.X, two.Last.X) && slices.Equal(one.Last.Y, two.Last.Y), step)
	}
}
