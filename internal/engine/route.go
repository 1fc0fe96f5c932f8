package engine

import (
	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/engine/finish"
	"github.com/sideflow/sideflow/internal/engine/multipliers"
	"github.com/sideflow/sideflow/internal/engine/netsimplex"
	"github.com/sideflow/sideflow/internal/lp"
)

const reasonChosen = "the method was chosen"

// solve answers the problem from nothing.
func (r *route) solve() *lp.Answer {
	if !r.shape.MostlyNetwork() {
		return r.simplex(nil, "the model is not mostly a network")
	}
	if proof := r.balance(); proof != nil {
		return proof
	}
	g := arcform.New(r.watch, r.problem, r.shape)
	if g == nil {
		return nil
	}
	network := netsimplex.New(r.watch, g)
	outcome, estimated := r.solveNetwork(network)
	if outcome == lp.Unbounded && estimated && hasSides(g) {
		// The sides may bound it, or leave no flow at all. Either way this is a good start.
		outcome = lp.Optimal
	}
	start := network.Answer(outcome)
	if start == nil || r.watch.Stopped() || !hasSides(g) || outcome == lp.Infeasible && len(g.SideCols) == 0 {
		return start
	}
	start.Ray = nil
	if !estimated {
		return r.simplex(start, "the sides have no estimate")
	}
	return r.run(stepFinish, "the sides are only estimated", func() *lp.Answer {
		return finish.Solve(r.watch, r.problem, r.shape, start, 0)
	})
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

// hasSides leaves out the free rows, which a shape counts.
func hasSides(g *arcform.Graph) bool { return len(g.SideRows)+len(g.SideCols) > 0 }

// pivot runs the network simplex as a step.
func (r *route) pivot(e *netsimplex.Engine, method lp.Method, patience float64, reason string) lp.Outcome {
	r.watch.Begin(stepNetwork, reason)
	outcome := e.Solve(method, patience)
	r.watch.End(outcomeWords[outcome])
	return outcome
}

// solveNetwork solves the network with its side rows priced and its side columns
// fixed, and reports whether those prices and values are estimates of the optimal ones.
func (r *route) solveNetwork(e *netsimplex.Engine) (outcome lp.Outcome, estimated bool) {
	if r.method != lp.Auto {
		return r.pivot(e, r.method, 0, reasonChosen), false
	}
	plain := lp.Dual
	if e.Dense() {
		plain = lp.Primal
	}
	pure := e.Gain == nil && !hasSides(e.Graph)
	switch {
	case e.Priced < smallNetwork:
		return r.pivot(e, plain, 0, "the network is small"), false
	case e.Chained():
		return r.pivot(e, plain, 0, "the network is mostly chains"), false
	case pure && e.Priced/veryDense > e.Ground:
		return r.pivot(e, plain, 0, "the network is pure and dense"), false
	case pure && e.Priced < thinDegree*e.Ground && e.Ground < thinLimit:
		return r.pivot(e, lp.Primal, 0, "the network is pure and has few arcs"), false
	case pure && e.Ground >= thinLimit/4 && e.Thin():
		e.Reset()
	case pure || e.CostSpread > evenCosts:
		patience := float64(dualPatience)
		if e.Ground < thinLimit/4 || !pure {
			patience = smallPatience
		}
		reason := "some costs dwarf the rest"
		if pure {
			plain = lp.Dual
			reason = "the network is pure"
		}
		if outcome := r.pivot(e, plain, patience, reason); outcome != lp.Unfinished || r.watch.Stopped() {
			return outcome, false
		}
		e.Reset()
	}
	r.watch.Begin(stepMultipliers, "pivots from nothing would be slow")
	potential, live := multipliers.Estimate(r.watch, e.Graph)
	r.watch.End("estimated")
	if r.watch.Stopped() {
		return lp.Unfinished, false
	}
	r.watch.Begin(stepNetwork, "from the estimate")
	e.Crash(potential, live)
	outcome = e.Solve(lp.Dual, 0)
	r.watch.End(outcomeWords[outcome])
	return outcome, true
}
