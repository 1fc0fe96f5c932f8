package engine

import (
	"cmp"
	"fmt"
	"math"

	"github.com/sideflow/sideflow/internal/engine/barrier"
	"github.com/sideflow/sideflow/internal/engine/finish"
	"github.com/sideflow/sideflow/internal/engine/netsimplex"
	"github.com/sideflow/sideflow/internal/lp"
)

func (r *route) size() float64 { return float64(len(r.problem.Index) + r.problem.Rows()) }

// order returns the barrier method if a factor costs at most so many flops for each entry
// and row, and otherwise nil.
func (r *route) order(flopsEach float64, reason string) *barrier.Barrier {
	if r.barrierFailed || flopsEach <= r.flopsRefused || r.watch.Stopped() {
		return nil
	}
	r.watch.Begin(stepOrdering, reason)
	budget := flopsEach * r.size()
	b := barrier.New(r.watch, r.problem, budget)
	if b == nil {
		r.watch.End(fmt.Sprintf("a factor would take over %.2g flops", budget))
		r.flopsRefused = flopsEach
		return nil
	}
	r.watch.End(fmt.Sprintf("a factor takes %.2g flops", b.Flops()))
	return b
}

// viaBarrier solves the problem from the barrier's estimate. It returns nil if b is nil or
// gives none.
func (r *route) viaBarrier(b *barrier.Barrier) *lp.Answer {
	if b == nil || r.watch.Stopped() {
		return nil
	}
	r.watch.Begin(stepBarrier, "the factor is cheap enough")
	doubts := r.problem.Rows() / rowsPerNetworkDoubt
	if r.hasSides() {
		doubts = r.problem.Rows() / rowsPerSideDoubt
	}
	gap := math.Inf(1)
	if r.shape.SideCols > 0 {
		gap = sideColumnGap
	}
	estimate := b.Estimate(doubts, gap)
	if estimate == nil {
		r.watch.End("found no optimum")
		r.barrierFailed = true
		return nil
	}
	r.watch.End("estimated")
	if !r.hasSides() {
		return r.withNetwork(func(e *netsimplex.Engine) *lp.Answer {
			potential, inner := e.Adopt(estimate)
			return e.Answer(r.pivotFrom(e, potential, inner))
		})
	}
	return r.crossOver(estimate)
}

func (r *route) crossOver(estimate *lp.Estimate) *lp.Answer {
	return r.run(stepCrossover, reasonEstimate, func() *lp.Answer {
		return finish.CrossOver(r.watch, r.problem, r.shape, estimate)
	})
}

// beforeBarrier lets the simplex method work for as long as so many of the barrier's
// iterations would take, and turns to that if it has not finished. So neither is ever far the
// worse choice. Should the barrier fail, the simplex method goes on from where it was.
func (r *route) beforeBarrier(patience float64, simplex func() *lp.Answer) *lp.Answer {
	var b *barrier.Barrier
	r.watch.Allow(orderingWork*r.size(), func() float64 {
		b = r.order(dearFactor, "the pivots are many")
		if b == nil {
			return math.Inf(1)
		}
		return patience * b.Work()
	})
	reached := simplex()
	exhausted := r.watch.Exhausted()
	r.watch.Allow(math.Inf(1), nil)
	if !exhausted || reached != nil && reached.Outcome != lp.Unfinished {
		return reached
	}
	if a := r.viaBarrier(b); a != nil || r.watch.Stopped() {
		return cmp.Or(a, reached)
	}
	return r.simplex(reached, "the barrier found no optimum")
}
