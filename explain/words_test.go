package explain

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

func solved(t *testing.T, text string) (*network.Model, *network.Solution) {
	m, err := encoding.Read(strings.NewReader(text), encoding.Options{})
	require.NoError(t, err)
	s, _ := solver.Solve(t.Context(), m, solver.Options{Threads: 1})
	return m, s
}

func TestConflictWords(t *testing.T) {
	const rows = "Minimize\n x\nSubject To\n"
	for _, c := range []struct{ model, want string }{
		{"p min 2 1\nn 1 5\nn 2 -3\na 1 2 0 9 1\n", "supply exceeds demand by 2 (5 against 3)"},
		{"p min 2 1\nn 1 1\nn 2 -3\na 1 2 0 9 1\n", "demand exceeds supply by 2 (3 against 1)"},
		{"p min 2 1\nn 1 5\nn 2 -5\na 1 2 0 4 1\n", "node 1 must send out 5, and the arc out of it (1 -> 2) takes at most 4"},
		{"p min 2 1\na 1 2 5 4 1\n", "arc 1 -> 2 has a lower bound of 5, above its upper bound of 4"},
		{"p min 2 1\na 1 2 2 4 1\n", "node 1 can supply nothing, arc 1 -> 2 must take from it at least 2, and no arc leads into it"},
		{
			rows + " a: x <= 10\n b: y - 0.5 x = 0\n c: - y = -8\nEnd\n",
			"these 3 nodes (a, b, c) need 3 more than they can supply, and no arc leads into them, with gains allowed for by counting in units at c",
		},
		{
			rows + " a: 2 x + 3 y >= 12\n b: 2 x + 3 y <= 7\nEnd\n",
			"row a must be at least 12, but row b keeps it at 7 or less",
		},
	} {
		m, s := solved(t, c.model)
		conflict, err := Infeasibility(t.Context(), m, s)
		require.NoError(t, err)
		assert.Equal(t, c.want, conflict.String())
	}
}

func TestSideRowLeadsItsConflict(t *testing.T) {
	var b network.Builder
	road := b.AddArc(b.AddNode("mine", network.Between(0, 50)), b.AddNode("mill", network.Demand(40)), 1, network.Named("road"))
	b.AddSideRow("budget", network.AtMost(100), network.Term{Column: road, Coefficient: 3})
	m, err := b.Build()
	require.NoError(t, err)
	s, _ := solver.Solve(t.Context(), m, solver.Options{})
	conflict, err := Infeasibility(t.Context(), m, s)
	require.NoError(t, err)
	assert.Equal(t, "side row budget must be at most 100, but node mill keeps it at 120 or more", conflict.String())
}

func TestConflictIsTheSmallSideOfTheCut(t *testing.T) {
	const nodes = 2000
	text := fmt.Appendf(nil, "p min %d %d\nn 1 9\nn %[1]d -9\n", nodes, nodes-1)
	for i := 1; i < nodes; i++ {
		text = fmt.Appendf(text, "a %d %d 0 %s 1\n", i, i+1, either(i == nodes-8, "4", "20"))
	}
	m, s := solved(t, string(text))
	conflict, err := Infeasibility(t.Context(), m, s)
	require.NoError(t, err)
	assert.Equal(t, "these 8 nodes (1993, 1994, 1995, 1996, 1997, 1998 and 2 more) need 9, "+
		"and the arc into them (1992 -> 1993) delivers at most 4", conflict.String())

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Infeasibility(cancelled, m, s)
	assert.NoError(t, err)
}

func TestOpportunityWords(t *testing.T) {
	for model, want := range map[string]string{
		"p min 2 2\na 1 2 0 inf -2\na 2 1 0 inf 1\n":           "sending 1 round the cycle 1 -> 2 -> 1 (arcs a1, a2; gain 1) improves the objective by 1,",
		"Maximize\n 3 x\nSubject To\n a: 2 x - 4 y = 1\nEnd\n": "raising x by 0.5 and raising y by 0.25 improves the objective by 1.5,",
	} {
		o, err := Unboundedness(solved(t, model))
		require.NoError(t, err)
		assert.Contains(t, o.String(), want)
	}
}

func TestGainingCycleStartsWhereItsSurplusLeaves(t *testing.T) {
	var b network.Builder
	euro := b.AddNode("EUR", network.Supply(0))
	dollar := b.AddNode("USD", network.Demand(25))
	b.AddArc(euro, dollar, 0, network.Gain(2.5))
	b.AddArc(dollar, euro, 0, network.Gain(0.5))
	m, err := b.Build()
	require.NoError(t, err)
	routes, err := Decompose(m, []float64{50, 100})
	require.NoError(t, err)
	var got []string
	for r := range routes {
		got = append(got, fmt.Sprint(r.Describe(m), ": ", r.Sent, " ", r.Arrived))
	}
	assert.Equal(t, []string{"USD -> EUR -> USD: 100 125", "[cycle] USD: 25 25"}, got)
}

func TestArbitrageIsOneCycleAndItsSurplus(t *testing.T) {
	var b network.Builder
	euro := b.AddNode("EUR", network.Supply(0))
	dollar := b.AddNode("USD", network.Supply(0))
	b.AddArc(euro, dollar, 0, network.Gain(2.5), network.Named("buy"))
	b.AddArc(dollar, euro, 0, network.Gain(0.5), network.Named("sell"))
	b.AddColumn(-2, []network.Entry{{Row: euro, Coefficient: 1}}, network.Named("keep"))
	m, err := b.Build()
	require.NoError(t, err)
	s, _ := solver.Solve(t.Context(), m, solver.Options{})
	o, err := Unboundedness(m, s)
	require.NoError(t, err)
	assert.Equal(t, "sending 1 round the cycle EUR -> USD -> EUR (arcs buy, sell; gain 1.25) and the surplus of 0.25 "+
		"out of EUR by keep improves the objective by 0.5, and can be repeated without limit", o.String())
}

func TestLongChainIsOnePath(t *testing.T) {
	const length = 200_000
	var b network.Builder
	for at := b.AddNode("", network.Supply(0)); at < length; at++ {
		b.AddArc(at, b.AddNode("", network.Supply(0)), 1)
	}
	m, err := b.Build()
	require.NoError(t, err)
	routes, err := Decompose(m, slices.Repeat([]float64{1}, length))
	require.NoError(t, err)
	all := slices.Collect(routes)
	require.Len(t, all, 1)
	assert.Contains(t, all[0].Describe(m), "r6 -> (199989 more) -> r199996")
}

func TestBadArgumentsAreErrors(t *testing.T) {
	m, optimum := solved(t, "p min 2 1\na 1 2 0 4 1\n")
	unproven := &network.Solution{Status: network.Infeasible, Certificate: &network.Certificate{Rows: []float64{1}}}
	for _, s := range []*network.Solution{nil, optimum, unproven, {Status: network.Unbounded}} {
		for _, m := range []*network.Model{nil, m} {
			_, err := Infeasibility(t.Context(), m, s)
			assert.Error(t, err)
			_, err = Unboundedness(m, s)
			assert.Error(t, err)
		}
	}
	for _, flow := range [][]float64{nil, {math.NaN()}, {1, 2}} {
		_, err := Decompose(m, flow)
		assert.Error(t, err)
	}
	_, err := Shortage(t.Context(), nil, solver.Options{})
	assert.Error(t, err)
}
