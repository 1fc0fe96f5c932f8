package graphs

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/testgraph"

	"github.com/sideflow/sideflow/network"
)

// builder makes a view of testgraph's cases, whose nodes it numbers afresh. Every
// arc carries 1 and is full, so a residual network has them all backwards.
func builder(t *testing.T, view string) testgraph.Builder {
	return func(nodes []graph.Node, edges []testgraph.WeightedLine, _, _ float64) (graph.Graph, []graph.Node, []testgraph.Edge, float64, float64, bool) {
		var b network.Builder
		var wantNodes []graph.Node
		var want []testgraph.Edge
		known := map[int64]node{}
		find := func(n graph.Node) node {
			if _, ok := known[n.ID()]; !ok {
				name := string(rune('a' + len(known)))
				known[n.ID()] = node{b.AddNode(name, network.Range{}), name}
				wantNodes = append(wantNodes, known[n.ID()])
			}
			return known[n.ID()]
		}
		for _, n := range nodes {
			find(n)
		}
		var s network.Solution
		for _, e := range edges {
			from, to := find(e.From()), find(e.To())
			l := Line{Column: b.AddArc(from.row, to.row, e.Weight(), network.Capacity(1)), Capacity: 1, Gain: 1, from: from, to: to, weight: e.Weight()}
			switch view {
			case "flow":
				l.weight = 1
			case "residual":
				l.from, l.to, l.Backward, l.weight = to, from, true, -l.weight
			}
			want, s.Values = append(want, l), append(s.Values, 1)
		}
		m, err := b.Build()
		require.NoError(t, err)
		g := Model(m)
		switch view {
		case "flow":
			g, err = Flow(m, &s)
		case "residual":
			g, err = Residual(m, &s)
		}
		require.NoError(t, err)
		return g, wantNodes, want, 0, math.Inf(1), true
	}
}

func TestGonumConformance(t *testing.T) {
	for _, view := range []string{"model", "flow", "residual"} {
		t.Run(view, func(t *testing.T) {
			b := builder(t, view)
			testgraph.ReturnAllNodes(t, b, true)
			testgraph.ReturnNodeSlice(t, b, true)
			testgraph.NodeExistence(t, b)
			testgraph.EdgeExistence(t, b, true)
			testgraph.LineExistence(t, b, true, true)
			testgraph.ReturnAllLines(t, b, true)
			testgraph.ReturnAdjacentNodes(t, b, true, true)
			testgraph.Weight(t, b)
		})
	}
}
