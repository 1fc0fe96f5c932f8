package priced

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/kernel"
)

// objective is a convex function, piecewise linear but with so many pieces that
// from afar it looks smooth.
type objective interface {
	// evaluate returns the value at u and writes a gradient. It may move the box
	// to the other side of a coordinate that is zero. ok is false outside the domain.
	evaluate(u, gradient []float64) (value float64, ok bool)
	// enough reports whether a step that cost so many pivots was small enough to stop.
	enough(pivots int) bool
	pivots() int
}

const (
	memory    = 40
	maxTrials = 6 // of one line search
)

// descent minimises an objective over a box by projected limited-memory BFGS.
type descent struct {
	f            objective
	lower, upper []float64
	// metric is a guess at the inverse of the Hessian's diagonal.
	metric []float64

	at, gradient []float64
	value        float64
	// current reports that the last evaluation was at the point at.
	current bool
	history []secant
}

// secant is a step and the change in gradient that came with it.
type secant struct{ step, change []float64 }

func newDescent(f objective, n int) *descent {
	return &descent{
		f: f, lower: make([]float64, n), upper: make([]float64, n), metric: make([]float64, n),
		at: make([]float64, n), gradient: make([]float64, n),
	}
}

// begin evaluates the function, which may have changed, at the current point.
func (d *descent) begin() (ok bool) {
	d.value, ok = d.f.evaluate(d.at, d.gradient)
	d.current = true
	return ok
}

// run takes up to the given number of steps, and leaves the function evaluated
// at the best point. It reports whether it stopped for want of progress.
func (d *descent) run(steps int) (converged bool) {
	for range steps {
		before := d.f.pivots()
		if converged = !d.search(d.direction()) || d.f.enough(d.f.pivots()-before); converged {
			break
		}
	}
	if !d.current {
		d.begin()
	}
	return converged
}

// direction returns the quasi-Newton step in the coordinates that are free to move.
func (d *descent) direction() []float64 {
	free := func(v []float64) []float64 {
		v = slices.Clone(v)
		for i, g := range d.gradient {
			if g >= 0 && d.at[i] <= d.lower[i] || g <= 0 && d.at[i] >= d.upper[i] {
				v[i] = 0
			}
		}
		return v
	}
	type pair struct {
		secant
		curvature, weight float64
	}
	q, scale := free(d.gradient), 0.0
	var pairs []pair
	for _, s := range slices.Backward(d.history) {
		p := pair{secant: secant{free(s.step), free(s.change)}}
		if p.curvature = kernel.Dot(p.step, p.change); p.curvature < 0.2*kernel.Dot(s.step, s.change) {
			continue
		}
		p.weight = kernel.Dot(p.step, q) / p.curvature
		kernel.Axpy(-p.weight, p.change, q)
		if pairs = append(pairs, p); scale == 0 {
			for i, change := range p.change {
				scale += change * change * d.metric[i]
			}
			scale = p.curvature / scale
		}
	}
	if scale == 0 {
		scale = 1
	}
	for i := range q {
		q[i] *= scale * d.metric[i]
	}
	for _, p := range slices.Backward(pairs) {
		kernel.Axpy(p.weight-kernel.Dot(p.change, q)/p.curvature, p.step, q)
	}
	for i := range q {
		q[i] = -q[i]
	}
	return q
}

// search looks along a direction for a lower point at which the slope has eased,
// and reports whether it found a lower one.
func (d *descent) search(direction []float64) bool {
	n := len(d.at)
	origin, gradient, value := d.at, d.gradient, d.value
	moved, length, tooFar := false, 1.0, false
	var learnt secant
	for range maxTrials {
		trial, step, found := make([]float64, n), make([]float64, n), make([]float64, n)
		for i := range trial {
			trial[i] = max(d.lower[i], min(d.upper[i], origin[i]+length*direction[i]))
			step[i] = trial[i] - origin[i]
		}
		slope := kernel.Dot(step, gradient)
		if !(slope < -1e-13*math.Abs(value)) {
			break
		}
		reached, ok := d.f.evaluate(trial, found)
		if d.current = ok && reached < d.value; d.current {
			d.at, d.gradient, d.value, moved = trial, found, reached, true
			learnt = secant{step, slices.Clone(found)}
			kernel.Axpy(-1, gradient, learnt.change)
			if tooFar || kernel.Dot(step, found) > 0.9*slope {
				break
			}
			length *= 5
			continue
		}
		if moved {
			break
		}
		// The least of the parabola through what is known, kept within reason.
		shrink := 0.2
		if tooFar = true; ok {
			shrink = max(0.05, min(0.5, -slope/(2*(reached-value-slope))))
		}
		length *= shrink
	}
	if moved && kernel.Dot(learnt.step, learnt.change) > 0 {
		d.history = append(d.history[max(0, len(d.history)+1-memory):], learnt)
	}
	return moved
}
