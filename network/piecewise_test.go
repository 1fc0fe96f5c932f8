package network_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

func TestPiecewiseArcFillsItsSegmentsInOrder(t *testing.T) {
	segments := []network.Segment{{Width: 10, Cost: -4}, {Width: 5, Cost: 1}, {Width: math.Inf(1), Cost: 3}}
	for flow, cost := range map[float64]float64{0: 0, 4: -16, 12: -40 + 2, 20: -40 + 5 + 15} {
		var b network.Builder
		lake := b.AddNode("lake", network.AtLeast(0))
		farm := b.AddNode("farm", network.Demand(flow/2))
		canal := b.AddPiecewiseArc(lake, farm, segments, network.Gain(0.5), network.Named("canal"))
		m := mustBuild(t, &b)
		plan, err := solver.Solve(t.Context(), m, solver.Options{})
		require.NoError(t, err)
		assert.InDelta(t, flow, plan.Values[canal], 1e-9)
		assert.InDelta(t, cost, plan.Objective, 1e-9)
		assert.Equal(t, "segment(canal,2)", m.ColumnName(canal+2))
	}
}

func TestPiecewiseArcRefuses(t *testing.T) {
	for want, c := range map[string]struct {
		segments []network.Segment
		option   network.Option
		maximize bool
	}{
		"the cost is not convex: segment 3":    {segments: []network.Segment{{1, 1}, {1, 3}, {1, 2}}},
		"the profit is not concave: segment 2": {segments: []network.Segment{{1, 1}, {1, 3}}, maximize: true},
		"there are no segments":                {},
		"the width of segment 1 is -1":         {segments: []network.Segment{{-1, 1}}},
		"the width of segment 1 is +Inf":       {segments: []network.Segment{{math.Inf(1), 1}, {1, 2}}},
		"the cost of segment 1 is NaN":         {segments: []network.Segment{{1, math.NaN()}}},
		"segments start from 0":                {segments: []network.Segment{{1, 1}}, option: network.Bounds(-1, 1)},
	} {
		var b network.Builder
		node := b.AddNode("", network.Supply(0))
		arc := b.AddPiecewiseArc(node, node, c.segments, c.option, network.Named("canal"))
		if c.maximize {
			b.Maximize()
		}
		_, err := b.Build()
		require.ErrorContains(t, err, `column "canal": `+want)
		assert.Equal(t, network.Exactly(0), mustBuild(t, &b).Bounds(arc), "it counts as removed")
	}
}
