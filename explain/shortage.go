package explain

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/accurate"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/miss"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

const (
	// missTolerance is how far, relatively, the cheapest flow may exceed the least miss.
	missTolerance = 1e-9
	// penaltyFactor is a miss's price in typical costs. A far higher one slows the solve.
	penaltyFactor = 512
)

// Partial is a flow that keeps the columns' bounds, but may miss the rows' ranges.
type Partial struct {
	// Values holds each column's flow, and Activities each row's total.
	Values, Activities []float64
	// Objective is the objective's value at Values.
	Objective float64
	// Misses lists the rows outside their ranges, in order.
	Misses []Miss
	// Unbounded reports that no flow with the least miss is the cheapest. Values
	// is then any one of them.
	Unbounded bool
	// Stopped reports that the context ended during the search for a whole flow. Values
	// is then the best so far.
	Stopped bool
	// Iterations counts the pivots of all solves.
	Iterations int
}

// Miss is how far a row's total is from its range. If the range is crossed, it is
// the sum of the distances to the limits that the total breaks.
type Miss struct {
	Row    network.Row
	Amount float64
}

// Shortage finds the cheapest flow, or the most profitable, among those that miss
// the rows of m by the least total. A feasible model has no misses. Columns keep
// their bounds, so if those cross, the error is [solver.ErrInfeasible]. Whole columns
// stay whole, and the miss and the cost are then each within opts.Gap of the least.
//
// It solves a few times, with opts but for its Start and Ranges.
func Shortage(ctx context.Context, m *network.Model, opts solver.Options) (*Partial, error) {
	if m == nil {
		return nil, errNoModel
	}
	p := (*lp.Sealed)(m).Open()
	for j := range p.Cols() {
		if p.Lower[j] > p.Upper[j] {
			return nil, fmt.Errorf("%w: no flow is within the bounds of %s, which cross", solver.ErrInfeasible, p.ColName(j))
		}
	}
	if j, found := (model{Problem: p}).withoutWholeValue(); found {
		return nil, fmt.Errorf("%w: no whole number is within the bounds of %s", solver.ErrInfeasible, p.ColName(j))
	}
	if max(len(p.Index), p.Cols()+p.Rows())+4*p.Rows() > lp.MaxSize {
		return nil, errors.New("explain: the model is too large to add a column for each miss")
	}
	opts.Start = nil
	opts.Ranges = false
	iterations := 0
	solve := func(q *lp.Problem) (*network.Solution, error) {
		s, err := solver.Solve(ctx, (*network.Model)(lp.Seal(q)), opts)
		if s != nil {
			iterations += s.Iterations
			opts.Start = s.Basis
		}
		return s, err
	}
	e := newElastic(p)
	find := e.findFlow
	if p.Whole != nil || p.Links != nil {
		find = e.findWholeFlow
	}
	values, err := find(solve)
	if values == nil {
		return nil, err
	}
	partial := measure(p, slices.Clone(values[:p.Cols()]))
	partial.Unbounded = errors.Is(err, solver.ErrUnbounded)
	partial.Stopped = errors.Is(err, solver.ErrStopped)
	partial.Iterations = iterations
	return partial, nil
}

type solveFunc func(*lp.Problem) (*network.Solution, error)

// findFlow returns the partial flow, or nil. An error beside a flow says why that is not
// the cheapest.
func (e elastic) findFlow(solve solveFunc) ([]float64, error) {
	// Without costs nearly every pivot would tie. This solve proves nothing, but its
	// basis is most often optimal for both that follow.
	_, _ = solve(e.penalised())
	least, err := solve(e.Problem)
	if err != nil {
		return nil, err
	}
	cheapest, err := solve(e.heldByPrices(least))
	if !errors.Is(err, solver.ErrStopped) && !e.missesNoMore(cheapest, least.Objective) {
		// Gains can make a price that matters too small to tell from rounding.
		cheapest, err = solve(e.heldByRow(least.Objective * (1 + cancellation)))
	}
	if err != nil && !errors.Is(err, solver.ErrUnbounded) {
		return nil, err
	}
	return cheapest.Values, err
}

// findWholeFlow is findFlow with whole columns or fixed costs, for which prices cannot hold
// the miss.
func (e elastic) findWholeFlow(solve solveFunc) ([]float64, error) {
	idle := idleLinks(e.Problem)
	least, err := solve(relinked(e.Problem, nil).WithoutLinks(idle))
	if least == nil || least.Values == nil {
		return nil, err
	}
	for _, link := range idle {
		if least.Activities[link.Row] > 0 {
			least.Values[link.Switch] = 1 // so that the flow is a plan as it stands
		}
	}
	if err != nil {
		return least.Values, err
	}
	cheapest, err := solve(relinked(e.heldByRow(least.Objective), least.Values))
	if errors.Is(err, solver.ErrInfeasible) || errors.Is(err, solver.ErrInaccurate) {
		// The least miss was rounded down. Leeway comes second, as it shows in the flows.
		cheapest, err = solve(relinked(e.heldByRow(least.Objective+missTolerance*max(1, least.Objective)), least.Values))
	}
	switch {
	case cheapest != nil && cheapest.Values != nil:
		return cheapest.Values, err
	case errors.Is(err, solver.ErrStopped):
		return least.Values, err
	}
	return nil, err
}

func measure(p *lp.Problem, x []float64) *Partial {
	activities, amounts := miss.Measure(p, x)
	partial := &Partial{Values: x, Activities: activities}
	for _, i := range support(amounts) {
		partial.Misses = append(partial.Misses, Miss{network.Row(i), amounts[i]})
	}
	var objective accurate.Sum
	objective.Add(p.Offset)
	for j, cost := range p.Cost {
		objective.AddProduct(cost, x[j])
	}
	partial.Objective = objective.Value()
	return partial
}

// elastic is the problem of missing by the least: the given columns at no cost,
// and after them a loop that costs 1 for each limit of each row but the links.
type elastic struct {
	*lp.Problem
	given *lp.Problem
}

func newElastic(p *lp.Problem) elastic {
	q := &lp.Problem{
		Matrix: lp.Matrix{Start: slices.Clone(p.Start), Index: slices.Clone(p.Index), Value: slices.Clone(p.Value)},
		Cost:   make([]float64, p.Cols()), Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper),
		SideRow: p.SideRow, Loops: p.Loops, RowNames: p.RowNames, ColNames: p.ColNames,
		ArcCharges: p.ArcCharges, NodeCharges: p.NodeCharges, Links: p.Links,
	}
	isLink := markLinks(p)
	for i := range p.Rows() {
		// Anywhere between crossed limits, the two misses have the same sum.
		lower := min(p.RowLower[i], p.RowUpper[i])
		upper := max(p.RowLower[i], p.RowUpper[i])
		q.RowLower = append(q.RowLower, lower)
		q.RowUpper = append(q.RowUpper, upper)
		for side, limit := range [...]float64{lower, upper} {
			if lp.Finite(limit) && !isLink[i] {
				q.Index = append(q.Index, int32(i))
				q.Value = append(q.Value, float64(1-2*side))
				q.Start = append(q.Start, int32(len(q.Index)))
				q.Cost = append(q.Cost, 1)
				q.Lower = append(q.Lower, 0)
				q.Upper = append(q.Upper, math.Inf(1))
			}
		}
	}
	if p.Whole != nil {
		q.Whole = make([]bool, q.Cols())
		copy(q.Whole, p.Whole)
	}
	return elastic{q, p}
}

// withGivenCosts returns a copy with the model's own objective, whose bounds may be changed.
func (e elastic) withGivenCosts() *lp.Problem {
	q := *e.Problem
	q.Maximize = e.given.Maximize
	q.Cost = make([]float64, e.Cols())
	copy(q.Cost, e.given.Cost)
	q.Lower, q.Upper = slices.Clone(q.Lower), slices.Clone(q.Upper)
	q.RowLower, q.RowUpper = slices.Clone(q.RowLower), slices.Clone(q.RowUpper)
	return &q
}

// penalised adds to the model's own objective the misses of the rows that are not
// junctions, at a price above that of most paths.
func (e elastic) penalised() *lp.Problem {
	q := e.withGivenCosts()
	exponents := 0
	count := 0
	for _, cost := range e.given.Cost {
		if cost != 0 {
			exponents += math.Ilogb(cost)
			count++
		}
	}
	price := math.Ldexp(penaltyFactor, min(exponents/max(count, 1), 1000))
	if q.Maximize {
		price = -price
	}
	for j := e.given.Cols(); j < q.Cols(); j++ {
		row := q.Index[q.Start[j]]
		q.Cost[j] = price
		if q.RowLower[row] == 0 && q.RowUpper[row] == 0 {
			q.Upper[j] = 0
		}
	}
	return q
}

// heldByPrices keeps the miss at its least without a new row, so that a network
// stays one: a flow is optimal exactly if whatever has a price stays at its bound.
func (e elastic) heldByPrices(least *network.Solution) *lp.Problem {
	q := e.withGivenCosts()
	y := slices.Clone(least.Duals)
	for i, dual := range y {
		limit := q.RowLower[i]
		if dual < 0 {
			limit = q.RowUpper[i]
		}
		if math.Abs(dual) <= cancellation {
			y[i] = 0
		} else if math.Abs(least.Activities[i]-limit) <= missTolerance*max(1, math.Abs(least.Activities[i])) {
			q.RowLower[i], q.RowUpper[i] = limit, limit
		}
	}
	for j, x := range least.Values {
		atBound := x == q.Lower[j] || x == q.Upper[j]
		if atBound && math.Abs(e.Cost[j]-weightOf(q, y, j)) > missTolerance*e.Cost[j] {
			q.Lower[j], q.Upper[j] = x, x
		}
	}
	return q
}

// heldByRow limits the miss by a side row over all the loops.
func (e elastic) heldByRow(most float64) *lp.Problem {
	q := e.withGivenCosts()
	q.Matrix = lp.Matrix{Start: []int32{0}}
	for j := range e.Cols() {
		rows, coefficients := e.Column(j)
		q.Index = append(q.Index, rows...)
		q.Value = append(q.Value, coefficients...)
		if j >= e.given.Cols() {
			q.Index = append(q.Index, int32(e.Rows()))
			q.Value = append(q.Value, 1)
		}
		q.Start = append(q.Start, int32(len(q.Index)))
	}
	q.RowLower = append(q.RowLower, math.Inf(-1))
	q.RowUpper = append(q.RowUpper, most)
	if q.SideRow != nil {
		q.SideRow = append(slices.Clone(q.SideRow), true)
	}
	return q
}

// missesNoMore reports whether s has a flow, and any ray, within the least miss.
func (e elastic) missesNoMore(s *network.Solution, least float64) bool {
	if s == nil || s.Values == nil {
		return false
	}
	total := func(x []float64) float64 {
		var sum accurate.Sum
		for _, amount := range x[e.given.Cols():] {
			sum.Add(amount)
		}
		return sum.Value()
	}
	if s.Status == network.Unbounded && total(s.Certificate.Columns) > 0 {
		return false
	}
	return total(s.Values) <= least+missTolerance*max(1, least)
}
