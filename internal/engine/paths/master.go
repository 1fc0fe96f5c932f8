package paths

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/engine/finish"
	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
)

// master is the linear program over the paths found so far. It has a row for each demand, and
// for each limit that has had a toll or been violated.
type master struct {
	*generator
	// held lists those limits, and place is the row of each limit, or none.
	held, place []int32
	standings   []lp.Standing
	// excesses holds a column for each held limit, which lets it be exceeded at the fine. So the
	// master stays feasible, unless a limit's other end is violated too.
	excesses []column
	fine     float64
}

func newMaster(g *generator) *master {
	m := &master{
		generator: g, place: slices.Repeat([]int32{none}, len(g.limits)),
		standings: slices.Repeat([]lp.Standing{lp.AtLower}, len(g.amounts)),
	}
	for _, toll := range g.tolls {
		m.fine = max(m.fine, math.Abs(toll))
	}
	m.fine = fineGrowth * max(m.fine, g.typicalCost)
	for k, toll := range g.tolls {
		switch {
		case toll > 0:
			m.hold(int32(k), lp.AtUpper, -1)
		case toll < 0:
			m.hold(int32(k), lp.AtLower, 1)
		}
	}
	return m
}

// hold adds a limit's row, and a column that relieves it with the given sign.
func (m *master) hold(k int32, standing lp.Standing, relief float64) {
	m.place[k] = int32(len(m.standings))
	m.held = append(m.held, k)
	m.standings = append(m.standings, standing)
	m.excesses = append(m.excesses, column{cost: m.fine, upper: math.Inf(1), uses: []use{{k, relief}}})
}

// all yields the master's columns in order, each with its demand or none.
func (m *master) all(yield func(demand int32, c *column) bool) {
	for demand, c := range m.columns {
		if !yield(demand, c) {
			return
		}
	}
	for k := range m.excesses {
		if !yield(none, &m.excesses[k]) {
			return
		}
	}
}

func (m *master) build() (*lp.Problem, *shape.Shape) {
	p := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}, RowLower: slices.Clone(m.amounts), RowUpper: slices.Clone(m.amounts)}
	sideRow := make([]bool, len(m.amounts), len(m.standings))
	for _, k := range m.held {
		p.RowLower, p.RowUpper = append(p.RowLower, m.limits[k].lower), append(p.RowUpper, m.limits[k].upper)
		sideRow = append(sideRow, true)
	}
	for demand, c := range m.all {
		if demand != none {
			p.Index, p.Value = append(p.Index, demand), append(p.Value, 1)
		}
		for _, u := range c.uses {
			if place := m.place[u.limit]; place != none {
				p.Index, p.Value = append(p.Index, place), append(p.Value, u.value)
			}
		}
		p.Start = append(p.Start, int32(len(p.Index)))
		p.Cost, p.Lower, p.Upper = append(p.Cost, c.cost), append(p.Lower, c.lower), append(p.Upper, c.upper)
	}
	return p, &shape.Shape{SideRow: sideRow, SideCol: make([]bool, p.Cols()), SideRows: len(m.held)}
}

// crossOver solves the master from the estimate, and reports whether it has an optimum.
func (m *master) crossOver() bool {
	p, sh := m.build()
	e := &lp.Estimate{Y: make([]float64, p.Rows()), Rows: m.standings}
	for demand, paths := range m.paths {
		e.Y[demand] = m.leastLength(paths)
	}
	for _, k := range m.held {
		e.Y[m.place[k]] = -m.tolls[k]
	}
	for _, c := range m.all {
		standing := lp.Between
		switch c.value {
		case c.lower:
			standing = lp.AtLower
		case c.upper:
			standing = lp.AtUpper
		}
		e.X, e.Cols = append(e.X, c.value), append(e.Cols, standing)
	}
	return m.adopt(finish.CrossOver(m.watch, p, sh, e))
}

// solve is crossOver from the last basis.
func (m *master) solve() bool {
	p, sh := m.build()
	start := &lp.Answer{Rows: m.standings}
	for _, c := range m.all {
		start.Cols = append(start.Cols, c.standing)
	}
	return m.adopt(simplex.Solve(m.watch, p, sh.SideRow, start, lp.Auto, simplex.Options{}))
}

func (m *master) adopt(a *lp.Answer) bool {
	if a == nil || a.Outcome != lp.Optimal {
		return false
	}
	m.standings = a.Rows
	for _, k := range m.held {
		// Rounding can give a dual the wrong sign, and a link a negative length.
		toll := -a.Y[m.place[k]]
		if l := &m.limits[k]; toll > 0 && !lp.Finite(l.upper) || toll < 0 && !lp.Finite(l.lower) {
			toll = 0
		}
		m.tolls[k] = toll
	}
	j := 0
	for _, c := range m.all {
		c.standing, c.value = a.Cols[j], a.X[j]
		j++
	}
	return true
}

// holdViolated adds the limits that the present flow violates, and reports whether there are any.
func (m *master) holdViolated() bool {
	loads := make([]float64, len(m.limits))
	for _, c := range m.columns {
		for _, u := range c.uses {
			loads[u.limit] += c.value * u.value
		}
	}
	before := len(m.held)
	for k, l := range m.limits {
		switch load := loads[k]; {
		case m.place[k] != none:
		case load > l.upper+tolerance*(1+math.Abs(l.upper)):
			m.hold(int32(k), lp.Basic, -1)
		case load < l.lower-tolerance*(1+math.Abs(l.lower)):
			m.hold(int32(k), lp.Basic, 1)
		}
	}
	return len(m.held) > before
}

// exceeded reports whether the flow needs an excess.
func (m *master) exceeded() bool {
	return slices.ContainsFunc(m.excesses, func(c column) bool { return c.value > tolerance })
}

func (m *master) raiseFine() {
	m.fine *= fineGrowth
	for k := range m.excesses {
		m.excesses[k].cost = m.fine
	}
}

// estimate spreads the basic paths over their links.
func (m *master) estimate() *lp.Estimate {
	p := m.problem
	e := &lp.Estimate{
		X: make([]float64, p.Cols()), Cols: make([]lp.Standing, p.Cols()),
		Y: make([]float64, p.Rows()), Rows: slices.Repeat([]lp.Standing{lp.Between}, p.Rows()),
		Optimal: true,
	}
	for k, j := range m.direct {
		e.X[j], e.Cols[j] = m.directs[k].value, m.directs[k].standing.InEstimate()
	}
	for _, c := range m.excesses {
		if c.standing == lp.Basic {
			// It is zero, so the limit's own slack can take its place.
			m.standings[m.place[c.uses[0].limit]] = lp.Basic
		}
	}
	for _, c := range m.columns {
		if c.standing != lp.Basic {
			continue
		}
		for _, k := range c.links {
			l := &m.links[k]
			e.X[l.column] += c.value * m.perFlow(l)
			e.Cols[l.column] = lp.Between
			e.Rows[m.rowOf[l.head]] = lp.AtLower
		}
	}
	for _, k := range m.held {
		switch l, standing := m.limits[k], m.standings[m.place[k]]; {
		case l.row != none:
			e.Rows[l.row], e.Y[l.row] = standing.InEstimate(), -m.tolls[k]
		case standing != lp.Basic:
			e.X[l.column], e.Cols[l.column] = l.upper, lp.AtUpper
		}
	}
	return e
}
