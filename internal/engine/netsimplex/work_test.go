package netsimplex

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
)

// testNetwork builds a problem arc by arc.
type testNetwork struct{ *lp.Problem }

func newNetwork(nodes int) testNetwork {
	return testNetwork{&lp.Problem{
		Matrix:   lp.Matrix{Start: []int32{0}},
		RowLower: make([]float64, nodes),
		RowUpper: make([]float64, nodes),
		SideRow:  make([]bool, nodes),
	}}
}

func (n testNetwork) supply(v int, amount float64) {
	n.RowLower[v] += amount
	n.RowUpper[v] += amount
}

// arc adds an arc, which comes from outside if its tail is none.
func (n testNetwork) arc(tail, head int, cost, upper, gain float64) {
	if tail != none {
		n.Index = append(n.Index, int32(tail))
		n.Value = append(n.Value, 1)
	}
	n.Index = append(n.Index, int32(head))
	n.Value = append(n.Value, -gain)
	n.Start = append(n.Start, int32(len(n.Index)))
	n.Cost = append(n.Cost, cost)
	n.Lower = append(n.Lower, 0)
	n.Upper = append(n.Upper, upper)
}

func (n testNetwork) engine() *Engine { return engineFor(n.Problem, shape.Find(n.Problem, nil)) }

// solve requires e to reach an optimum, and returns its pivots.
func (n testNetwork) solve(t *testing.T, e *Engine, method lp.Method) int {
	t.Helper()
	a := e.Answer(e.Solve(method, 0))
	require.Equal(t, lp.Optimal, a.Outcome)
	require.NoError(t, flaw(n.Problem, a))
	return e.watch.Pivots()
}

// carrying returns a random network whose supplies are those of a flow inside all bounds.
func carrying(rng *rand.Rand, nodes, arcs int, gains bool) (testNetwork, []arcform.Flow) {
	n := newNetwork(nodes)
	flows := make([]arcform.Flow, arcs)
	for arc := range flows {
		tail := rng.IntN(nodes)
		head := (tail + 1 + rng.IntN(nodes-1)) % nodes
		amount := float64(1 + rng.IntN(9))
		gain := 1.0
		if gains {
			gain = float64(6+rng.IntN(5)) / 8
		}
		n.arc(tail, head, float64(1+rng.IntN(99)), 10, gain)
		n.supply(tail, amount)
		n.supply(head, -gain*amount)
		flows[arc] = arcform.Flow{Arc: int32(arc), Amount: amount}
	}
	return n, flows
}

func TestACrashKeepsAFeasibleFlowFeasible(t *testing.T) {
	for seed := range uint64(10) {
		n, flows := carrying(rand.New(rand.NewPCG(seed, 4)), 60, 400, seed%2 == 0)
		e := n.engine()
		e.Crash(make([]float64, e.Ground+1), flows)
		e.refresh()
		for slot := range e.Ground {
			require.Less(t, e.violation(slot), 1e-9, "seed %d", seed)
		}
		n.solve(t, e, lp.Dual)
	}
}

func TestACrashFromTheOptimumLeavesNextToNoPivots(t *testing.T) {
	n, flows := carrying(rand.New(rand.NewPCG(1, 5)), 60, 400, true)
	first := n.engine()
	optimum := first.Answer(first.Solve(lp.Primal, 0))
	for arc, x := range optimum.X {
		flows[arc].Amount = x
	}
	e := n.engine()
	e.Crash(append(optimum.Y, 0), flows)
	require.Less(t, 100*n.solve(t, e, lp.Dual), first.watch.Pivots())
}

func TestOneDualPivotFillsParallelArcs(t *testing.T) {
	for _, gain := range []float64{1, 0.5} {
		n := newNetwork(2)
		n.RowUpper[0] = 1000
		n.supply(1, -30.25)
		for k, cost := range rand.New(rand.NewPCG(1, 6)).Perm(40) {
			n.arc(0, 1, float64(1+cost), 1+float64(k%2), []float64{1, gain}[k%2])
		}
		require.Equal(t, 1, n.solve(t, n.engine(), lp.Dual), "gain %g", gain)
	}
}

func TestChainsStartFromTheirShortestPaths(t *testing.T) {
	const nodes = 1500
	for _, gain := range []float64{1, 0.999} {
		rng := rand.New(rand.NewPCG(1, 7))
		n := newNetwork(nodes)
		n.arc(none, 0, 1, infinity, 1)
		for v := 1; v < nodes; v++ {
			n.supply(v, -1)
			n.arc(v-1, v, float64(1+rng.IntN(9)), infinity, gain)
			n.arc(max(0, v-5), v, float64(10+rng.IntN(30)), infinity, gain)
		}
		for _, method := range []lp.Method{lp.Primal, lp.Dual} {
			require.Less(t, n.solve(t, n.engine(), method), 10, "gain %g", gain)
		}
	}
}

func TestThePrimalKeepsToAWorkingSetOfADenseNetwork(t *testing.T) {
	const side = 100
	rng := rand.New(rand.NewPCG(1, 8))
	n := newNetwork(2 * side)
	for v := range side {
		n.supply(v, 3)
		n.supply(side+v, -3)
		for head := side; head < 2*side; head++ {
			n.arc(v, head, float64(rng.IntN(1000)), infinity, 1)
		}
	}
	e := n.engine()
	n.solve(t, e, lp.Primal)
	require.Less(t, e.Active, e.Priced/5)
}

func TestPatienceBoundsTheWorkAndTheSolveCanGoOn(t *testing.T) {
	n, _ := carrying(rand.New(rand.NewPCG(1, 9)), 300, 2000, false)
	e := n.engine()
	require.Equal(t, lp.Unfinished, e.Solve(lp.Dual, len(e.Tail)/4))
	require.Less(t, e.work, len(e.Tail)/2)
	n.solve(t, e, lp.Dual)
}

// shortage has less supply than demand, and dear arcs from outside to make up for it.
func shortage(rng *rand.Rand, nodes int) testNetwork {
	n := newNetwork(nodes)
	for v := range nodes {
		for range 6 {
			n.arc(v, (v+1+rng.IntN(nodes-1))%nodes, float64(1+rng.IntN(99)), infinity, 1)
		}
		switch v % 20 {
		case 0:
			n.supply(v, 10)
		case 1:
			n.supply(v, -11)
			n.arc(none, v, 1e5, infinity, 1)
		}
	}
	return n
}

// Without the lift, this takes over 5,000 pivots.
func TestAShortageIsPricedInAtOnce(t *testing.T) {
	const nodes = 2000
	n := shortage(rand.New(rand.NewPCG(1, 10)), nodes)
	e := n.engine()
	require.Less(t, n.solve(t, e, lp.Dual), 2*nodes)
	require.InEpsilon(t, -1e5, e.Level, 0.01)
}

// With no costs every dual step is zero. Unless they are perturbed, the pivots run out.
func TestTheDualDoesNotStallOnTies(t *testing.T) {
	const nodes = 1000
	n, _ := carrying(rand.New(rand.NewPCG(1, 10)), nodes, 4*nodes, true)
	clear(n.Cost)
	require.Less(t, n.solve(t, n.engine(), lp.Dual), 5*nodes)
}
