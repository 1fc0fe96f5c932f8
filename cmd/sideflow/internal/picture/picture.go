// Package picture draws a model and its solution in Graphviz's DOT language.
package picture

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/plan"
	"github.com/sideflow/sideflow/internal/lp/arcs"
	"github.com/sideflow/sideflow/network"
)

// The colours stay apart for the colour-blind, and none carries meaning alone.
const (
	flowColour  = "#3b7dbf"
	fullColour  = "#d1492e"
	idleColour  = "#b4bac2"
	gainColour  = "#1a7f5a"
	priceColour = "#7a4ba0"
	quietColour = "#667080"

	supplyFill   = "#dcecfa"
	demandFill   = "#fdeecd"
	junctionFill = "#f3f4f6"

	thinnest, thickest = 1.0, 8.0 // in points
)

// drawing is a picture being written. Its DOT IDs are made of numbers, so that
// names appear only inside labels.
type drawing struct {
	out     bytes.Buffer
	p       *plan.Plan
	omitted map[int]plan.Passage // what the columns that are left out carry
	touched map[int32]bool       // the nodes that an arrow meets
	// spread lays the nodes out in all directions, as many in layers make a strip.
	spread bool
	arrows int     // so far
	most   float64 // the flow of the thickest arrow
}

// DOT draws s, which must be a solution of m, with or without a flow. Of a model
// with more than limit columns, it keeps the largest flows. The second result
// then says what was cut, as the caption does. The limit must be positive.
func DOT(m *network.Model, s *network.Solution, limit int) (dot []byte, cut string) {
	p := plan.New(m, s)
	columns := p.Excerpt(limit)
	d := &drawing{p: p, omitted: p.Omitted(columns), touched: map[int32]bool{}}
	d.most = d.widest(columns)
	d.spread = d.countNodes(columns) > mostInLayers

	d.line(`digraph flow {`)
	d.line(`graph [rankdir=LR, fontname="Helvetica,Arial,sans-serif", fontsize=11, nodesep=0.4, ranksep=0.6, pad=0.2]`)
	d.line(`node [shape=box, style="rounded,filled", color=%q, fontname="Helvetica,Arial,sans-serif", fontsize=11, margin="0.14,0.07"]`, quietColour)
	d.line(`edge [fontname="Helvetica,Arial,sans-serif", fontsize=10]`)
	if d.spread {
		d.line(`graph [layout=neato, overlap=false, sep="+9", outputorder=edgesfirst]`)
		d.line(`edge [len=1.1]`)
	}
	for _, j := range columns {
		if a, ok := d.arc(j); ok {
			d.drawArc(j, a)
		} else {
			d.drawHub(j)
		}
	}
	if p.OwnColumns() <= limit && p.Rows() <= 2*limit {
		for i, side := range d.p.Side {
			if !side {
				d.touched[int32(i)] = true
			}
		}
	}
	for _, i := range slices.Sorted(maps.Keys(d.touched)) {
		d.drawNode(int(i))
	}
	cut = d.describeCut(len(columns))
	d.drawCaption(cut)
	d.line("}")
	return d.out.Bytes(), cut
}

func (d *drawing) line(format string, args ...any) { fmt.Fprintf(&d.out, format+"\n", args...) }

// end returns the ID of an end of column j. A missing one becomes a dot.
func (d *drawing) end(j int, node int32) string {
	if node == arcs.None {
		d.line(`outside%d [shape=point, width=0.08, fillcolor=%q]`, j, quietColour)
		return fmt.Sprint("outside", j)
	}
	d.touched[node] = true
	return fmt.Sprint("n", node)
}

func (d *drawing) drawArc(j int, a arcs.Arc) {
	gain := ""
	if a.Tail != arcs.None && a.Head != arcs.None && a.Takes != a.Delivers {
		gain = tint(gainColour, "× "+number(a.Delivers/a.Takes))
	}
	name := ""
	if given := d.p.ColNames.Given(j); len(given) > 0 {
		name = tint(quietColour, text(string(given)))
	}
	caption := label(name, d.amount(j, measure(a)), join(" &nbsp;", d.unitCost(j, measure(a)), gain), d.opening(d.p.ArcOpening(j)))
	d.drawArrow(j, d.end(j, a.Tail), d.end(j, a.Head), d.p.Amount(j)*measure(a), caption)
}

// drawHub draws a column that is no arrow as a shape, with an arrow for each node.
func (d *drawing) drawHub(j int) {
	spokes, hidden := d.spokes(j)
	more := ""
	if hidden > 0 {
		more = tint(quietColour, fmt.Sprintf("and %d more nodes", hidden))
	}
	hub := fmt.Sprint("column", j)
	d.line(`%s [shape=hexagon, style=filled, fillcolor=white, margin=0, color=%q, label=%s]`,
		hub, d.colour(j), label(text(d.p.ColName(j)), d.amount(j, 1), d.unitCost(j, 1), d.opening(d.p.ArcOpening(j)), more))
	for _, s := range spokes {
		from := d.end(j, s.node)
		to := hub
		if s.coefficient < 0 {
			from, to = to, from
		}
		size := math.Abs(s.coefficient)
		caption := ""
		if d.p.Amount(j) != 0 {
			caption = number(d.p.Amount(j) * size)
		} else if size != 1 {
			caption = tint(gainColour, "× "+number(size))
		}
		d.drawArrow(j, from, to, d.p.Amount(j)*size, label(caption))
	}
}

func (d *drawing) drawArrow(j int, from, to string, flow float64, caption string) {
	width := thinnest
	style := "solid"
	if share := math.Abs(flow) / d.most; share > 0 { // false for the NaN of no flow at all
		width += (thickest - thinnest) * share
	} else if d.p.Values != nil {
		style = "dashed"
	}
	// Graphviz grows an arrowhead with its line, faster than looks right.
	look := fmt.Sprintf("penwidth=%.2f, arrowsize=%.2f, style=%s, color=%q", width, 0.8-0.055*width, style, d.colour(j))
	if !d.spread || caption == label() || from == to {
		d.line(`%s -> %s [%s, label=%s]`, from, to, look, caption)
		return
	}
	// This layout keeps no room for an arrow's label, unless that is a node.
	d.arrows++
	d.line(`label%d [shape=plain, style=filled, fillcolor=white, color=white, margin=0, fontsize=10, label=%s]`, d.arrows, caption)
	d.line(`%s -> label%d [%s, arrowhead=none]`, from, d.arrows, look)
	d.line(`label%d -> %s [%s]`, d.arrows, to, look)
}

func (d *drawing) isFull(j int) bool {
	x := d.p.Amount(j)
	return x > 0 && d.p.Upper[j]-x <= 1e-9*x
}

func (d *drawing) colour(j int) string {
	switch {
	case d.isFull(j):
		return fullColour
	case d.p.Amount(j) == 0:
		return idleColour
	}
	return flowColour
}

// unitCost describes the cost of a unit on column j's arrow, which carries scale
// for each of the column's own.
func (d *drawing) unitCost(j int, scale float64) string {
	if d.p.Cost[j] == 0 || scale == 0 {
		return ""
	}
	return tint(quietColour, "@ "+number(d.p.Cost[j]/scale))
}

// amount describes column j's flow and limits, all multiplied by scale.
func (d *drawing) amount(j int, scale float64) string {
	if d.p.Lower[j] > 0 {
		return join(", ", d.load(j, scale), "≥ "+number(d.p.Lower[j]*scale))
	}
	return d.load(j, scale)
}

func (d *drawing) load(j int, scale float64) string {
	flow := number(d.p.Amount(j) * scale)
	capacity := number(d.p.Upper[j] * scale)
	unlimited := math.IsInf(d.p.Upper[j], 1)
	switch {
	case d.p.Values == nil && unlimited:
		return ""
	case d.p.Values == nil:
		return "≤ " + capacity
	case d.isFull(j):
		return tint(fullColour, "<b>"+flow+" full</b>")
	case unlimited:
		return flow
	}
	return flow + " of " + capacity
}

func (d *drawing) drawNode(i int) {
	r := d.p.Row(i)
	kind := r.Kind
	if kind == plan.Open && r.Total != 0 {
		kind = plan.Supply
		if r.Total < 0 {
			kind = plan.Demand
			r.Total = -r.Total
		}
		r.Lower, r.Upper = r.Total, r.Total
	}
	fill := junctionFill
	balance := ""
	switch kind {
	case plan.Supply:
		fill = supplyFill
		balance = "supply " + d.balance(r)
	case plan.Demand:
		fill = demandFill
		balance = "demand " + d.balance(r)
	}
	caption := label("<b>"+text(r.Name)+"</b>", balance, d.opening(d.p.NodeOpening(i)), d.price(i), d.describeOmitted(i))
	d.line(`n%d [fillcolor=%q, label=%s]`, i, fill, caption)
}

// opening describes a fixed cost, if there is one.
func (d *drawing) opening(o plan.Opening, present bool) string {
	switch {
	case !present:
		return ""
	case d.p.Values == nil:
		return tint(quietColour, "opens for "+number(o.FixedCost))
	case o.Open == 0:
		return tint(quietColour, "closed; opens for "+number(o.FixedCost))
	}
	return "<b>" + o.State() + " for " + number(math.Abs(o.Cost)) + "</b>"
}

// balance describes a supply or a demand, and how much of it is used.
func (d *drawing) balance(r plan.Row) string {
	switch {
	case d.p.Values == nil || r.Lower == r.Upper:
		return limits(r.Lower, r.Upper)
	case !math.IsInf(r.Upper, 1):
		return number(r.Total) + " of " + number(r.Upper)
	case r.Lower > 0 && number(r.Lower) != number(r.Total):
		return number(r.Total) + ", ≥ " + number(r.Lower)
	}
	return number(r.Total)
}

func (d *drawing) describeOmitted(i int) string {
	var in, out string
	if rest := d.omitted[i].In; rest > 0 {
		in = number(rest) + " in"
	}
	if rest := d.omitted[i].Out; rest > 0 {
		out = number(rest) + " out"
	}
	if in+out == "" {
		return ""
	}
	return tint(flowColour, "<i>not drawn: "+join(", ", in, out)+"</i>")
}

func (d *drawing) price(i int) string {
	if !d.p.HasPrice(i) {
		return ""
	}
	return tint(priceColour, "price "+number(d.p.Prices[i]))
}
