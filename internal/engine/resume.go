package engine

import (
	"slices"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/engine/finish"
	"github.com/sideflow/sideflow/internal/engine/netsimplex"
	"github.com/sideflow/sideflow/internal/lp"
)

// resume answers the problem from a start, which it may change. It returns nil if the
// problem has changed so much that a fresh solve is likely to be quicker.
func (r *route) resume(start *lp.Answer, m *Memory) *lp.Answer {
	w, p, s := r.watch, r.problem, r.shape
	sides := r.hasSides()
	plain := p.Cols() < smallNetwork || r.method != lp.Auto
	if sides && plain || !s.MostlyNetwork() {
		return r.simplex(start, "from the old basis")
	}
	if proof := r.balance(); proof != nil {
		return proof
	}
	if !plain && !slices.Contains(start.Cols, lp.Basic) {
		return nil // a basis of slacks is no better than none
	}
	if plain || s.Pure && !sides {
		// A pure network's pivots are so cheap that sparing the idle nodes does not pay.
		return r.run(stepNetwork, "from the old basis", func() *lp.Answer { return r.resumeNetwork(start, !plain) })
	}
	return m.within(r, func() *lp.Answer {
		return r.run(stepFinish, "from the old basis", func() *lp.Answer { return finish.Resume(w, p, s, start, m.starsOf(s)) })
	})
}

// resumeNetwork solves the network with the sides at start's prices and values. If it
// may give up, it returns nil once that has taken about as long as a fresh solve.
func (r *route) resumeNetwork(start *lp.Answer, mayGiveUp bool) *lp.Answer {
	g := arcform.New(r.watch, r.problem, r.shape)
	if g == nil {
		return nil
	}
	for side, i := range g.SideRows {
		g.Price[side] = start.Y[i]
	}
	g.ApplyPrices()
	for side, j := range g.SideCols {
		g.SetValue(side, start.X[j])
	}
	network := netsimplex.New(r.watch, g)
	budget := 0
	switch {
	case mayGiveUp && network.Dense():
		budget = budgetOf(network, largePatience)
	case mayGiveUp:
		budget = budgetOf(network, smallPatience)
	}
	network.Load(start)
	outcome := network.Solve(r.method, budget)
	if outcome == lp.Unfinished && mayGiveUp {
		return nil
	}
	return network.Answer(outcome)
}
