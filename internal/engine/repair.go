package engine

import (
	"errors"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/engine/precise"
	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/lp"
)

// Doubt is the fault of an answer that verification can neither prove nor refute.
type Doubt struct {
	Reason error
	// Tolerable reports that the answer is within every tolerance, and so better than none.
	Tolerable bool
	// Accept makes it the solution after all. settled says that higher precision found it.
	Accept func(settled bool)
}

func (d *Doubt) Error() string { return d.Reason.Error() }

const (
	// Higher precision is the first resort up to smallProblem nonzeros and rows, and the
	// last up to largeProblem. It may take preciseWork operations, which is some seconds,
	// or confirmingWork if there is an answer within the tolerances already.
	smallProblem, largeProblem  = 30_000, 1_000_000
	preciseWork, confirmingWork = 30_000_000, 2_000_000
)

// remedy is one way to get a better answer than one that failed verification.
type remedy struct {
	what    string
	options simplex.Options
	method  lp.Method
	// cold ignores the last basis, which may be the trouble.
	cold bool
	// precise replaces the engine by that of higher precision.
	precise bool
	// costs, if not nil, replace the problem's.
	costs []float64
}

var (
	refinement      = remedy{what: "refined values"}
	tightening      = remedy{what: "tighter tolerances", options: simplex.Options{Tolerance: 1e-12}}
	higherPrecision = remedy{what: "higher precision", precise: true}
)

// remedies follow those three and the capping of costs, in order of their cost.
var remedies = []remedy{
	{what: "scaling along paths", options: simplex.Options{Scaling: simplex.AlongPaths}},
	{what: "no scaling", options: simplex.Options{Scaling: simplex.Unscaled, Tolerance: 1e-11}},
	{what: "smaller pivots", options: simplex.Options{Tolerance: 1e-11, TinyPivots: true}},
	{what: "no forest", options: simplex.Options{Tolerance: 1e-11, NoForest: true}, method: lp.Primal},
	{what: "a new start, scaled along paths", options: simplex.Options{Scaling: simplex.AlongPaths, TinyPivots: true}, cold: true},
	{what: "a new start by the primal", options: simplex.Options{Seed: 1}, method: lp.Primal, cold: true},
	{what: "a new start by the dual", options: simplex.Options{Seed: 2, NoForest: true, Tolerance: 1e-11}, method: lp.Dual, cold: true},
	{what: "the tightest tolerances", options: simplex.Options{Scaling: simplex.Unscaled, Tolerance: 1e-15, TinyPivots: true}},
}

// repairer looks for an answer that is accepted, after one that was not.
type repairer struct {
	*Job
	// problem is the job's, with rows widened where it missed feasibility by a hair.
	problem   *lp.Problem
	widenings int
	// reserve is the tolerable doubt of the best answer so far, which is reserved.
	reserve  *Doubt
	reserved *lp.Answer
	// accepted reports that there is a solution already, which is to be bettered.
	accepted bool
}

// repair tries the remedies until one gives an answer that is accepted.
func (j *Job) repair() bool {
	r := &repairer{Job: j, problem: j.Problem}
	r.noteFault()
	r.widen()
	small := r.size() <= smallProblem
	if r.try(refinement) || r.try(tightening) || small && r.try(higherPrecision) {
		return true
	}
	if r.reserve == nil && r.capCosts() {
		return true
	}
	for _, m := range remedies {
		if r.reserve == nil && r.try(m) {
			return true
		}
	}
	if !small && r.size() <= largeProblem && r.try(higherPrecision) {
		return true
	}
	if r.reserve == nil || j.Watch.Stopped() {
		return false
	}
	j.Last = r.reserved
	r.reserve.Accept(false)
	return true
}

func (r *repairer) size() int { return len(r.problem.Index) + r.problem.Rows() }

// noteFault keeps the last answer in reserve if it is tolerable.
func (r *repairer) noteFault() {
	var doubt *Doubt
	if !r.Watch.Stopped() && errors.As(r.Fault, &doubt) && doubt.Tolerable {
		r.reserve, r.reserved = doubt, r.Last
	}
}

// widen makes room for the last answer's conflict, and reports whether that is slight enough.
func (r *repairer) widen() bool {
	if r.Last == nil || r.Last.Outcome != lp.Infeasible || r.Last.Ray == nil {
		return false
	}
	wider := widen(r.Problem, r.problem, r.Last.Ray, r.widenings)
	if wider != nil {
		r.problem = wider
		r.widenings++
	}
	return wider != nil
}

// try applies a remedy, and reports whether its answer was accepted.
func (r *repairer) try(m remedy) bool {
	for !r.Watch.Stopped() {
		answer := r.route().run(stepRepair, m.what, func() *lp.Answer { return r.apply(m) })
		if r.offer(answer) {
			return true
		}
		r.noteFault()
		if answer != nil && r.widen() {
			continue
		}
		var doubt *Doubt
		if m.precise && !r.Watch.Stopped() && errors.As(r.Fault, &doubt) {
			doubt.Accept(true)
			return true
		}
		break
	}
	return false
}

func (r *repairer) apply(m remedy) *lp.Answer {
	p := *r.problem
	start := r.Last
	if m.cold {
		start = nil
	}
	if m.costs != nil {
		p.Cost = m.costs
	}
	switch {
	case !m.precise:
		return simplex.Solve(r.Watch, &p, r.Shape.SideRow, start, m.method, m.options)
	case r.reserve != nil || r.accepted:
		return precise.Solve(r.Watch, &p, start, confirmingWork)
	}
	return precise.Solve(r.Watch, &p, start, preciseWork)
}

// Tighten follows an accepted answer that leant on the absolute tolerances, as loose reports
// of the latest. It solves again where gains could magnify what those let pass: 1e-20 may be
// all that a chain of gains needs, and may cost a great deal. The answer stands unless
// another is accepted.
func (j *Job) Tighten(loose func() bool) {
	if j.Shape.Pure && j.Shape.RowScale == nil || !simplex.Compounds(j.Problem, j.Shape.SideRow) {
		return
	}
	r := &repairer{Job: j, problem: j.Problem, accepted: true}
	attempt := func(m remedy) {
		if accepted := j.Last; !r.try(m) {
			j.Last = accepted
		}
	}
	attempt(remedy{what: "gains compound", options: simplex.Options{Scaling: simplex.AlongPaths}})
	if loose() && r.size() <= smallProblem {
		attempt(higherPrecision)
	}
}

// capCosts deals with costs so large that, in the basis, they round the others
// away. It solves with them capped. If the capped columns then rest on the
// bounds that their costs favour, the answer holds for the true costs too.
func (r *repairer) capCosts() bool {
	if r.Last == nil || r.Last.Outcome != lp.Optimal || r.Watch.Stopped() {
		return false
	}
	capped := make([]float64, r.problem.Cols())
	for _, limit := range costLimits(r.problem.Cost) {
		for column, cost := range r.problem.Cost {
			capped[column] = max(-limit, min(limit, cost))
		}
		if r.try(remedy{what: "capped costs", method: lp.Primal, costs: capped}) {
			return true
		}
	}
	return false
}

// costLimits returns a few sizes from the lowest wide gaps between the costs.
func costLimits(costs []float64) (limits []float64) {
	const enough, wideGap = 6, 1e3
	sizes := make([]float64, 0, len(costs))
	for _, cost := range costs {
		if cost != 0 {
			sizes = append(sizes, math.Abs(cost))
		}
	}
	slices.Sort(sizes)
	for k := 1; k < len(sizes) && len(limits) < enough; k++ {
		below, above := sizes[k-1], sizes[k]
		if above < wideGap*below {
			continue
		}
		for limit := 16 * below; limit < above && limit < 1e7*below; limit *= 256 {
			limits = append(limits, limit)
		}
	}
	return limits
}
