// Package barrier estimates the optimum by a primal-dual interior-point method:
// Mehrotra's predictor and corrector (1992), with Gondzio's further correctors (1996).
//
// It suits networks that run through time or over a map. A few nodes cut those in two,
// so the normal matrix has a sparse factor, and one solve with it moves every price
// however long the paths are. Nothing here needs to be right, or even to converge; a
// poor estimate only costs pivots.
package barrier

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/kernel"
	"github.com/sideflow/sideflow/internal/linalg/ldl"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/parallel"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

const none = -1

// Within nearGap of the optimum, as a share of the objective's terms, the point is worth
// handing over. Within leastGap it will get no better.
const nearGap, leastGap = 1e-3, 1e-13

// Barrier is a problem with its equations ordered.
type Barrier struct {
	*form
	watch  *watch.Watch
	factor *ldl.Factor
	// crews holds the bundles, by the factor's spans.
	crews []crew
	// layers holds those of all the bundles.
	layers []layer
	// offset is the objective where every variable is 0.
	offset float64
	// pairs is the number of bounds, with those that are padding or stand for none.
	pairs float64

	// These are by place in the factor, and go on with the crews' copies of the top.
	rhs, dual []float64
	sums      []rowSum
	diagonal  []int32   // each place's slot
	least     []float64 // each pivot's sign and least size
	// toOptimum is the right-hand side that aims every product at zero, and solutions go
	// with the layers' two directions.
	toOptimum []float64
	solutions [2][]float64
}

// New orders the equations of p, a minimisation with no crossed bounds. It returns nil if
// factoring them once would take more than maxFlops, or if w stops.
func New(w *watch.Watch, p *lp.Problem, maxFlops float64) *Barrier {
	b := &Barrier{form: newForm(p), watch: w}
	b.offset = b.problem.Offset
	graph, ok := b.pattern(maxFlops / 10)
	if !ok {
		return nil
	}
	b.factor = ldl.Analyse(graph, maxFlops, w.Threads, w.Stopped)
	if b.factor == nil {
		return nil
	}
	return b
}

// Flops returns the cost of one factorisation.
func (b *Barrier) Flops() float64 { return b.factor.Flops }

// Work returns about how long an iteration takes, in reads of an array at random.
func (b *Barrier) Work() float64 { return b.factorWork() + float64(3+b.correctors())*b.solveWork() }

func (b *Barrier) correctors() int {
	return min(maxCorrectors, int(b.factorWork()/b.solveWork()/solvesPerCorrector))
}

func (b *Barrier) factorWork() float64 { return b.factor.Flops/15 + 6*float64(b.factor.Entries) }

func (b *Barrier) solveWork() float64 {
	return 1 + 1.5*float64(b.factor.Entries) + 8*float64(len(b.factor.Place)) + 2*float64(b.problem.Cols()+len(b.problem.Index))
}

// Estimate returns a point near the optimum, or nil if the method stalls or breaks down far
// from one, or the watch stops. Where there is no optimum it may still end at a point, which
// the regularisation holds. It goes on while more than so many variables are in doubt between
// a bound and the basis, since each of those costs pivots, and while the gap is a larger share
// of the objective's terms than widestGap. It may be called once.
func (b *Barrier) Estimate(doubts int, widestGap float64) *lp.Estimate {
	b.allocate()
	b.layOut()
	b.start()
	var c course
	var s step
	var last kernel.Stride
	for !b.watch.Stopped() {
		at := b.advance(s.direction, last)
		if !lp.Finite(at.product) || !b.factor.Factorise(b.least, b.watch.Stopped) {
			return nil
		}
		b.watch.Iterate()
		b.watch.Spend(int(b.Work()))
		c.record(at, last)
		predicted := b.predict()
		if c.feasible() {
			b.watch.Reach(at.objective, at.objective-at.gap)
		}
		near := c.feasible() && at.gap <= nearGap*at.turnover
		if near && (c.stalled() || at.gap <= leastGap*at.turnover || at.gap <= widestGap*at.turnover && b.doubts() <= doubts) {
			return b.estimate()
		}
		s = b.correct(at.product, predicted)
		if c.stalled() || !s.finite() {
			return nil
		}
		last = s.stride(!c.timid)
	}
	return nil
}

func (b *Barrier) allocate() {
	n := len(b.factor.Place)
	withCopies := b.makeCrews()
	for _, v := range []*[]float64{&b.rhs, &b.dual, &b.least, &b.toOptimum, &b.solutions[0], &b.solutions[1]} {
		*v = mem.Make[float64](withCopies)
	}
	b.sums = mem.Make[rowSum](withCopies)
	b.diagonal = mem.Make[int32](n)
	parallel.Split(b.watch.Threads, n, func(first, end int) {
		for i := int32(first); i < int32(end); i++ {
			b.diagonal[i] = b.factor.Slot(i, i)
		}
	})
}

// eachLayer calls do for every layer, on several threads.
func (b *Barrier) eachLayer(do func(l *layer)) {
	parts := parallel.Parts(b.watch.Threads, kernel.BatchSize*len(b.layers))
	parallel.Run(parts, len(b.layers), func(_, first, end int) {
		for k := first; k < end; k++ {
			do(&b.layers[k])
		}
	})
}

// start puts every variable well inside its bounds, with all the products equal. Too
// large a start costs a few long steps, and too small a one many short ones, so it leans
// from the typical sizes towards the largest.
func (b *Barrier) start() {
	largestAmount, largestCost := b.amount, b.price
	for _, x := range b.rhs {
		largestAmount = max(largestAmount, math.Abs(x))
	}
	for _, cost := range b.problem.Cost {
		if size := math.Abs(cost); size > largestCost {
			largestCost = size
		}
	}
	amount := 10 * b.amount * math.Sqrt(largestAmount/b.amount)
	product := 0.3 * amount * b.price * math.Sqrt(math.Sqrt(largestCost/b.price))
	b.eachLayer(func(l *layer) {
		for k, span := range l.Above[:l.Len] {
			below := min(span/2, amount)
			if below*l.cost[k] > product {
				below = product / l.cost[k]
			}
			l.Below[k], l.Above[k] = below, span-below
			l.LowerPrice[k], l.UpperPrice[k] = product/l.Below[k], product/l.Above[k]
		}
	})
}
