package precise

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/watch"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

func TestAnyStartAgreesWithExactArithmetic(t *testing.T) {
	w, release := watch.New(t.Context())
	defer release()
	outcomes := map[network.Status]lp.Outcome{
		network.Optimal: lp.Optimal, network.Infeasible: lp.Infeasible, network.Unbounded: lp.Unbounded,
	}
	for seed := range uint64(1000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		p := lptest.Random(rng, rng.IntN(12), rng.IntN(24))
		p.Maximize = false
		for j, lower := range p.Lower {
			p.Upper[j] = max(lower, p.Upper[j])
		}
		for i, lower := range p.RowLower {
			p.RowUpper[i] = max(lower, p.RowUpper[i])
		}
		// The start is seldom a basis: it has too many members, too few, or dependent ones.
		start := &lp.Answer{Cols: make([]lp.Standing, p.Cols()), Rows: make([]lp.Standing, p.Rows())}
		for _, standings := range [][]lp.Standing{start.Cols, start.Rows} {
			for k := range standings {
				standings[k] = lp.Standing(rng.IntN(3))
			}
		}
		status, objective := lptest.Exact(p)
		a := Solve(w, p, start, math.MaxInt)
		require.Equal(t, outcomes[status], a.Outcome, "seed %d", seed)
		checker := verify.New(p, nil)
		switch a.Outcome {
		case lp.Infeasible:
			require.NoError(t, checker.Infeasible(a.Ray), "seed %d", seed)
		case lp.Unbounded:
			require.NoError(t, checker.Ray(a.Ray), "seed %d", seed)
		default:
			point, err := checker.Feasible(a.X)
			require.NoError(t, err, "seed %d", seed)
			require.InDelta(t, objective, point.Objective, 1e-11, "seed %d", seed)
		}
		require.Nil(t, Solve(w, p, start, -1), "no work is allowed")
	}
}
