// Package paths solves commodities that share capacities by generating paths (Ford and
// Fulkerson, 1958).
//
// Most of a commodity's nodes only pass flow on, and most capacities never bind. So a small
// master problem holds the paths found so far and the limits violated so far, and a search
// for shortest paths at its prices finds the next ones. Pivots on the master are dense, so a
// first-order method finds nearly all of both before the simplex method begins.
package paths

import (
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

const (
	// A limit is violated when its load is beyond it by this share.
	tolerance = 1e-9
	// A new path must save so much of its demand's length: while the tolls are estimates, and after.
	roughSaving, exactSaving = 1e-4, 1e-10
	// While a limit is exceeded, the fine for that grows by fineGrowth, up to maxRaises times.
	fineGrowth, maxRaises = 10, 5
	maxSolves             = 200
)

// generator is the state of one solve.
type generator struct {
	*Commodities
	search
	watch *watch.Watch
	// paths is by demand.
	paths   [][]column
	directs []column
	// tolls is the price of a unit of each limit: its dual negated.
	tolls       []float64
	typicalCost float64
}

// column is a path, a direct column, or an excess.
type column struct {
	cost, lower, upper, value float64
	// uses is sorted by limit in a path.
	uses     []use
	links    []int32
	standing lp.Standing
	// idle counts the rounds since it last had flow.
	idle int16
}

// Estimate returns an optimal flow with its basis. It returns nil if there seems to be no
// optimum, or once w is stopped.
func (c *Commodities) Estimate(w *watch.Watch) *lp.Estimate {
	g := newGenerator(w, c)
	if len(c.amounts) == 0 || g.addShorterPaths(0) < len(c.amounts) {
		return nil
	}
	g.estimateTolls()
	m := newMaster(g)
	solved := m.crossOver()
	for solves, raises := 0, 0; solved && solves < maxSolves; solves++ {
		w.Iterate()
		switch {
		case m.holdViolated() || g.addShorterPaths(exactSaving) > 0:
		case w.Stopped() || m.exceeded() && raises == maxRaises:
			return nil
		case m.exceeded():
			m.raiseFine()
			raises++
		default:
			return m.estimate()
		}
		solved = m.solve()
	}
	return nil
}

func newGenerator(w *watch.Watch, c *Commodities) *generator {
	p := c.problem
	g := &generator{
		Commodities: c, search: newSearch(c), watch: w, typicalCost: lp.TypicalSize(p.Cost),
		paths: make([][]column, len(c.amounts)), tolls: make([]float64, len(c.limits)),
	}
	for _, j := range c.direct {
		direct := column{cost: p.Cost[j], lower: p.Lower[j], upper: p.Upper[j], uses: c.appendUses(nil, j, 1)}
		direct.value = max(direct.lower, min(direct.upper, 0))
		g.directs = append(g.directs, direct)
	}
	return g
}

// columns yields the paths, each with its demand, and then the direct columns with none.
func (g *generator) columns(yield func(demand int32, c *column) bool) {
	for demand, paths := range g.paths {
		for k := range paths {
			if !yield(int32(demand), &paths[k]) {
				return
			}
		}
	}
	for k := range g.directs {
		if !yield(none, &g.directs[k]) {
			return
		}
	}
}

// length returns a column's cost with its tolls.
func (g *generator) length(c *column) float64 {
	length := c.cost
	for _, u := range c.uses {
		length += u.value * g.tolls[u.limit]
	}
	return length
}
