// Package bigm finds how much a column or a node need ever carry: the M that ties
// a flow to the switch of its fixed cost.
//
// Each rule either holds for every plan, or turns any plan into one that is no worse
// by moving flows towards 0. That never opens an arc or a node, so whichever of them
// are open, one of the best plans keeps all the limits at once.
package bigm

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

const (
	// largest is the M from which a float64 no longer tells one unit from the next.
	largest = 1e15
	// smallest keeps an M that shrinks round a leaking cycle from spoiling the scaling.
	smallest = 1e-6
	// rounds is how often the rules take turns, as each builds on the others' limits.
	rounds = 3
)

// signs are the two directions of a column, and the two sides of a row.
var signs = [2]float64{1, -1}

// Limits holds what is known of one of the best plans.
type Limits struct {
	p     *lp.Problem
	byRow lp.Matrix
	// lower and upper only ever move towards 0, and neither passes it or the other.
	lower, upper       []float64
	rowLower, rowUpper []float64 // with the links free
	side, isSwitch     []bool
	sent               []float64 // by node: the most that it sends out
	totals             [][2]total
}

// Term is a multiple of a column.
type Term struct {
	Column int32
	Weight float64
}

// Find works out the limits for p, whatever its links hold so far.
func Find(p *lp.Problem) *Limits {
	l := &Limits{
		p: p, byRow: p.Transpose(p.Rows()),
		lower: slices.Clone(p.Lower), upper: slices.Clone(p.Upper),
		rowLower: slices.Clone(p.RowLower), rowUpper: slices.Clone(p.RowUpper),
		side: make([]bool, p.Rows()), isSwitch: make([]bool, p.Cols()),
		sent: slices.Repeat([]float64{math.Inf(1)}, p.Rows()), totals: make([][2]total, p.Rows()),
	}
	copy(l.side, p.SideRow)
	for _, link := range p.Links {
		l.side[link.Row] = true
		l.rowLower[link.Row] = math.Inf(-1)
		l.rowUpper[link.Row] = math.Inf(1)
		l.isSwitch[link.Switch] = true
	}
	l.propagate()
	for range rounds {
		before := slices.Concat(l.lower, l.upper)
		l.dropSurplus()
		l.followFlows(everyPlan)
		l.followFlows(leanPlan)
		if p.Whole != nil {
			l.followFlows(leanWholePlan)
		}
		l.propagate()
		if slices.Equal(before[:p.Cols()], l.lower) && slices.Equal(before[p.Cols():], l.upper) {
			break
		}
	}
	return l
}

// OfColumn returns the M for a multiple of a column, or +Inf if there is none.
func (l *Limits) OfColumn(t Term) float64 { return usable(l.most(t.Column, t.Weight)) }

// OfNode returns the M for a sum of a node's own entries, none of which can be
// negative, or +Inf if there is none.
func (l *Limits) OfNode(node int32, terms []Term) float64 {
	sum := 0.0
	for _, t := range terms {
		sum = addUp(sum, l.most(t.Column, t.Weight))
	}
	return usable(min(sum, l.sent[node], l.mostByOneRow(terms)))
}

func usable(m float64) float64 {
	switch {
	case m <= 0:
		return 0
	case m < largest:
		return max(m, smallest)
	}
	return math.Inf(1)
}

// most returns the largest value of weight times column j.
func (l *Limits) most(j int32, weight float64) float64 {
	if weight > 0 {
		return mulUp(weight, l.upper[j])
	}
	return mulUp(weight, l.lower[j])
}

// span returns how near to 0 and how far from it column j goes in one direction.
func (l *Limits) span(j int32, direction float64) (near, far float64) {
	near = max(0, -l.most(j, -direction))
	return near, max(near, l.most(j, direction))
}

// shrink limits how far column j goes in one direction, and reports whether that is
// a large enough step to be worth passing on.
func (l *Limits) shrink(j int32, direction, limit float64) bool {
	const wholeTolerance, step = 1e-6, 0.999
	near, far := l.span(j, direction)
	if l.p.IsWhole(int(j)) {
		limit = math.Floor(limit + wholeTolerance)
	}
	limit = max(limit, near)
	if limit >= far {
		return false
	}
	if direction > 0 {
		l.upper[j] = limit
	} else {
		l.lower[j] = -limit
	}
	return limit < step*far
}

// rowLimit returns the most that sign times row i may be.
func (l *Limits) rowLimit(i int32, sign float64) float64 {
	if sign > 0 {
		return l.rowUpper[i]
	}
	return -l.rowLower[i]
}

// lessIsNoDearer reports whether column j may come back from a direction at no cost.
func (l *Limits) lessIsNoDearer(j int32, direction float64) bool {
	cost := direction * l.p.Cost[j]
	if l.p.Maximize {
		cost = -cost
	}
	return cost >= 0 && !l.isSwitch[j]
}

// Unlimited is the error for fixed costs that have no M. It lists all their owners.
type Unlimited struct {
	Arcs, Nodes []int
	Message     string
}

// Error returns the message.
func (u *Unlimited) Error() string { return u.Message }
