package netflow

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
)

// SetCosts replaces the arcs' costs by the given ones, which are by column.
func (e *Engine) SetCosts(cost []float64) {
	for arc, j := range e.column[:e.priced] {
		if j >= 0 {
			e.cost[arc] = cost[j]
		}
	}
	if e.scale != nil {
		for arc, scale := range e.scale[:e.priced] {
			e.cost[arc] /= scale
		}
	}
	e.staleCosts, e.stars.current = true, false
}

// Withdraw accounts for a change in the value of side column j.
func (e *Engine) Withdraw(j int, change float64) {
	index, value := e.problem.Column(j)
	for k, i := range index {
		if v := e.nodeOf[i]; v != none {
			e.supply[v] -= change * value[k] * e.scaleOfRow(i)
		}
	}
	e.staleFlows = true
}

// Flows calls visit with the column and the value of every arc that is not fixed
// and whose value is not zero.
func (e *Engine) Flows(visit func(j int32, x float64)) {
	report := func(arc int32, flow float64) {
		if j := e.column[arc]; j >= 0 && flow != 0 {
			visit(j, flow/e.scaleOf(arc))
		}
	}
	e.refreshFlows()
	for slot, arc := range e.slotArc {
		report(arc, e.balance[slot])
	}
	for arc, sign := range e.sign[:e.priced] {
		if sign < 0 || sign > 0 && e.lower != nil {
			report(int32(arc), e.restingFlow(int32(arc)))
		}
	}
}

// Dual returns the dual of row i, which is zero for a side row.
func (e *Engine) Dual(i int32) float64 {
	if e.nodeOf[i] == none {
		return 0
	}
	return e.potential[e.nodeOf[i]] * e.scaleOfRow(i)
}

// Answer returns the basis and its solution in the problem's terms. Side rows are
// basic and side columns zero.
func (e *Engine) Answer(outcome lp.Outcome) *lp.Answer {
	p := e.problem
	a := lp.NewAnswer(p)
	a.Outcome = outcome
	if !e.started {
		return nil
	}
	e.refresh()
	for j, lower := range p.Lower {
		if lower != 0 && lower == p.Upper[j] {
			a.X[j] = lower
		}
	}
	for arc, sign := range e.sign[:e.priced] {
		if sign < 0 || sign > 0 && (e.lower != nil || e.column[arc] < 0) {
			e.describeResting(int32(arc), a)
		}
	}
	for i, v := range e.nodeOf {
		if a.Y[i] = e.Dual(int32(i)); v == none {
			a.Rows[i] = lp.Basic
		}
	}
	e.refreshFlows()
	for slot, arc := range e.slotArc {
		if j := e.column[arc]; j >= 0 {
			a.Cols[j], a.X[j] = lp.Basic, e.balance[slot]/e.scaleOf(arc)
		} else {
			a.Rows[^j], a.Y[^j] = lp.Basic, 0
		}
	}
	return a
}

// describeResting records an arc outside the basis, at the problem's own bound.
func (e *Engine) describeResting(arc int32, a *lp.Answer) {
	j, full := e.column[arc], e.sign[arc] < 0
	if j < 0 {
		if e.rowAtUpper(arc) != full {
			a.Rows[^j] = lp.AtUpper
		}
		return
	}
	if a.X[j] = e.problem.Lower[j]; full != (e.scaleOf(arc) < 0) {
		a.Cols[j], a.X[j] = lp.AtUpper, e.problem.Upper[j]
	}
	if math.IsInf(a.X[j], 0) {
		a.Cols[j], a.X[j] = lp.AtLower, 0
	}
}

// rowAtUpper reports whether an empty slack arc means its row's upper bound.
func (g *graph) rowAtUpper(slack int32) bool {
	return (g.head[slack] == g.ground) == (g.scaleOfRow(^g.column[slack]) > 0)
}

// Load makes the basis as much of start's as the network can hold.
func (e *Engine) Load(start *lp.Answer) {
	var basic []int32
	for arc, j := range e.column[:len(e.tail)] {
		arc := int32(arc)
		var standing lp.Standing
		var mirrored bool
		if j >= 0 {
			standing, mirrored = start.Cols[j], e.scaleOf(arc) < 0
		} else {
			standing, mirrored = start.Rows[^j], e.rowAtUpper(arc)
		}
		if standing == lp.Basic {
			basic = append(basic, arc)
			continue
		}
		bound, atUpper := e.lowerOf(arc), (standing == lp.AtUpper) != mirrored
		if atUpper {
			bound = e.upper[arc]
		}
		if e.retire(arc, atUpper); math.IsInf(bound, 0) {
			e.rest(arc)
		}
	}
	e.active = e.priced
	e.install(basic)
}

// Work returns the number of nodes and arcs that pivots have visited.
func (e *Engine) Work() int { return e.work }
