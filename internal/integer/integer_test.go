package integer

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/internal/verify"
)

var models = flag.Int("models", 400, "how many small random models to search")

// newJob reports false if p is not a minimisation whose relaxation has an optimum.
func newJob(t *testing.T, p *lp.Problem) (Job, bool) {
	w, _ := watch.New(t.Context())
	job := Job{Watch: w, Problem: p, SideRow: shape.Find(p, nil).SideRow, Sense: 1, TreeBytes: 1 << 20}
	job.Verify = func(x []float64, _ bool) ([]float64, float64) {
		fixed := *p
		fixed.Lower, fixed.Upper = slices.Clone(p.Lower), slices.Clone(p.Upper)
		for j, whole := range p.Whole {
			if whole {
				fixed.Lower[j], fixed.Upper[j] = x[j], x[j]
			}
		}
		return optimum(job, &fixed)
	}
	if p.Maximize || crossed(p.Lower, p.Upper) || crossed(p.RowLower, p.RowUpper) {
		return job, false
	}
	job.Relaxed = simplex.Solve(w, p, job.SideRow, nil, lp.Auto, simplex.Options{})
	return job, job.Relaxed.Outcome == lp.Optimal
}

func crossed(lower, upper []float64) bool {
	for k := range lower {
		if lower[k] > upper[k] {
			return true
		}
	}
	return false
}

// optimum solves a linear program with the job's matrix, and returns nil if it has none.
func optimum(job Job, p *lp.Problem) (x []float64, objective float64) {
	a := simplex.Solve(job.Watch, p, job.SideRow, nil, lp.Auto, simplex.Options{Scaling: simplex.Unscaled})
	point, err := verify.New(p, nil).Feasible(a.X)
	if a.Outcome != lp.Optimal || err != nil {
		return nil, math.Inf(1)
	}
	return a.X, point.Objective
}

// For each set of whole values, a linear program finds the plan that comes nearest to each cut.
func TestNoCutRemovesAPlan(t *testing.T) {
	tested := 0
	for seed := range *models {
		p := lptest.RandomWhole(rand.New(rand.NewPCG(uint64(seed), 5)), 64)
		job, ok := newJob(t, p)
		if !ok {
			continue
		}
		var plans []lp.Problem
		for fixed := range lptest.Fixings(p) {
			if x, _ := optimum(job, fixed); x != nil {
				plan := *fixed
				plan.Lower, plan.Upper = slices.Clone(fixed.Lower), slices.Clone(fixed.Upper)
				plans = append(plans, plan)
			}
		}
		seen := map[string]float64{}
		job.onCut = func(cut lp.Row, lower, upper []float64) {
			text := fmt.Sprintf("%.9g", cut.Value) + fmt.Sprint(cut.Index)
			if limit, ok := seen[text]; ok && limit <= cut.Upper+1e-9 {
				return
			}
			seen[text] = cut.Upper
			for _, plan := range plans {
				plan.Lower, plan.Upper = slices.Clone(plan.Lower), slices.Clone(plan.Upper)
				plan.Cost, plan.Offset = make([]float64, p.Cols()), 0
				for j := range lower {
					plan.Lower[j], plan.Upper[j] = max(plan.Lower[j], lower[j]), min(plan.Upper[j], upper[j])
				}
				if crossed(plan.Lower, plan.Upper) {
					continue
				}
				for k, j := range cut.Index {
					plan.Cost[j] = -cut.Value[k]
				}
				_, least := optimum(job, &plan)
				require.LessOrEqual(t, -least, cut.Upper+1e-8*(1+math.Abs(cut.Upper)), "seed %d: %v", seed, cut)
				tested++
			}
		}
		// Without a plan no bound is tightened for its cost, so the cuts must hold for all.
		job.Verify = func([]float64, bool) ([]float64, float64) { return nil, 0 }
		Solve(job)
	}
	assert.Greater(t, tested, 10**models)
}

// subsetSum has a relaxation of zero on nearly every branch, so it needs a large tree.
func subsetSum(items int) *lp.Problem {
	rng := rand.New(rand.NewPCG(8, 8))
	p := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}, RowLower: make([]float64, 2), RowUpper: make([]float64, 2)}
	add := func(cost, upper float64, whole bool, index []int32, value ...float64) {
		p.Index, p.Value = append(p.Index, index...), append(p.Value, value...)
		p.Start = append(p.Start, int32(len(p.Index)))
		p.Cost, p.Lower, p.Upper, p.Whole = append(p.Cost, cost), append(p.Lower, 0), append(p.Upper, upper), append(p.Whole, whole)
	}
	for range items {
		weights := []float64{float64(1 + rng.IntN(999)), float64(1 + rng.IntN(999))}
		add(0, 1, true, []int32{0, 1}, weights...)
		for i, weight := range weights {
			p.RowLower[i] += weight / 2
			p.RowUpper[i] += weight / 2
		}
	}
	for i := range int32(2) {
		add(1, math.Inf(1), false, []int32{i}, 1)
		add(1, math.Inf(1), false, []int32{i}, -1)
	}
	return p
}

func TestALargeTreeFindsTheBestPlanWithAnyMemory(t *testing.T) {
	const items = 14
	p := subsetSum(items)
	best := math.Inf(1)
	for chosen := range 1 << items {
		miss := slices.Clone(p.RowLower)
		for j := range items {
			miss[0] -= float64(chosen>>j&1) * p.Value[2*j]
			miss[1] -= float64(chosen>>j&1) * p.Value[2*j+1]
		}
		best = min(best, math.Abs(miss[0])+math.Abs(miss[1]))
	}
	for _, bytes := range []int{0, 2000, 1 << 20} {
		job, _ := newJob(t, p)
		job.TreeBytes = bytes
		found := Solve(job)
		require.True(t, found.Proved)
		assert.Greater(t, found.Branches, 100)
		assert.InDelta(t, best, found.Bound, 1e-7)
	}
}

func TestOpenBranchesKeepWithinTheirMemory(t *testing.T) {
	tr := &tree{search: &search{record: &record{Job: Job{TreeBytes: 10 * branchBytes}}}}
	for k := range 30 {
		tr.put(&branch{guess: float64(k)})
	}
	assert.Len(t, tr.queue, 10)
	assert.EqualValues(t, 29, tr.take().guess, "the rest go depth first")
}
