package graphs_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/network/graphs"
	"github.com/sideflow/sideflow/solver"
)

func build(t *testing.T, b *network.Builder) *network.Model {
	m, err := b.Build()
	require.NoError(t, err)
	return m
}

func solve(t *testing.T, b *network.Builder) (*network.Model, *network.Solution) {
	m := build(t, b)
	s, err := solver.Solve(t.Context(), m, solver.Options{})
	require.NoError(t, err)
	return m, s
}

func supplies(of map[int64]network.Range) func(graph.Node) network.Range {
	return func(n graph.Node) network.Range { return of[n.ID()] }
}

func TestOneUnitTakesDijkstrasPathRepeatably(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	g := simple.NewWeightedDirectedGraph(0, math.Inf(1))
	for i := range 40 {
		for _, step := range []int{1, 2 + random.IntN(30)} {
			g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(7*i-70), simple.Node(7*((i+step)%40)-70), random.Float64()))
		}
	}
	data := graphs.Data[graph.Edge]{Supply: supplies(map[int64]network.Range{-70: network.Supply(1), 70: network.Demand(1)})}
	var b, again network.Builder
	index, err := graphs.Add(&b, g, data)
	require.NoError(t, err)
	_, err = graphs.Add(&again, g, data)
	require.NoError(t, err)
	assert.Equal(t, build(t, &b), build(t, &again))

	_, s := solve(t, &b)
	route, length := path.DijkstraFrom(g.Node(-70), g).To(70)
	assert.InDelta(t, length, index.Price(s, -70)-index.Price(s, 70), 1e-9)
	for k := 1; k < len(route); k++ {
		assert.InDelta(t, 1, index.Flow(s, route[k-1].ID(), route[k].ID()), 1e-9)
	}
}

func TestParallelLinesStayApart(t *testing.T) {
	g := multi.NewWeightedDirectedGraph()
	for _, l := range []struct{ from, to, id, cost int64 }{{1, 2, 0, 1}, {1, 2, 1, 3}, {2, 3, 0, 2}} {
		g.SetWeightedLine(multi.WeightedLine{F: multi.Node(l.from), T: multi.Node(l.to), UID: l.id, W: float64(l.cost)})
	}
	var b network.Builder
	_, err := graphs.Add(&b, g, graphs.Data[graph.Edge]{})
	require.ErrorContains(t, err, "AddMulti")

	b.AddNode("already here", network.Supply(0))
	index, err := graphs.AddMulti(&b, g, graphs.Data[graph.Line]{
		Capacity: func(graph.Line) float64 { return 8 },
		Gain:     func(graph.Line) float64 { return 0.5 },
		Supply:   supplies(map[int64]network.Range{1: network.AtLeast(0), 3: network.Demand(3)}),
	})
	require.NoError(t, err)
	_, s := solve(t, &b)
	assert.InDelta(t, 8*1+4*3+6*2, s.Objective, 1e-9)
	assert.InDelta(t, 4, s.Values[index.Line(1, 2, 1)], 1e-9)
	assert.InDelta(t, 6, s.Values[index.Line(2, 3, 0)], 1e-9)
	assert.InDelta(t, 12, index.Flow(s, 1, 2), 1e-9)

	assert.EqualValues(t, -1, index.Edge(1, 2), "ambiguous")
	assert.EqualValues(t, -1, index.Line(2, 3, 1))
	assert.EqualValues(t, -1, index.Node(9))
	for _, missing := range []float64{index.Flow(s, 3, 1), index.Flow(nil, 1, 2), index.Flow(&network.Solution{}, 1, 2), index.Price(s, 9), index.Price(nil, 1)} {
		assert.True(t, math.IsNaN(missing))
	}
}

func TestBadInput(t *testing.T) {
	var b network.Builder
	_, err := graphs.Add(&b, nil, graphs.Data[graph.Edge]{})
	require.Error(t, err)

	g := simple.NewDirectedGraph()
	g.SetEdge(g.NewEdge(simple.Node(1), simple.Node(2)))
	_, err = graphs.Add(&b, g, graphs.Data[graph.Edge]{Cost: func(graph.Edge) float64 { return math.NaN() }})
	require.NoError(t, err)
	_, err = b.Build()
	require.ErrorContains(t, err, "cost is NaN")

	assert.Zero(t, graphs.Model(nil).Nodes().Len())
	_, err = graphs.Flow(nil, nil)
	assert.Error(t, err)
}

func TestIndexMapsRowsBackToIDs(t *testing.T) {
	g := simple.NewDirectedGraph()
	g.SetEdge(g.NewEdge(simple.Node(70), simple.Node(-3)))
	var b network.Builder
	earlier := b.AddNode("earlier", network.Supply(0))
	index, err := graphs.Add(&b, g, graphs.Data[graph.Edge]{})
	require.NoError(t, err)
	for _, want := range []int64{70, -3} {
		id, found := index.ID(index.Node(want))
		assert.True(t, found)
		assert.Equal(t, want, id)
	}
	_, found := index.ID(earlier)
	assert.False(t, found)
}
