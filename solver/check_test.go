package solver_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

func TestCheckRejectsSpoiledAnswers(t *testing.T) {
	optimal := sketch([]float64{5, 0, -5}, arc{0, 1, 0, 3, 1, 0}, arc{1, 2, 0, 9, 1, 0}, arc{0, 2, 0, 9, 4, 0})
	infeasible := sketch([]float64{5, -5}, arc{0, 1, 0, 3, 1, 0}, arc{1, 0, 0, inf, 1, 0})
	unbounded := sketch([]float64{1, -1}, arc{0, 1, 0, inf, -2, 0}, arc{1, 0, 0, inf, 1, 0})
	for _, c := range []struct {
		model *network.Builder
		spoil func(s *network.Solution)
		says  string
	}{
		{optimal, func(s *network.Solution) { s.Values[1] += 1e-6 }, "by 1e-06"},
		{optimal, func(s *network.Solution) { s.Values = []float64{4, 4, 1} }, "above its upper bound 3 by 1"},
		{optimal, func(s *network.Solution) { s.Values = []float64{2, 2, 3} }, "reduced cost -2"},
		{optimal, func(s *network.Solution) { s.Values = s.Values[:2] }, "2 values"},
		{optimal, func(s *network.Solution) { s.Duals[1] += 1e-6 }, "reduced cost"},
		{optimal, func(s *network.Solution) { s.Duals = nil }, "0 duals"},
		{optimal, func(s *network.Solution) { s.Objective += 1e-6 }, "objective"},
		{optimal, func(s *network.Solution) { s.Activities[0]++ }, "activity"},
		{optimal, func(s *network.Solution) { s.ReducedCosts[0]++ }, "reduced cost"},
		{optimal, func(s *network.Solution) { s.Status = network.Infeasible }, "no certificate"},
		{optimal, func(s *network.Solution) { s.Status = network.Inaccurate }, "proves nothing"},
		{infeasible, func(s *network.Solution) { clear(s.Certificate.Rows) }, "no conflict"},
		{infeasible, func(s *network.Solution) { slices.Reverse(s.Certificate.Rows) }, "no bound"},
		{infeasible, func(s *network.Solution) { s.Certificate.CrossedColumns = []network.Column{0} }, "do not cross"},
		{unbounded, func(s *network.Solution) { s.Certificate.Columns[0] *= 1.001 }, "moves row"},
		{unbounded, func(s *network.Solution) { s.Certificate.Columns = []float64{-1, -1} }, "moves column"},
		{unbounded, func(s *network.Solution) { clear(s.Certificate.Columns) }, "no improvement"},
		{unbounded, func(s *network.Solution) { s.Values[0]++ }, "above its upper bound"},
	} {
		m := build(t, c.model)
		s, _ := solver.Solve(context.Background(), m, solver.Options{})
		require.NoError(t, solver.Check(m, s))
		c.spoil(s)
		assert.ErrorContains(t, solver.Check(m, s), c.says)
	}
}

// Duals so large that they round the costs away must not pass for a proof.
func TestCheckSeesThroughHugeDuals(t *testing.T) {
	m := build(t, sketch([]float64{1, -1}, arc{0, 1, 0, inf, 1.02, 0}, arc{0, 1, 0, inf, 1.01, 0}))
	s := &network.Solution{Status: network.Optimal, Objective: 1.02, Values: []float64{1, 0}, Duals: []float64{1e18, 1e18}}
	require.ErrorContains(t, solver.Check(m, s), "duality gap")
}

func TestSolvesShareAModelAndRepeat(t *testing.T) {
	for seed := range uint64(20) {
		draw := func() *network.Model { return modelOf(lptest.Random(rand.New(rand.NewPCG(seed, 5)), 80, 400)) }
		m := draw()
		var solutions [4]*network.Solution
		var group sync.WaitGroup
		for k := range solutions {
			group.Go(func() { solutions[k], _ = solver.Solve(context.Background(), m, solver.Options{Threads: k}) })
		}
		group.Wait()
		for _, s := range solutions[1:] {
			require.Equal(t, solutions[0].Values, s.Values)
			require.Equal(t, solutions[0].Duals, s.Duals)
			require.Equal(t, solutions[0].Iterations, s.Iterations)
		}
		require.Equal(t, draw(), m, "the model is unchanged")
	}
}

func TestCancelledSolveStops(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	s, err := solver.Solve(ctx, build(t, sketch([]float64{1, -1}, arc{0, 1, 0, 1, 1, 0})), solver.Options{})
	require.ErrorIs(t, err, solver.ErrStopped)
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, network.Stopped, s.Status)
	require.Nil(t, s.Duals)
}

// Wherever the deadline falls, what comes back is sound.
func TestStoppingInAnyPhase(t *testing.T) {
	stopped := 0
	for seed := range uint64(6) {
		m := modelOf(lptest.Random(rand.New(rand.NewPCG(seed, 8)), 3000, 30000))
		for limit := 50 * time.Microsecond; limit < 60*time.Millisecond; limit += limit / 2 {
			ctx, cancel := context.WithTimeout(context.Background(), limit)
			s, err := solver.Solve(ctx, m, solver.Options{Method: methods[seed%3]})
			cancel()
			require.NotEqual(t, network.Inaccurate, s.Status)
			if s.Status == network.Stopped {
				require.ErrorIs(t, err, context.DeadlineExceeded)
				stopped++
			}
			if s.Status != network.Stopped || s.Values != nil {
				require.NoError(t, solver.Check(m, s))
			}
		}
	}
	require.NotZero(t, stopped)
}

// Only a model this large has its passes split between threads.
func TestThreadsShareTheWorkAndKeepTheAnswer(t *testing.T) {
	const side = 380
	rng, b := rand.New(rand.NewPCG(1, 9)), new(network.Builder)
	for v := range 2 * side {
		b.AddNode("", network.Exactly(float64(1-v/side*2)))
	}
	for k := range network.Row(side * side) {
		b.AddArc(k/side, side+k%side, rng.Float64())
	}
	m := build(t, b)
	one, err := solver.Solve(context.Background(), m, solver.Options{Threads: 1})
	require.NoError(t, err)
	two, err := solver.Solve(context.Background(), m, solver.Options{Threads: 2})
	require.NoError(t, err)
	require.Equal(t, one, two)
}
