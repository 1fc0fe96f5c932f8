package picture

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/plan"
	"github.com/sideflow/sideflow/internal/lp/arcs"
)

// Beyond these a picture stops being readable.
const (
	mostSpokes   = 12
	mostSideRows = 8
	mostInLayers = 30 // nodes
)

// spoke is a column's entry in a node: positive takes, and negative delivers.
type spoke struct {
	node        int32
	coefficient float64
}

// largest returns, in rising order, the indices below n with the largest sizes.
func largest(n, limit int, size func(int) float64) []int {
	kept, _ := plan.Largest(n, limit, func(i int) float64 { return size(i) + math.SmallestNonzeroFloat64 })
	slices.Sort(kept)
	return kept
}

// countNodes counts the nodes that the columns meet.
func (d *drawing) countNodes(columns []int) int {
	met := map[int32]bool{}
	for _, j := range columns {
		spokes, _ := d.spokes(j)
		for _, s := range spokes {
			met[s.node] = true
		}
	}
	return len(met)
}

// arc returns column j as an arrow, and false if it is not one: if it meets no
// node or many, or takes from both of its ends, or delivers to both.
func (d *drawing) arc(j int) (arcs.Arc, bool) {
	a, ok := arcs.Of(d.p.Problem, d.p.Side, j)
	return a, ok && a.Takes >= 0 && a.Delivers >= 0 && (a.Tail != arcs.None || a.Head != arcs.None)
}

// spokes returns column j's largest entries in nodes, and how many more it has.
func (d *drawing) spokes(j int) (shown []spoke, hidden int) {
	var all []spoke
	rows, values := d.p.Column(j)
	for k, i := range rows {
		if !d.p.Side[i] {
			all = append(all, spoke{i, values[k]})
		}
	}
	for _, k := range largest(len(all), mostSpokes, func(k int) float64 { return math.Abs(all[k].coefficient) }) {
		shown = append(shown, all[k])
	}
	return shown, len(all) - len(shown)
}

// sideRows returns the side rows with the largest prices, and how many more there are.
func (d *drawing) sideRows() (shown []int, hidden int) {
	var all []int
	for i, side := range d.p.Side {
		if side && !d.p.IsLink(i) {
			all = append(all, i)
		}
	}
	price := func(k int) float64 {
		if !d.p.HasPrice(all[k]) {
			return 0
		}
		return math.Abs(d.p.Prices[all[k]])
	}
	for _, k := range largest(len(all), mostSideRows, price) {
		shown = append(shown, all[k])
	}
	return shown, len(all) - len(shown)
}

// widest returns the largest amount that any of the columns' arrows carries.
func (d *drawing) widest(columns []int) float64 {
	var most float64
	for _, j := range columns {
		if a, ok := d.arc(j); ok {
			most = max(most, math.Abs(d.p.Amount(j))*measure(a))
			continue
		}
		spokes, _ := d.spokes(j)
		for _, s := range spokes {
			most = max(most, math.Abs(d.p.Amount(j)*s.coefficient))
		}
	}
	return most
}

// measure is what a unit of the column puts on its arrow: the amount that leaves
// the tail, or without a tail the amount that arrives.
func measure(a arcs.Arc) float64 {
	if a.Tail == arcs.None {
		return a.Delivers
	}
	return a.Takes
}
