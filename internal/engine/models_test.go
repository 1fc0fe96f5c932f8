package engine

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// problemOf leaves the network to be found, as a file would.
func problemOf(t *testing.T, b *network.Builder) *lp.Problem {
	m, err := b.Build()
	require.NoError(t, err)
	p := *(*lp.Sealed)(m).Open()
	p.SideRow = nil
	return &p
}

func entry(row network.Row, coefficient float64) network.Entry {
	return network.Entry{Row: row, Coefficient: coefficient}
}

// powerSystem is one site, hour by hour, that sizes its wind farm and its leaky store. A
// source of last resort feeds every hour through one hub.
func powerSystem(rng *rand.Rand, hours int, lastResort float64) *network.Builder {
	b := new(network.Builder)
	hub := b.AddNode("", network.Supply(0))
	b.AddColumn(lastResort, []network.Entry{entry(hub, -1)})
	var farm, store []network.Entry
	firstLevel := b.AddNode("", network.Supply(0))
	for hour, level := 0, firstLevel; hour < hours; hour++ {
		next := firstLevel
		if hour+1 < hours {
			next = b.AddNode("", network.Supply(0))
		}
		bus := b.AddNode("", network.Demand(50+20*math.Sin(float64(hour)/4)+10*rng.Float64()))
		wind, full := b.AddNode("", network.AtMost(0)), b.AddNode("", network.AtMost(0))
		farm, store = append(farm, entry(wind, -rng.Float64())), append(store, entry(full, -1))
		b.AddArc(wind, bus, 0)
		b.AddArc(hub, bus, 0)
		b.AddColumn(70, []network.Entry{entry(bus, -1)}, network.Capacity(60))
		b.AddArc(bus, level, 0, network.Gain(0.9))
		b.AddArc(level, bus, 0, network.Gain(0.9))
		b.AddColumn(0, []network.Entry{entry(level, 1), entry(next, -0.999), entry(full, 1)})
		level = next
	}
	b.AddColumn(15*float64(hours), farm)
	b.AddColumn(0.5*float64(hours), store)
	return b
}

// withSupplies returns nodes whose random whole supplies add up.
func withSupplies(rng *rand.Rand, nodes int) *network.Builder {
	b, total := new(network.Builder), 0.0
	for range nodes - 1 {
		supply := float64(rng.IntN(201) - 100)
		b.AddNode("", network.Supply(supply))
		total += supply
	}
	b.AddNode("", network.Supply(-total))
	return b
}

func gridNetwork(rng *rand.Rand, side int) *network.Builder {
	b := withSupplies(rng, side*side)
	for v := range network.Row(side * side) {
		for _, u := range []network.Row{v + 1, v + network.Row(side)} {
			if int(u) < side*side && (u != v+1 || int(u)%side != 0) {
				b.AddArc(v, u, 1)
				b.AddArc(u, v, 1)
			}
		}
	}
	return b
}

// randomNetwork has so many arcs out of each node, one of them on a dear ring.
func randomNetwork(rng *rand.Rand, nodes, degree int) *network.Builder {
	b := withSupplies(rng, nodes)
	for v := range network.Row(nodes) {
		b.AddArc(v, (v+1)%network.Row(nodes), 200)
		for range degree - 1 {
			b.AddArc(v, network.Row(rng.IntN(nodes)), float64(1+rng.IntN(99)), network.Capacity(float64(1+rng.IntN(99))))
		}
	}
	return b
}

// withBudget adds a side row that limits the flow on a tenth of the columns.
func withBudget(rng *rand.Rand, b *network.Builder, columns int, limit float64) *network.Builder {
	var terms []network.Term
	for j := 1; j < columns; j += 10 {
		terms = append(terms, network.Term{Column: network.Column(j), Coefficient: 1 + rng.Float64()})
	}
	b.AddSideRow("", network.AtMost(limit), terms...)
	return b
}

// layeredTransport moves mass between two images of side × side pixels, along rows and
// then along columns.
func layeredTransport(side int) *network.Builder {
	b, area := new(network.Builder), side*side
	mass := func(pixel int) float64 { return float64(100 + pixel%side*17 + pixel/side*pixel%31) }
	for layer := range 3 {
		for pixel := range area {
			b.AddNode("", network.Supply([]float64{mass(pixel), 0, -mass(area - 1 - pixel)}[layer]))
		}
	}
	for i := range side {
		for j := range side {
			for k := range side {
				b.AddArc(network.Row(i*side+j), network.Row(area+k*side+j), float64((i-k)*(i-k)))
				b.AddArc(network.Row(area+i*side+j), network.Row(2*area+i*side+k), float64((j-k)*(j-k)))
			}
		}
	}
	return b
}

func maximumFlow(rng *rand.Rand, nodes int) *network.Builder {
	b := new(network.Builder)
	for range nodes {
		b.AddNode("", network.Supply(0))
	}
	for range 6 * nodes {
		b.AddArc(network.Row(rng.IntN(nodes)), network.Row(rng.IntN(nodes)), 0, network.Capacity(float64(1+rng.IntN(99))))
	}
	for k := range network.Row(50) {
		b.AddArc(0, 2+k, 0)
		b.AddArc(100+k, 1, 0)
	}
	b.AddArc(1, 0, -1)
	return b
}

// commodities each run between two kinds of point on a grid of side × side, whose roads they
// share. Some fan out and some gather. At a scarcity of 1, about a tenth of the roads are full.
func commodities(rng *rand.Rand, side, count int, scarcity float64) *network.Builder {
	type road struct {
		from, to int
		cost     float64
		terms    []network.Term
	}
	var roads []road
	for v := range side * side {
		for _, u := range []int{v + 1, v + side} {
			if u < side*side && (u != v+1 || u%side != 0) {
				roads = append(roads, road{from: v, to: u, cost: float64(rng.IntN(20))}, road{from: u, to: v, cost: float64(rng.IntN(20))})
			}
		}
	}
	b := new(network.Builder)
	for range count {
		first := network.Row(0)
		for v := range side * side {
			if node := b.AddNode("", network.Supply(0)); v == 0 {
				first = node
			}
		}
		b.AddNode("", network.Supply(0)) // that no road reaches
		ends, total, sign := rng.Perm(side * side)[:2+rng.IntN(3)], 0.0, float64(1-2*rng.IntN(2))
		for _, end := range ends[1:] {
			amount := float64(1 + rng.IntN(9))
			b.SetRange(first+network.Row(end), network.Supply(sign*amount))
			total += amount
		}
		b.SetRange(first+network.Row(ends[0]), network.Supply(-sign*total))
		if rng.IntN(3) == 0 {
			b.SetRange(first+network.Row(ends[0]), network.Between(-2*total, 2*total))
		}
		for k := range roads {
			r := &roads[k]
			arc := b.AddArc(first+network.Row(r.from), first+network.Row(r.to), r.cost)
			if rng.IntN(2*count) == 0 {
				b.SetCapacity(arc, 0.7*total)
			}
			r.terms = append(r.terms, network.Term{Column: arc, Coefficient: float64(1 + rng.IntN(2))})
		}
	}
	for _, r := range roads {
		if rng.IntN(4) == 0 {
			overtime := b.AddColumn(30, nil, network.Capacity(10))
			r.terms = append(r.terms, network.Term{Column: overtime, Coefficient: -1})
		}
		b.AddSideRow("", network.AtMost((15+5*float64(count)/float64(side))/scarcity), r.terms...)
	}
	return b
}

// rationed is a random network whose every arc draws on a ration that is too small. Unless the
// fine is zero, more can be had for that.
func rationed(rng *rand.Rand, fine float64) *network.Builder {
	const nodes, degree = 3000, 8
	b := randomNetwork(rng, nodes, degree)
	var terms []network.Term
	for j := range network.Column(nodes * degree) {
		terms = append(terms, network.Term{Column: j, Coefficient: 1 + 9*rng.Float64()})
	}
	if fine > 0 {
		terms = append(terms, network.Term{Column: b.AddColumn(fine, nil), Coefficient: -1})
	}
	b.AddSideRow("", network.AtMost(50*nodes), terms...)
	return b
}

// blending has no network: each column serves five demands, in its own proportions.
func blending(rng *rand.Rand, rows int) *network.Builder {
	b := new(network.Builder)
	for range rows {
		b.AddSideRow("", network.AtLeast(1+rng.Float64()))
	}
	for range 4 * rows {
		var entries []network.Entry
		for _, i := range rng.Perm(rows)[:5] {
			entries = append(entries, entry(network.Row(i), 1+rng.Float64()))
		}
		b.AddColumn(1+rng.Float64(), entries)
	}
	return b
}

// shortOfSupply is a random network with a budget, whose demand exceeds its supply. The rest
// can be bought anywhere, at a price far above that of any path.
func shortOfSupply(rng *rand.Rand) *network.Builder {
	const nodes, degree = 6000, 8
	b := withBudget(rng, randomNetwork(rng, nodes, degree), nodes*degree, 2*nodes)
	m, _ := b.Build()
	for v := network.Row(0); v < nodes; v += 20 {
		b.SetRange(v, network.Supply(m.Range(v).Lower-50))
		b.AddColumn(1e6, []network.Entry{entry(v, -1)})
	}
	return b
}
