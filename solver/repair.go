package solver

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// remedy is one way to get a better answer than one that failed verification.
type remedy struct {
	options simplex.Options
	method  lp.Method
	// cold ignores the last basis, which may be the trouble.
	cold bool
}

// remedies are in order of their cost.
var remedies = []remedy{
	{},
	{options: simplex.Options{Tolerance: 1e-12}},
	{options: simplex.Options{Scaling: simplex.AlongPaths}},
	{options: simplex.Options{Scaling: simplex.Unscaled, Tolerance: 1e-11}},
	{options: simplex.Options{Tolerance: 1e-11, TinyPivots: true}},
	{options: simplex.Options{Tolerance: 1e-11, NoForest: true}, method: lp.Primal},
	{options: simplex.Options{Scaling: simplex.AlongPaths, TinyPivots: true}, cold: true},
	{options: simplex.Options{Seed: 1}, method: lp.Primal, cold: true},
	{options: simplex.Options{Seed: 2, NoForest: true, Tolerance: 1e-11}, method: lp.Dual, cold: true},
	{options: simplex.Options{Scaling: simplex.Unscaled, Tolerance: 1e-15, TinyPivots: true}},
}

// repair tries the remedies until one gives an answer that is accepted.
func (r *run) repair() bool {
	for k, remedy := range remedies {
		if r.watch.Stopped() {
			return false
		}
		start := r.last
		if remedy.cold {
			start = nil
		}
		if r.accept(r.general(r.problem, start, remedy.method, remedy.options)) || k == 0 && r.tameCosts() {
			return true
		}
	}
	return false
}

// tighten solves again where gains could magnify what the absolute tolerances let
// pass: 1e-20 may be all that a chain of gains needs, and may cost a great deal.
// The accepted solution stands unless another is accepted.
func (r *run) tighten() {
	if r.shape.Pure && r.shape.RowScale == nil || !simplex.Compounds(r.problem, r.shape.SideRow) {
		return
	}
	accepted := r.solution
	r.solution = &network.Solution{Objective: math.NaN(), Structure: accepted.Structure}
	if !r.accept(r.general(r.problem, r.last, lp.Auto, simplex.Options{Scaling: simplex.AlongPaths})) {
		r.solution = accepted
	}
}

// tameCosts deals with costs so large that, in the basis, they round the others
// away. It solves with them capped. If the capped columns then rest on the
// bounds that their costs favour, the answer holds for the true costs too.
func (r *run) tameCosts() bool {
	if r.last == nil || r.last.Outcome != lp.Optimal {
		return false
	}
	sizes := make([]float64, 0, r.problem.Cols())
	for _, cost := range r.problem.Cost {
		if cost != 0 {
			sizes = append(sizes, math.Abs(cost))
		}
	}
	slices.Sort(sizes)
	tamed := *r.problem
	tamed.Cost = make([]float64, tamed.Cols())
	for k, tries := 1, 0; k < len(sizes) && tries < 6; k++ {
		if sizes[k] < 1e3*sizes[k-1] {
			continue
		}
		for limit := 16 * sizes[k-1]; limit < sizes[k] && limit < 1e7*sizes[k-1]; limit *= 256 {
			for j, cost := range r.problem.Cost {
				tamed.Cost[j] = max(-limit, min(limit, cost))
			}
			if tries++; r.accept(r.general(&tamed, r.last, lp.Primal, simplex.Options{})) {
				return true
			}
		}
	}
	return false
}
