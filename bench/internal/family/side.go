package family

import (
	"fmt"
	"math"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// budgets adds side rows to a pure network, each over a share of its arcs.
// Their limits are what a blend of two flows spends: the cheapest one, and one
// that pays for its spending. So they can be met, but not by the cheapest flow.
func budgets(count int, share float64) step {
	return func(d *draft) {
		if count == 0 {
			return
		}
		arcs := len(d.columns)
		terms := make([][]network.Term, count)
		spending := make([]float64, arcs)
		for i := range terms {
			for _, j := range d.distinct(max(3, int(math.Round(share*float64(arcs)))), arcs) {
				weight := d.whole(1, 100)
				terms[i] = append(terms[i], network.Term{Column: network.Column(j), Coefficient: weight})
				spending[j] += weight
			}
		}
		blend, err := d.blendedFlow(spending)
		if err != nil {
			d.err = fmt.Errorf("placing side rows: %w", err)
			return
		}
		for _, row := range terms {
			tenths := 0.0
			for _, t := range row {
				tenths += t.Coefficient * blend[t.Column]
				c := &d.columns[t.Column]
				c.entries = append(c.entries, entry(len(d.rows), t.Coefficient))
			}
			d.addRow(network.AtMost(math.Ceil(tenths / 10)))
		}
		d.sideRows += count
	}
}

// blendedFlow returns seven times the cheapest flow plus three times a thrifty
// one. Counting in tenths keeps every sum an exact integer.
func (d *draft) blendedFlow(spending []float64) ([]float64, error) {
	var allCosts, allSpending float64
	for j, c := range d.columns {
		allCosts += c.cost
		allSpending += spending[j]
	}
	blend := make([]float64, len(d.columns))
	for _, part := range []struct{ tenths, toll float64 }{{7, 0}, {3, max(1, math.Round(5*allCosts/allSpending))}} {
		model, err := d.build(func(j int) float64 { return d.columns[j].cost + part.toll*spending[j] })
		if err != nil {
			return nil, err
		}
		solution, err := solver.Solve(d.ctx, model, solver.Options{Threads: 1})
		if err != nil {
			return nil, err
		}
		for j, flow := range solution.Values {
			blend[j] += part.tenths * math.Round(flow)
		}
	}
	return blend, nil
}

// processes adds side columns that each take from width/2 sources, and give as
// much to width/2 sinks, at a price that competes with the network's paths.
func processes(count, width int) step {
	return func(d *draft) {
		const meanAmount = 10
		perSide := min(width/2, len(d.sources))
		draw := func(terminals []int, sign float64) []network.Entry {
			entries := make([]network.Entry, perSide)
			amounts := d.shares(perSide, meanAmount)
			for k, at := range d.distinct(perSide, len(terminals)) {
				entries[k] = entry(terminals[at], sign*amounts[k])
			}
			return entries
		}
		for range count {
			entries := append(draw(d.sources, 1), draw(d.sinks, -1)...)
			d.addColumn(float64(meanAmount*perSide)*d.whole(1000, 3000), unlimited, entries...)
		}
		d.sideColumns += count
	}
}

// commodities routes several goods over one lattice, where they compete for one link in twenty.
func commodities(fullSide, goods int) step {
	return func(d *draft) {
		side := d.scaledSide(fullSide)
		links := latticeLinks(side)
		lengths := make([]float64, len(links))
		for k := range lengths {
			lengths[k] = d.whole(1, 100)
		}
		bottleneck := map[int]int{}
		for _, k := range d.distinct(len(links)/20, len(links)) {
			bottleneck[k] = d.addRow(network.AtMost(d.whole(100, 600)))
		}
		d.sideRows = len(bottleneck)
		for range goods {
			first := d.addJunctions(side * side)
			d.addTerminals(first, side*side, side, 100)
			for k, l := range links {
				entries := []network.Entry{entry(first+l.tail, 1), entry(first+l.head, -1)}
				if row, shared := bottleneck[k]; shared {
					entries = append(entries, entry(row, 1))
				}
				d.addColumn(lengths[k]+d.whole(0, 20), unlimited, entries...)
			}
		}
	}
}
