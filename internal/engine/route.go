// Package engine chooses the engines for a problem from its structure, and runs them.
package engine

import (
	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/engine/finish"
	"github.com/sideflow/sideflow/internal/engine/multipliers"
	"github.com/sideflow/sideflow/internal/engine/netsimplex"
	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// Tuning values.
const (
	// Below smallNetwork arcs, pivots cost less than an estimate of the optimum.
	smallNetwork = 6000
	// Where some costs are more than evenCosts times the typical one, an estimate is
	// slow to settle.
	evenCosts = 256
	// A pure network with fewer arcs for each node than thinDegree has long paths and
	// small cuts, which suits the primal until it has more nodes than thinLimit.
	thinDegree, thinLimit = 4, 50_000
	// With more arcs for each node than veryDense, the dual's cuts are too dear to try.
	veryDense = 64
	// dualPatience is how much work the dual may do on a pure network, for each node
	// and arc, before its cuts are taken to be large and an estimate is made instead.
	dualPatience = 8
	// smallPatience is the same where an estimate is unlikely to pay.
	smallPatience = 40
)

// Solve returns an unverified answer to p, a minimisation with no crossed bounds. It
// returns nil if w stops before there is a basis.
func Solve(w *watch.Watch, p *lp.Problem, s *shape.Shape, method lp.Method) *lp.Answer {
	if !s.MostlyNetwork() {
		return simplex.Solve(w, p, s.SideRow, nil, method, simplex.Options{})
	}
	if a := imbalance(p, s); a != nil {
		return a
	}
	g := arcform.New(w, p, s)
	if g == nil {
		return nil
	}
	net := netsimplex.New(w, g)
	outcome, estimated := solveNetwork(w, net, method)
	if outcome == lp.Unbounded && estimated && hasSides(g) {
		// The sides may bound it, or leave no flow at all. Either way this is a good start.
		outcome = lp.Optimal
	}
	start := net.Answer(outcome)
	if start == nil || w.Stopped() || !hasSides(g) || outcome == lp.Infeasible && len(g.SideCols) == 0 {
		return start
	}
	start.Ray = nil
	if !estimated {
		return simplex.Solve(w, p, s.SideRow, start, method, simplex.Options{})
	}
	return finish.Solve(w, p, s, start, 0)
}

func hasSides(g *arcform.Graph) bool { return len(g.SideRows)+len(g.SideCols) > 0 }

// solveNetwork solves the network with its side rows priced and its side columns
// fixed, and reports whether those prices and values are estimates of the optimal ones.
func solveNetwork(w *watch.Watch, e *netsimplex.Engine, method lp.Method) (outcome lp.Outcome, estimated bool) {
	if method != lp.Auto {
		return e.Solve(method, 0), false
	}
	plain := lp.Dual
	if e.Dense() {
		plain = lp.Primal
	}
	pure := e.Gain == nil && !hasSides(e.Graph)
	switch {
	case e.Priced < smallNetwork, e.Chained(), pure && e.Priced/veryDense > e.Ground:
		return e.Solve(plain, 0), false
	case pure && e.Priced < thinDegree*e.Ground && e.Ground < thinLimit:
		return e.Solve(lp.Primal, 0), false
	case pure && e.Ground >= thinLimit/4 && e.Thin():
		e.Reset()
	case pure || e.CostSpread > evenCosts:
		patience := float64(dualPatience)
		if e.Ground < thinLimit/4 || !pure {
			patience = smallPatience
		}
		if pure {
			plain = lp.Dual
		}
		if outcome := e.Solve(plain, patience); outcome != lp.Unfinished || w.Stopped() {
			return outcome, false
		}
		e.Reset()
	}
	potential, live := multipliers.Estimate(w, e.Graph)
	if w.Stopped() {
		return lp.Unfinished, false
	}
	e.Crash(potential, live)
	return e.Solve(lp.Dual, 0), true
}
