package engine

import (
	"slices"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/engine/finish"
	"github.com/sideflow/sideflow/internal/engine/netsimplex"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
)

// resume answers the problem from a start, which it may change. It returns nil if the
// problem has changed so much that a fresh solve is likely to be quicker.
func (r *route) resume(start *lp.Answer) *lp.Answer {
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
	tightRows, basicColumns := sidesInPlay(s, start)
	limit := resumePivots + p.Rows()/rowsPerPivot + pivotsPerSide*(tightRows+basicColumns)
	switch {
	case plain || s.Pure && !sides:
		// A pure network's pivots are so cheap that sparing the idle nodes does not pay.
	case finish.Feasible(p, start):
		a := r.run(stepFinish, "the old basis is feasible", func() *lp.Answer { return finish.Improve(w, p, s, start, limit) })
		if a != nil || sides {
			return a
		}
	case basicColumns > 0:
		// The network alone would drop them from the basis, and their places are dear to find.
		return r.run(stepFinish, "the old basis has side columns", func() *lp.Answer { return finish.Mend(w, p, s, start, limit) })
	}
	a := r.run(stepNetwork, "from the old basis", func() *lp.Answer { return r.resumeNetwork(start, !plain) })
	if a == nil || w.Stopped() || !sides || a.Outcome == lp.Infeasible && s.SideCols == 0 {
		return a
	}
	a.Ray = nil
	return r.run(stepFinish, "the sides have their old prices", func() *lp.Answer { return finish.Solve(w, p, s, a, limit) })
}

func sidesInPlay(s *shape.Shape, a *lp.Answer) (tightRows, basicColumns int) {
	for i, side := range s.SideRow {
		if side && a.Rows[i] != lp.Basic {
			tightRows++
		}
	}
	for j, side := range s.SideCol {
		if side && a.Cols[j] == lp.Basic {
			basicColumns++
		}
	}
	return tightRows, basicColumns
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
