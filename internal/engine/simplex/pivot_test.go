package simplex

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
)

// Only the column that is left partly full needs a pivot. The cheaper ones flip.
func TestOneDualPivotFillsAKnapsack(t *testing.T) {
	p := equations(60.5)
	for _, cost := range rand.New(rand.NewPCG(1, 5)).Perm(100) {
		addColumn(p, float64(1+cost), 1, column{0: 1})
	}
	w := newWatch()
	a := Solve(w, p, allNodes(p), nil, lp.Dual, Options{})
	require.Equal(t, 60*61/2+0.5*61, requireOptimal(t, p, a))
	require.Equal(t, 1, w.Pivots())
}

func TestEdgeWeightsAreTheNormsOfTheInversesRows(t *testing.T) {
	p := assignment(15, rand.New(rand.NewPCG(1, 6)).Float64)
	e := newEngine(newWatch(), p, allNodes(p), nil, Options{MaxPivots: 20})
	e.solve(nil, lp.Dual)
	for position := range e.rows {
		e.findPivotRow(position)
		squares := 0.0
		for _, x := range e.row.Value {
			squares += x * x
		}
		require.InEpsilon(t, squares, e.edgeWeight[position], 1e-9)
	}
	require.Greater(t, slices.Max(e.edgeWeight), 2.0)
}

// budgeted is an assignment whose last rows are budgets that bind.
func budgeted(rng *rand.Rand, n, budgets int) (p *lp.Problem, sideRow []bool) {
	p = equations(slices.Repeat([]float64{1}, 2*n+budgets)...)
	sideRow = allNodes(p)
	for i := 2 * n; i < p.Rows(); i++ {
		sideRow[i] = true
		p.RowLower[i], p.RowUpper[i] = -infinity, 0.2*float64(n)
	}
	for k := range n * n {
		entries := column{k / n: 1, n + k%n: 1}
		for i := 2 * n; i < p.Rows(); i++ {
			entries[i] = rng.Float64()
		}
		addColumn(p, rng.Float64(), infinity, entries)
	}
	return p, sideRow
}

// pricedOut returns p with its side rows free, and paid for in the costs.
func pricedOut(p *lp.Problem, sideRow []bool, prices []float64) *lp.Problem {
	q := *p
	q.Cost = make([]float64, p.Cols())
	for j, cost := range p.Cost {
		q.Cost[j], _ = p.ReducedCost(j, cost, prices)
	}
	q.RowUpper = slices.Clone(p.RowUpper)
	for i, side := range sideRow {
		if side {
			q.RowUpper[i] = infinity
		}
	}
	return &q
}

func TestExpectedPricesSparePivots(t *testing.T) {
	told, untold := newWatch(), newWatch()
	for seed := range uint64(5) {
		p, sideRow := budgeted(rand.New(rand.NewPCG(seed, 7)), 40, 2)
		prices := Solve(newWatch(), p, sideRow, nil, lp.Dual, Options{}).Y
		clear(prices[:80])
		start := Solve(newWatch(), pricedOut(p, sideRow, prices), sideRow, nil, lp.Dual, Options{})
		requireOptimal(t, p, Solve(untold, p, sideRow, start, lp.Dual, Options{}))
		start.Expected = prices
		requireOptimal(t, p, Solve(told, p, sideRow, start, lp.Dual, Options{}))
	}
	require.Less(t, 4*told.Pivots(), untold.Pivots())
}

// With no costs every dual step is zero. Unperturbed, these take over 2,000 pivots each.
func TestTheDualDoesNotStallOnTies(t *testing.T) {
	const n = 80
	p := assignment(n, func() float64 { return 0 })
	// A cold start is perturbed at once, and a warm one when it stalls.
	for limit, start := range map[int]*lp.Answer{5 * n / 2: nil, 5 * n: slackBasis(p)} {
		requireOptimal(t, p, Solve(newWatch(), p, allNodes(p), start, lp.Dual, Options{MaxPivots: limit}))
	}
}

// Every row passes through the origin, so the primal leaves it only by moving bounds.
func TestThePrimalPerturbsItsWayOffADegenerateVertex(t *testing.T) {
	const rows = 200
	rng := rand.New(rand.NewPCG(1, 8))
	p := equations(make([]float64, rows)...)
	for range 3 * rows {
		entries := column{}
		for range 4 {
			entries[rng.IntN(rows)] = float64(2*rng.IntN(2) - 1)
		}
		addColumn(p, float64(rng.IntN(9)-3), 1, entries)
	}
	sideRow := shape.Find(p, nil).SideRow
	early := Solve(newWatch(), p, sideRow, nil, lp.Primal, Options{MaxPivots: 2 * stallPivots})
	require.Equal(t, lp.Unfinished, early.Outcome)
	objective := 0.0
	for j, x := range early.X {
		objective += p.Cost[j] * x
	}
	require.Less(t, objective, -perturbation)
	requireOptimal(t, p, Solve(newWatch(), p, sideRow, nil, lp.Primal, Options{}))
}

// After a crossover, the rows that only correct a weight can take most of the dual's time.
func TestARowWithoutAPivotCountsAgainstTheBudget(t *testing.T) {
	p := assignment(15, rand.New(rand.NewPCG(1, 6)).Float64)
	w := newWatch()
	e := newEngine(w, p, allNodes(p), nil, Options{MaxPivots: 20})
	e.solve(nil, lp.Dual)
	pivots := w.Pivots()
	e.pivotsLeft = 1
	e.edgeWeight[0] = minEdgeWeight
	w.Allow(0, nil)
	e.dualPivot(0)
	require.Equal(t, pivots, w.Pivots())
	require.True(t, w.Exhausted())
	require.Zero(t, e.pivotsLeft)
}
