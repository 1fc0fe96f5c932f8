package engine

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/engine/barrier"
	"github.com/sideflow/sideflow/internal/engine/finish"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

// verified returns the objective of an optimal answer, or why it is not one.
func verified(p *lp.Problem, a *lp.Answer) (float64, error) {
	checker := verify.New(p, nil)
	point, err := checker.Feasible(a.X)
	if err != nil {
		return 0, err
	}
	_, err = checker.Optimal(point, a.Y)
	return point.Objective, err
}

func requireVertex(t *testing.T, p *lp.Problem, a *lp.Answer) {
	basic := 0
	for _, standing := range append(a.Cols[:p.Cols():p.Cols()], a.Rows...) {
		require.NotEqual(t, lp.Between, standing)
		if standing == lp.Basic {
			basic++
		}
	}
	require.Equal(t, p.Rows(), basic)
}

// Small problems have free and fixed columns, dependent rows and no interior. No repair
// runs here, so a fault cannot hide behind one.
func TestTheBarrierAndTheCrossoverAgreeWithExactArithmetic(t *testing.T) {
	optimal, estimated := 0, 0
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 7))
		p := lptest.Random(rng, rng.IntN(9), rng.IntN(16))
		if p.Maximize || crossed(p.Lower, p.Upper) || crossed(p.RowLower, p.RowUpper) {
			continue
		}
		status, want := lptest.Exact(p)
		if status == network.Optimal {
			optimal++
		}
		w, _ := watch.New(t.Context())
		estimate := barrier.New(w, p, math.Inf(1)).Estimate(0, 1)
		if estimate == nil {
			continue
		}
		a := finish.CrossOver(w, p, shape.Find(p, nil), estimate)
		require.Equal(t, status == network.Optimal, a.Outcome == lp.Optimal, "seed %d", seed)
		if a.Outcome != lp.Optimal {
			continue
		}
		estimated++
		got, err := verified(p, a)
		require.NoError(t, err, "seed %d", seed)
		require.InDelta(t, want, got, 1e-9*(1+math.Abs(want)), "seed %d", seed)
		requireVertex(t, p, a)
	}
	assert.Greater(t, optimal, 400)
	assert.GreaterOrEqual(t, 100*estimated, 97*optimal)
}

// Each push settles one variable or one row, so any more pivots are the simplex method's.
func TestPushesAloneReachTheVertex(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 8))
	for name, b := range map[string]*network.Builder{
		"power": powerSystem(rng, 500, 1e4), "grid": gridNetwork(rng, 40), "flow": maximumFlow(rng, 300),
	} {
		p := problemOf(t, b)
		w, _ := watch.New(t.Context())
		estimate := barrier.New(w, p, math.Inf(1)).Estimate(0, 1)
		require.NotNil(t, estimate, name)
		between, cost := 0, 0.0
		for j, standing := range estimate.Cols {
			cost += p.Cost[j] * estimate.X[j]
			if standing == lp.Between {
				between++
			}
		}
		a := finish.CrossOver(w, p, shape.Find(p, nil), estimate)
		objective, err := verified(p, a)
		require.NoError(t, err, name)
		requireVertex(t, p, a)
		assert.InEpsilon(t, objective, cost, 1e-4, name)
		stayed := 0
		for j, standing := range a.Cols {
			if standing == lp.Basic && p.Lower[j] < a.X[j] && a.X[j] < p.Upper[j] {
				stayed++
			}
		}
		assert.LessOrEqual(t, w.Pivots(), between-stayed+p.Rows()/2, name)
	}
}

func TestTheBarrierClosesTheGapThatItIsAskedTo(t *testing.T) {
	tr := solved(t, problemOf(t, powerSystem(newRandom(), 300, 1e4)))
	p, anyDoubts := tr.Problem, math.MaxInt
	miss := func(gap float64) float64 {
		estimate := barrier.New(tr.Watch, p, math.Inf(1)).Estimate(anyDoubts, gap)
		return math.Abs(dot(p.Cost, estimate.X)/dot(p.Cost, tr.Last.X) - 1)
	}
	require.Greater(t, miss(1), 1e-5)
	require.Less(t, miss(sideColumnGap), 1e-6)
}
