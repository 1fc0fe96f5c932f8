package graphs_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding/dot"
	"gonum.org/v1/gonum/graph/path"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/network/graphs"
)

func TestOnlyAnOptimumHasNoNegativeCycle(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		var b network.Builder
		if seed%2 == 1 {
			b.Maximize()
		}
		for range 12 {
			b.AddNode("", network.Supply(0))
		}
		for range 80 {
			b.AddArc(network.Row(random.IntN(12)), network.Row(random.IntN(12)), float64(random.IntN(21)-10), network.Capacity(float64(1+random.IntN(9))))
		}
		m, optimum := solve(t, &b)
		require.NotZero(t, optimum.Objective)
		for _, s := range []*network.Solution{optimum, {Values: make([]float64, m.Columns())}} {
			residual, err := graphs.Residual(m, s)
			require.NoError(t, err)
			_, noCycle := path.FloydWarshall(residual)
			assert.Equal(t, s == optimum, noCycle, "seed %d", seed)
		}
	}
}

func TestWeightsAndWhatIsLeftOut(t *testing.T) {
	var b network.Builder
	from, to := b.AddNode("<b>", network.AtLeast(0)), b.AddNode("town", network.Demand(6))
	cheap := b.AddArc(from, to, 1, network.Gain(0.5), network.Capacity(8))
	b.AddArc(from, to, 5)
	b.AddColumn(99, []network.Entry{{Row: to, Coefficient: -1}})
	side := b.AddSideRow("budget", network.AtMost(99), network.Term{Column: cheap, Coefficient: 1})
	m, s := solve(t, &b)

	model := graphs.Model(m)
	assert.Nil(t, model.Node(int64(side)))
	assert.Equal(t, 1.0, path.DijkstraFrom(model.Node(0), model).WeightTo(1), "the cheaper of the two, not their sum")

	flow, err := graphs.Flow(m, s)
	require.NoError(t, err)
	assert.InDelta(t, 8+2, flow.WeightedEdge(0, 1).Weight(), 1e-9)
	text, err := dot.MarshalMulti(flow, "", "", "")
	require.NoError(t, err)
	assert.Contains(t, string(text), `"<b>" -> "town" [label=8]`)

	residual, err := graphs.Residual(m, s)
	require.NoError(t, err)
	assert.Equal(t, 1, residual.Lines(0, 1).Len(), "the cheap arc is full")
	back := graph.LinesOf(residual.Lines(1, 0))[0].(graphs.Line)
	assert.True(t, back.Backward)
	assert.Equal(t, []float64{4, 2, -2}, []float64{back.Capacity, back.Gain, back.Weight()})

	flow, err = graphs.Flow(m, &network.Solution{Values: []float64{-4, 0, 0}})
	require.NoError(t, err)
	assert.Equal(t, 2.0, flow.WeightedEdge(1, 0).Weight(), "a negative flow runs backwards")

	_, err = graphs.Residual(m, &network.Solution{Status: network.Infeasible})
	assert.Error(t, err)
}
