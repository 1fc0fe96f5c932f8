package barrier

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/kernel"
	"github.com/sideflow/sideflow/internal/lp"
)

// Tuning values. Those with units are in typical amounts and prices.
const (
	// damping bounds the variables' freedom, so that flow cannot run away round a free cycle.
	damping = 1e-10
	// A row's diagonal grows by rowShare of itself and by rowFloor, which keeps the pivot
	// of a dependent row above its rounding error.
	rowShare, rowFloor = 3e-14, 1e-12
	// A step aims at between these shares of the mean product.
	boldestAim, meekestAim = 0.01, 0.35
	// A short step goes shortReach of the way to the nearest bound, and a whole one longReach.
	shortReach, longReach = 0.9, 0.99
	// A bold stride is up to boldFactor times as long, and takes at most boldCut of a distance.
	boldFactor, boldCut = 4, 0.8
	// A corrector repays a solve if factoring costs solvesPerCorrector of them. It aims to
	// keep the products within productRange times the target.
	solvesPerCorrector, maxCorrectors, productRange = 4, 3, 10
)

// point describes where the method is.
type point struct {
	// product is the mean of distance times price over the bounds, and gap the duality gap
	// that goes with it.
	product, gap float64
	// turnover is the size of the objective's terms.
	objective, turnover float64
	// violation is the sum of the sizes of the rows' residuals.
	violation float64
}

// step is how far the primal and the dual can go along one of the layers' directions.
type step struct {
	direction    int
	primal, dual float64
	// byPrimal and byBoth are the terms of the mean product, as in kernel.Reach.
	byPrimal, byBoth float64
}

func (s step) finite() bool { return lp.Finite(s.primal + s.dual + s.byPrimal + s.byBoth) }

// mean returns the mean over the bounds of what a kernel has summed by lanes.
func (b *Barrier) mean(lanes [4]float64) float64 {
	return ((lanes[0] + lanes[1]) + (lanes[2] + lanes[3])) / b.pairs
}

// advance takes a step, and forms the equations at the new point.
func (b *Barrier) advance(direction int, s kernel.Stride) point {
	b.eachSpan(func(c *crew) {
		kernel.Axpy(s.Dual, b.solutions[direction][c.First:c.End], b.dual[c.First:])
		b.factor.Clear(c.number)
	})
	b.share(b.dual)
	clear(b.sums[b.top().First:])
	b.pass(func(c *crew) { c.advance(direction, &s) })
	b.collectSums()
	b.eachSpan((*crew).finishRows)
	at := point{objective: b.offset, turnover: b.amount * b.price}
	for k := range b.crews {
		c := &b.crews[k]
		at.objective += c.at.objective
		at.turnover += c.at.turnover
		at.violation += c.at.violation
		at.product += b.mean(c.products)
	}
	at.gap = at.product * b.pairs / 2
	return at
}

func (c *crew) advance(direction int, s *kernel.Stride) {
	if c != c.top() {
		clear(c.sums[c.First:c.End])
	}
	c.at, c.products = point{}, [4]float64{}
	weigh := func(l *layer) {
		kernel.Advance(&l.Batch, &l.directions[direction], s)
		kernel.Weigh(&l.Batch, damping*c.price/c.amount, &c.byLayer, &c.products)
		cost := kernel.Dot(l.cost[:l.Len], l.Below[:])
		c.at.objective += cost
		c.at.turnover += math.Abs(cost)
	}
	for k := range c.bundles {
		c.assemble(&c.bundles[k], weigh)
	}
}

// finishRows sets the diagonal and the right-hand side from the sums.
func (c *crew) finishRows() {
	floor := rowFloor * c.amount / c.price
	violation := 0.0
	for i := c.First; i < c.End; i++ {
		sum := c.sums[i]
		residual := c.rhs[i] - sum.activity
		violation += math.Abs(residual)
		c.toOptimum[i] = residual + sum.pull
		diagonal, least := sum.diagonal, sum.diagonal
		if diagonal >= 0 {
			least = rowShare*diagonal + floor
			diagonal += least
		}
		c.factor.Values[c.diagonal[i]], c.least[i] = diagonal, least
	}
	c.at.violation = violation
}

func (b *Barrier) aimAtOptimum(rhs []float64) {
	b.eachSpan(func(c *crew) { copy(rhs[c.First:c.End], b.toOptimum[c.First:]) })
	clear(rhs[b.top().End:])
}

// predict makes the first direction the one to the optimum.
func (b *Barrier) predict() step {
	b.aimAtOptimum(b.solutions[0])
	return b.measure(0, true)
}

// measure solves for a direction, whose right-hand side is in its solution.
func (b *Barrier) measure(direction int, aimless bool) step {
	b.factor.Solve(b.solutions[direction])
	b.share(b.solutions[direction])
	b.pass(func(c *crew) {
		c.reach = kernel.Reach{}
		for k := range c.bundles {
			c.findMoves(&c.bundles[k], direction, aimless)
		}
	})
	s := step{direction: direction, primal: 1, dual: 1}
	for k := range b.crews {
		reach := &b.crews[k].reach
		s.primal = min(s.primal, 1/max(1, slices.Max(reach.Primal[:])))
		s.dual = min(s.dual, 1/max(1, slices.Max(reach.Dual[:])))
		s.byPrimal += b.mean(reach.ByPrimal)
		s.byBoth += b.mean(reach.ByBoth)
	}
	return s
}

// redirect makes a direction whose aims a kernel sets, with their pull.
func (b *Barrier) redirect(direction int, aim func(l *layer, pull *kernel.Vector)) step {
	rhs := b.solutions[direction]
	b.aimAtOptimum(rhs)
	b.pass(func(c *crew) {
		for k := range c.bundles {
			c.addPull(&c.bundles[k], aim, rhs)
		}
	})
	b.collect(rhs)
	return b.measure(direction, false)
}

// correct returns the step to take, given the mean product and the step to the optimum.
func (b *Barrier) correct(product float64, p step) step {
	reached := product + p.primal*p.byPrimal - p.dual*(product+p.byPrimal) + p.primal*p.dual*p.byBoth
	share := reached / product
	target := product * max(boldestAim, min(meekestAim, share*share*share))
	// The second-order term is that of a whole step, and misleads where only a short one fits.
	trust := min(1, 4*math.Sqrt(p.primal*p.dual))
	s := b.redirect(0, func(l *layer, pull *kernel.Vector) {
		kernel.Predict(&l.Batch, &l.directions[0], target, trust, pull)
	})
	for range b.correctors() {
		if min(s.primal, s.dual) > shortReach {
			break
		}
		aim := kernel.Aim{Primal: longer(s.primal), Dual: longer(s.dual), Least: target / productRange, Most: target * productRange}
		other := 1 - s.direction
		trial := b.redirect(other, func(l *layer, pull *kernel.Vector) {
			kernel.Correct(&l.Batch, &l.directions[s.direction], &l.directions[other], &aim, pull)
		})
		if !(trial.primal+trial.dual > 1.01*(s.primal+s.dual)) {
			break
		}
		s = trial
	}
	return s
}

// stride returns how far to go along s. Among thousands of hours some variable always
// blocks early, and would hold back all the others. So a bold stride goes on past the
// nearest bound, and stops just those variables that would come too near one. The next step
// mends their rows.
func (s step) stride(bold bool) kernel.Stride {
	within := func(length float64) float64 { return length * (shortReach + (longReach-shortReach)*length) }
	if !bold {
		return kernel.Stride{Primal: within(s.primal), Dual: within(s.dual), Cut: 1}
	}
	beyond := func(length float64) float64 { return max(within(length), min(boldFactor*within(length), shortReach)) }
	return kernel.Stride{Primal: beyond(s.primal), Dual: beyond(s.dual), Cut: boldCut}
}

// longer returns the step that a corrector tries for.
func longer(length float64) float64 { return min(1, 1.5*length+0.1) }
