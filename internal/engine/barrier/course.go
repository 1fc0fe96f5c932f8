package barrier

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/kernel"
)

// Tuning values.
const (
	maxIterations = 200
	// An iteration is idle unless the gap, or an infeasibility that has yet to go, falls to
	// progressShare of its best. Bold strides end for good after boldPatience idle ones in a
	// row, and the method after patience.
	progressShare, boldPatience, patience = 0.8, 3, 30
	// It has diverged once the gap is that many times its least.
	divergence = 1e8
	// An infeasibility has gone once that share of the first is left.
	goneShare = 1e-4
)

// course follows the method's progress.
type course struct {
	iterations, idle int
	timid            bool
	firstViolation   float64
	// left is the share that is left of the first primal and dual infeasibility, and the gap.
	// best holds the least of each that counted as progress.
	left, best [3]float64
}

// The parts of course.left.
const primal, dual, gap = 0, 1, 2

// record notes the point that a stride led to.
func (c *course) record(at point, s kernel.Stride) {
	if c.iterations == 0 {
		c.firstViolation = max(at.violation, 1e-300)
		c.left[dual] = 1
		c.best = [3]float64{1, 1, math.Inf(1)}
	}
	c.iterations++
	c.idle++
	c.left = [3]float64{at.violation / c.firstViolation, c.left[dual] * (1 - s.Dual), at.gap}
	for k, left := range c.left {
		if left < progressShare*c.best[k] && (k == gap || c.best[k] >= goneShare) {
			c.best[k], c.idle = left, 0
		}
	}
	c.timid = c.timid || c.idle >= boldPatience
}

func (c *course) feasible() bool { return max(c.left[primal], c.left[dual]) < goneShare }

func (c *course) stalled() bool {
	return c.idle >= patience || c.iterations >= maxIterations || c.left[gap] > divergence*c.best[gap]
}
