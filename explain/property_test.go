package explain

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// eachRandom calls test on those of some seeded models that have the status.
func eachRandom(t *testing.T, status network.Status, test func(seed uint64, p *lp.Problem, m *network.Model, s *network.Solution)) {
	found := 0
	for seed := range uint64(800) {
		rng := rand.New(rand.NewPCG(seed, 8))
		p := lptest.Random(rng, 1+rng.IntN(10), 1+rng.IntN(20))
		m := (*network.Model)(lp.Seal(p))
		if s, _ := solver.Solve(t.Context(), m, solver.Options{Threads: 1}); s.Status == status {
			found++
			test(seed, p, m, s)
		}
	}
	require.Greater(t, found, 40)
}

// keepOnly drops every other row's range and every other column's bounds.
func keepOnly(p *lp.Problem, rows []network.Row, columns []network.Column) *lp.Problem {
	q := *p
	q.RowLower = slices.Repeat([]float64{math.Inf(-1)}, p.Rows())
	q.RowUpper = slices.Repeat([]float64{math.Inf(1)}, p.Rows())
	q.Lower = slices.Repeat([]float64{math.Inf(-1)}, p.Cols())
	q.Upper = slices.Repeat([]float64{math.Inf(1)}, p.Cols())
	for _, i := range rows {
		q.RowLower[i], q.RowUpper[i] = p.RowLower[i], p.RowUpper[i]
	}
	for _, j := range columns {
		q.Lower[j], q.Upper[j] = p.Lower[j], p.Upper[j]
	}
	return &q
}

func TestConflictsAreInfeasibleByThemselves(t *testing.T) {
	eachRandom(t, network.Infeasible, func(seed uint64, p *lp.Problem, m *network.Model, s *network.Solution) {
		c, err := Infeasibility(t.Context(), m, s)
		require.NoError(t, err)
		status, _ := lptest.Exact(keepOnly(p, slices.Concat(c.Nodes, c.SideRows), c.Columns))
		require.Equal(t, network.Infeasible, status, "seed %d: %v", seed, c)
		require.NotRegexp(t, `NaN|Inf|%!`, c.String())
	})
}

func TestOpportunitiesAreRays(t *testing.T) {
	eachRandom(t, network.Unbounded, func(seed uint64, p *lp.Problem, m *network.Model, s *network.Solution) {
		o, err := Unboundedness(m, s)
		require.NoError(t, err)
		s.Certificate.Columns = o.Step
		require.NoError(t, solver.Check(m, s), "seed %d", seed)
		require.InEpsilon(t, math.Abs(measure(p, o.Step).Objective-p.Offset), o.Profit, 1e-9)
		require.NotRegexp(t, `NaN|Inf|%!`, o.String())
	})
}

func TestShortageMatchesExactSolves(t *testing.T) {
	eachRandom(t, network.Infeasible, func(seed uint64, p *lp.Problem, m *network.Model, s *network.Solution) {
		partial, err := Shortage(t.Context(), m, solver.Options{Threads: 1})
		if len(s.Certificate.CrossedColumns) > 0 {
			require.ErrorIs(t, err, solver.ErrInfeasible)
			return
		}
		require.NoError(t, err, "seed %d", seed)
		total := 0.0
		for _, miss := range partial.Misses {
			total += miss.Amount
		}
		for i := range p.Rows() {
			total -= max(0, p.RowLower[i]-p.RowUpper[i])
		}
		e := newElastic(p)
		_, least := lptest.Exact(e.Problem)
		require.InDelta(t, least, total, 1e-7, "seed %d", seed)
		status, cheapest := lptest.Exact(e.heldByRow(least * (1 + cancellation)))
		require.Equal(t, status == network.Unbounded, partial.Unbounded, "seed %d", seed)
		if !partial.Unbounded {
			require.InDelta(t, cheapest+p.Offset, partial.Objective, 1e-5, "seed %d", seed)
		}
	})
}

func TestRoutesAddUpToTheFlow(t *testing.T) {
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 9))
		p := lptest.Random(rng, 1+rng.IntN(25), 1+rng.IntN(80))
		flow := make([]float64, p.Cols())
		for j := range flow {
			flow[j] = float64(rng.IntN(12)-3) / 3
		}
		requireAddsUp(t, (*network.Model)(lp.Seal(p)), flow)
	}
}

// requireAddsUp checks that each route conserves flow, and that together they
// account for what every column takes from or brings to every node.
func requireAddsUp(t *testing.T, m *network.Model, flow []float64) {
	type place struct {
		node   network.Row
		column network.Column
	}
	opened := open(m)
	side := opened.side
	oriented := (*network.Model)(lp.Seal(opened.Problem))
	coefficient := map[place]float64{}
	taken := map[place]float64{}
	for j, x := range flow {
		for _, e := range oriented.Entries(network.Column(j)) {
			at := place{e.Row, network.Column(j)}
			if !side[e.Row] {
				coefficient[at] = e.Coefficient
				taken[at] = e.Coefficient * x
				taken[place{e.Row, Balance}] -= e.Coefficient * x
			}
		}
	}
	routes, err := Decompose(m, flow)
	require.NoError(t, err)
	for r := range routes {
		amount := r.Sent
		require.Positive(t, amount)
		for k, j := range r.Arcs {
			if from, to := (place{r.Nodes[k], j}), (place{r.Nodes[k+1], j}); from != to {
				require.InEpsilon(t, amount, coefficient[from]*r.Flows[k], 1e-9)
				taken[from] -= amount
				amount = -coefficient[to] * r.Flows[k]
				taken[to] += amount
			}
		}
		require.InEpsilon(t, amount, r.Arrived, 1e-9)
		first := place{r.Nodes[0], r.Source}
		last := place{r.Nodes[len(r.Arcs)], r.Sink}
		taken[first] += r.Sent
		taken[last] -= r.Arrived
	}
	for at, left := range taken {
		require.InDelta(t, 0, left, 1e-8, "%+v", at)
	}
}
