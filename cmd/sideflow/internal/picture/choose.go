package picture

import (
	"cmp"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp/arcs"
)

// Beyond these a picture stops being readable.
const (
	mostSpokes   = 12
	mostSideRows = 8
)

// spoke is a column's entry in a node: positive takes, and negative delivers.
type spoke struct {
	node        int32
	coefficient float64
}

// value returns column j's value, or 0 where there is no flow.
func (d *drawing) value(j int) float64 {
	if d.s.Values == nil {
		return 0
	}
	return d.s.Values[j]
}

// largest returns the indices below n with the largest sizes, at most limit of
// them and in rising order. Among equals the earliest win.
func largest(n, limit int, size func(int) float64) []int {
	var kept []int // largest first
	for i := range n {
		own := size(i)
		if len(kept) == limit && own <= size(kept[limit-1]) {
			continue
		}
		at, _ := slices.BinarySearchFunc(kept, own, func(k int, own float64) int { return cmp.Or(cmp.Compare(own, size(k)), -1) })
		kept = slices.Insert(kept, at, i)
		kept = kept[:min(len(kept), limit)]
	}
	slices.Sort(kept)
	return kept
}

// chooseColumns returns every column if there is room, or else the most important.
func (d *drawing) chooseColumns(limit int) []int {
	columns := largest(d.p.Cols(), limit, d.importance)
	if d.p.Cols() > limit && slices.ContainsFunc(columns, func(j int) bool { return d.importance(j) > 0 }) {
		columns = slices.DeleteFunc(columns, func(j int) bool { return d.importance(j) == 0 })
	}
	return columns
}

// conflict returns the row multipliers that prove the model infeasible, or nil.
func (d *drawing) conflict() []float64 {
	if d.s.Certificate == nil {
		return nil
	}
	return d.s.Certificate.Rows
}

// importance is the size of column j's flow, or in an infeasible model its
// weight in the conflicting rows.
func (d *drawing) importance(j int) float64 {
	multipliers := d.conflict()
	if multipliers == nil {
		return math.Abs(d.value(j))
	}
	var weight float64
	rows, values := d.p.Column(j)
	for k, i := range rows {
		weight += math.Abs(multipliers[i] * values[k])
	}
	return weight
}

// flows counts the columns in use.
func (d *drawing) flows() int {
	n := 0
	for _, x := range d.s.Values {
		if x != 0 {
			n++
		}
	}
	return n
}

// arc returns column j as an arrow, and false if it is not one: if it meets no
// node or many, or takes from both of its ends, or delivers to both.
func (d *drawing) arc(j int) (arcs.Arc, bool) {
	a, ok := arcs.Of(d.p, d.side, j)
	return a, ok && a.Takes >= 0 && a.Delivers >= 0 && (a.Tail != arcs.None || a.Head != arcs.None)
}

// spokes returns column j's largest entries in nodes, and how many more it has.
func (d *drawing) spokes(j int) (shown []spoke, hidden int) {
	var all []spoke
	rows, values := d.p.Column(j)
	for k, i := range rows {
		if !d.side[i] {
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
	for i, side := range d.side {
		if side {
			all = append(all, i)
		}
	}
	price := func(k int) float64 {
		if d.s.Duals == nil {
			return 0
		}
		return math.Abs(d.s.Duals[all[k]])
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
			most = max(most, math.Abs(d.value(j))*measure(a))
			continue
		}
		spokes, _ := d.spokes(j)
		for _, s := range spokes {
			most = max(most, math.Abs(d.value(j)*s.coefficient))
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
