package solver_test

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/solver"
)

func TestPresolveOnAndOffAgreeWithExactArithmetic(t *testing.T) {
	for seed := range *models {
		rng := rand.New(rand.NewPCG(uint64(seed), 31))
		p := lptest.Random(rng, rng.IntN(9), rng.IntN(13))
		status, objective := lptest.Exact(p)
		p = lptest.SplitArcs(rng, p)
		for _, off := range []bool{false, true} {
			requireAnswer(t, p, solver.Options{Method: methods[seed%3], NoPresolve: off}, status, objective, seed)
		}
	}
}

func TestPresolveKeepsTheAnswerOfLargerModels(t *testing.T) {
	for seed := range *models / 10 {
		rng := rand.New(rand.NewPCG(uint64(seed), 32))
		rows := 10 + rng.IntN(200)
		p := lptest.Rescale(rng, lptest.SplitArcs(rng, lptest.Random(rng, rows, rows+rng.IntN(3*rows))))
		plain, err := solver.Solve(context.Background(), modelOf(p), solver.Options{NoPresolve: true})
		require.NotErrorIs(t, err, solver.ErrInaccurate, "seed %d", seed)
		requireAnswer(t, p, solver.Options{}, plain.Status, plain.Objective, seed)
	}
}
