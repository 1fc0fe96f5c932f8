package solver_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// enumerate solves a linear program, with its proof, for every set of whole values.
func enumerate(t *testing.T, p *lp.Problem) (status network.Status, best float64) {
	status = network.Infeasible
	for fixed := range lptest.Fixings(p) {
		s, err := solver.Solve(t.Context(), modelOf(fixed), solver.Options{Threads: 1})
		require.NotErrorIs(t, err, solver.ErrInaccurate)
		switch {
		case s.Status == network.Unbounded:
			return s.Status, math.NaN()
		case err == nil && (status != network.Optimal || s.Objective < best != p.Maximize):
			status, best = network.Optimal, s.Objective
		}
	}
	return status, best
}

func TestWholeModelsAgreeWithEnumeration(t *testing.T) {
	const parts = 4
	for part := range parts {
		t.Run(fmt.Sprint(part), func(t *testing.T) {
			t.Parallel()
			seen := map[network.Status]int{}
			for seed := part; seed < *models; seed += parts {
				p := lptest.RandomWhole(rand.New(rand.NewPCG(uint64(seed), 16)), 256)
				status, objective := enumerate(t, p)
				seen[status]++
				requireAnswer(t, p, solver.Options{Gap: solver.NoGap}, status, objective, seed)
			}
			assert.Greater(t, seen[network.Optimal], seen[network.Infeasible])
			assert.Positive(t, seen[network.Infeasible])
		})
	}
}

// fixedChargeTransport takes thousands of branches to prove, from a size of ten or so.
func fixedChargeTransport(t *testing.T, size int) *network.Model {
	rng := rand.New(rand.NewPCG(3, 4))
	var b network.Builder
	var plants, markets []network.Row
	var amounts []float64
	for range size {
		amounts = append(amounts, float64(5+rng.IntN(40)))
	}
	for k, amount := range amounts {
		plants = append(plants, b.AddNode("", network.Supply(amount+float64(1-2*(k%2)))))
		markets = append(markets, b.AddNode("", network.Demand(amount)))
	}
	for _, plant := range plants {
		for _, market := range markets {
			b.AddArc(plant, market, float64(1+rng.IntN(8)), network.FixedCost(float64(200+rng.IntN(600))))
		}
	}
	m, err := b.Build()
	require.NoError(t, err)
	return m
}

func TestAPlanComesWithItsBoundAndItsPrices(t *testing.T) {
	m := fixedChargeTransport(t, 6)
	best, err := solver.Solve(t.Context(), m, solver.Options{Gap: solver.NoGap, Ranges: true})
	require.NoError(t, err)
	assert.Equal(t, best.Objective, best.Search.Bound)
	assert.Zero(t, best.Search.Gap)
	assert.Len(t, best.Duals, m.Rows())
	assert.Len(t, best.CostRanges, m.Columns())

	rough, err := solver.Solve(t.Context(), m, solver.Options{Gap: 0.3})
	require.NoError(t, err)
	assert.Less(t, rough.Iterations, best.Iterations)
	assert.LessOrEqual(t, rough.Search.Bound, best.Objective)
	assert.InDelta(t, 1-rough.Search.Bound/rough.Objective, rough.Search.Gap, 1e-12)
	assert.LessOrEqual(t, rough.Search.Gap, 0.3)
}

func TestThePlanIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	m := fixedChargeTransport(t, 8)
	one, err := solver.Solve(t.Context(), m, solver.Options{Threads: 1})
	require.NoError(t, err)
	many, err := solver.Solve(t.Context(), m, solver.Options{Threads: 4})
	require.NoError(t, err)
	assert.Equal(t, one, many)
}

func TestAStoppedSearchReturnsItsBestPlan(t *testing.T) {
	m := fixedChargeTransport(t, 30)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s, err := solver.Solve(ctx, m, solver.Options{Progress: func(p solver.Progress) {
		// The steps of the relaxation have an objective and a bound too, but no plan.
		if p.Bound < p.Objective && (p.Step == "cuts and plans" || p.Step == "branching") {
			cancel()
		}
	}})
	require.ErrorIs(t, err, solver.ErrStopped)
	assert.Equal(t, network.Stopped, s.Status)
	assert.Less(t, s.Search.Bound, s.Objective)
	assert.Positive(t, s.Search.Gap)
	assert.NoError(t, solver.Check(m, s))
}

func TestWholenessAsACause(t *testing.T) {
	build := func(total float64, endless bool) *network.Model {
		var b network.Builder
		site := b.AddNode("site", network.Exactly(total))
		b.AddColumn(1, []network.Entry{{Row: site, Coefficient: 4}}, network.Whole())
		b.AddColumn(1, []network.Entry{{Row: site, Coefficient: -6}}, network.Whole())
		if endless {
			b.AddColumn(-1, nil, network.Whole())
		}
		m, err := b.Build()
		require.NoError(t, err)
		return m
	}
	for _, endless := range []bool{false, true} {
		s, err := solver.Solve(t.Context(), build(3, endless), solver.Options{})
		require.ErrorIs(t, err, solver.ErrInfeasible)
		assert.True(t, s.Certificate.Wholeness)
		assert.NoError(t, solver.Check(build(3, endless), s))
		assert.Error(t, solver.Check(build(2, endless), s), "that model has a plan")
	}
	s, err := solver.Solve(t.Context(), build(2, true), solver.Options{})
	require.ErrorIs(t, err, solver.ErrUnbounded)
	assert.NoError(t, solver.Check(build(2, true), s))
}

func TestCheckRefusesASpoiledPlan(t *testing.T) {
	m := fixedChargeTransport(t, 4)
	good, err := solver.Solve(t.Context(), m, solver.Options{})
	require.NoError(t, err)
	used := slices.IndexFunc(good.Values, func(x float64) bool { return x > 0 })
	gate, _ := m.Switch(network.Column(used))
	for name, spoil := range map[string]func(*network.Solution){
		"nearly whole": func(s *network.Solution) { s.Values[gate] -= 1e-13 },
		"shut":         func(s *network.Solution) { s.Values[gate] = 0 },
		"objective":    func(s *network.Solution) { s.Objective-- },
		"prices":       func(s *network.Solution) { s.Duals[0] += 100 },
	} {
		s := *good
		s.Values, s.Duals = slices.Clone(s.Values), slices.Clone(s.Duals)
		spoil(&s)
		assert.Error(t, solver.Check(m, &s), name)
	}
}

// With its choices settled, a plan is one of a plain network, whose prices know no M.
func TestPricesWithFixedCostsAreThoseOfWhatIsOpen(t *testing.T) {
	const sites, markets = 3, 4
	for seed := range uint64(60) {
		build := func(open func(network.Column) bool) *network.Model {
			random := rand.New(rand.NewPCG(seed, 1))
			var b network.Builder
			for range sites {
				b.AddNode("", network.Between(0, 14+10*random.Float64()))
			}
			for range markets {
				market := b.AddNode("", network.Demand(1+9*random.Float64()))
				for site := range network.Row(sites) {
					arc := b.AddArc(site, market, 1+9*random.Float64())
					fixed := 9 * random.Float64()
					if open == nil {
						b.SetFixedCost(arc, fixed)
					} else if !open(arc) {
						b.SetBounds(arc, network.Between(0, 0))
					}
				}
			}
			m, err := b.Build()
			require.NoError(t, err)
			return m
		}
		m := build(nil)
		s, err := solver.Solve(t.Context(), m, solver.Options{Gap: solver.NoGap})
		require.NoError(t, err)
		require.NoError(t, solver.Check(m, s))

		plain, err := solver.Solve(t.Context(), build(func(arc network.Column) bool {
			j, _ := m.Switch(arc)
			return s.Values[j] == 1
		}), solver.Options{})
		require.NoError(t, err)
		for i := sites; i < sites+markets; i++ {
			require.LessOrEqual(t, math.Abs(plain.Duals[i]-s.Duals[i]), 1e-9, "seed %d", seed)
		}
	}
}
