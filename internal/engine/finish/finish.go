// Package finish finishes a solve from a nearly optimal basis, by sifting: it runs the
// partitioned simplex on a working set of columns, prices the rest, and repeats.
//
// A column rests if it is on a bound and not basic. A node is idle if the basis holds
// it only by arcs that are on their bounds.
package finish

import (
	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// Tuning values.
const (
	// After maxRounds working sets, or more than maxFailures without an optimum, the
	// whole problem is solved.
	maxRounds, maxFailures = 30, 2
	// The first maxConflicts that are infeasible do not count, as they show which columns they lack.
	maxConflicts = 3
	// Around nodes that no flow can reach, hanging may undo a round's pivots. So it is left
	// out after maxStalls rounds without progress.
	maxStalls = 2
	// The first working set takes so many columns beyond the basis, and more for each
	// tight side row and each side column in play.
	firstColumns, columnsPerSide = 500, 20
	// Old prices are a poorer guide than an estimate, so more columns join in to improve
	// an old basis, or to make it feasible.
	improvingColumns = 1000
	// Up to one node in fewNodes, pricing their stars costs less than a pass over all columns,
	// which takes priceWork for each entry.
	fewNodes, priceWork = 16, 5
	// A start with more than farOff columns that are worth entering, plus a share of all, takes
	// longer to improve than to replace.
	farOff, farOffShare = 1000, 0.2
	// tolerance is the share of its terms by which a reduced cost may be wrong.
	tolerance = 1e-12
)

// finisher is the state of one solve.
type finisher struct {
	watch   *watch.Watch
	problem *lp.Problem
	shape   *shape.Shape
	stars   *Stars
	// answer is the current basis of the whole problem.
	answer *lp.Answer
	forest
	// working marks the columns that the simplex method is given besides the basis.
	working []bool
	// unsettled, if not nil, marks the rows that the start may violate or misprice.
	unsettled []bool
	// margin is how far each column's reduced cost is from making it worth entering. It is
	// negative if the column is, and is not in the working set, and infinite if it is fixed.
	margin []float64
	paths  pathSearch
	// size is how many columns the next round admits.
	size int
	// stalls counts the last rounds in a row that left the objective as it was.
	stalls int
}

// Solve solves p, a minimisation, from start, which it changes. It returns nil if w stops
// before there is a basis.
func Solve(w *watch.Watch, p *lp.Problem, sh *shape.Shape, start *lp.Answer) *lp.Answer {
	s := newFinisher(w, p, sh, start, new(Stars))
	s.unsettled = mem.Make[bool](p.Rows())
	for i, standing := range start.Rows {
		s.unsettled[i] = standing == lp.Basic && (start.Outcome != lp.Optimal || expectedPrice(start, i) != 0)
	}
	s.price()
	s.peel()
	return s.rounds()
}

// Resume is [Solve] from a basis with its own values and duals, which need not be feasible. It
// also returns nil if that basis is far from optimal.
func Resume(w *watch.Watch, p *lp.Problem, sh *shape.Shape, start *lp.Answer, stars *Stars) *lp.Answer {
	s := newFinisher(w, p, sh, start, stars)
	s.size += improvingColumns
	return s.resume()
}

func (s *finisher) resume() *lp.Answer {
	p, start := s.problem, s.answer
	s.price()
	if s.countEntering() == 0 && s.rowsPriced() && feasible(p, start) {
		start.Outcome = lp.Optimal
		return start
	}
	s.unsettled = violatedRows(p, start)
	s.peel()
	s.paths.hangIdleNodes()
	entering := s.countEntering()
	if entering > farOff+int(farOffShare*float64(p.Cols())) {
		return nil
	}
	s.size = max(s.size, 2*entering)
	s.admitDetours()
	return s.rounds()
}

func newFinisher(w *watch.Watch, p *lp.Problem, sh *shape.Shape, start *lp.Answer, stars *Stars) *finisher {
	s := &finisher{
		watch:   w,
		problem: p,
		shape:   sh,
		stars:   stars,
		answer:  start,
		size:    firstColumns,
		working: mem.Make[bool](p.Cols()),
		margin:  mem.Make[float64](p.Cols()),
	}
	s.paths.finisher = s
	for i, side := range sh.SideRow {
		if side && (start.Y[i] != 0 || expectedPrice(start, i) != 0) {
			s.size += columnsPerSide
		}
	}
	for _, standing := range start.Cols {
		if standing == lp.Between {
			s.size += columnsPerSide
		}
	}
	return s
}

func (s *finisher) isUnsettled(i int32) bool { return s.unsettled != nil && s.unsettled[i] }

// rounds solves one working set after another, and the whole problem if that fails. The
// forest and the margins must be current.
func (s *finisher) rounds() *lp.Answer {
	p := s.problem
	failures, conflicts := 0, 0
	for round := 0; round < maxRounds && failures <= maxFailures && 2*s.size < p.Cols(); round++ {
		s.admit(s.size)
		c := s.extract()
		found := simplex.Solve(s.watch, c.problem, c.sideRow, c.start, lp.Auto, simplex.Options{})
		switch {
		case s.watch.Stopped() || s.watch.Exhausted():
			s.answer.Outcome = lp.Unfinished
			return s.answer
		case found == nil:
			return nil
		case found.Outcome == lp.Unbounded:
			s.adopt(c, found)
			s.answer.Outcome = lp.Unbounded
			s.answer.Ray = mem.Make[float64](p.Cols())
			for k, j := range c.cols {
				s.answer.Ray[j] = found.Ray[k]
			}
			return s.answer
		case found.Outcome == lp.Infeasible:
			weights := s.conflictOf(c, found)
			if !s.admitBreakers(weights) {
				s.adopt(c, found)
				s.answer.Outcome, s.answer.Ray = lp.Infeasible, weights
				return s.answer
			}
			if conflicts++; conflicts <= maxConflicts {
				continue
			}
			fallthrough
		case found.Outcome != lp.Optimal:
			failures++
			s.size = 4*s.size + p.Rows()/8
			continue
		}
		s.stalls++
		if c.changedCost(found) {
			s.stalls = 0
		}
		s.adopt(c, found)
		s.unsettled = nil
		if s.review() == 0 {
			return s.answer
		}
	}
	return s.solveWhole()
}

func (s *finisher) solveWhole() *lp.Answer {
	return simplex.Solve(s.watch, s.problem, s.shape.SideRow, s.answer, lp.Auto, simplex.Options{})
}

// review prices a feasible answer, and returns the number of columns that are worth entering
// once its idle nodes are hung anew. If there are any, the forest is current.
func (s *finisher) review() int {
	s.answer.Outcome = lp.Optimal
	s.price()
	if s.countEntering() == 0 {
		return 0
	}
	s.peel()
	if s.stalls < maxStalls {
		s.paths.hangIdleNodes()
	}
	entering := s.countEntering()
	s.size = max(s.size, 2*entering)
	return entering
}
