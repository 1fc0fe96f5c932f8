package solver_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

var inf = math.Inf(1)

// arc is a line of a small network: nodes count from 0, and a gain of 0 means 1.
type arc struct {
	from, to                 int
	lower, upper, cost, gain float64
}

func sketch(supplies []float64, arcs ...arc) *network.Builder {
	b := new(network.Builder)
	for _, supply := range supplies {
		b.AddNode("", network.Exactly(supply))
	}
	for _, a := range arcs {
		if a.gain == 0 {
			a.gain = 1
		}
		b.AddArc(network.Row(a.from), network.Row(a.to), a.cost, network.Bounds(a.lower, a.upper), network.Gain(a.gain))
	}
	return b
}

func build(t testing.TB, b *network.Builder) *network.Model {
	m, err := b.Build()
	require.NoError(t, err)
	return m
}

// requireOutcome solves by every method, and wants the objective to a relative 1e-9.
func requireOutcome(t *testing.T, b *network.Builder, status network.Status, objective float64) *network.Solution {
	t.Helper()
	return requireOutcomeWith(t, solver.Options{}, b, status, objective)
}

func requireOutcomeWith(t *testing.T, opts solver.Options, b *network.Builder, status network.Status, objective float64) (s *network.Solution) {
	t.Helper()
	m := build(t, b)
	for _, opts.Method = range methods {
		var err error
		s, err = solver.Solve(context.Background(), m, opts)
		require.Equal(t, status, s.Status, "%+v: %v", opts, err)
		require.NoError(t, solver.Check(m, s))
		if status == network.Optimal {
			require.InDelta(t, objective, s.Objective, 1e-9*math.Abs(objective), "%+v", opts)
		}
	}
	return s
}

// requireOutcomeWithSideRow wants the same outcome of b as it is, and with a side row
// that does not change it. Presolve can remove such a row, so it is also left out.
func requireOutcomeWithSideRow(t *testing.T, b *network.Builder, status network.Status, objective float64) {
	t.Helper()
	requireOutcome(t, b, status, objective)
	withSideRow(b)
	for name, opts := range map[string]solver.Options{"side row": {}, "side row, no presolve": {NoPresolve: true}} {
		t.Run(name, func(t *testing.T) {
			s := requireOutcomeWith(t, opts, b, status, objective)
			require.Equal(t, 1, s.Structure.SideRows)
		})
	}
}

// withSideRow puts a floor under a weighted total of all columns. The optimum clears
// it, but no flow at all does not. An unbounded model must follow its ray to reach it.
func withSideRow(b *network.Builder) *network.Builder {
	m, err := b.Build()
	if err != nil {
		return b // its next Build fails too
	}
	terms := make([]network.Term, m.Columns())
	for j := range terms {
		terms[j] = network.Term{Column: network.Column(j), Coefficient: float64(1 + j%3)}
	}
	plain, _ := solver.Solve(context.Background(), m, solver.Options{})
	total := 0.0
	for j, x := range plain.Values {
		total += terms[j].Coefficient * x
	}
	floor := total - math.Abs(total)/2
	if plain.Status == network.Unbounded {
		floor = total + 1
	}
	b.AddSideRow("", network.AtLeast(floor), terms...)
	return b
}

func TestSmallHardCases(t *testing.T) {
	type hard struct {
		model     *network.Builder
		status    network.Status
		objective float64
	}
	cases := map[string]hard{
		"negative cycle with room": {sketch([]float64{0, 0}, arc{0, 1, 0, 4, -3, 0}, arc{1, 0, 0, 6, 1, 0}, arc{1, 1, 0, 2, -1, 0}), network.Optimal, -10},
		"negative cycle":           {sketch([]float64{0, 0}, arc{0, 1, 0, inf, -3, 0}, arc{1, 0, 0, inf, 1, 0}), network.Unbounded, 0},
		"ray but no flow":          {sketch([]float64{0, 0, 3, -3}, arc{0, 1, 0, inf, -3, 0}, arc{1, 0, 0, inf, 1, 0}, arc{2, 3, 0, 2, 1, 0}), network.Infeasible, 0},
		"isolated supply":          {sketch([]float64{0, -2, 2}, arc{0, 1, 0, 9, 0.1, 0}), network.Infeasible, 0},
		"closed and forced arcs":   {sketch([]float64{9, -9}, arc{0, 1, 0, 0, 0, 0}, arc{0, 1, 0, 3, 1, 0}, arc{0, 1, 0, 9, 2, 0}, arc{0, 1, 1, 9, 8, 0}), network.Optimal, 21},
		"arc runs backwards":       {sketch([]float64{-3, 3}, arc{0, 1, -7, 7, 2, 0}), network.Optimal, -6},
		"free arc":                 {sketch([]float64{-3, 3}, arc{0, 1, -inf, inf, 2, 0}, arc{1, 0, 0, 1, -5, 0}), network.Optimal, -9},
		"far bounds":               {sketch([]float64{0.1, -0.1}, arc{0, 1, -1e15, 1e15, 2, 0}, arc{0, 1, 0, 1e18, 3, 0}), network.Optimal, 0.2},
		"crossed bounds":           {sketch([]float64{0, 0}, arc{0, 1, 2, 1, 0, 0}), network.Infeasible, 0},
		"cost past int64":          {sketch([]float64{0x1p33, -0x1p33}, arc{0, 1, 0, inf, 0x1p33, 0}), network.Optimal, 0x1p66},
		"one unit short of 1e15":   {sketch([]float64{1e15, 1 - 1e15}, arc{0, 1, 0, inf, 1, 0}), network.Infeasible, 0},
		"cycle of cost zero":       {sketch([]float64{1, -1, 0}, arc{0, 1, 0, inf, 0.3e9, 0}, arc{1, 2, 0, inf, -0.1e9 - 0.1, 0}, arc{2, 0, 0, inf, -0.2e9 + 0.1, 0}), network.Optimal, 0.3e9},
		"arbitrage":                {sketch([]float64{0, 0}, arc{0, 1, 0, inf, 0, 0.25}, arc{1, 0, 0, inf, 0, 4.004}, arc{0, 0, 0, inf, -1, 0.5}), network.Unbounded, 0},
		"cycle of gain one":        {sketch([]float64{0, 0, -1}, arc{0, 1, 0, inf, 1, 1. / 7}, arc{1, 2, 0, inf, 1, 0.1}, arc{2, 0, 0, inf, 1, 70}), network.Infeasible, 0},
		"same signs, odd cycle":    {sketch([]float64{2, 2, 2}, arc{0, 1, 0, inf, 1, -1}, arc{1, 2, 0, inf, 2, -1}, arc{2, 0, 0, inf, 3, -1}), network.Optimal, 6},
	}
	for _, size := range []float64{1e-12, 1e-6, 1, 1e6, 1e12} {
		supplies := []float64{0.7 * size, -0.1 * size, -0.6 * size, 0}
		arcs := []arc{{3, 0, 0, inf, 1, 0}, {0, 1, 0, inf, 10, 0}, {1, 2, 0, inf, 5, 0}}
		cases[fmt.Sprint("rounded supplies of ", size)] = hard{sketch(supplies, arcs...), network.Optimal, 10 * size}
		supplies[0] *= 1 + 1e-7
		cases[fmt.Sprint("unbalanced supplies of ", size)] = hard{sketch(supplies, arcs...), network.Infeasible, 0}
		cases[fmt.Sprint("equal costs both ways of ", size)] = hard{sketch([]float64{2, -1, -1},
			arc{0, 1, 0, inf, 0.3 * size, 0}, arc{1, 0, 0, inf, 0.3 * size, 0}, arc{1, 2, 0, inf, 0.3 * size, 0}, arc{2, 1, 0, inf, 0.3 * size, 0}), network.Optimal, 0.9 * size}
	}
	for _, gap := range []float64{0x1p-10, 0x1p-20, 0x1p-30, 0x1p-35} {
		cases[fmt.Sprint("cycle that gains ", gap)] = hard{sketch([]float64{-1, 0}, arc{0, 1, 0, inf, 1, 0}, arc{1, 0, 0, inf, 0, 1 + gap}), network.Optimal, 1 / gap}
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			requireOutcomeWithSideRow(t, c.model, c.status, c.objective)
		})
	}
}

func TestEmptyModel(t *testing.T) { requireOutcome(t, new(network.Builder), network.Optimal, 0) }

// Arcs priced out at a huge cost change nothing, though the basis may need them.
func TestHugeCostsHideNothing(t *testing.T) {
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 3))
		const n = 6
		huge := math.Pow(10, float64(9+rng.IntN(25)))
		supplies := make([]float64, 2*n)
		var cheap, dear []arc
		for i := range n {
			supplies[i], supplies[n+i] = 1, -1
			for j := range n {
				if i == j || rng.IntN(3) == 0 {
					cheap = append(cheap, arc{i, n + j, 0, 1, 1 + float64(rng.IntN(9))/100, 0})
				} else {
					dear = append(dear, arc{i, n + j, 0, 1, huge, 0})
				}
			}
		}
		want, err := solver.Solve(context.Background(), build(t, sketch(supplies, cheap...)), solver.Options{})
		require.NoError(t, err)
		requireOutcomeWithSideRow(t, sketch(supplies, append(dear, cheap...)...), network.Optimal, want.Objective)
	}
}

// path is a chain of arcs from a node that may buy to one with the given range.
func path(n int, gain, cost float64, last network.Range) (*network.Builder, network.Row) {
	b := new(network.Builder)
	v := b.AddNode("", network.Exactly(0))
	b.AddColumn(1, []network.Entry{{Row: v, Coefficient: -1}})
	for k := range n {
		balance := network.Exactly(0)
		if k == n-1 {
			balance = last
		}
		next := b.AddNode("", balance)
		b.AddArc(v, next, cost, network.Gain(gain))
		v = next
	}
	return b, v
}

func TestGainsThatCompound(t *testing.T) {
	for _, n := range []int{20, 100, 300} {
		for _, gain := range []float64{0.1, 10} {
			t.Run(fmt.Sprint(gain, "^", n), func(t *testing.T) {
				b, end := path(n, gain, 0, network.Demand(1))
				// A second way into the last node keeps the chain from being plain.
				b.AddArc(end-1, end, 0, network.Gain(gain/2))
				requireOutcomeWithSideRow(t, b, network.Optimal, math.Pow(gain, float64(-n)))

				if gain > 1 { // however little is needed, it costs 1
					b, _ = path(n, gain, 0, network.Demand(1))
					spent := b.AddColumn(1, nil)
					b.AddSideRow("", network.AtLeast(0), network.Term{Column: spent, Coefficient: 1}, network.Term{Column: 0, Coefficient: -math.Pow(gain, float64(n))})
					requireOutcome(t, b, network.Optimal, 1)
				}

				// What was bought for 1 sells at the far end for 3.
				b, end = path(n, gain, 0, network.Exactly(0))
				b.AddColumn(-3*math.Pow(gain, float64(-n)), []network.Entry{{Row: end, Coefficient: 1}})
				b.AddSideRow("", network.AtMost(1), network.Term{Column: 0, Coefficient: 1})
				requireOutcome(t, b, network.Optimal, -2)
			})
		}
	}
}

func TestPathOfAMillionNodes(t *testing.T) {
	n := 1_000_000
	if testing.Short() {
		n /= 50
	}
	b, _ := path(n, 1, 1, network.Demand(2))
	requireOutcome(t, b, network.Optimal, 2*float64(n+1))

	gain := 1 - 1/float64(n)
	b, end := path(n, gain, 0, network.Exactly(0))
	b.AddColumn(-10, []network.Entry{{Row: end, Coefficient: 1}}, network.Capacity(1))
	for v := range end {
		b.AddArc(v+1, v, 1, network.Gain(gain))
	}
	requireOutcome(t, b, network.Optimal, math.Pow(gain, float64(-n))-10)
}

func TestWholeNumbersStayWhole(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	const n, big = 200, 1 << 40
	supplies := make([]float64, n)
	var arcs []arc
	for range 10 * n {
		a := arc{from: rng.IntN(n), to: rng.IntN(n), cost: rng.Float64()}
		flow := float64(rng.Int64N(big))
		a.upper = flow + float64(rng.Int64N(big))
		supplies[a.from] += flow
		supplies[a.to] -= flow
		arcs = append(arcs, a)
	}
	for _, method := range methods {
		s, err := solver.Solve(context.Background(), build(t, sketch(supplies, arcs...)), solver.Options{Method: method})
		require.NoError(t, err)
		require.Equal(t, supplies, s.Activities)
		for _, x := range s.Values {
			require.Equal(t, math.Trunc(x), x)
		}
	}
}

func TestRoundingPastTheExactRangeIsReported(t *testing.T) {
	s := requireOutcome(t, sketch([]float64{0x1p60, 1, -0x1p60, -1}, arc{0, 1, 0, inf, 0, 0}, arc{1, 2, 0, inf, 0, 0}, arc{2, 3, 0, inf, 1, 0}), network.Optimal, 1)
	require.Len(t, s.Warnings, 1)
	require.Contains(t, s.Warnings[0], "2^53")
}
