package solver_test

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

var models = flag.Int("models", 2000, "how many small random models to solve")

var methods = []solver.Method{solver.Auto, solver.Primal, solver.Dual}

func modelOf(p *lp.Problem) *network.Model { return (*network.Model)(lp.Seal(p)) }

// requireAnswer solves p and holds the result against a known one.
func requireAnswer(t *testing.T, p *lp.Problem, opts solver.Options, status network.Status, objective float64, seed int) {
	t.Helper()
	m := modelOf(p)
	s, err := solver.Solve(context.Background(), m, opts)
	require.Equal(t, status, s.Status, "seed %d, %+v: %v", seed, opts, err)
	require.Equal(t, status == network.Optimal, err == nil)
	require.NoError(t, solver.Check(m, s), "seed %d, %+v", seed, opts)
	if status == network.Optimal {
		require.InDelta(t, objective, s.Objective, 1e-8*max(1, math.Abs(objective)), "seed %d, %+v", seed, opts)
	}
}

func TestSmallModelsAgreeWithExactArithmetic(t *testing.T) {
	seen := map[network.Status]int{}
	for seed := range *models {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		p := lptest.Random(rng, rng.IntN(9), rng.IntN(17))
		status, objective := lptest.Exact(p)
		seen[status]++
		for _, method := range methods {
			requireAnswer(t, p, solver.Options{Method: method}, status, objective, seed)
		}
	}
	require.Len(t, seen, 3, "all three outcomes occur")
}

func TestRewritingAModelKeepsItsAnswer(t *testing.T) {
	rewrites := []func(*rand.Rand, *lp.Problem) *lp.Problem{lptest.Permute, lptest.Rescale, lptest.SplitArcs}
	for seed := range *models / 10 {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		rows := 5 + rng.IntN(1+rng.IntN(200))
		p := lptest.Random(rng, rows, rows+rng.IntN(5*rows))
		first, err := solver.Solve(context.Background(), modelOf(p), solver.Options{})
		require.NotErrorIs(t, err, solver.ErrInaccurate, "seed %d", seed)
		for k, rewrite := range rewrites {
			p = rewrite(rng, p)
			requireAnswer(t, p, solver.Options{Method: methods[(seed+k)%3]}, first.Status, first.Objective, seed)
		}
	}
}

// Models this large take the routes that start from an estimate.
func TestMethodsAgreeOnLargeModels(t *testing.T) {
	for seed := range *models / 200 {
		rng := rand.New(rand.NewPCG(uint64(seed), 7))
		p := lptest.Random(rng, 300+rng.IntN(1200), 7000+rng.IntN(3000))
		first, err := solver.Solve(context.Background(), modelOf(p), solver.Options{Method: solver.Dual})
		require.NotErrorIs(t, err, solver.ErrInaccurate, "seed %d", seed)
		requireAnswer(t, p, solver.Options{}, first.Status, first.Objective, seed)
	}
}
