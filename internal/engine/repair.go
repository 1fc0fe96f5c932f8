package engine

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/lp"
)

// remedy is one way to get a better answer than one that failed verification.
type remedy struct {
	what    string
	options simplex.Options
	method  lp.Method
	// cold ignores the last basis, which may be the trouble.
	cold bool
}

var refinement = remedy{what: "refined values"}

// remedies follow refinement and the capping of costs, in order of their cost.
var remedies = []remedy{
	{what: "tighter tolerances", options: simplex.Options{Tolerance: 1e-12}},
	{what: "scaling along paths", options: simplex.Options{Scaling: simplex.AlongPaths}},
	{what: "no scaling", options: simplex.Options{Scaling: simplex.Unscaled, Tolerance: 1e-11}},
	{what: "smaller pivots", options: simplex.Options{Tolerance: 1e-11, TinyPivots: true}},
	{what: "no forest", options: simplex.Options{Tolerance: 1e-11, NoForest: true}, method: lp.Primal},
	{what: "a new start, scaled along paths", options: simplex.Options{Scaling: simplex.AlongPaths, TinyPivots: true}, cold: true},
	{what: "a new start by the primal", options: simplex.Options{Seed: 1}, method: lp.Primal, cold: true},
	{what: "a new start by the dual", options: simplex.Options{Seed: 2, NoForest: true, Tolerance: 1e-11}, method: lp.Dual, cold: true},
	{what: "the tightest tolerances", options: simplex.Options{Scaling: simplex.Unscaled, Tolerance: 1e-15, TinyPivots: true}},
}

// repair tries the remedies until one gives an answer that is accepted.
func (j *Job) repair() bool {
	if j.try(j.Problem, refinement) || j.capCosts() {
		return true
	}
	return slices.ContainsFunc(remedies, func(r remedy) bool { return j.try(j.Problem, r) })
}

// try solves p, the job's problem or one with other costs, and offers the answer.
func (j *Job) try(p *lp.Problem, r remedy) bool {
	if j.Watch.Stopped() {
		return false
	}
	start := j.Last
	if r.cold {
		start = nil
	}
	return j.offer(j.route().run(stepRepair, r.what, func() *lp.Answer {
		return simplex.Solve(j.Watch, p, j.Shape.SideRow, start, r.method, r.options)
	}))
}

// Tighten follows an accepted answer that leant on the absolute tolerances. It solves
// again where gains could magnify what those let pass: 1e-20 may be all that a chain of
// gains needs, and may cost a great deal. The answer stands unless another is accepted.
func (j *Job) Tighten() {
	if j.Shape.Pure && j.Shape.RowScale == nil || !simplex.Compounds(j.Problem, j.Shape.SideRow) {
		return
	}
	accepted := j.Last
	if !j.try(j.Problem, remedy{what: "gains compound", options: simplex.Options{Scaling: simplex.AlongPaths}}) {
		j.Last = accepted
	}
}

// capCosts deals with costs so large that, in the basis, they round the others
// away. It solves with them capped. If the capped columns then rest on the
// bounds that their costs favour, the answer holds for the true costs too.
func (j *Job) capCosts() bool {
	if j.Last == nil || j.Last.Outcome != lp.Optimal || j.Watch.Stopped() {
		return false
	}
	capped := *j.Problem
	capped.Cost = make([]float64, capped.Cols())
	for _, limit := range costLimits(j.Problem.Cost) {
		for column, cost := range j.Problem.Cost {
			capped.Cost[column] = max(-limit, min(limit, cost))
		}
		if j.try(&capped, remedy{what: "capped costs", method: lp.Primal}) {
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
