// Package integer finds the best plan whose whole columns are whole, by branch and cut on a
// live simplex engine.
//
// A plan is a solution with its whole columns whole. A branch is the model within tighter
// bounds, and its relaxation the same without wholeness. Effort is counted in pivots and
// entries, never in time, so the same model always gives the same plan.
package integer

import (
	"math"

	"github.com/sideflow/sideflow/internal/integer/domain"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// Job is one integer program to solve.
type Job struct {
	Watch *watch.Watch
	// Problem is a minimisation with whole columns, and SideRow marks its side rows.
	Problem *lp.Problem
	SideRow []bool
	// Relaxed is an optimum of the relaxation.
	Relaxed *lp.Answer
	// Gap is the share of its objective by which a plan may miss the best.
	Gap float64
	// Sense is −1 if the user maximises, and 1 if not. Only the steps' words depend on it.
	Sense float64
	// Verify returns a plan with the whole values of x, and its objective, or nil if it finds
	// none. It may change x. The other columns need only be feasible, unless best is set.
	Verify func(x []float64, best bool) (plan []float64, objective float64)

	// TreeBytes is the memory for open branches, beyond which the search goes depth first.
	TreeBytes int

	// onCut, in tests, is shown each cut in the columns of Problem, with the bounds within
	// which it must hold.
	onCut func(cut lp.Row, lower, upper []float64)
}

// Result is where a search ended.
type Result struct {
	// Plan is the best that was found, or nil.
	Plan []float64
	// Bound is an objective that no plan is below.
	Bound    float64
	Branches int
	// Proved reports that no plan is better than Plan by more than the gap or, if that is nil,
	// that there is none.
	Proved bool
}

// Solve runs until it has a proof, or the watch stops.
func Solve(job Job) Result {
	r := newRecord(job)
	given := &search{record: r, model: domain.NewModel(job.Problem), sideRow: job.SideRow, proving: true}
	given.values = make([]float64, job.Problem.Cols())
	given.origin = make([]int32, job.Problem.Cols())
	for j := range given.origin {
		given.origin[j] = int32(j)
	}
	given.bound = job.Problem.Offset
	for j, x := range job.Relaxed.X {
		given.bound += job.Problem.Cost[j] * x
	}
	r.setGranularity(given.model)
	open := math.Inf(1)
	job.Watch.Begin(stepPresolve, "there are whole columns")
	if s := given.within(job.Problem.Lower, job.Problem.Upper, job.Relaxed); s == nil {
		job.Watch.End("there is no plan")
	} else {
		job.Watch.End(s.size())
		open = s.prove()
	}
	return Result{
		Plan: r.plan, Branches: r.branches,
		Bound: r.overall(open), Proved: r.roundUp(min(open, r.unsolved)) >= r.cutoff,
	}
}

// record is what all the searches of one job share.
type record struct {
	Job
	// plan is the best so far, in the job's columns.
	plan      []float64
	objective float64
	// cutoff is the bound from which a branch is of no interest.
	cutoff float64
	// If unit is not zero, every plan's objective is base plus a multiple of it.
	unit, base float64
	// smallestCost is the measure of an objective near zero.
	smallestCost float64
	// pruned is the least bound of the branches that were dropped for the cutoff, and
	// unsolved that of those whose arithmetic failed.
	pruned, unsolved float64
	branches         int
}

func newRecord(job Job) *record {
	r := &record{Job: job, objective: math.Inf(1), cutoff: math.Inf(1), pruned: math.Inf(1), unsolved: math.Inf(1), smallestCost: 1}
	for _, cost := range job.Problem.Cost {
		if cost != 0 {
			r.smallestCost = min(r.smallestCost, math.Abs(cost))
		}
	}
	return r
}

func (r *record) setGranularity(m *domain.Model) {
	r.unit, r.base = m.Granularity(), m.Offset
	r.setCutoff()
}

// noise is how far a relaxation's objective may be off by rounding.
func (r *record) noise(objective float64) float64 {
	return 1e-9 * (math.Abs(objective-r.Problem.Offset) + r.smallestCost)
}

// roundUp returns the least objective that a plan can have, given a bound.
func (r *record) roundUp(bound float64) float64 {
	if r.unit == 0 || !lp.Finite(bound) {
		return bound
	}
	return max(bound, r.base+r.unit*math.Ceil((bound-r.base-r.margin(bound))/r.unit))
}

// margin is how far over a multiple of unit a bound must be, to rule that one out.
func (r *record) margin(bound float64) float64 { return 1e-5*r.unit + 10*r.noise(bound) }

func (r *record) setCutoff() {
	if r.plan == nil {
		return
	}
	r.cutoff = r.objective - max(r.Gap*math.Abs(r.objective)*(1-1e-9), r.noise(r.objective))
	if r.unit > 0 {
		below := r.base + r.unit*(math.Ceil((r.cutoff-r.base)/r.unit)-1)
		r.cutoff = min(r.cutoff, below+2*r.margin(below))
	}
}

// consider verifies the plan with x's whole values, and keeps it if it is the best. It
// returns its objective, or +Inf.
func (r *record) consider(x []float64, best bool) float64 {
	plan, objective := r.Verify(x, best)
	if plan == nil {
		return math.Inf(1)
	}
	if objective < r.objective {
		r.plan, r.objective = plan, objective
		r.setCutoff()
		r.Watch.Reach(objective, r.Watch.Position().Bound)
	}
	return objective
}

// overall returns the bound on every plan, given that of the branches that are still open.
func (r *record) overall(open float64) float64 {
	bound := min(r.objective, r.roundUp(min(open, r.pruned, r.unsolved)))
	if r.plan != nil && r.objective-bound <= r.noise(r.objective) {
		return r.objective
	}
	return bound
}

// report shows the progress so far.
func (r *record) report(open float64) {
	objective := r.objective
	if r.plan == nil {
		objective = math.NaN()
	}
	r.Watch.Reach(objective, r.overall(open))
}
