package engine

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/engine/finish"
	"github.com/sideflow/sideflow/internal/engine/multipliers"
	"github.com/sideflow/sideflow/internal/engine/netsimplex"
	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

func crossed(lower, upper []float64) bool {
	for k := range lower {
		if lower[k] > upper[k] {
			return true
		}
	}
	return false
}

// The estimate is meant for large networks, but small ones of every kind try its
// corners better. No repair runs here, so a fault cannot hide behind one.
func TestEstimatedStartsReachAnOptimalBasis(t *testing.T) {
	optimal := 0
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 6))
		rows := 1 + rng.IntN(8+int(seed%4/3)*150)
		p := lptest.Random(rng, rows, rng.IntN(16+rows*rng.IntN(20)))
		if p.Maximize || crossed(p.Lower, p.Upper) || crossed(p.RowLower, p.RowUpper) {
			continue
		}
		w, _ := watch.New(context.Background())
		s := shape.Find(p, nil)
		g := arcform.New(w, p, s)
		net := netsimplex.New(w, g)
		potential, live, _ := multipliers.Estimate(w, g, nil, false)
		net.Crash(potential, live)
		a := net.Answer(net.Solve(lp.Dual, 0))
		if hasSides(g) || a.Outcome != lp.Optimal {
			a = finish.Solve(w, p, s, a)
		}
		if rows <= 8 && p.Cols() <= 16 {
			status, _ := lptest.Exact(p)
			require.Equal(t, status == network.Optimal, a.Outcome == lp.Optimal, "seed %d", seed)
		}
		if a.Outcome != lp.Optimal {
			continue
		}
		optimal++
		checker := verify.New(p, nil)
		point, err := checker.Feasible(a.X)
		require.NoError(t, err, "seed %d", seed)
		_, err = checker.Optimal(point, a.Y)
		require.NoError(t, err, "seed %d", seed)
		again := simplex.Solve(w, p, s.SideRow, a, lp.Auto, simplex.Options{})
		for i, y := range a.Y {
			require.InDelta(t, y, again.Y[i], 1e-7*(1+math.Abs(y)), "seed %d: the duals are the basis's own", seed)
		}
	}
	require.Greater(t, optimal, 300)
}
