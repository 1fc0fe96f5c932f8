package network_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

func oneOf[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// randomNetwork has cycles, and few capacities. Each model draws which other troubles it has.
func randomNetwork(rng *rand.Rand) *network.Builder {
	inf := math.Inf(1)
	amount := func() float64 { return float64(1+rng.IntN(8)) / 2 }
	b := &network.Builder{}
	sense := 1.0
	if rng.IntN(4) == 0 {
		b.Maximize()
		sense = -1
	}
	nodes := 2 + rng.IntN(4)
	for range nodes {
		x := amount()
		b.AddNode("", oneOf(rng, network.Supply(0), network.Supply(0), network.Supply(x), network.Demand(x), network.Between(0, 3*x),
			network.AtLeast(0), network.AtLeast(x), network.AtMost(-x), network.AtMost(x), network.Between(-x, 0), network.Between(-inf, inf)))
	}
	node := func() network.Row { return network.Row(rng.IntN(nodes)) }
	gains := oneOf(rng, []float64{1}, []float64{1}, []float64{1, 0.5, 0.9}, []float64{1, 2, 1.25}, []float64{1, 1, 0.5, 3, 0, -1})
	cheapest := oneOf(rng, 0, 0, -2)
	wholeLeft := oneOf(rng, 0, 0, 0, 1, 2)
	var terms []network.Term
	for range nodes + rng.IntN(2*nodes) {
		cost := sense * float64(cheapest+rng.IntN(7))
		options := []network.Option{{}}
		if rng.IntN(3) == 0 {
			options[0] = oneOf(rng, network.Capacity(amount()), network.Capacity(1e3), network.Bounds(amount(), inf),
				network.Bounds(-amount(), amount()), network.Bounds(-inf, inf), network.Bounds(-inf, 0))
		}
		if wholeLeft > 0 {
			wholeLeft--
			options = append(options, network.Whole())
		}
		var c network.Column
		if rng.IntN(6) > 0 {
			c = b.AddArc(node(), node(), cost, append(options, network.Gain(oneOf(rng, gains...)))...)
		} else {
			var entries []network.Entry
			for range oneOf(rng, 1, 1, 2, 3) {
				entries = append(entries, network.Entry{Row: node(), Coefficient: oneOf(rng, 1, -1, 2, -0.5)})
			}
			c = b.AddColumn(cost, entries, options...)
		}
		if rng.IntN(3) == 0 {
			terms = append(terms, network.Term{Column: c, Coefficient: oneOf(rng, 1.0, 2, -1)})
		}
	}
	if rng.IntN(3) == 0 {
		b.AddSideRow("", oneOf(rng, network.AtMost(4*amount()), network.AtLeast(amount()), network.Exactly(amount())), terms...)
	}
	return b
}

// leastCost tries every small value of the whole columns from first on. It is +Inf for
// an infeasible model and −Inf for an unbounded one.
func leastCost(t *testing.T, m *network.Model, first network.Column) float64 {
	for c := first; int(c) < m.Columns(); c++ {
		if !m.IsWhole(c) {
			continue
		}
		least := math.Inf(1)
		for x := max(math.Ceil(m.Bounds(c).Lower), -3); x <= min(m.Bounds(c).Upper, 5); x++ {
			b := m.Edit()
			b.SetBounds(c, network.Exactly(x))
			least = min(least, leastCost(t, mustBuild(t, b), c+1))
		}
		return least
	}
	plan, err := solver.Solve(t.Context(), m.Relaxed(), solver.Options{Threads: 1})
	switch plan.Status {
	case network.Infeasible:
		return math.Inf(1)
	case network.Unbounded:
		return math.Inf(-1)
	}
	require.NoError(t, err)
	if m.Maximizes() {
		return -plan.Objective
	}
	return plan.Objective
}

func mustBuild(t *testing.T, b *network.Builder) *network.Model {
	t.Helper()
	m, err := b.Build()
	require.NoError(t, err)
	return m
}

// asPlain copies a model entry by entry, so that no Build works out its Ms again.
func asPlain(m *network.Model) *network.Builder {
	b := &network.Builder{}
	if m.Maximizes() {
		b.Maximize()
	}
	for r := range network.Row(m.Rows()) {
		b.AddNode("", m.Range(r))
	}
	for c := range network.Column(m.Columns()) {
		b.AddColumn(m.Cost(c), m.Entries(c), network.Bounds(m.Bounds(c).Lower, m.Bounds(c).Upper))
		b.SetWhole(c, m.IsWhole(c))
	}
	return b
}

// shut closes an arc and a node of m by bounds alone. Either may be −1.
func shut(m *network.Model, arc network.Column, node network.Row) *network.Builder {
	b := m.Edit()
	for c := range network.Column(m.Columns()) {
		bounds := m.Bounds(c)
		takes := func(sign float64) bool {
			return slices.ContainsFunc(m.Entries(c), func(e network.Entry) bool { return e.Row == node && sign*e.Coefficient > 0 })
		}
		if c == arc || takes(1) {
			bounds.Upper = min(bounds.Upper, 0)
		}
		if c == arc || takes(-1) {
			bounds.Lower = max(bounds.Lower, 0)
		}
		b.SetBounds(c, bounds)
	}
	return b
}

// Whichever of an arc and a node are open, the switches give what bounds would.
func TestBigMKeepsTheBestPlanOfEveryChoice(t *testing.T) {
	const arcCost, nodeCost = 3, 7
	var optima, refusals int
	for seed := range uint64(3000) {
		rng := rand.New(rand.NewPCG(seed, 16))
		b := randomNetwork(rng)
		plain := mustBuild(t, b)
		arc := network.Column(rng.IntN(plain.Columns()))
		node := network.Row(rng.IntN(2))
		b.SetFixedCost(arc, arcCost)
		b.SetNodeFixedCost(node, nodeCost)
		charged, err := b.Build()
		if err != nil {
			require.ErrorContains(t, err, "a capacity")
			refusals++
			continue
		}
		arcSwitch, _ := charged.Switch(arc)
		nodeSwitch, _ := charged.NodeSwitch(node)
		for _, open := range [][2]int{{0, 0}, {0, 1}, {1, 0}, {1, 1}} {
			byBounds := shut(plain, []network.Column{arc, -1}[open[0]], []network.Row{node, -1}[open[1]])
			want := leastCost(t, mustBuild(t, byBounds), 0) + float64(open[0]*arcCost+open[1]*nodeCost)
			bySwitches := asPlain(charged)
			bySwitches.SetBounds(arcSwitch, network.Exactly(float64(open[0])))
			bySwitches.SetBounds(nodeSwitch, network.Exactly(float64(open[1])))
			got := leastCost(t, mustBuild(t, bySwitches), 0)
			if math.IsInf(want, 0) {
				require.Equal(t, want, got, "seed %d, open %v", seed, open)
				continue
			}
			require.InDelta(t, want, got, 1e-6*max(1, math.Abs(want)), "seed %d, open %v", seed, open)
			optima++
		}
	}
	t.Log(optima, "optima,", refusals, "refusals")
	require.Greater(t, optima, 2000)
}
