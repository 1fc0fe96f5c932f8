package route

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/graph"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/netflow"
	"github.com/sideflow/sideflow/internal/shape"
	"github.com/sideflow/sideflow/internal/sift"
	"github.com/sideflow/sideflow/internal/simplex"
	"github.com/sideflow/sideflow/internal/watch"
)

// Tuning values.
const (
	// fewEntering is the most columns worth entering that are left to the primal.
	fewEntering = 500
	// resumePatience, times a large change, is about as many pivots in the partition as
	// take the time of a fresh solve.
	resumePatience = 4
	// priceNoise is the share of its terms below which a reduced cost counts as zero.
	priceNoise = 1e-9
	// farBound is the size past which a bound is likely to stand for none.
	farBound = 1e9
)

// Resume is [Solve] from a start, which it may change: a basis of p with the other
// columns on their bounds. Its basic values may be out of date, and its duals are best
// those from before any costs changed. Resume returns nil if w stops, or if p has
// changed so much that a fresh solve is likely to be quicker.
func Resume(w *watch.Watch, p *lp.Problem, s *shape.Shape, start *lp.Answer, method lp.Method) *lp.Answer {
	sides, small := s.SideRows+s.SideCols > 0, p.Cols() < smallNetwork
	if sides && (small || method != lp.Auto) || !s.MostlyNetwork() {
		return simplex.Solve(w, p, s.SideRow, start, method, simplex.Options{})
	}
	var repriced []int
	if !small && method == lp.Auto {
		repriced = repricedColumns(p, start)
	}
	limit := w.Pivots() + resumePatience*largeChange(p)
	switch {
	case len(repriced) > largeChange(p):
		return nil
	case len(repriced) > 0 && !nearlyOptimal(w, p, s, start):
		release(p, start, repriced)
	case sides:
		if a := sift.Resume(w, p, s.SideRow, start, nil, limit); a != nil || w.Pivots() > limit {
			return a
		}
	}
	return resumeNetwork(w, p, s, start, method, limit, len(repriced) == 0)
}

// largeChange is the number of repriced columns, or of network pivots before the
// sides are looked at, past which the old prices are no longer a good estimate.
func largeChange(p *lp.Problem) int { return 300 + p.Rows()/100 }

// resumeNetwork solves the network with the sides at their old prices and values, where
// pivots are cheap, and then finishes in the partition if need be, up to a limit on w's pivots.
func resumeNetwork(w *watch.Watch, p *lp.Problem, s *shape.Shape, start *lp.Answer, method lp.Method, limit int, sameCosts bool) *lp.Answer {
	g := graph.New(w, p, s)
	if g == nil {
		return nil
	}
	holdPrices(g, start)
	engine, before := netflow.New(w, g), w.Pivots()
	engine.Load(start)
	a := engine.Answer(engine.Solve(method, 0))
	if a == nil || w.Stopped() || a.Outcome == lp.Infeasible && len(g.SideCols) == 0 {
		return a
	}
	finished := !hasSides(g)
	if !finished && w.Pivots()-before > largeChange(p) {
		return nil
	}
	for i, y := range start.Y {
		// An artificial arc that is still basic has lent its cost to the duals.
		if y != 0 && a.Rows[i] == lp.Basic && p.RowLower[i] == p.RowUpper[i] {
			a.Y[i], finished = y, false
		}
	}
	if finished {
		return a
	}
	// Side columns would lose their places in the basis, which are dear to find again, so
	// the network's answer only shows the old basis where the flow can go.
	if len(g.SideCols) > 0 && sameCosts {
		if mended := sift.Resume(w, p, s.SideRow, start, a, limit); mended != nil || w.Pivots() > limit {
			return mended
		}
	}
	a.Ray = nil
	return sift.Try(w, p, s.SideRow, a, limit)
}

// holdPrices gives the sides start's prices and values. Each artificial arc costs its
// node's price, so that a piece of the basis that comes to hang by one keeps its duals.
func holdPrices(g *graph.Graph, start *lp.Answer) {
	for side, i := range g.SideRows {
		g.Price[side] = start.Y[i]
	}
	g.ApplyPrices()
	for side, j := range g.SideCols {
		g.SetValue(side, max(g.Problem.Lower[j], min(g.Problem.Upper[j], start.X[j])))
	}
	for i, v := range g.NodeOf {
		if v != graph.None {
			g.Cost[g.Priced+v] = start.Y[i] / g.ScaleOfRow(int32(i))
		}
	}
}

// repricedColumns returns the basic columns whose costs no longer match a's duals.
func repricedColumns(p *lp.Problem, a *lp.Answer) (columns []int) {
	for j, standing := range a.Cols {
		if standing == lp.Basic && reducedCost(p, a.Y, j) != 0 {
			columns = append(columns, j)
		}
	}
	return columns
}

// nearlyOptimal reports whether few columns are worth entering start's basis at the new
// costs. If so, it brings start up to date.
func nearlyOptimal(w *watch.Watch, p *lp.Problem, s *shape.Shape, start *lp.Answer) bool {
	a := *start
	a.X, a.Cols = slices.Clone(a.X), slices.Clone(a.Cols)
	if _, ok := simplex.Evaluate(w, p, s.SideRow, &a); !ok {
		return false
	}
	entering := 0
	for j, standing := range a.Cols {
		if standing == lp.Basic {
			continue
		}
		if reduced := reducedCost(p, a.Y, j); reduced < 0 && a.X[j] < p.Upper[j] || reduced > 0 && a.X[j] > p.Lower[j] {
			if entering++; entering > fewEntering {
				return false
			}
		}
	}
	*start = a
	return true
}

// release moves repriced columns from the basis to the bounds that the old duals favour.
// Those duals then stay feasible, and the dual method mends the flows. The primal would
// instead shift whole subtrees, and spend a pivot on each idle node at their edges.
func release(p *lp.Problem, a *lp.Answer, repriced []int) {
	for _, j := range repriced {
		standing, bound := lp.AtLower, p.Lower[j]
		if reducedCost(p, a.Y, j) < 0 {
			standing, bound = lp.AtUpper, p.Upper[j]
		}
		if math.Abs(bound) < farBound && bound != a.X[j] {
			a.Cols[j] = standing
		}
	}
}

func reducedCost(p *lp.Problem, duals []float64, j int) float64 {
	reduced, terms := p.ReducedCost(j, p.Cost[j], duals)
	if math.Abs(reduced) <= priceNoise*terms {
		return 0
	}
	return reduced
}
