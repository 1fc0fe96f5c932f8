package netsimplex

import (
	"math"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// Answer returns the basis and its solution in the problem's terms. Side rows are
// basic, with their prices, and side columns may be between their bounds. It is the
// engine's last act, since the answer takes over its storage.
func (e *Engine) Answer(outcome lp.Outcome) *lp.Answer {
	p := e.Problem
	if !e.started {
		return nil
	}
	if e.refresh(); outcome == lp.Optimal {
		e.releaseArtificials()
	}
	ray := e.ray(outcome)
	e.stars = stars{} // the largest arrays make way for the answer
	a := &lp.Answer{
		Outcome: outcome, Ray: ray, X: mem.Resize(e.Cost, p.Cols()), Cols: mem.Make[lp.Standing](p.Cols()),
		Y: mem.Make[float64](p.Rows()), Rows: mem.Make[lp.Standing](p.Rows()),
	}
	clear(a.X)
	e.describeSides(a)
	for j, lower := range p.Lower {
		if lower != 0 && lower == p.Upper[j] {
			a.X[j] = lower
		}
	}
	for arc, sign := range e.Sign[:e.Priced] {
		if sign < 0 || sign > 0 && (e.Lower != nil || e.Column[arc] < 0) {
			e.describeResting(int32(arc), a)
		}
	}
	for i, v := range e.NodeOf {
		if v == none {
			a.Rows[i] = lp.Basic
		} else {
			a.Y[i] = e.potential[v] * e.ScaleOfRow(int32(i))
		}
	}
	e.refreshFlows()
	for slot, arc := range e.slotArc {
		if j := e.Column[arc]; j >= 0 {
			a.Cols[j], a.X[j] = lp.Basic, e.balance[slot]/e.ScaleOf(arc)
		} else {
			a.Rows[^j], a.Y[^j] = lp.Basic, 0
		}
	}
	return a
}

func (e *Engine) describeSides(a *lp.Answer) {
	for side, i := range e.SideRows {
		a.Y[i] = e.Price[side]
	}
	for side, j := range e.SideCols {
		switch a.X[j] = e.Value[side]; a.X[j] {
		case e.Problem.Lower[j]:
			a.Cols[j] = lp.AtLower
		case e.Problem.Upper[j]:
			a.Cols[j] = lp.AtUpper
		default:
			a.Cols[j] = lp.Between
		}
	}
}

// describeResting records an arc outside the basis, at the problem's own bound.
func (e *Engine) describeResting(arc int32, a *lp.Answer) {
	j, full := e.Column[arc], e.Sign[arc] < 0
	if j < 0 {
		if e.rowAtUpper(arc) != full {
			a.Rows[^j] = lp.AtUpper
		}
		return
	}
	if a.X[j] = e.Problem.Lower[j]; full != (e.ScaleOf(arc) < 0) {
		a.Cols[j], a.X[j] = lp.AtUpper, e.Problem.Upper[j]
	}
	if math.IsInf(a.X[j], 0) {
		a.Cols[j], a.X[j] = lp.AtLower, 0
	}
}

// rowAtUpper reports whether an empty slack arc means its row's upper bound.
func (e *Engine) rowAtUpper(slack int32) bool {
	return (e.Head[slack] == e.Ground) == (e.ScaleOfRow(^e.Column[slack]) > 0)
}

// Load makes the basis as much of start's as the network can hold.
func (e *Engine) Load(start *lp.Answer) {
	var basic []int32
	for arc, j := range e.Column[:len(e.Tail)] {
		arc := int32(arc)
		if j < 0 && e.Slack[e.NodeOf[^j]] != arc {
			continue
		}
		var standing lp.Standing
		var mirrored bool
		if j >= 0 {
			standing, mirrored = start.Cols[j], e.ScaleOf(arc) < 0
		} else {
			standing, mirrored = start.Rows[^j], e.rowAtUpper(arc)
		}
		if standing == lp.Basic {
			basic = append(basic, arc)
			continue
		}
		bound, atUpper := e.LowerOf(arc), (standing == lp.AtUpper) != mirrored
		if atUpper {
			bound = e.Upper[arc]
		}
		if e.retire(arc, atUpper); math.IsInf(bound, 0) {
			e.Rest(arc)
		}
	}
	if e.Active = e.Priced; len(basic) <= int(e.Ground) {
		e.install(basic)
		return
	}
	// Tight side rows held some of them. Those nearest their bounds are missed the least.
	flows := make([]arcform.Flow, len(basic))
	for k, arc := range basic {
		// A slack's value is not in the answer, so it counts as well inside.
		flows[k] = arcform.Flow{Arc: arc, Amount: max(-hugeSpan, e.LowerOf(arc))/2 + min(hugeSpan, e.Upper[arc])/2}
		if j := e.Column[arc]; j >= 0 {
			flows[k].Amount = start.X[j] * e.ScaleOf(arc)
		}
		e.roundOff(flows[k])
	}
	e.installDeepest(flows)
}
