package engine

import (
	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/engine/finish"
	"github.com/sideflow/sideflow/internal/engine/multipliers"
	"github.com/sideflow/sideflow/internal/engine/netsimplex"
	"github.com/sideflow/sideflow/internal/engine/paths"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/verify"
)

// solve answers the problem from nothing.
func (r *route) solve() *lp.Answer {
	if !r.shape.MostlyNetwork() {
		return r.solveGeneral()
	}
	if proof := r.balance(); proof != nil {
		return proof
	}
	switch {
	case r.method != lp.Auto:
		return r.solvePlainly("the method was chosen")
	case r.problem.Cols() < smallNetwork:
		return r.solvePlainly("the network is small")
	case !r.hasSides() && (r.shape.Pure || float64(r.problem.Cols()) < chainColumns*float64(r.problem.Rows())):
		return r.withNetwork(r.pivotsFirst)
	}
	if a := r.viaPaths(); a != nil {
		return a
	}
	if fewNeighbours(r.problem) {
		flopsEach := float64(cheapFactor)
		if r.shape.Pure && r.shape.SideCols == 0 {
			flopsEach = commodityFactor
		}
		if a := r.viaBarrier(r.order(flopsEach, reasonLocal)); a != nil {
			return a
		}
	}
	return r.withNetwork(r.viaMultipliers)
}

const reasonLocal, reasonUnsettled = "rows have few neighbours", "the estimate did not settle"

// solveGeneral answers a problem that is not mostly a network.
func (r *route) solveGeneral() *lp.Answer {
	const reason = "the model is not mostly a network"
	simplex := func() *lp.Answer { return r.simplex(nil, reason) }
	if r.method != lp.Auto || r.problem.Rows() < smallGeneral {
		return simplex()
	}
	return r.beforeBarrier(generalPatience, simplex)
}

// balance returns the answer if the supplies cannot add up, and otherwise nil.
func (r *route) balance() *lp.Answer {
	r.watch.Begin(stepBalance, "")
	proof := imbalance(r.problem, r.shape)
	if proof == nil {
		r.watch.End("nothing found")
	} else {
		r.watch.End("the supplies cannot add up")
	}
	return proof
}

// viaPaths solves commodities that each have one source or one sink. It returns nil for any
// other problem, and for one with no optimum.
func (r *route) viaPaths() *lp.Answer {
	commodities := paths.Recognise(r.problem, r.shape)
	if commodities == nil {
		return nil
	}
	r.watch.Begin(stepPaths, "each commodity has one source or one sink")
	estimate := commodities.Estimate(r.watch)
	if estimate == nil {
		r.watch.End("found no optimum")
		return nil
	}
	r.watch.End("estimated")
	return r.crossOver(estimate)
}

// withNetwork calls solve with an engine for the problem's network, unless stopped.
func (r *route) withNetwork(solve func(*netsimplex.Engine) *lp.Answer) *lp.Answer {
	g := arcform.New(r.watch, r.problem, r.shape)
	if g == nil {
		return nil
	}
	return solve(netsimplex.New(r.watch, g))
}

// solvePlainly solves the network without its sides, and then the whole problem from there.
func (r *route) solvePlainly(reason string) *lp.Answer {
	return r.withNetwork(func(e *netsimplex.Engine) *lp.Answer {
		method := r.method
		if method == lp.Auto {
			method = plainMethod(e)
		}
		start, done := r.networkAnswer(e, r.pivot(e, method, 0, reason))
		if done {
			return start
		}
		return r.simplex(start, "the network left out the sides")
	})
}

func plainMethod(e *netsimplex.Engine) lp.Method {
	if e.Dense() {
		return lp.Primal
	}
	return lp.Dual
}

// pivot runs the network simplex as a step.
func (r *route) pivot(e *netsimplex.Engine, method lp.Method, budget int, reason string) lp.Outcome {
	r.watch.Begin(stepNetwork, reason)
	outcome := e.Solve(method, budget)
	r.watch.End(outcomeWords[outcome])
	return outcome
}

// pivotFrom runs the network simplex from an estimate, as a step.
func (r *route) pivotFrom(e *netsimplex.Engine, potential []float64, flows []arcform.Flow) lp.Outcome {
	r.watch.Begin(stepNetwork, reasonEstimate)
	e.Crash(potential, flows)
	outcome := e.Solve(lp.Dual, 0)
	r.watch.End(outcomeWords[outcome])
	return outcome
}

const reasonEstimate = "from the estimate"

// networkAnswer returns the engine's answer, and whether the sides have nothing to add.
func (r *route) networkAnswer(e *netsimplex.Engine, outcome lp.Outcome) (a *lp.Answer, done bool) {
	a = e.Answer(outcome)
	if a == nil || r.watch.Stopped() || !hasSides(e.Graph) || outcome == lp.Infeasible && len(e.SideCols) == 0 {
		return a, true
	}
	a.Ray = nil
	return a, false
}

// hasSides leaves out the free rows, which a shape counts.
func hasSides(g *arcform.Graph) bool { return len(g.SideRows)+len(g.SideCols) > 0 }

// viaMultipliers solves the problem from the first-order estimate: the network with its
// side rows priced and its side columns held, and then the rest. If that estimate does not
// settle, a dearer factor is worth the barrier's while.
func (r *route) viaMultipliers(e *netsimplex.Engine) *lp.Answer {
	if r.barrierFailed {
		if proof := r.conflict(e); proof != nil {
			return proof
		}
	}
	r.watch.Begin(stepMultipliers, "pivots from nothing would be slow")
	// On a dense network even a poor estimate spares the finish most of the arcs.
	potential, live, end := multipliers.Estimate(r.watch, e.Graph, hasSides(e.Graph) && !e.Dense())
	r.watch.End(endWords[end])
	switch {
	case r.watch.Stopped():
		return nil
	case end == multipliers.RanAway:
		if proof := r.pricedConflict(e, potential, live); proof != nil {
			return proof
		}
		fallthrough
	case end == multipliers.Abandoned:
		return r.beforeBarrier(networkPatience, func() *lp.Answer { return r.solvePlainly("there is no estimate") })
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
			return finish.Solve(r.watch, r.problem, r.shape, start, 0)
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
