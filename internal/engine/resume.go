package engine

import (
	"slices"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/engine/finish"
	"github.com/sideflow/sideflow/internal/engine/netsimplex"
	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// Resume is [Solve] from a start, which it may change: a basis of p with its own values
// and duals. It returns nil if w stops, or if p has changed so much that a fresh solve is
// likely to be quicker.
func Resume(w *watch.Watch, p *lp.Problem, s *shape.Shape, start *lp.Answer, method lp.Method) *lp.Answer {
	sides, plain := s.SideRows+s.SideCols > 0, p.Cols() < smallNetwork || method != lp.Auto
	if sides && plain || !s.MostlyNetwork() {
		return simplex.Solve(w, p, s.SideRow, start, method, simplex.Options{})
	}
	// A basis of slacks is no better than none.
	if a := imbalance(p, s); a != nil || !plain && !slices.Contains(start.Cols, lp.Basic) {
		return a
	}
	tightRows, basicColumns := sidesInPlay(s, start)
	// This many pivots in the partition take about twice as long as a fresh solve.
	limit := 500 + p.Rows()/100 + 5*(tightRows+basicColumns)
	switch {
	case plain || s.Pure && !sides:
		// A pure network's pivots are so cheap that sparing the idle nodes does not pay.
	case finish.Feasible(p, start):
		if a := finish.Improve(w, p, s, start, limit); a != nil || sides {
			return a
		}
	case basicColumns > 0:
		// The network alone would drop them from the basis, and their places are dear to find.
		return finish.Mend(w, p, s, start, limit)
	}
	a := resumeNetwork(w, p, s, start, method, !plain)
	if a == nil || w.Stopped() || !sides || a.Outcome == lp.Infeasible && s.SideCols == 0 {
		return a
	}
	a.Ray = nil
	return finish.Solve(w, p, s, a, limit)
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
func resumeNetwork(w *watch.Watch, p *lp.Problem, s *shape.Shape, start *lp.Answer, method lp.Method, mayGiveUp bool) *lp.Answer {
	g := arcform.New(w, p, s)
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
	net, patience := netsimplex.New(w, g), 0.0
	if mayGiveUp {
		if patience = smallPatience; net.Dense() {
			patience = dualPatience
		}
	}
	net.Load(start)
	outcome := net.Solve(method, patience)
	if outcome == lp.Unfinished && mayGiveUp {
		return nil
	}
	return net.Answer(outcome)
}
