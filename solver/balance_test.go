package solver_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// lopsided returns a large network of 40 sources and 40 sinks, whose supplies add up to surplus.
func lopsided(seed uint64, surplus, gain float64) *network.Builder {
	const nodes = 2000
	rng, b := rand.New(rand.NewPCG(seed, 15)), new(network.Builder)
	for v := range nodes {
		if supply := float64(v%2*200 - 100); v < 80 {
			b.AddNode("", network.Supply(supply))
		} else {
			b.AddNode("", network.Supply(0))
		}
	}
	b.SetRange(1, network.Supply(100+surplus))
	for v := range network.Row(nodes) {
		b.AddArc(v, (v+1)%nodes, 100, network.Gain(gain))
		for range 5 {
			b.AddArc(v, network.Row(rng.IntN(nodes)), float64(1+rng.IntN(99)), network.Capacity(float64(1+rng.IntN(99))), network.Gain(gain))
		}
	}
	return b
}

func TestSuppliesThatDoNotAddUpNeedNoPivots(t *testing.T) {
	for _, b := range []*network.Builder{lopsided(1, 1, 1), withSideRow(lopsided(2, -1, 1)), lopsided(3, -1, 0.99)} {
		m := build(t, b)
		s, err := solver.Solve(t.Context(), m, solver.Options{NoPresolve: true})
		require.ErrorIs(t, err, solver.ErrInfeasible)
		require.NoError(t, solver.Check(m, s))
		assert.Zero(t, s.Iterations)
	}
	// Losses can use up a surplus.
	_, err := solver.Solve(t.Context(), build(t, lopsided(4, 2000, 0.99)), solver.Options{})
	require.NoError(t, err)
}

// All the potentials must then move by the price, and exactly the imbalance must pay it.
func TestADearWayToBalance(t *testing.T) {
	for seed := range uint64(8) {
		sign := float64(seed%2)*2 - 1
		b := lopsided(seed, 60*sign, 1)
		var ways []network.Column
		for v := range network.Row(80) {
			ways = append(ways, b.AddColumn(1e6, []network.Entry{{Row: v, Coefficient: sign}}))
		}
		m := build(t, b)
		primal, err := solver.Solve(t.Context(), m, solver.Options{Method: solver.Primal})
		require.NoError(t, err)
		for _, method := range []solver.Method{solver.Auto, solver.Dual} {
			s, err := solver.Solve(t.Context(), m, solver.Options{Method: method})
			require.NoError(t, err)
			total := 0.0
			for _, way := range ways {
				total += s.Values[way]
			}
			assert.InDelta(t, 60, total, 0)
			assert.InDelta(t, primal.Objective, s.Objective, 0)
		}
	}
}

func TestBalanceLostAndRegainedBetweenSolves(t *testing.T) {
	fresh, err := solver.Solve(t.Context(), build(t, lopsided(1, 0, 1)), solver.Options{})
	require.NoError(t, err)
	s := solver.New(build(t, lopsided(1, 1, 1)), solver.Options{})
	for _, wantPivots := range []int{fresh.Iterations, 0} {
		s.SetRange(1, network.Supply(101))
		plan, err := s.Solve(t.Context())
		require.ErrorIs(t, err, solver.ErrInfeasible)
		assert.Zero(t, plan.Iterations)

		s.SetRange(1, network.Supply(100))
		plan, err = s.Solve(t.Context())
		require.NoError(t, err)
		assert.InDelta(t, fresh.Objective, plan.Objective, 0)
		assert.Equal(t, wantPivots, plan.Iterations)
	}
}
