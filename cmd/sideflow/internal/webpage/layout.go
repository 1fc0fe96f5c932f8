package webpage

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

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

// addWaypoints keeps room for each arrow in the layers that it crosses, so that it
// does not seem to call at the boxes there.
func (pic *picture) addWaypoints(layers [][]*box) {
	for _, a := range pic.Arrows {
		for layer := a.from.layer + 1; layer < a.to.layer; layer++ {
			waypoint := &box{layer: layer}
			layers[layer] = append(layers[layer], waypoint)
			a.via = append(a.via, waypoint)
		}
		stops := a.stops()
		for n, b := range stops[1:] {
			b.near = append(b.near, stops[n])
			stops[n].near = append(stops[n].near, b)
		}
	}
}

func (a *arrow) stops() []*box { return slices.Concat([]*box{a.from}, a.via, []*box{a.to}) }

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
				for _, other := range b.near {
					sum += other.place
				}
				b.place = sum / float64(len(b.near))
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
	for _, b := range slices.Concat(layers...) {
		b.X = float64(margin + b.layer*step)
		b.Y = math.Round(b.place*float64(height)) - boxHeight/2 + margin/2
	}
}

// route fans the arrows out along the sides of their boxes, and draws each as a curve.
func (pic *picture) route() {
	port := func(b *box, n, count int) float64 { return b.Y + boxHeight*(float64(n)+1)/float64(count+1) }
	for _, b := range pic.Boxes {
		slices.SortStableFunc(b.out, func(x, y *arrow) int { return cmp.Compare(x.stops()[1].Y, y.stops()[1].Y) })
		slices.SortStableFunc(b.in, func(x, y *arrow) int { return cmp.Compare(x.stops()[len(x.via)].Y, y.stops()[len(y.via)].Y) })
		for n, a := range b.out {
			a.startY = port(b, n, len(b.out))
		}
		for n, a := range b.in {
			a.endY = port(b, n, len(b.in))
		}
	}
	for _, a := range pic.Arrows {
		a.trace()
	}
}

// trace sets the arrow's path, and puts its label near the end where fewer arrows meet.
func (a *arrow) trace() {
	const headLength, labelInset = 9, 0.14
	x := a.from.X + boxWidth
	y := a.startY
	a.Path = fmt.Sprintf("M%.0f %.1f", x, y)
	curveTo := func(endX, endY float64, labelled bool, t float64) {
		pull := max((endX-x)/2, leastGap/2)
		a.Path += fmt.Sprintf("C%.0f %.1f %.0f %.1f %.0f %.1f", x+pull, y, endX-pull, endY, endX, endY)
		if labelled {
			a.LabelX = math.Round(bezier(t, x, x+pull, endX-pull, endX))
			a.LabelY = math.Round(bezier(t, y, y, endY, endY))
		}
	}
	for _, waypoint := range a.via {
		middle := waypoint.Y + boxHeight/2
		curveTo(waypoint.X, middle, false, 0)
		x = waypoint.X + boxWidth
		y = middle
		a.Path += fmt.Sprintf("H%.0f", x)
		a.LabelX = x - boxWidth/2
		a.LabelY = y
	}
	t := 1 - labelInset
	switch {
	case len(a.from.out) == 1 && len(a.to.in) == 1, a.to.X-x <= leastGap:
		t = 0.5
	case len(a.from.out) > 1 && len(a.to.in) > 1:
		t = 0.7
	case len(a.to.in) > 1:
		t = labelInset
	}
	curveTo(a.to.X-headLength, a.endY, len(a.via) == 0, t)
	a.Width = math.Round(a.Width*10) / 10
}

func bezier(t, start, first, second, end float64) float64 {
	s := 1 - t
	return s*s*s*start + 3*s*s*t*first + 3*s*t*t*second + t*t*t*end
}
