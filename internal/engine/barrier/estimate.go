package barrier

import (
	"slices"
	"sync/atomic"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// estimate returns the point in the problem's terms. The layers' first direction must be
// the one that aims at the optimum.
func (b *Barrier) estimate() *lp.Estimate {
	p := b.problem
	e := &lp.Estimate{
		X: mem.Make[float64](p.Cols()), Cols: mem.Make[lp.Standing](p.Cols()),
		Y: mem.Make[float64](p.Rows()), Rows: mem.Make[lp.Standing](p.Rows()),
	}
	for i := range e.Y {
		e.Y[i] = b.dual[b.factor.Place[i]]
	}
	for j, lower := range p.Lower {
		if lower == p.Upper[j] {
			e.X[j] = lower
		}
	}
	b.eachLayer(func(l *layer) { b.describe(l, e, false) })
	if b.splits > 0 {
		for k := range b.layers {
			b.describe(&b.layers[k], e, true) // the two halves of one source may be in any layers
		}
	}
	for _, layer := range slices.Backward(b.hubLayers) {
		layer.restore(e)
	}
	return e
}

// describe adds a layer's variables to the estimate: those that are split, or the others.
func (b *Barrier) describe(l *layer, e *lp.Estimate, split bool) {
	for k, v := range l.variables {
		if v.split != split {
			continue
		}
		standing, share := b.remaining(l, k)
		lower, upper := b.bounds(v.source)
		switch {
		case v.split || share > 0.5:
			standing = lp.Between
		case (standing == lp.AtLower) == (v.sign > 0):
			standing = lp.AtLower
		default:
			standing = lp.AtUpper
		}
		if standing == lp.AtLower && !lp.Finite(lower) || standing == lp.AtUpper && !lp.Finite(upper) {
			standing = lp.Between
		}
		if v.source < 0 {
			e.Rows[^v.source] = standing
			continue
		}
		e.Cols[v.source] = standing
		switch standing {
		case lp.AtLower:
			e.X[v.source] = lower
		case lp.AtUpper:
			e.X[v.source] = upper
		default:
			origin, _ := b.extent(v)
			e.X[v.source] += origin + float64(v.sign)*l.Below[k]
		}
	}
}

// With less freedom than pressed, in typical amounts and prices, a variable is on a bound.
// The rows' regularisation can keep one from ever reaching it.
const pressed = 1e-5

// remaining returns the share of the way to its nearer bound that variable k has left
// after the step to the optimum. Of a distance and its price, that step takes nearly all
// of one and little of the other (El-Bakry, Tapia and Zhang, 1994). Comparing their sizes
// instead would depend on their units.
func (b *Barrier) remaining(l *layer, k int) (nearer lp.Standing, share float64) {
	nearer, distance, move := lp.AtLower, l.Below[k], l.directions[0].Move[k]
	if l.Above[k] < distance {
		nearer, distance, move = lp.AtUpper, l.Above[k], -move
	}
	if l.Freedom[k]*b.price < pressed*b.amount {
		return nearer, 0
	}
	return nearer, 1 + move/distance
}

// doubts counts the variables that are neither plainly on a bound nor plainly between.
func (b *Barrier) doubts() int {
	var total atomic.Int64
	b.eachLayer(func(l *layer) {
		count := int64(0)
		for k := range l.variables {
			if _, share := b.remaining(l, k); share > 0.2 && share < 0.8 || share < -0.5 {
				count++
			}
		}
		total.Add(count)
	})
	return int(total.Load())
}
