// Package engine chooses the engines for a problem, runs them, and repairs what they
// get wrong. The engines themselves are its subpackages.
package engine

import (
	"fmt"

	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/presolve"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// The names of the steps, as users see them.
const (
	stepPresolve    = "presolve"
	stepBalance     = "balance"
	stepMultipliers = "multipliers"
	stepOrdering    = "ordering"
	stepBarrier     = "barrier"
	stepCrossover   = "crossover"
	stepPaths       = "paths"
	stepPreflow     = "preflow"
	stepNetwork     = "network simplex"
	stepFinish      = "finish"
	stepSimplex     = "simplex"
	stepRepair      = "repair"
)

// Job is one solve of a problem.
type Job struct {
	Watch *watch.Watch
	// Problem is a minimisation with no crossed bounds.
	Problem    *lp.Problem
	Shape      *shape.Shape
	Method     lp.Method
	NoPresolve bool
	// Memory is that of the earlier solves of the problem, or an empty one.
	Memory *Memory
	// Verify returns nil if it accepts an answer, and otherwise the reason.
	Verify func(*lp.Answer) error

	// Last is the latest answer of any engine, and Fault why it was not accepted.
	Last  *lp.Answer
	Fault error
}

// Solve solves the problem afresh, and reports whether an answer was accepted.
func (j *Job) Solve() bool {
	before := j.Watch.Spent()
	answer := j.firstAnswer()
	j.Memory.freshWork = j.Watch.Spent() - before + passesWork*j.route().size()
	return j.offer(answer) || j.repair()
}

// Resume is [Job.Solve] from a start, which it may change: a basis with its own values
// and duals. It gives up if a fresh solve is likely to be quicker.
func (j *Job) Resume(start *lp.Answer) bool {
	answer := j.route().resume(start, j.Memory)
	return answer != nil && (j.offer(answer) || j.repair())
}

func (j *Job) route() *route {
	return &route{watch: j.Watch, problem: j.Problem, shape: j.Shape, method: j.Method}
}

// firstAnswer runs the engines that suit the problem, on what presolve leaves of it.
// The answer is always one to the whole problem.
func (j *Job) firstAnswer() *lp.Answer {
	if j.NoPresolve {
		return j.route().solve()
	}
	j.Watch.Begin(stepPresolve, "")
	reduced := presolve.Reduce(j.Watch, j.Problem, j.Shape)
	if reduced == nil {
		j.Watch.End("too little to remove")
		return j.route().solve()
	}
	j.Watch.End(fmt.Sprintf("%d rows and %d columns are left", reduced.Problem.Rows(), reduced.Problem.Cols()))
	inner := j.route()
	inner.problem, inner.shape = reduced.Problem, reduced.Shape
	return reduced.Restore(inner.solve())
}

// offer hands an answer, which may be nil, to verification.
func (j *Job) offer(a *lp.Answer) bool {
	if a != nil {
		j.Last = a
	}
	if j.Watch.Stopped() {
		return false
	}
	j.Fault = j.Verify(a)
	return j.Fault == nil
}

// route is the way of one problem through the engines. Its answers are unverified, and
// nil if the watch stops before there is a basis.
type route struct {
	watch   *watch.Watch
	problem *lp.Problem
	shape   *shape.Shape
	method  lp.Method
	// barrierFailed reports that the barrier has run, and found no optimum.
	barrierFailed bool
	// flopsRefused is the greatest budget that a factor is known to exceed.
	flopsRefused float64
	// feasibleNetwork reports that a search for a conflict has found none.
	feasibleNetwork bool
}

// run makes a step of an engine's work.
func (r *route) run(name, reason string, engine func() *lp.Answer) *lp.Answer {
	r.watch.Begin(name, reason)
	answer := engine()
	if answer == nil {
		r.watch.End(outcomeWords[lp.Unfinished])
	} else {
		r.watch.End(outcomeWords[answer.Outcome])
	}
	return answer
}

var outcomeWords = [...]string{
	lp.Unfinished: "gave up",
	lp.Optimal:    "optimal",
	lp.Infeasible: "infeasible",
	lp.Unbounded:  "unbounded",
}

// simplex runs the partitioned simplex on the whole problem. start may be nil.
func (r *route) simplex(start *lp.Answer, reason string) *lp.Answer {
	return r.run(stepSimplex, reason, func() *lp.Answer {
		return simplex.Solve(r.watch, r.problem, r.shape.SideRow, start, r.method, simplex.Options{})
	})
}

func (r *route) hasSides() bool { return r.shape.SideRows+r.shape.SideCols > 0 }
