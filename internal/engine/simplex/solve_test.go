package simplex

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

var (
	methods  = []lp.Method{lp.Primal, lp.Dual}
	infinity = math.Inf(1)
)

func newWatch() *watch.Watch {
	w, _ := watch.New(context.Background())
	return w
}

// smallProblem returns a minimisation with no crossed bounds, and its side rows.
func smallProblem(rng *rand.Rand) (*lp.Problem, []bool) {
	for {
		p := lptest.Random(rng, 1+rng.IntN(7), 1+rng.IntN(12))
		ordered := true
		upper := slices.Concat(p.Upper, p.RowUpper)
		for k, lower := range slices.Concat(p.Lower, p.RowLower) {
			ordered = ordered && lower <= upper[k]
		}
		if ordered && !p.Maximize {
			return p, shape.Find(p, nil).SideRow
		}
	}
}

// equations returns a problem with these right-hand sides and no columns yet.
func equations(rhs ...float64) *lp.Problem {
	return &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}, RowLower: slices.Clone(rhs), RowUpper: slices.Clone(rhs)}
}

// column is a column's entries, by row.
type column map[int]float64

func addColumn(p *lp.Problem, cost, upper float64, entries column) {
	for i := range p.Rows() {
		if value := entries[i]; value != 0 {
			p.Index = append(p.Index, int32(i))
			p.Value = append(p.Value, value)
		}
	}
	p.Start = append(p.Start, int32(len(p.Index)))
	p.Cost = append(p.Cost, cost)
	p.Lower = append(p.Lower, 0)
	p.Upper = append(p.Upper, upper)
}

// assignment matches n rows with n others, at costs that cost draws.
func assignment(n int, cost func() float64) *lp.Problem {
	p := equations(slices.Repeat([]float64{1}, 2*n)...)
	for k := range n * n {
		addColumn(p, cost(), infinity, column{k / n: 1, n + k%n: 1})
	}
	return p
}

func allNodes(p *lp.Problem) []bool { return make([]bool, p.Rows()) }

func slackBasis(p *lp.Problem) *lp.Answer {
	return &lp.Answer{Cols: make([]lp.Standing, p.Cols()), Rows: slices.Repeat([]lp.Standing{lp.Basic}, p.Rows())}
}

// optimality returns the objective, or the reason why a is not an optimum of p.
func optimality(p *lp.Problem, a *lp.Answer) (float64, error) {
	checker := verify.New(p, nil)
	point, err := checker.Feasible(a.X)
	if err != nil {
		return 0, err
	}
	_, err = checker.Optimal(point, a.Y)
	return point.Objective, err
}

func requireOptimal(t *testing.T, p *lp.Problem, a *lp.Answer) (objective float64) {
	t.Helper()
	require.Equal(t, lp.Optimal, a.Outcome)
	objective, err := optimality(p, a)
	require.NoError(t, err)
	return objective
}

// requireProved holds an answer, and its certificate, to the exact outcome.
func requireProved(t *testing.T, p *lp.Problem, status network.Status, a *lp.Answer, label string) {
	t.Helper()
	for k, x := range a.Ray {
		if math.Abs(x) < 1e-14 {
			a.Ray[k] = 0
		}
	}
	var err error
	switch status {
	case network.Infeasible:
		require.Equal(t, lp.Infeasible, a.Outcome, label)
		err = verify.New(p, nil).Infeasible(a.Ray)
	case network.Unbounded:
		require.Equal(t, lp.Unbounded, a.Outcome, label)
		_, err = verify.New(p, nil).Feasible(a.X)
		require.NoError(t, err, label)
		err = verify.New(p, nil).Ray(a.Ray)
	default:
		require.Equal(t, lp.Optimal, a.Outcome, label)
		_, err = optimality(p, a)
	}
	require.NoError(t, err, label)
}

func TestEveryMethodAndOptionAgreesWithExactArithmetic(t *testing.T) {
	options := []Options{{}, {Scaling: AlongPaths}, {Scaling: Unscaled}, {NoForest: true}, {TinyPivots: true, Seed: 7}}
	seen := map[network.Status]int{}
	for seed := range uint64(500) {
		p, sideRow := smallProblem(rand.New(rand.NewPCG(seed, 1)))
		status, _ := lptest.Exact(p)
		seen[status]++
		for _, method := range methods {
			for _, opts := range options {
				a := Solve(newWatch(), p, sideRow, nil, method, opts)
				requireProved(t, p, status, a, fmt.Sprintf("seed %d, method %d, %+v", seed, method, opts))
			}
		}
	}
	require.Greater(t, min(seen[network.Optimal], seen[network.Infeasible], seen[network.Unbounded]), 40)
}

// The starts are singular, of the wrong size, between their bounds, and wrongly priced.
func TestAnyStartLeadsToTheExactOutcome(t *testing.T) {
	for seed := range uint64(700) {
		rng := rand.New(rand.NewPCG(seed, 2))
		p, sideRow := smallProblem(rng)
		status, _ := lptest.Exact(p)
		start := new(lp.Answer)
		for j := range p.Cols() {
			start.Cols = append(start.Cols, lp.Standing(rng.IntN(4)))
			start.X = append(start.X, max(p.Lower[j], min(p.Upper[j], 0.25)))
		}
		start.Expected = make([]float64, p.Rows())
		for i := range p.Rows() {
			start.Rows = append(start.Rows, lp.Standing(rng.IntN(3)))
			if sideRow[i] && start.Rows[i] == lp.Basic {
				start.Expected[i] = float64(rng.IntN(5) - 2)
			}
		}
		for _, method := range []lp.Method{lp.Auto, lp.Primal, lp.Dual} {
			a := Solve(newWatch(), p, sideRow, start, method, Options{})
			requireProved(t, p, status, a, fmt.Sprintf("seed %d, method %d", seed, method))
			require.NotContains(t, a.Cols, lp.Between)
		}
	}
}

func TestAnOptimalStartTakesNoPivot(t *testing.T) {
	for seed := range uint64(300) {
		p, sideRow := smallProblem(rand.New(rand.NewPCG(seed, 3)))
		optimum := Solve(newWatch(), p, sideRow, nil, lp.Auto, Options{})
		if optimum.Outcome != lp.Optimal {
			continue
		}
		for _, method := range methods {
			w := newWatch()
			requireOptimal(t, p, Solve(w, p, sideRow, optimum, method, Options{}))
			require.Zero(t, w.Pivots(), "seed %d", seed)
		}
	}
}

func TestPivotsEndAtTheirLimit(t *testing.T) {
	p := assignment(12, rand.New(rand.NewPCG(1, 4)).Float64)
	for _, method := range methods {
		w := newWatch()
		require.Equal(t, lp.Unfinished, Solve(w, p, allNodes(p), nil, method, Options{MaxPivots: 5}).Outcome)
		require.Equal(t, 5, w.Pivots())
	}
}

func TestEvaluateReportsASingularBasis(t *testing.T) {
	p := equations(2, 4)
	addColumn(p, 1, infinity, column{0: 1, 1: 2})
	addColumn(p, 1, infinity, column{0: 2, 1: 4})
	start := &lp.Answer{Cols: []lp.Standing{lp.Basic, lp.Basic}, Rows: make([]lp.Standing, 2)}
	_, repaired := Evaluate(newWatch(), p, allNodes(p), start)
	require.True(t, repaired)

	start.Cols[0], start.Rows[0] = lp.AtLower, lp.Basic
	a, repaired := Evaluate(newWatch(), p, allNodes(p), start)
	require.False(t, repaired)
	require.Equal(t, []float64{0, 1}, a.X)
	require.Equal(t, []float64{0, 0.25}, a.Y)
}

// The supplies miss the demand by more than the tolerance, but only through their rounding.
func TestRoundedDataIsNotCalledInfeasible(t *testing.T) {
	for _, missing := range []float64{0, 1} {
		p := equations(1e10/3, 1e10/7, missing-1e11/21)
		addColumn(p, 1, infinity, column{0: 1, 2: -1})
		addColumn(p, 1, infinity, column{1: 1, 2: -1})
		status, _ := lptest.Exact(p)
		require.Equal(t, network.Infeasible, status)
		a := Solve(newWatch(), p, allNodes(p), nil, lp.Dual, Options{})
		require.Equal(t, map[float64]lp.Outcome{0: lp.Optimal, 1: lp.Infeasible}[missing], a.Outcome)
	}
}
