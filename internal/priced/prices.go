package priced

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// prices is the saddle function, negated, as a function of the side rows' prices.
type prices struct {
	*search
	box *descent
}

func (f *search) priceSearch() *descent {
	objective := &prices{search: f}
	d := newDescent(objective, len(f.rows))
	objective.box = d
	// The guess at the curvature: a flow changes by the same share as its cost does.
	p := f.problem
	f.flows(func(j int32, x float64) {
		for k := p.Start[j]; k < p.Start[j+1]; k++ {
			if side := f.sideOf[p.Index[k]]; side >= 0 {
				d.metric[side] += p.Value[k] * p.Value[k] * math.Abs(x)
			}
		}
	})
	cost, flow := f.typicalUse()
	f.listSideRows()
	for side := range d.metric {
		_, value := f.byRow.Column(side)
		if len(value) > 0 {
			d.metric[side] = 0.3 * cost / (d.metric[side] + value[0]*value[0]*flow)
		}
	}
	return d
}

func (f *search) listSideRows() {
	p, a := f.problem, &f.byRow
	next := make([]int32, len(f.rows)+1)
	for _, i := range p.Index {
		next[f.sideOf[i]+1]++
	}
	next[0] = 0
	for side := range f.rows {
		next[side+1] += next[side]
	}
	a.Start = slices.Clone(next)
	a.Index, a.Value = make([]int32, next[len(f.rows)]), make([]float64, next[len(f.rows)])
	for j := range int32(p.Cols()) {
		for k := p.Start[j]; k < p.Start[j+1]; k++ {
			if side := f.sideOf[p.Index[k]]; side >= 0 {
				a.Index[next[side]], a.Value[next[side]] = j, p.Value[k]
				next[side]++
			}
		}
	}
	f.cost = slices.Clone(p.Cost)
}

func (f *prices) evaluate(price, gradient []float64) (float64, bool) {
	if f.outcome != lp.Optimal || !slices.Equal(price, f.price) {
		f.setPrices(price)
		if !f.solve() {
			return 0, false
		}
	}
	for side, activity := range f.activity {
		i := f.rows[side]
		lower, upper := f.problem.RowLower[i], f.problem.RowUpper[i]
		f.box.lower[side], f.box.upper[side] = math.Inf(-1), math.Inf(1)
		switch y := price[side]; {
		case lower == upper:
			gradient[side] = activity - lower
		case math.IsInf(lower, 0) && math.IsInf(upper, 0):
			gradient[side], f.box.lower[side], f.box.upper[side] = 0, 0, 0
		case y > 0 || y == 0 && activity-lower < upper-activity:
			gradient[side], f.box.lower[side] = activity-lower, 0
		default:
			gradient[side], f.box.upper[side] = activity-upper, 0
		}
	}
	return -f.total, true
}

func (f *search) setPrices(price []float64) {
	copy(f.price, price)
	cost := f.cost
	copy(cost, f.problem.Cost)
	for side, y := range price {
		if y == 0 {
			continue
		}
		index, value := f.byRow.Column(side)
		for k, j := range index {
			cost[j] -= y * value[k]
		}
	}
	f.network.SetCosts(cost)
}

func (f *prices) enough(pivots int) bool { return float64(pivots) < 20 }
