package solver

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/integer"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

const (
	defaultGap = 1e-4
	// treeBytes is the memory that the open branches of a search may take.
	treeBytes = 256 << 20
)

// solveWhole solves the relaxation, and searches from there if that is not whole.
func (r *run) solveWhole() error {
	ranges := r.opts.Ranges
	r.opts.Ranges = false
	err := r.solveLinear()
	r.opts.Ranges = ranges
	switch relaxed := r.solution; relaxed.Status {
	case network.Optimal:
		if r.keepIfWhole() {
			return nil
		}
		return r.findBestPlan()
	case network.Unbounded:
		return r.findAnyPlan(relaxed.Certificate)
	case network.Infeasible:
		r.setSearch(math.Inf(1), 0)
	default:
		relaxed.Values, relaxed.Activities, relaxed.Objective = nil, nil, math.NaN()
		r.setSearch(math.Inf(-1), 0)
	}
	return err
}

// keepIfWhole reports whether the relaxation's optimum is a plan as it stands.
func (r *run) keepIfWhole() bool {
	for j, x := range r.solution.Values {
		if r.given.Whole[j] && x != math.Round(x) {
			return false
		}
	}
	r.setSearch(r.sense()*r.solution.Objective, 0)
	if r.opts.Ranges || r.given.Links != nil {
		r.price(r.solution.Values)
	}
	return true
}

func (r *run) sense() float64 {
	if r.given.Maximize {
		return -1
	}
	return 1
}

// setSearch takes the bound of the minimisation.
func (r *run) setSearch(bound float64, branches int) {
	s := r.solution
	s.Search = &network.Search{Bound: r.sense()*bound + 0, Gap: math.Inf(1), Branches: branches}
	if s.Values == nil || !lp.Finite(bound) {
		return
	}
	if bound >= r.sense()*s.Objective-verify.Tolerance*math.Abs(s.Objective) {
		s.Search.Bound, s.Search.Gap = s.Objective, 0
		return
	}
	s.Search.Gap = math.Abs(s.Objective-s.Search.Bound) / max(math.Abs(s.Objective), math.Abs(bound))
}

func (r *run) search(p *lp.Problem, relaxed *lp.Answer) integer.Result {
	gap := max(0, r.opts.Gap)
	if r.opts.Gap == 0 {
		gap = defaultGap
	}
	return integer.Solve(integer.Job{
		Watch: r.watch, Problem: p, SideRow: r.shape.SideRow, Relaxed: relaxed,
		Gap: gap, Sense: r.sense(), TreeBytes: treeBytes,
		Verify: func(x []float64, best bool) ([]float64, float64) { return r.verifyPlan(p, x, best) },
	})
}

// verifyPlan is that of an [integer.Job] for p, which is the model with any objective.
func (r *run) verifyPlan(p *lp.Problem, x []float64, best bool) (plan []float64, objective float64) {
	for j, value := range x {
		if !p.Whole[j] {
			x[j] = max(p.Lower[j], min(p.Upper[j], value)) + 0
		}
	}
	checker := verify.New(p, nil)
	point, err := checker.Feasible(x)
	if !best && err == nil && checker.Doubt() == nil && !point.Loose && point.Miss <= noticeableMiss/100 {
		return x, point.Objective
	}
	fixed, err := r.solveFixed(p, x, false)
	if err != nil {
		r.unverified = r.unverified || best && !errors.Is(err, ErrInfeasible)
		return nil, 0
	}
	return fixed.Values, fixed.Objective
}

// withWholeFixed returns the linear program in which p's whole columns have their values in x.
func withWholeFixed(p *lp.Problem, x []float64) *lp.Problem {
	fixed := *p
	fixed.Whole = nil
	fixed.Lower, fixed.Upper = slices.Clone(p.Lower), slices.Clone(p.Upper)
	for j, whole := range p.Whole {
		if whole {
			fixed.Lower[j], fixed.Upper[j] = max(p.Lower[j], x[j]), min(p.Upper[j], x[j])
		}
	}
	return &fixed
}

func (r *run) solveFixed(p *lp.Problem, x []float64, ranges bool) (*network.Solution, error) {
	inner, err := r.solveAside(withWholeFixed(p, x), ranges)
	return inner.solution, err
}

// solveAside solves a linear program with the model's matrix, and tells no steps.
func (r *run) solveAside(p *lp.Problem, ranges bool) (*run, error) {
	inner := newRun(p, Options{Threads: r.opts.Threads, NoPresolve: r.opts.NoPresolve, Ranges: ranges})
	inner.shape = r.shape
	_, err := inner.execute(r.watch.Context())
	r.innerPivots += inner.solution.Iterations
	return inner, err
}

func (r *run) findBestPlan() error {
	found := r.search(r.problem, r.last)
	defer func() { r.setSearch(found.Bound, found.Branches) }()
	if err := r.adoptPlan(found); err != nil {
		return err
	}
	r.solution.Status = network.Optimal
	r.price(found.Plan)
	return nil
}

// findAnyPlan follows an unbounded relaxation. With rational data, some multiple of its ray
// is whole, so the model is unbounded if it has a plan at all.
func (r *run) findAnyPlan(ray *network.Certificate) error {
	costless := *r.problem
	costless.Cost = make([]float64, costless.Cols())
	linear := costless
	linear.Whole = nil
	var found integer.Result
	if relaxed, err := r.solveAside(&linear, false); err == nil {
		found = r.search(&costless, relaxed.last)
	}
	err := r.adoptPlan(found)
	if errors.Is(err, ErrInfeasible) {
		r.setSearch(math.Inf(1), found.Branches)
		return err
	}
	r.setSearch(math.Inf(-1), found.Branches)
	if err != nil {
		return err
	}
	r.solution.Status, r.solution.Certificate = network.Unbounded, ray
	return ErrUnbounded
}

// adoptPlan makes a search's plan the solution, and returns an error unless that is proved.
func (r *run) adoptPlan(found integer.Result) error {
	r.replaceSolution(network.Inaccurate)
	if found.Plan != nil {
		point, err := verify.New(r.given, nil).Feasible(found.Plan)
		if err != nil {
			return fmt.Errorf("%w: %w", ErrInaccurate, err)
		}
		r.setPoint(point)
	}
	proved := found.Proved && !r.unverified
	switch {
	case proved && found.Plan != nil:
		return nil
	case proved:
		r.solution.Status, r.solution.Certificate = network.Infeasible, &network.Certificate{Wholeness: true}
		return fmt.Errorf("%w: no plan has whole values, though its relaxation is feasible", ErrInfeasible)
	case r.watch.Stopped():
		r.solution.Status = network.Stopped
		return r.stopError()
	}
	return fmt.Errorf("%w: the relaxation of a branch could not be solved", ErrInaccurate)
}

// price gives an optimal solution the duals, basis and ranges of the model with its whole
// columns fixed. Its other columns may improve.
func (r *run) price(plan []float64) {
	r.watch.Begin(stepPrices, "the whole columns are fixed")
	fixed, err := r.solveFixed(r.given, plan, r.opts.Ranges)
	if err != nil {
		r.watch.End("there are none")
		r.warnings = append(r.warnings, "the plan has no prices: with its whole columns fixed, "+err.Error())
		return
	}
	r.dropLinkPrices(fixed)
	r.watch.End("proved")
	fixed.Search = r.solution.Search
	r.solution = fixed
}

// dropLinkPrices takes the big Ms out of the prices of a plan with fixed costs. An open switch's
// M only repeats a supply, a demand or a capacity, yet may get the price that belongs to that.
// The model without those links has the same optimum, so its prices suit the plan too.
func (r *run) dropLinkPrices(s *network.Solution) {
	open := slices.DeleteFunc(slices.Clone(r.given.Links), func(link lp.Link) bool { return s.Values[link.Switch] == 0 })
	priced := slices.ContainsFunc(open, func(link lp.Link) bool { return s.Duals[link.Row] != 0 })
	if len(open) == 0 || !priced && s.CostRanges == nil {
		return
	}
	plain, err := r.solveFixed(r.given.WithoutLinks(open), s.Values, r.opts.Ranges)
	if err != nil {
		return
	}
	repriced := *s
	repriced.Duals, repriced.ReducedCosts = plain.Duals, plain.ReducedCosts
	repriced.CostRanges, repriced.RHSRanges = plain.CostRanges, plain.RHSRanges
	if Check((*network.Model)(lp.Seal(r.given)), &repriced) == nil {
		*s = repriced
	}
}
