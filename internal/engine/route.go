package engine

import (
	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/engine/netsimplex"
	"github.com/sideflow/sideflow/internal/engine/paths"
	"github.com/sideflow/sideflow/internal/lp"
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
		return r.simplex(start, reasonSidesLeft)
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

const reasonEstimate, reasonSidesLeft = "from the estimate", "the network left out the sides"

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
