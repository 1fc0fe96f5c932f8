package engine

import (
	"math"

	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/lp"
)

// Memory is what one solve of a changing problem keeps for the next: a live engine on the
// whole of it, for as long as that is the quicker way. The zero value is ready for use.
type Memory struct {
	// live, if not nil, holds problem at an optimal basis.
	live    *simplex.Live
	problem *lp.Problem
	// pivotWork is what a pivot cost it when last it ran, and pivots how many the last
	// re-solve took by any route.
	pivotWork float64
	pivots    int
}

// Record notes the pivots of a re-solve.
func (m *Memory) Record(pivots int) { m.pivots = pivots }

// Continue is [Job.Solve] by the live engine, which basis starts if there is none. A pivot on
// the whole problem may move every price, so it gives up once the pivots have cost as much as
// finding a working set would, and does not begin if they are likely to: if they did last time,
// or if the rows have so many neighbours that a change reaches them all.
func (j *Job) Continue(m *Memory, basis func() *lp.Answer) bool {
	r := j.route()
	budget := livePatience * r.size()
	live, held := m.live, m.problem
	m.live, m.problem = nil, nil
	unlimited := j.Problem.Cols() < smallNetwork || !j.Shape.MostlyNetwork()
	if unlimited {
		budget = math.Inf(1)
	}
	if j.Method != lp.Auto || m.pivotWork*float64(m.pivots) > budget {
		return false
	}
	if !unlimited && live == nil && !fewNeighbours(j.Problem) {
		return false
	}
	pivots, spent := j.Watch.Pivots(), j.Watch.Spent()
	j.Watch.Allow(budget, nil)
	answer := r.run(stepSimplex, "from where the last solve ended", func() *lp.Answer {
		var outcome lp.Outcome
		if live != nil && j.update(live, held) {
			live.Attend(j.Watch)
			outcome = live.Solve(simplex.Unlimited())
		} else if live, outcome = simplex.NewLive(j.Watch, j.Problem, j.Shape.SideRow, basis(), simplex.Options{}); live == nil {
			return nil
		}
		return live.Certify(outcome)
	})
	j.Watch.Allow(math.Inf(1), nil)
	if taken := j.Watch.Pivots() - pivots; taken > 0 {
		m.pivotWork = (j.Watch.Spent() - spent) / float64(taken)
	}
	switch {
	case answer == nil || answer.Outcome == lp.Unfinished:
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
