package netsimplex

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

var infinity = math.Inf(1)

func engineFor(p *lp.Problem, s *shape.Shape) *Engine {
	w, _ := watch.New(context.Background())
	return New(w, arcform.New(w, p, s))
}

// smallNetwork returns a minimisation that is all the engine's: its side rows are
// free, and its side columns fixed.
func smallNetwork(rng *rand.Rand) (*lp.Problem, *shape.Shape) {
	p := lptest.Random(rng, 1+rng.IntN(8), 1+rng.IntN(14))
	for p.Maximize {
		p = lptest.Random(rng, p.Rows(), p.Cols())
	}
	s := shape.Find(p, nil)
	for i, side := range s.SideRow {
		p.RowLower[i] = min(p.RowLower[i], p.RowUpper[i])
		if side {
			p.RowLower[i], p.RowUpper[i] = -infinity, infinity
		}
	}
	for j, side := range s.SideCol {
		p.Lower[j] = min(p.Lower[j], p.Upper[j])
		if side {
			p.Lower[j], p.Upper[j] = 1, 1
		}
	}
	return p, s
}

// flaw returns why an answer does not prove its outcome, or nil.
func flaw(p *lp.Problem, a *lp.Answer) error {
	checker := verify.New(p, nil)
	for k, x := range a.Ray {
		if math.Abs(x) < 1e-14 {
			a.Ray[k] = 0
		}
	}
	if a.Outcome == lp.Infeasible {
		return checker.Infeasible(a.Ray)
	}
	point, err := checker.Feasible(a.X)
	if err != nil {
		return err
	}
	if a.Outcome == lp.Unbounded {
		return checker.Ray(a.Ray)
	}
	_, err = checker.Optimal(point, a.Y)
	return err
}

// starts gives an engine its first basis in each way, and returns the method to go on with.
var starts = map[string]func(*Engine, *rand.Rand) lp.Method{
	"slacks":  func(*Engine, *rand.Rand) lp.Method { return lp.Dual },
	"penalty": func(*Engine, *rand.Rand) lp.Method { return lp.Primal },
	"working set": func(e *Engine, _ *rand.Rand) lp.Method {
		e.chooseWorkingSet()
		return lp.Primal
	},
	"shortest paths": func(e *Engine, _ *rand.Rand) lp.Method {
		e.shortestPathStart()
		return lp.Dual
	},
	"crash": func(e *Engine, rng *rand.Rand) lp.Method {
		potential := make([]float64, e.Ground+1)
		for v := range e.Ground {
			potential[v] = float64(rng.IntN(9) - 4)
		}
		var live []arcform.Flow
		for arc := range e.Priced {
			amount := max(e.LowerOf(arc), min(e.Upper[arc], float64(rng.IntN(9)-2)/2))
			live = append(live, arcform.Flow{Arc: arc, Amount: amount})
		}
		e.Crash(potential, live)
		return lp.Dual
	},
	"load": func(e *Engine, rng *rand.Rand) lp.Method {
		start := &lp.Answer{X: make([]float64, e.Problem.Cols())}
		for range e.Problem.Cols() {
			start.Cols = append(start.Cols, lp.Standing(rng.IntN(3)))
		}
		for range e.Problem.Rows() {
			start.Rows = append(start.Rows, lp.Standing(rng.IntN(3)))
		}
		e.Load(start)
		return lp.Auto
	},
	"reset": func(e *Engine, _ *rand.Rand) lp.Method {
		e.Solve(lp.Dual, 1+len(e.Tail)/10)
		e.Reset()
		return lp.Primal
	},
}

func TestEveryStartAgreesWithExactArithmetic(t *testing.T) {
	outcomes := map[network.Status]lp.Outcome{
		network.Optimal: lp.Optimal, network.Infeasible: lp.Infeasible, network.Unbounded: lp.Unbounded,
	}
	seen := map[string]int{}
	for seed := range uint64(1200) {
		p, s := smallNetwork(rand.New(rand.NewPCG(seed, 1)))
		status, _ := lptest.Exact(p)
		seen[fmt.Sprint(status, s.Pure)]++
		for name, start := range starts {
			e := engineFor(p, s)
			method := start(e, rand.New(rand.NewPCG(seed, 2)))
			a := e.Answer(e.Solve(method, 0))
			require.Equal(t, outcomes[status], a.Outcome, "seed %d, from %s", seed, name)
			require.NoError(t, flaw(p, a), "seed %d, from %s", seed, name)
		}
	}
	require.Len(t, seen, 6)
	for kind, count := range seen {
		require.Greater(t, count, 20, kind)
	}
}

func TestALoadedOptimumTakesNoPivot(t *testing.T) {
	for seed := range uint64(500) {
		p, s := smallNetwork(rand.New(rand.NewPCG(seed, 3)))
		first := engineFor(p, s)
		optimum := first.Answer(first.Solve(lp.Dual, 0))
		if optimum.Outcome != lp.Optimal {
			continue
		}
		e := engineFor(p, s)
		e.Load(optimum)
		require.NoError(t, flaw(p, e.Answer(e.Solve(lp.Auto, 0))), "seed %d", seed)
		require.Zero(t, e.watch.Pivots(), "seed %d", seed)
	}
}

func TestASideRowsPriceIsExpectedAndNotItsDual(t *testing.T) {
	n := newNetwork(3)
	n.supply(0, 1)
	n.supply(1, -1)
	n.arc(0, 1, 5, 9, 1)
	n.arc(0, 1, 2, 9, 1)
	// The cheaper arc also has an entry in the last row, which is a side row.
	n.Index = append(n.Index, 2)
	n.Value = append(n.Value, 1)
	n.Start[2]++
	n.SideRow = []bool{false, false, true}

	e := n.engine()
	e.Price[0] = -4
	e.ApplyPrices()
	a := e.Answer(e.Solve(lp.Dual, 0))
	require.Equal(t, []float64{1, 0}, a.X)
	require.Equal(t, []float64{0, 0, -4}, a.Expected)
	require.Equal(t, lp.Basic, a.Rows[2])
	require.Zero(t, a.Y[2])
}
