package engine

import (
	"slices"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/engine/finish"
	"github.com/sideflow/sideflow/internal/engine/multipliers"
	"github.com/sideflow/sideflow/internal/engine/netsimplex"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/verify"
)

// viaMultipliers solves the problem from the first-order estimate: the network with its
// side rows priced and its side columns held, and then the rest. If that estimate does not
// settle, a dearer factor is worth the barrier's while.
func (r *route) viaMultipliers(e *netsimplex.Engine) *lp.Answer {
	if r.barrierFailed {
		if proof := r.conflict(e); proof != nil {
			return proof
		}
	}
	potential, live, end := r.estimate(e, nil, "pivots from nothing would be slow")
	switch {
	case r.watch.Stopped():
		return nil
	case end == multipliers.RanAway:
		if proof := r.pricedConflict(e, potential, live); proof != nil {
			return proof
		}
		fallthrough
	case end == multipliers.Abandoned:
		return r.withNetwork(r.viaNetworkPrices)
	case end == multipliers.Unsettled && !hasSides(e.Graph):
		if proof := r.conflict(e); proof != nil {
			return proof
		}
		if e.Dense() {
			break // even a poor estimate leaves few of its arcs in play
		}
		if a := r.viaBarrier(r.order(cheapFactor, reasonUnsettled)); a != nil {
			return a
		}
	}
	return r.finishEstimate(e, potential, live, end)
}

// estimate runs the method of multipliers as a step. from may be nil.
func (r *route) estimate(e *netsimplex.Engine, from *lp.Estimate, reason string) ([]float64, []arcform.Flow, multipliers.End) {
	r.watch.Begin(stepMultipliers, reason)
	// On a dense network even a poor estimate spares the finish most of the arcs.
	potential, live, end := multipliers.Estimate(r.watch, e.Graph, from, hasSides(e.Graph) && !e.Dense())
	r.watch.End(endWords[end])
	return potential, live, end
}

// viaNetworkPrices follows an estimate that never reached the scale of the prices, as where a
// dear shortage is paid. The network simplex takes such steps at once, so the estimate gets
// another try from the network's own optimum.
func (r *route) viaNetworkPrices(e *netsimplex.Engine) *lp.Answer {
	start, done := r.networkAnswer(e, r.pivot(e, plainMethod(e), 0, "there is no estimate"))
	if done {
		return start
	}
	pivots := func() *lp.Answer { return r.simplex(start, reasonSidesLeft) }
	if start.Outcome != lp.Optimal {
		return r.beforeBarrier(networkPatience, pivots)
	}
	return r.withNetwork(func(e *netsimplex.Engine) *lp.Answer {
		potential, live, end := r.estimate(e, estimateOf(r.problem, start), "from the network's optimum")
		if end == multipliers.Abandoned || end == multipliers.RanAway {
			return r.beforeBarrier(networkPatience, pivots)
		}
		return r.finishEstimate(e, potential, live, end)
	})
}

// estimateOf shares a's values and duals.
func estimateOf(p *lp.Problem, a *lp.Answer) *lp.Estimate {
	e := &lp.Estimate{X: a.X, Y: a.Y, Cols: slices.Clone(a.Cols), Rows: make([]lp.Standing, len(a.Rows))}
	for j, x := range a.X {
		if p.Lower[j] < x && x < p.Upper[j] {
			e.Cols[j] = lp.Between
		}
	}
	for i, standing := range a.Rows {
		e.Rows[i] = standing.InEstimate()
	}
	return e
}

// finishEstimate pivots from the multipliers' estimate to the answer.
func (r *route) finishEstimate(e *netsimplex.Engine, potential []float64, live []arcform.Flow, end multipliers.End) *lp.Answer {
	outcome := r.pivotFrom(e, potential, live)
	if outcome == lp.Unbounded && hasSides(e.Graph) {
		// The sides may bound it, or leave no flow at all. Either way this is a good start.
		outcome = lp.Optimal
	}
	start, done := r.networkAnswer(e, outcome)
	if done {
		return start
	}
	finishing := func() *lp.Answer {
		return r.run(stepFinish, "the sides are only estimated", func() *lp.Answer {
			return finish.Solve(r.watch, r.problem, r.shape, start)
		})
	}
	if end == multipliers.Settled {
		return finishing()
	}
	return r.beforeBarrier(networkPatience, finishing)
}

// pricedConflict returns the answer if even the flow that is cheapest at the side rows' prices
// alone takes more than those rows allow, and otherwise nil. It uses up e.
func (r *route) pricedConflict(e *netsimplex.Engine, potential []float64, live []arcform.Flow) *lp.Answer {
	e.DropOwnCosts()
	cheapest, done := r.networkAnswer(e, r.pivotFrom(e, potential, live))
	if done {
		return cheapest
	}
	y := cheapest.Y
	for i, price := range cheapest.Expected {
		y[i] = (y[i] + price) / e.TypicalCost
	}
	if verify.New(r.problem, nil).Infeasible(y) != nil {
		return nil
	}
	return infeasibleBy(r.problem, y)
}

var endWords = [...]string{
	multipliers.Settled:   "settled",
	multipliers.Unsettled: "did not settle",
	multipliers.Abandoned: "gave up: the prices dwarf the costs",
	multipliers.RanAway:   "the side rows' prices ran away",
}
