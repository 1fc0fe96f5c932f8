package netsimplex

import (
	"math"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// Answer returns the basis and its solution in the problem's terms. Side rows are
// basic, with their prices as the expected ones, and side columns may be between their
// bounds. It is the engine's last act, since the answer takes over its storage.
func (e *Engine) Answer(outcome lp.Outcome) *lp.Answer {
	p := e.Problem
	if !e.started {
		return nil
	}
	e.refresh()
	if outcome == lp.Optimal {
		e.releaseArtificials()
	}
	a := &lp.Answer{Outcome: outcome, Ray: e.ray(outcome)}
	a.X = e.surrenderStorage(p.Cols())
	a.Cols = mem.Make[lp.Standing](p.Cols())
	a.Y = mem.Make[float64](p.Rows())
	a.Rows = mem.Make[lp.Standing](p.Rows())
	e.describeSides(a)
	for j, lower := range p.Lower {
		if lower != 0 && lower == p.Upper[j] {
			a.X[j] = lower
		}
	}
	for arc, sign := range e.Sign[:e.Priced] {
		if sign < 0 || sign > 0 && (e.Lower != nil || e.Column(int32(arc)) < 0) {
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
	flows := e.refreshFlows()
	for slot, arc := range e.slotArc {
		if j := e.Column(arc); j >= 0 {
			a.Cols[j], a.X[j] = lp.Basic, flows[slot]/e.ScaleOf(arc)
		} else {
			a.Rows[^j] = lp.Basic
			a.Y[^j] = 0
		}
	}
	return a
}

// surrenderStorage gives up the largest arrays, so that the answer adds nothing to the
// peak of memory, and returns n zeros where the costs were. No arc can be priced afterwards.
func (e *Engine) surrenderStorage(n int) []float64 {
	e.stars = stars{}
	zeros := mem.Resize(e.Cost, n)
	e.Cost = nil
	clear(zeros)
	return zeros
}

func (e *Engine) describeSides(a *lp.Answer) {
	if len(e.SideRows) > 0 {
		a.Expected = mem.Make[float64](len(a.Y))
	}
	for side, i := range e.SideRows {
		a.Expected[i] = e.Price[side]
	}
	for side, j := range e.SideCols {
		a.X[j] = e.Value[side]
		switch a.X[j] {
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
	j := e.Column(arc)
	full := e.Sign[arc] < 0
	if j < 0 {
		if e.rowAtUpper(arc) != full {
			a.Rows[^j] = lp.AtUpper
		}
		return
	}
	a.X[j] = e.Problem.Lower[j]
	if full != (e.ScaleOf(arc) < 0) {
		a.Cols[j], a.X[j] = lp.AtUpper, e.Problem.Upper[j]
	}
	if math.IsInf(a.X[j], 0) {
		a.Cols[j], a.X[j] = lp.AtLower, 0
	}
}

// rowAtUpper reports whether an empty slack arc means its row's upper bound.
func (e *Engine) rowAtUpper(slack int32) bool {
	return (e.Head[slack] == e.Ground) == (e.ScaleOfRow(^e.Column(slack)) > 0)
}

// Load makes the basis as much of start's as the network can hold.
func (e *Engine) Load(start *lp.Answer) {
	var basic []int32
	for arc := range e.Tail {
		j := e.Column(int32(arc))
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
		bound := e.LowerOf(arc)
		atUpper := (standing == lp.AtUpper) != mirrored
		if atUpper {
			bound = e.Upper[arc]
		}
		e.restAt(arc, atUpper)
		if math.IsInf(bound, 0) {
			e.Rest(arc)
		}
	}
	e.Active = e.Priced
	if len(basic) <= int(e.Ground) {
		e.install(basic)
		return
	}
	// Tight side rows held some of them. Those nearest their bounds are missed the least.
	flows := make([]arcform.Flow, len(basic))
	for k, arc := range basic {
		// A slack's value is not in the answer, so it counts as well inside.
		flows[k] = arcform.Flow{Arc: arc, Amount: max(-hugeSpan, e.LowerOf(arc))/2 + min(hugeSpan, e.Upper[arc])/2}
		if j := e.Column(arc); j >= 0 {
			flows[k].Amount = start.X[j] * e.ScaleOf(arc)
		}
		e.roundOff(flows[k])
	}
	e.installDeepest(flows)
}
