package webpage

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/plan"
	"github.com/sideflow/sideflow/internal/lp/arcs"
)

// The picture's measures, in pixels.
const (
	boxWidth, boxHeight = 168, 40
	rowStep             = 52
	margin              = 16
	fullWidth           = 1040 // layers spread over this, if they are few
	leastGap, mostGap   = 96, 420
	thinnest, thickest  = 1.5, 14
	longestName         = 22 // in characters
	orderingSweeps      = 4
)

// picture is the network in layers, from left to right.
type picture struct {
	Width, Height int
	Boxes         []*box
	Arrows        []*arrow
	Caption       string
}

type box struct {
	X, Y                      float64
	Class, Name, Note, Detail string

	layer   int
	place   float64 // within the layer, from 0 to 1
	in, out []*arrow
	// near holds the boxes and waypoints that arrows join this one to.
	near []*box
}

type arrow struct {
	Path, Class, Label, Detail string
	Width, LabelX, LabelY      float64

	from, to     *box
	via          []*box // a waypoint, never drawn, in each layer that it crosses
	startY, endY float64
}

// draw returns nil if there is no arc to draw.
func draw(p *plan.Plan) *picture {
	columns := p.Excerpt(mostDrawn)
	if p.Values == nil && len(p.Conflict.Columns) > 0 && p.OwnColumns() > mostDrawn {
		columns = p.Conflict.Columns[:min(len(p.Conflict.Columns), mostDrawn)]
	}
	columns = slices.DeleteFunc(slices.Clone(columns), func(j int) bool {
		f := p.Flow(j)
		return f.Tail == f.Head || (p.Values != nil && f.Amount == 0)
	})
	if len(columns) == 0 {
		return nil
	}
	pic := &picture{}
	pic.add(p, columns)
	layers := pic.layer()
	pic.addWaypoints(layers)
	orderLayers(layers)
	pic.place(layers)
	pic.route()
	pic.Caption = "Width shows flow. Red arcs are full."
	if p.Values == nil {
		pic.Caption = "Red marks the conflict. Arcs show their capacities."
	}
	if _, all := p.Flows(0); all > len(columns) || (p.Values == nil && p.OwnColumns() > len(columns)) {
		pic.Caption += fmt.Sprintf(" It shows the %d arcs that matter most.", len(columns))
		if p.Values != nil {
			pic.Caption += " What the others carry is marked at each node, as in “+5 out”."
		}
	}
	return pic
}

func (pic *picture) add(p *plan.Plan, columns []int) {
	omitted := p.Omitted(columns)
	boxes := map[int32]*box{}
	end := func(node int32, f plan.Flow) *box {
		if boxes[node] != nil {
			return boxes[node]
		}
		b := &box{Class: "outside", Name: shorten(f.Name), Detail: f.Name}
		if node != arcs.None {
			b = newBox(p, int(node), omitted[int(node)])
			boxes[node] = b
		}
		pic.Boxes = append(pic.Boxes, b)
		return b
	}
	largest := 0.0
	for _, j := range columns {
		largest = max(largest, math.Abs(p.Amount(j)))
	}
	for _, j := range columns {
		f := p.Flow(j)
		a := &arrow{from: end(f.Tail, f), to: end(f.Head, f), Width: thinnest, Detail: f.Label()}
		if f.Amount < 0 {
			a.from, a.to = a.to, a.from
		}
		if p.Values != nil {
			a.Width += (thickest - thinnest) * math.Abs(f.Amount) / largest
			a.Label = brief(math.Abs(f.Amount))
			a.Detail += fmt.Sprintf(": %s at %s each", number(f.Amount), number(f.UnitCost))
		} else if !math.IsInf(f.Capacity, 1) {
			a.Label = "≤ " + brief(f.Capacity)
		}
		if f.Full || (p.Values == nil && slices.Contains(p.Conflict.Columns, j)) {
			a.Class = "tight"
		}
		a.from.out = append(a.from.out, a)
		a.to.in = append(a.to.in, a)
		pic.Arrows = append(pic.Arrows, a)
	}
}

func newBox(p *plan.Plan, i int, omitted plan.Passage) *box {
	r := p.Row(i)
	b := &box{Class: r.Kind, Name: shorten(r.Name), Detail: r.Name}
	if slices.Contains(p.Conflict.Rows, i) {
		b.Class += " tight"
	}
	var notes []string
	switch {
	case r.Kind != plan.Supply && r.Kind != plan.Demand:
	case p.Values != nil:
		notes = append(notes, r.Kind+" "+brief(r.Total))
	default:
		notes = append(notes, r.Kind+" "+r.Wanted())
	}
	if o, found := p.NodeOpening(i); found && p.Values != nil {
		notes = append(notes, o.State())
	}
	if omitted.In > 0 {
		notes = append(notes, "+"+brief(omitted.In)+" in")
	}
	if omitted.Out > 0 {
		notes = append(notes, "+"+brief(omitted.Out)+" out")
	}
	b.Note = strings.Join(notes, ", ")
	if p.HasPrice(i) {
		b.Detail += ": price " + number(r.Price)
	}
	return b
}

func brief(x float64) string { return plan.Number(x, 4) }

func shorten(name string) string {
	if runes := []rune(name); len(runes) > longestName {
		return string(runes[:longestName/2]) + "…" + string(runes[len(runes)-longestName/2+1:])
	}
	return name
}
