// Package priced finds a nearly optimal basis for a network with side rows and
// side columns, while doing all its pivots on the plain network.
//
// Side rows are priced into the arcs' costs, and side columns are fixed and moved
// into the supplies. A quasi-Newton search then adjusts those prices and values,
// and each trial re-solves the network from the last tree. The result is only a
// start: the partitioned simplex finishes from it.
package priced

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/netflow"
	"github.com/sideflow/sideflow/internal/shape"
	"github.com/sideflow/sideflow/internal/watch"
)

const (
	maxSteps = 150
	// maxSearched is the most side rows or columns that are searched. Beyond it each
	// has too few arcs for the function to look smooth.
	maxSearched = 2000
)

// search is the saddle function: the least cost of the network at given prices for
// the side rows and given values for the side columns.
type search struct {
	watch   *watch.Watch
	problem *lp.Problem
	network *netflow.Engine
	method  lp.Method
	outcome lp.Outcome

	rows, cols []int32 // the side rows and the side columns
	// sideOf maps a row to its index in rows, or to −1.
	sideOf []int32
	// byRow holds the side rows' entries, and cost the columns' costs at the prices.
	byRow lp.Matrix
	cost  []float64
	// The prices and values that the network now reflects, and what they give.
	price, value, activity []float64
	total                  float64
	// fixed lists the arcs that are fixed at a value other than zero.
	fixed []int32
}

// Start returns a basis to start the simplex method from, or nil if w stops first.
// In it a side row is basic, with a dual if it is expected to be tight, and a side
// column may be between its bounds.
func Start(w *watch.Watch, p *lp.Problem, s *shape.Shape, method lp.Method) *lp.Answer {
	f := newSearch(w, p, s, method)
	if f == nil {
		return nil
	}
	if f.solve() {
		f.findSaddle()
	}
	return f.answer()
}

func newSearch(w *watch.Watch, p *lp.Problem, s *shape.Shape, method lp.Method) *search {
	f := &search{watch: w, problem: p, method: method, sideOf: make([]int32, p.Rows()), cost: p.Cost}
	if f.network = netflow.New(w, p, s); f.network == nil {
		return nil
	}
	for i, side := range s.SideRow {
		if f.sideOf[i] = -1; side {
			f.sideOf[i], f.rows = int32(len(f.rows)), append(f.rows, int32(i))
		}
	}
	for j, side := range s.SideCol {
		if side {
			value := max(p.Lower[j], min(p.Upper[j], 0))
			f.cols, f.value = append(f.cols, int32(j)), append(f.value, value)
			f.network.Withdraw(j, value)
		} else if p.Lower[j] != 0 && p.Lower[j] == p.Upper[j] {
			f.fixed = append(f.fixed, int32(j))
		}
	}
	f.price, f.activity = make([]float64, len(f.rows)), make([]float64, len(f.rows))
	return f
}

// findSaddle raises the function by the prices and lowers it by the values, in turn.
func (f *search) findSaddle() {
	var searches []*descent
	if n := len(f.rows); n > 0 && n <= maxSearched {
		searches = append(searches, f.priceSearch())
	}
	if n := len(f.cols); n > 0 && n <= maxSearched {
		searches = append(searches, f.valueSearch())
	}
	if len(searches) == 1 {
		if searches[0].begin() {
			searches[0].run(maxSteps)
		}
		return
	}
	const stepsInTurn = 5
	for turn, done := 0, false; turn < maxSteps/stepsInTurn && !done; turn++ {
		done = true
		for _, d := range searches {
			if !d.begin() {
				return
			}
			done = d.run(stepsInTurn) && done
		}
	}
}

// solve re-solves the network, and sets total and activity.
func (f *search) solve() bool {
	if f.outcome = f.network.Solve(f.method); f.outcome != lp.Optimal {
		return false
	}
	f.total = 0
	clear(f.activity)
	p := f.problem
	f.flows(func(j int32, x float64) {
		f.total += f.cost[j] * x
		for k := p.Start[j]; len(f.rows) > 0 && k < p.Start[j+1]; k++ {
			if side := f.sideOf[p.Index[k]]; side >= 0 {
				f.activity[side] += p.Value[k] * x
			}
		}
	})
	for side, price := range f.price {
		if price != 0 {
			f.total += price * f.pricedBound(side, price)
		}
	}
	f.watch.Flush()
	return true
}

// flows visits the columns whose values are not zero.
func (f *search) flows(visit func(j int32, x float64)) {
	f.network.Flows(visit)
	for _, j := range f.fixed {
		visit(j, f.problem.Lower[j])
	}
	for side, j := range f.cols {
		if f.value[side] != 0 {
			visit(j, f.value[side])
		}
	}
}

// pricedBound returns the bound of a side row that a price of this sign presses on.
func (f *search) pricedBound(side int, price float64) float64 {
	if price > 0 {
		return f.problem.RowLower[f.rows[side]]
	}
	return f.problem.RowUpper[f.rows[side]]
}

func (f *search) pivots() int { return f.watch.Pivots() }

// typicalUse returns the mean size of a unit's cost, and of a flow, over the flows.
func (f *search) typicalUse() (cost, flow float64) {
	count := 0.0
	f.flows(func(j int32, x float64) {
		cost, flow, count = cost+math.Abs(f.cost[j]*x), flow+math.Abs(x), count+1
	})
	if cost == 0 {
		return 1, max(1, flow/max(count, 1))
	}
	return cost / flow, flow / count
}

func (f *search) answer() *lp.Answer {
	a, p := f.network.Answer(f.outcome), f.problem
	if a == nil {
		return nil
	}
	for side, i := range f.rows {
		a.Y[i] = f.price[side]
	}
	for side, j := range f.cols {
		switch a.X[j] = f.value[side]; a.X[j] {
		case p.Lower[j]:
			a.Cols[j] = lp.AtLower
		case p.Upper[j]:
			a.Cols[j] = lp.AtUpper
		default:
			a.Cols[j] = lp.Between
		}
	}
	return a
}
