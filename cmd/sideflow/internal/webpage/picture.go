package webpage

import (
	"cmp"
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
}

type arrow struct {
	Path, Class, Label, Detail string
	Width, LabelX, LabelY      float64

	from, to     *box
	startY, endY float64
}

// draw returns nil if there is no arc to draw.
func draw(p *plan.Plan) *picture {
	columns := p.Excerpt(mostDrawn)
	if p.Values == nil && len(p.Conflict.Columns) > 0 && p.Cols() > mostDrawn {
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
	orderLayers(layers)
	pic.place(layers)
	pic.route()
	pic.Caption = "Width shows flow. Red arcs are full."
	if p.Values == nil {
		pic.Caption = "Red marks the conflict. Arcs show their capacities."
	}
	if _, all := p.Flows(0); all > len(columns) || (p.Values == nil && p.Cols() > len(columns)) {
		pic.Caption += fmt.Sprintf(" It shows the %d arcs that matter most, and at each node what the others carry.", len(columns))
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
	if omitted.In > 0 {
		notes = append(notes, "+"+brief(omitted.In)+" in")
	}
	if omitted.Out > 0 {
		notes = append(notes, "+"+brief(omitted.Out)+" out")
	}
	b.Note = strings.Join(notes, ", ")
	if p.Prices != nil {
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

// layer puts each box one layer past those that send to it. An arrow that closes
// a cycle is left out of the count.
func (pic *picture) layer() (layers [][]*box) {
	entered := map[*box]bool{}
	done := map[*box]bool{}
	var visit func(*box)
	visit = func(b *box) {
		if entered[b] {
			return
		}
		entered[b] = true
		for _, a := range b.in {
			visit(a.from)
			if done[a.from] {
				b.layer = max(b.layer, a.from.layer+1)
			}
		}
		done[b] = true
	}
	for _, b := range pic.Boxes {
		visit(b)
	}
	for _, b := range pic.Boxes {
		if len(b.in) == 0 { // it stands just before its first customer
			first := slices.MinFunc(b.out, func(x, y *arrow) int { return x.to.layer - y.to.layer })
			b.layer = max(0, first.to.layer-1)
		}
		for len(layers) <= b.layer {
			layers = append(layers, nil)
		}
		layers[b.layer] = append(layers[b.layer], b)
	}
	return layers
}

// orderLayers moves each box to the mean place of its neighbours, which undoes most crossings.
func orderLayers(layers [][]*box) {
	spread := func(layer []*box) {
		for n, b := range layer {
			b.place = (float64(n) + 0.5) / float64(len(layer))
		}
	}
	for _, layer := range layers {
		spread(layer)
	}
	for range orderingSweeps {
		for _, layer := range layers {
			for _, b := range layer {
				sum := 0.0
				for _, a := range b.in {
					sum += a.from.place
				}
				for _, a := range b.out {
					sum += a.to.place
				}
				b.place = sum / float64(len(b.in)+len(b.out))
			}
			slices.SortStableFunc(layer, func(x, y *box) int { return cmp.Compare(x.place, y.place) })
			spread(layer)
		}
	}
}

func (pic *picture) place(layers [][]*box) {
	tallest := len(slices.MaxFunc(layers, func(x, y []*box) int { return len(x) - len(y) }))
	height := max(tallest*rowStep, min(tallest, 5)*2*rowStep)
	gap := (fullWidth - 2*margin - len(layers)*boxWidth) / max(1, len(layers)-1)
	step := boxWidth + min(max(gap, leastGap), mostGap)
	pic.Width = 2*margin + (len(layers)-1)*step + boxWidth
	pic.Height = height + margin
	for _, b := range pic.Boxes {
		b.X = float64(margin + b.layer*step)
		b.Y = math.Round(b.place*float64(height)) - boxHeight/2 + margin/2
	}
}

// route fans the arrows out along the sides of their boxes, and draws each as a curve.
func (pic *picture) route() {
	port := func(b *box, n, count int) float64 { return b.Y + boxHeight*(float64(n)+1)/float64(count+1) }
	for _, b := range pic.Boxes {
		slices.SortStableFunc(b.out, func(x, y *arrow) int { return cmp.Compare(x.to.Y, y.to.Y) })
		slices.SortStableFunc(b.in, func(x, y *arrow) int { return cmp.Compare(x.from.Y, y.from.Y) })
		for n, a := range b.out {
			a.startY = port(b, n, len(b.out))
		}
		for n, a := range b.in {
			a.endY = port(b, n, len(b.in))
		}
	}
	for _, a := range pic.Arrows {
		const headLength = 9
		startX := a.from.X + boxWidth
		endX := a.to.X - headLength
		pull := max((endX-startX)/2, leastGap/2)
		a.Path = fmt.Sprintf("M%.0f %.1fC%.0f %.1f %.0f %.1f %.0f %.1f", startX, a.startY, startX+pull, a.startY, endX-pull, a.endY, endX, a.endY)
		// The label goes towards the end where fewer arrows meet.
		t := 0.72
		if len(a.from.out) < len(a.to.in) {
			t = 0.28
		}
		a.LabelX = math.Round(bezier(t, startX, startX+pull, endX-pull, endX))
		a.LabelY = math.Round(bezier(t, a.startY, a.startY, a.endY, a.endY))
		a.Width = math.Round(a.Width*10) / 10
	}
}

func bezier(t, start, first, second, end float64) float64 {
	s := 1 - t
	return s*s*s*start + 3*s*s*t*first + 3*s*t*t*second + t*t*t*end
}
