package solver_test

import (
	"flag"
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

var hardModels = flag.Int("hard", 100, "how many models of each hard family to solve")

// withRoom returns p with a hair more room in every row.
func withRoom(p *lp.Problem) *lp.Problem {
	q := *p
	q.RowLower, q.RowUpper = slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	for i := range q.RowUpper {
		q.RowUpper[i] += 1e-14 * math.Abs(q.RowUpper[i])
		q.RowLower[i] -= 1e-14 * math.Abs(q.RowLower[i])
	}
	return &q
}

func TestHardFamiliesAgreeWithExactArithmetic(t *testing.T) {
	for _, family := range lptest.Families {
		t.Run(family.Name, func(t *testing.T) {
			seen := map[network.Status]int{}
			for seed := range *hardModels {
				p := family.Draw(rand.New(rand.NewPCG(uint64(seed), 9)))
				reference := p
				if family.Balanced {
					reference = withRoom(p)
				}
				status, objective := lptest.Exact(reference)
				m := modelOf(p)
				s, err := solver.Solve(t.Context(), m, solver.Options{Method: methods[seed%3], NoPresolve: seed%2 == 0})
				seen[s.Status]++
				if !assert.Equal(t, status.String(), s.Status.String(), "seed %d: %v", seed, err) {
					continue
				}
				assert.NoError(t, solver.Check(m, s), "seed %d", seed)
				if status == network.Optimal {
					assert.InDelta(t, objective, s.Objective, 1e-8*max(1e-3, math.Abs(objective)), "seed %d", seed)
				}
			}
			t.Log(seen)
		})
	}
}

func TestInflatedProofsAreRefused(t *testing.T) {
	for _, size := range []float64{1e6, 1e9, 1e11, 1e13, 1e15, 1e18, 1e30} {
		refuse := func(what string, b *network.Builder, s network.Solution) {
			s.Objective = math.NaN()
			assert.Error(t, solver.Check(build(t, b), &s), "%s of %g", what, size)
		}
		refuse("multipliers with a shift", sketch([]float64{5, -5}, arc{0, 1, 0, inf, 1, 0}), network.Solution{
			Status: network.Infeasible, Certificate: &network.Certificate{Rows: []float64{math.Nextafter(size+1, inf), size}},
		})

		b := sketch([]float64{1, 0}, arc{0, 1, 0, inf, 0, 0}, arc{1, 0, 0, inf, 0, 0})
		b.AddColumn(-1, []network.Entry{{Row: 0, Coefficient: 1}})
		refuse("a ray with a free cycle", b, network.Solution{
			Status: network.Unbounded, Values: []float64{0, 0, 1}, Certificate: &network.Certificate{Columns: []float64{size, size, 1}},
		})

		b = sketch([]float64{500, -500, 0, 0}, arc{0, 1, 0, inf, 0, 0},
			arc{0, 2, 0, size, 0, 0}, arc{2, 0, 0, size, 0, 0}, arc{1, 3, 0, size, 0, 0}, arc{3, 1, 0, size, 0, 0})
		refuse("no flow but a circulation", b, network.Solution{
			Status: network.Optimal, Values: []float64{0, size, size, size, size}, Duals: make([]float64, 4),
		})

		b = sketch([]float64{1, -1, 0, 0}, arc{0, 1, 0, 1, 1, 0}, arc{0, 1, 0, 1, 1 + 1e-10, 0},
			arc{2, 3, 0, 1e9, 1e6, 0}, arc{3, 2, 0, 1e9, -1e6 - 0.0005, 0})
		refuse("an idle cycle that pays, under duals with a shift", b, network.Solution{
			Status: network.Optimal, Values: []float64{1, 0, 0, 0}, Duals: []float64{1, 0, size + 1e6, size},
		})
	}
}

func TestAMissWithinTheToleranceIsFeasible(t *testing.T) {
	shares := func(supply float64, demands ...float64) *network.Builder {
		supplies := []float64{supply}
		var arcs []arc
		for k, demand := range demands {
			supplies = append(supplies, -demand)
			arcs = append(arcs, arc{0, k + 1, 0, inf, 1, 0})
		}
		return sketch(supplies, arcs...)
	}
	s := requireOutcome(t, shares(100, 33.33333333, 33.33333333, 33.33333333), network.Optimal, 100)
	require.Len(t, s.Warnings, 1)
	assert.Contains(t, s.Warnings[0], "within the tolerance")
	requireOutcome(t, shares(100, 33.3333, 33.3333, 33.3333), network.Infeasible, 0)
	requireOutcomeWithSideRow(t, sketch([]float64{1e10 / 3, 1e10 / 7, -1e11 / 21}, arc{0, 2, 0, inf, 1, 0}, arc{1, 2, 0, inf, 1, 0}), network.Optimal, 1e11/21)

	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 5))
		weights := make([]float64, 1000)
		total := 0.0
		for k := range weights {
			weights[k] = rng.Float64()
			total += weights[k]
		}
		for k := range weights {
			weights[k] /= total
		}
		assert.Empty(t, requireOutcome(t, shares(1, weights...), network.Optimal, 1).Warnings)
	}
}
