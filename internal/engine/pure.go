package engine

import (
	"math"

	"github.com/sideflow/sideflow/internal/engine/netsimplex"
	"github.com/sideflow/sideflow/internal/engine/preflow"
	"github.com/sideflow/sideflow/internal/lp"
)

// pivotsFirst answers a large network without sides that is pure or mostly chains. Its pivots
// are so cheap that they get the first try, and an estimate is made only if they turn out dear.
func (r *route) pivotsFirst(e *netsimplex.Engine) *lp.Answer {
	if a := r.viaPreflow(e); a != nil {
		return a
	}
	if !e.Chained() && fewNeighbours(r.problem) {
		tries := []attempt{{lp.Dual, budgetOf(e, localPatience), reasonCheap}}
		if e.Priced < thinArcs*e.Ground {
			tries = append(tries, attempt{lp.Primal, budgetOf(e, thinPatience), "the network is thin"})
		}
		if a := r.pivotWithin(e, tries...); a != nil {
			return a
		}
		// Even on a map a factor's flops grow as the rows to the power 1.5, but pivots grow faster.
		growth := math.Sqrt(max(1, float64(r.problem.Rows())/largeMap))
		if a := r.viaBarrier(r.order(growth*cheapFactor, reasonLocal)); a != nil {
			return a
		}
	}
	if a := r.pivotWithin(e, usualAttempt(e)); a != nil {
		return a
	}
	return r.viaMultipliers(e)
}

const reasonCheap = "pivots may be cheap"

// attempt is a run of the network simplex from nothing.
type attempt struct {
	method lp.Method
	budget int
	reason string
}

// pivotWithin returns the answer of the first attempt that ends within its budget, or nil.
func (r *route) pivotWithin(e *netsimplex.Engine, tries ...attempt) *lp.Answer {
	for _, try := range tries {
		if outcome := r.pivot(e, try.method, try.budget, try.reason); outcome != lp.Unfinished || r.watch.Stopped() {
			return e.Answer(outcome)
		}
		e.Reset()
	}
	return nil
}

// usualAttempt is the dual, which only visits what the supplies reach, unless they are
// everywhere and its cuts would have many arcs.
func usualAttempt(e *netsimplex.Engine) attempt {
	nodes, arcs := int(e.Ground), int(e.Priced)
	terminals := 0
	for _, supply := range e.Supply[:nodes] {
		if supply != 0 {
			terminals++
		}
	}
	switch {
	case arcs > veryDense*nodes || e.Dense() && 2*terminals > nodes:
		return attempt{lp.Primal, densePerNode*nodes + densePerArc*arcs, "the network is dense"}
	case nodes < manyNodes || e.Chained():
		return attempt{lp.Dual, budgetOf(e, smallPatience), reasonCheap}
	}
	return attempt{lp.Dual, budgetOf(e, largePatience), reasonCheap}
}

func budgetOf(e *netsimplex.Engine, patience int) int {
	return patience * (int(e.Ground) + min(int(e.Priced), countedArcs*int(e.Ground)))
}

// viaPreflow answers a maximum flow, and returns nil for anything else.
func (r *route) viaPreflow(e *netsimplex.Engine) *lp.Answer {
	maxFlow := preflow.Recognise(e.Graph)
	if maxFlow == nil {
		return nil
	}
	r.watch.Begin(stepPreflow, "the network is a maximum flow")
	potential, flows := maxFlow.Estimate(r.watch)
	r.watch.End("estimated")
	return e.Answer(r.pivotFrom(e, potential, flows))
}

// conflict follows an estimate that failed. It returns the answer if the network is pure
// and infeasible whatever the side rows say, and otherwise nil.
func (r *route) conflict(e *netsimplex.Engine) *lp.Answer {
	if e.Gain != nil || len(e.SideCols) > 0 || r.feasibleNetwork {
		return nil
	}
	r.watch.Begin(stepPreflow, "the network may be infeasible")
	proof := infeasibleBy(r.problem, preflow.Conflict(r.watch, e.Graph, plainGap))
	r.feasibleNetwork = proof == nil
	if proof == nil {
		r.watch.End("it is not")
	} else {
		r.watch.End(outcomeWords[lp.Infeasible])
	}
	return proof
}
