// Package finish finishes a solve from a nearly optimal basis, by sifting: it runs the
// partitioned simplex on a working set of columns, prices the rest, and repeats.
//
// A column rests if it is on a bound and not basic. A node is idle if the basis holds
// it only by arcs that are on their bounds.
package finish

import (
	"math"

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
	// The first working set takes so many columns beyond the basis, and more for each
	// tight side row and each side column in play.
	firstColumns, columnsPerSide = 500, 20
	// Old prices are a poorer guide than an estimate, so more columns join in to improve
	// an old basis, and more are active while it is made feasible.
	improvingColumns, mendingColumns = 1000, 3000
	// Up to fewEntering columns worth entering, pivots cost less than hanging the idle nodes.
	fewEntering = 50
	// A start with more than farOff of them, plus a share of all the columns, takes
	// longer to improve than to replace.
	farOff, farOffShare = 1000, 0.05
	// tolerance is the share of its terms by which a reduced cost may be wrong.
	tolerance = 1e-12
)

// finisher is the state of one solve.
type finisher struct {
	watch   *watch.Watch
	problem *lp.Problem
	shape   *shape.Shape
	// answer is the current basis of the whole problem.
	answer  *lp.Answer
	working []bool
	// unsettled, if not nil, marks the rows that the start may violate or misprice.
	unsettled []bool
	// margin is how far each resting column's reduced cost is from making it
	// worth entering. It is negative if it is, and infinite if it should stay out.
	margin []float64
	// entersIdle marks the columns that could bring flow to an idle node, when those
	// were last hung.
	entersIdle []bool
	paths      pathSearch
	// size is how many columns the next round admits.
	size int
	// lastPivot is the watch's count at which to give up.
	lastPivot int
}

// Solve solves p, a minimisation, from start, which it changes. It returns nil if w
// stops first or, unless limit is zero, after that many pivots.
func Solve(w *watch.Watch, p *lp.Problem, sh *shape.Shape, start *lp.Answer, limit int) *lp.Answer {
	s := newFinisher(w, p, sh, start, limit)
	s.unsettled = mem.Make[bool](p.Rows())
	for i, standing := range start.Rows {
		s.unsettled[i] = standing == lp.Basic && (start.Outcome != lp.Optimal || expectedPrice(start, i) != 0)
	}
	s.price()
	return s.rounds()
}

// Improve is [Solve] from a feasible basis with its own values and duals. It also returns
// nil if that basis is far from optimal. Either way, start is still such a basis.
func Improve(w *watch.Watch, p *lp.Problem, sh *shape.Shape, start *lp.Answer, limit int) *lp.Answer {
	return newFinisher(w, p, sh, start, limit).improve()
}

// Mend is [Improve] from a basis that is not feasible.
func Mend(w *watch.Watch, p *lp.Problem, sh *shape.Shape, start *lp.Answer, limit int) *lp.Answer {
	s := newFinisher(w, p, sh, start, limit)
	s.paths.hangIdleNodes()
	s.price()
	s.admit(s.size + mendingColumns)
	s.answer = simplex.Mend(w, p, sh.SideRow, start, s.working, limit)
	switch {
	case s.answer == nil || s.answer.Outcome == lp.Unfinished:
		return nil
	case s.answer.Outcome == lp.Infeasible:
		return s.answer
	}
	clear(s.working)
	return s.improve()
}

func newFinisher(w *watch.Watch, p *lp.Problem, sh *shape.Shape, start *lp.Answer, limit int) *finisher {
	s := &finisher{
		watch:      w,
		problem:    p,
		shape:      sh,
		answer:     start,
		size:       firstColumns,
		lastPivot:  math.MaxInt,
		working:    mem.Make[bool](p.Cols()),
		entersIdle: mem.Make[bool](p.Cols()),
		margin:     mem.Make[float64](p.Cols()),
	}
	s.paths.finisher = s
	if limit > 0 {
		s.lastPivot = w.Pivots() + limit
	}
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

func (s *finisher) improve() *lp.Answer {
	// With sides, even one entering column can take hundreds of pivots, which move every price.
	few := fewEntering
	if s.shape.SideRows+s.shape.SideCols > 0 {
		few = 0
	}
	s.size += improvingColumns
	switch entering := s.review(few); {
	case entering == 0 && s.rowsPriced():
		return s.answer
	case entering > farOff+int(farOffShare*float64(s.problem.Cols())):
		return nil
	}
	return s.rounds()
}

// rounds solves one working set after another, and the whole problem if that fails.
func (s *finisher) rounds() *lp.Answer {
	p := s.problem
	failures := 0
	for round := 0; round < maxRounds && failures <= maxFailures && 2*s.size < p.Cols(); round++ {
		s.admit(s.size)
		c := s.extract(nil)
		found := s.simplex(c.problem, c.sideRow, c.start)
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
		case found.Outcome != lp.Optimal:
			failures++
			s.size = 4*s.size + p.Rows()/8
			continue
		}
		s.adopt(c, found)
		s.unsettled = nil
		if s.review(fewEntering) == 0 {
			return s.answer
		}
	}
	return s.simplex(p, s.shape.SideRow, s.answer)
}

// simplex returns nil if the pivots run out.
func (s *finisher) simplex(p *lp.Problem, sideRow []bool, start *lp.Answer) *lp.Answer {
	opts := simplex.Options{MaxPivots: max(1, s.lastPivot-s.watch.Pivots())}
	found := simplex.Solve(s.watch, p, sideRow, start, lp.Auto, opts)
	if s.watch.Pivots() >= s.lastPivot {
		return nil
	}
	return found
}

// review prices a feasible answer for the next round, with its idle nodes hung anew if
// more than few columns are worth entering. It returns the number that then are.
func (s *finisher) review(few int) int {
	s.answer.Outcome = lp.Optimal
	entering := s.price()
	if entering > few {
		s.paths.hangIdleNodes()
		entering = s.price()
	}
	s.size = max(s.size, 2*entering)
	return entering
}
