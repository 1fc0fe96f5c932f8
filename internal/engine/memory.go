package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/engine/finish"
	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
)

// Memory is what one solve of a changing problem keeps for the next. The zero value is ready for use.
type Memory struct {
	// live, if not nil, holds problem at an optimal basis.
	live    *simplex.Live
	problem *lp.Problem
	// stars are those of a problem with this shape, which a new matrix never keeps.
	stars finish.Stars
	shape *shape.Shape
	// freshWork is what the last fresh solve took, or zero if there has been none.
	freshWork float64
	// costs are those of the last re-solve. failures counts the re-solves that have given up since
	// one last finished: those with the costs of the one before, and the others.
	costs    []float64
	failures [2]int
}

func (m *Memory) starsOf(s *shape.Shape) *finish.Stars {
	if m.shape != s {
		m.stars, m.shape = finish.Stars{}, s
	}
	return &m.stars
}

// within returns a re-solve's answer, or nil once a fresh solve would have been the better choice.
// Where that keeps happening after one kind of change, it gives up ever sooner.
func (m *Memory) within(r *route, engine func() *lp.Answer) *lp.Answer {
	failures := &m.failures[0]
	if !slices.Equal(m.costs, r.problem.Cost) {
		failures = &m.failures[1]
	}
	m.costs = r.problem.Cost
	if !r.hasNoQuickerWay() {
		share := max(leastResumeShare, math.Ldexp(resumeShare, -*failures))
		r.watch.Allow(share*cmp.Or(m.freshWork, usualWork*r.size()), nil)
		defer r.watch.Allow(math.Inf(1), nil)
	}
	a := engine()
	if a == nil || a.Outcome == lp.Unfinished && !r.watch.Stopped() {
		*failures++
		return nil
	}
	*failures = 0
	return a
}

// hasNoQuickerWay reports whether a fresh solve would be little but pivots from nothing.
func (r *route) hasNoQuickerWay() bool {
	return r.problem.Cols() < smallNetwork || !r.shape.MostlyNetwork()
}

// Lives reports whether a re-solve is best left to [Job.Continue]. A pivot on the whole problem
// may move every price, which is too dear where rows have so many neighbours that it will.
func (j *Job) Lives() bool {
	return j.Method == lp.Auto && (j.route().hasNoQuickerWay() || j.Memory.live != nil || fewNeighbours(j.Problem))
}

// Continue is [Job.Solve] by the live engine, which basis starts if there is none. It gives up
// if a fresh solve is likely to be quicker.
func (j *Job) Continue(basis func() *lp.Answer) bool {
	r, m := j.route(), j.Memory
	live, held := m.live, m.problem
	m.live, m.problem = nil, nil
	answer := m.within(r, func() *lp.Answer {
		return r.run(stepSimplex, "from where the last solve ended", func() *lp.Answer {
			var outcome lp.Outcome
			if live != nil && j.update(live, held) {
				live.Attend(j.Watch)
				outcome = live.Solve(simplex.Unlimited())
			} else if live, outcome = simplex.NewLive(j.Watch, j.Problem, j.Shape.SideRow, basis(), simplex.Options{}); live == nil {
				return nil
			}
			return live.Certify(outcome)
		})
	})
	switch {
	case answer == nil:
		return false
	case !j.offer(answer):
		return j.repair()
	case answer.Outcome == lp.Optimal:
		m.live, m.problem = live, j.Problem
	}
	return true
}

// update turns the problem that an engine holds into the job's. It reports false, with the
// engine unchanged, if an entry has changed or a node has been added.
func (j *Job) update(live *simplex.Live, held *lp.Problem) bool {
	p := j.Problem
	if !p.SharesMatrix(held) {
		rows, ok := addedRows(p, held, j.Shape.SideRow)
		if !ok {
			return false
		}
		live.AddRows(rows)
		live.AddColumns(p)
	}
	for c, cost := range held.Cost {
		if p.Cost[c] != cost {
			live.SetCost(int32(c), p.Cost[c])
		}
	}
	live.SetBounds(p.Lower, p.Upper)
	for i := range held.RowLower {
		if p.RowLower[i] != held.RowLower[i] || p.RowUpper[i] != held.RowUpper[i] {
			live.SetRowBounds(int32(i), p.RowLower[i], p.RowUpper[i])
		}
	}
	return true
}

// addedRows returns the side rows that p has beyond held, over held's columns, if the two
// otherwise agree on those.
func addedRows(p, held *lp.Problem, sideRow []bool) (rows []lp.Row, ok bool) {
	if p.Rows() < held.Rows() || p.Cols() < held.Cols() {
		return nil, false
	}
	for i := held.Rows(); i < p.Rows(); i++ {
		if !sideRow[i] {
			return nil, false
		}
		rows = append(rows, lp.Row{Lower: p.RowLower[i], Upper: p.RowUpper[i]})
	}
	for c := range held.Cols() {
		old := held.Start[c]
		index, value := p.Column(c)
		for k, i := range index {
			switch {
			case int(i) >= held.Rows():
				row := &rows[int(i)-held.Rows()]
				row.Index, row.Value = append(row.Index, int32(c)), append(row.Value, value[k])
			case old < held.Start[c+1] && held.Index[old] == i && held.Value[old] == value[k]:
				old++
			default:
				return nil, false
			}
		}
		if old < held.Start[c+1] {
			return nil, false
		}
	}
	return rows, true
}
