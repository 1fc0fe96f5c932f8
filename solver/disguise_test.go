package solver_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// requireSameSolve holds a changed model to the first one's optimum and, roughly, its pivots.
func requireSameSolve(t *testing.T, plain, changed *network.Model) {
	t.Helper()
	want, err := solver.Solve(t.Context(), plain, solver.Options{NoPresolve: true})
	require.NoError(t, err)
	got, err := solver.Solve(t.Context(), changed, solver.Options{NoPresolve: true})
	require.NoError(t, err)
	assert.InEpsilon(t, want.Objective, got.Objective, 1e-9)
	assert.Less(t, got.Iterations, 200+2*want.Iterations)
}

func TestTheNodesUnitsDoNotMatter(t *testing.T) {
	for seed := range 8 {
		m, rng := mesh(t, seed), rand.New(rand.NewPCG(uint64(seed), 16))
		var b network.Builder
		units := make([]float64, m.Rows())
		for i := range network.Row(m.Rows()) {
			units[i] = math.Pow(10, 6*rng.Float64()-3)
			b.AddNode("", network.Between(m.Range(i).Lower*units[i], m.Range(i).Upper*units[i]))
		}
		for j := range network.Column(m.Columns()) {
			entries := m.Entries(j)
			for k, e := range entries {
				entries[k].Coefficient *= units[e.Row]
			}
			b.AddColumn(m.Cost(j), entries, network.Capacity(m.Bounds(j).Upper))
		}
		requireSameSolve(t, m, build(t, &b))
	}
}

func TestForbiddingAnArcIsLikeClosingIt(t *testing.T) {
	for seed := range 8 {
		m := mesh(t, seed)
		closed, forbidden := m.Edit(), m.Edit()
		for j := network.Column(0); int(j) < m.Columns(); j += 33 {
			closed.SetBounds(j, network.Exactly(0))
			forbidden.SetCost(j, []float64{1e7, 1e9}[j%2])
		}
		requireSameSolve(t, build(t, closed), build(t, forbidden))
	}
}

func TestSidesDecideWhetherACycleIsUnbounded(t *testing.T) {
	for seed := 2; seed < 8; seed++ {
		b := mesh(t, seed).Edit()
		there := b.AddArc(3, 4, -5)
		b.AddArc(4, 3, 1)
		_, err := solver.Solve(t.Context(), build(t, b), solver.Options{})
		require.ErrorIs(t, err, solver.ErrUnbounded)

		limit := b.AddSideRow("", network.AtMost(100), network.Term{Column: there, Coefficient: 2})
		s, err := solver.Solve(t.Context(), build(t, b), solver.Options{NoPresolve: true})
		require.NoError(t, err)
		assert.InDelta(t, 50, s.Values[there], 1e-9)

		b.SetRange(limit, network.AtMost(math.Inf(1)))
		b.AddSideRow("", network.AtMost(-1), network.Term{Column: 0, Coefficient: 1}, network.Term{Column: 1, Coefficient: 1})
		_, err = solver.Solve(t.Context(), build(t, b), solver.Options{NoPresolve: true})
		require.ErrorIs(t, err, solver.ErrInfeasible)
	}
}
