package network_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/network"
)

// bigM returns the M of a switch that is in one row.
func bigM(t *testing.T, m *network.Model, name string) float64 {
	t.Helper()
	c, found := m.FindColumn("open(" + name + ")")
	require.True(t, found, name)
	entries := m.Entries(c)
	require.Len(t, entries, 1)
	return -entries[0].Coefficient
}

// depot leads from a mill through a depot to a shop, with a way back to the mill.
func depot(supply, demand network.Range, lane ...network.Option) (b *network.Builder, shop network.Row) {
	b = &network.Builder{}
	mill := b.AddNode("mill", supply)
	hub := b.AddNode("depot", network.Supply(0))
	shop = b.AddNode("shop", demand)
	b.AddArc(mill, hub, 1)
	b.AddArc(hub, mill, 1)
	b.AddArc(hub, shop, 1, append(lane, network.Named("lane"), network.FixedCost(5))...)
	b.SetNodeFixedCost(hub, 9)
	return b, shop
}

func TestBigMIsTight(t *testing.T) {
	endless, atLeast30 := network.AtLeast(0), network.AtMost(-30)
	for name, c := range map[string]struct {
		supply, demand network.Range
		lane           []network.Option
		want           float64
	}{
		"demand":          {network.Between(0, 100), network.Demand(30), nil, 30},
		"no upper limits": {endless, atLeast30, nil, 30},
		"gain":            {endless, atLeast30, []network.Option{network.Gain(0.5)}, 60},
		"huge capacity":   {endless, atLeast30, []network.Option{network.Capacity(1e30)}, 30},
		"forced supply":   {network.Supply(40), network.AtMost(0), nil, 40},
		"whole trucks":    {endless, network.Between(-40, -30), []network.Option{network.Gain(12), network.Whole()}, 3},
		"forced arc":      {endless, network.AtMost(0), []network.Option{network.Bounds(7, math.Inf(1))}, 7},
	} {
		b, _ := depot(c.supply, c.demand, c.lane...)
		m := mustBuild(t, b)
		assert.Equal(t, c.want, bigM(t, m, "lane"), name)
		assert.Equal(t, c.want, bigM(t, m, "depot"), name)
	}
}

func TestBigMFollowsChanges(t *testing.T) {
	b, shop := depot(network.AtLeast(0), network.Demand(30))
	first := mustBuild(t, b)
	lane, _ := first.FindColumn("lane")
	hub, _ := first.FindRow("depot")
	hubSwitch, _ := first.NodeSwitch(hub)
	assert.Equal(t, []int{3 + 2, 3 + 2, 2, 3}, []int{first.Rows(), first.Columns(), int(lane), int(hubSwitch)})

	for _, b := range []*network.Builder{b, first.Edit()} {
		b.SetRange(shop, network.Demand(50))
		stall := b.AddNode("stall", network.Demand(8))
		added := b.AddArc(hub, stall, 1, network.FixedCost(2), network.Named("depot"))
		b.SetFixedCost(lane, 6)
		b.Maximize()
		for c := range network.Column(3) {
			b.SetCost(c, -1)
		}
		m := mustBuild(t, b)
		assert.Equal(t, 50.0, bigM(t, m, "lane"))
		assert.Equal(t, 58.0, bigM(t, m, "depot"))
		assert.Len(t, m.Entries(added), 4, "its two ends, its own link and the depot's")
		stillHub, _ := m.NodeSwitch(hub)
		laneSwitch, _ := m.Switch(lane)
		addedSwitch, _ := m.Switch(added)
		assert.Equal(t, hubSwitch, stillHub)
		assert.Equal(t, "open(depot)_", m.ColumnName(addedSwitch))
		assert.Equal(t, []float64{-9, -6, -2}, []float64{m.Cost(hubSwitch), m.Cost(laneSwitch), m.Cost(addedSwitch)})
		assert.Equal(t, m, mustBuild(t, b), "building again adds nothing")
	}
	assert.Equal(t, 30.0, bigM(t, first, "depot"))
	assert.Equal(t, 9.0, first.Cost(hubSwitch))
	_, found := first.Switch(0)
	assert.False(t, found)
}

func TestFixedCostMistakesCanBePutRight(t *testing.T) {
	b, shop := depot(network.AtLeast(0), network.AtMost(0))
	const lane = 2
	b.SetCost(lane, -5)
	_, err := b.Build()
	require.ErrorContains(t, err, `column "lane": a fixed cost needs a limit`)
	b.SetFixedCost(lane, 0)
	_, err = b.Build()
	require.ErrorContains(t, err, `node "depot": a fixed cost needs a limit`)
	b.SetCapacity(lane, 4)
	b.SetNodeFixedCost(shop, -1)
	_, err = b.Build()
	require.ErrorContains(t, err, `node "shop": fixed cost is -1`)
	b.SetNodeFixedCost(shop, 0)
	bad := b.AddArc(shop, shop, 0, network.FixedCost(math.NaN()))
	_, err = b.Build()
	require.ErrorContains(t, err, "column 3: fixed cost is NaN")
	b.RemoveColumn(bad)
	m := mustBuild(t, b)
	assert.Equal(t, 1, m.WholeColumns())
	assert.Equal(t, 4.0, bigM(t, m, "depot"))
}

func TestBigMOfWholeArcs(t *testing.T) {
	var b network.Builder
	quarry := b.AddNode("", network.AtLeast(0))
	site := b.AddNode("", network.AtMost(-50))
	b.AddArc(quarry, site, 400, network.Gain(12), network.Whole(), network.FixedCost(1), network.Named("trucks"))
	east := b.AddNode("", network.Supply(6))
	west := b.AddNode("", network.Demand(6))
	b.AddArc(east, west, 1, network.Whole(), network.FixedCost(1), network.Named("cycle"))
	b.AddArc(west, east, 1, network.Whole())
	m := mustBuild(t, &b)
	assert.Equal(t, 5.0, bigM(t, m, "trucks"), "the fewest that carry 50")
	assert.GreaterOrEqual(t, bigM(t, m, "cycle"), 6.0)
}
