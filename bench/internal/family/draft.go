package family

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sideflow/sideflow/network"
)

var unlimited = math.Inf(1)

// draft is a model that, unlike one in a network.Builder, can still be edited.
type draft struct {
	ctx    context.Context
	random *rand.Rand
	scale  float64
	err    error

	rows    []network.Range
	columns []column

	sources, sinks        []int
	sideRows, sideColumns int
}

type column struct {
	cost, upper float64
	// entries of an arc start with its tail and its head.
	entries []network.Entry
}

func entry(row int, coefficient float64) network.Entry {
	return network.Entry{Row: network.Row(row), Coefficient: coefficient}
}

func (d *draft) addRow(limits network.Range) int {
	d.rows = append(d.rows, limits)
	return len(d.rows) - 1
}

// addJunctions adds count nodes with no supply, and returns the first.
func (d *draft) addJunctions(count int) int {
	d.rows = append(d.rows, make([]network.Range, count)...)
	return len(d.rows) - count
}

func (d *draft) addColumn(cost, upper float64, entries ...network.Entry) {
	d.columns = append(d.columns, column{cost, upper, entries})
}

func (d *draft) addArc(tail, head int, cost, upper float64) {
	d.addColumn(cost, upper, entry(tail, 1), entry(head, -1))
}

// build declares no row a side row: finding them is part of the solver's work.
func (d *draft) build(cost func(column int) float64) (*network.Model, error) {
	var b network.Builder
	for _, limits := range d.rows {
		b.AddNode("", limits)
	}
	for j, c := range d.columns {
		b.AddColumn(cost(j), c.entries, network.Capacity(c.upper))
	}
	return b.Build()
}

func (d *draft) shuffle() {
	place := d.random.Perm(len(d.rows))
	for i, limits := range slices.Clone(d.rows) {
		d.rows[place[i]] = limits
	}
	for _, c := range d.columns {
		for k, e := range c.entries {
			c.entries[k].Row = network.Row(place[e.Row])
		}
	}
	d.random.Shuffle(len(d.columns), func(i, j int) { d.columns[i], d.columns[j] = d.columns[j], d.columns[i] })
}

// scaled resizes a count to which the number of arcs is proportional.
func (d *draft) scaled(count, least int) int {
	return max(least, int(math.Round(float64(count)*d.scale)))
}

// scaledSide resizes a count to whose square the number of arcs is proportional.
func (d *draft) scaledSide(side int) int {
	return max(3, int(math.Round(float64(side)*math.Sqrt(d.scale))))
}

// whole draws an integer from low to high inclusive.
func (d *draft) whole(low, high int) float64 { return float64(low + d.random.IntN(high-low+1)) }

func (d *draft) uniform(low, high float64) float64 { return low + (high-low)*d.random.Float64() }

// distinct draws count different integers below n, in random order, by Floyd's method.
func (d *draft) distinct(count, n int) []int {
	drawn := make([]int, 0, count)
	seen := make(map[int]bool, count)
	for top := n - count; top < n; top++ {
		v := d.random.IntN(top + 1)
		if seen[v] {
			v = top
		}
		seen[v] = true
		drawn = append(drawn, v)
	}
	d.random.Shuffle(count, func(i, j int) { drawn[i], drawn[j] = drawn[j], drawn[i] })
	return drawn
}

// shares draws count positive integers with the given mean.
func (d *draft) shares(count, mean int) []float64 {
	total := count * mean
	ends := append(d.distinct(count-1, total-1), total-1)
	slices.Sort(ends)
	amounts := make([]float64, count)
	previous := -1
	for i, end := range ends {
		amounts[i] = float64(end - previous)
		previous = end
	}
	return amounts
}

// addTerminals turns some of the n nodes from first on into sources, and as many into sinks.
func (d *draft) addTerminals(first, n, pairs, meanSupply int) {
	chosen := d.distinct(2*pairs, n)
	supplies := d.shares(pairs, meanSupply)
	demands := d.shares(pairs, meanSupply)
	for i := range pairs {
		source := first + chosen[2*i]
		sink := first + chosen[2*i+1]
		d.rows[source], d.rows[sink] = network.Supply(supplies[i]), network.Demand(demands[i])
		d.sources = append(d.sources, source)
		d.sinks = append(d.sinks, sink)
	}
}
