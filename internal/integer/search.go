package integer

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sideflow/sideflow/internal/integer/cuts"
	"github.com/sideflow/sideflow/internal/integer/domain"
	"github.com/sideflow/sideflow/internal/lp"
)

// The names of the steps, as users see them.
const (
	stepPresolve = "presolve"
	stepRoot     = "cuts and plans"
	stepTree     = "branching"
)

// search is branch and cut on one model: the job's own, presolved, or a part of it that is
// searched only for a good plan.
type search struct {
	*record
	model   *domain.Model
	sideRow []bool
	// origin is each column's index in the job, and values holds by that index the value of
	// each column that presolve has removed.
	origin []int32
	values []float64
	// proving reports that every plan better than the cutoff is within the model.
	proving bool
	// nesting counts the searches for a plan that this one is inside.
	nesting int
	// A search that is not proving ends after so many branches, or at this count of pivots.
	maxBranches, lastPivot int
	random                 *rand.Rand

	// global holds the bounds of every plan that is of interest, and local those of the branch.
	global, local *domain.Domain
	// bound is that of the whole model. The others belong to its last relaxation.
	bound, rootBound   float64
	rootReduced, rootX []float64
	// fixedFor is the cutoff by which global was last tightened.
	fixedFor float64

	relaxation
	history
	effort
}

func (s *search) size() string {
	return fmt.Sprintf("%d rows and %d columns are left, %d of them whole", s.model.Rows(), s.model.Cols(), len(s.model.Wholes))
}

// within returns a search of the model within the given bounds, presolved, or nil if no plan
// is there. It inherits the cuts and the history, and starts from start's basis.
func (s *search) within(lower, upper []float64, start *lp.Answer) *search {
	r := domain.Reduce(s.model, lower, upper, s.Watch.Stopped)
	if r == nil {
		return nil
	}
	t := &search{
		record: s.record, model: r.Model, proving: s.proving, nesting: s.nesting,
		sideRow: pick(s.sideRow, r.RowOf), origin: pick(s.origin, r.ColumnOf), values: slices.Clone(s.values),
		maxBranches: s.maxBranches, lastPivot: s.lastPivot, random: rand.New(rand.NewPCG(uint64(s.branches), 1)),
		global: domain.New(r.Model), local: domain.New(r.Model), bound: s.bound, fixedFor: math.Inf(1),
		history: s.inherit(r.ColumnOf),
	}
	for j, x := range r.Values {
		t.values[s.origin[j]] = x
	}
	t.x = make([]float64, r.Cols())
	t.rows = slices.Clone(r.ByRow)
	t.start = &lp.Answer{Cols: pick(start.Cols, r.ColumnOf), Rows: pick(start.Rows, r.RowOf)}
	for k, cut := range s.active {
		standing := start.Rows[s.model.Rows()+k]
		if row := r.Translate(&cut.Row); len(row.Index) > 1 && standing != lp.Basic && r.Rows() > 0 {
			t.start.Rows = append(t.start.Rows, standing)
			t.active = append(t.active, &pooled{Cut: cuts.NewCut(row), row: int32(len(t.rows))})
			t.rows = append(t.rows, row)
		}
	}
	return t
}

func pick[T any](from []T, indices []int32) []T {
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = from[i]
	}
	return picked
}

// prove runs the search, and then any that it restarts as. It returns the least bound of the
// branches that are left open.
func (s *search) prove() (open float64) {
	for {
		if s.proving {
			s.setGranularity(s.model)
		}
		next, open := s.run()
		if next == nil {
			return open
		}
		s = next
	}
}

// run returns a smaller search to take over, if enough has been fixed for that to pay.
func (s *search) run() (next *search, open float64) {
	s.begin(stepRoot, "the relaxation is not whole")
	unsettled := s.solveRoot()
	s.end()
	switch {
	case s.ended():
		return nil, s.bound
	case !unsettled:
		return nil, math.Inf(1)
	case s.fixedShare() < restartShare || len(s.model.Wholes) == 0:
		s.begin(stepTree, "a gap is left")
		restart, open := s.branchAndCut()
		s.end()
		if !restart {
			return nil, open
		}
	}
	s.begin(stepPresolve, "many columns are fixed")
	next = s.within(s.global.Lower, s.global.Upper, s.basis())
	if s.proving && next != nil {
		s.Watch.End(next.size())
	} else {
		s.end()
	}
	return next, math.Inf(1)
}

func (s *search) begin(step, reason string) {
	if s.proving {
		s.Watch.Begin(step, reason)
		s.report(s.bound)
	}
}

func (s *search) end() {
	if !s.proving {
		return
	}
	sense := s.Sense
	result := fmt.Sprintf("%d cuts, %d branches, bound %.9g", len(s.active), s.branches, sense*s.overall(s.bound))
	if s.plan != nil {
		result += fmt.Sprintf(", best plan %.9g", sense*s.objective)
	}
	s.Watch.End(result)
}

// ended reports whether the search must stop short.
func (s *search) ended() bool {
	return s.Watch.Stopped() || !s.proving && (s.solved > s.maxBranches || s.Watch.Pivots() > s.lastPivot)
}

// prunes reports whether a bound makes its branch of no interest, and keeps the account of that.
func (s *search) prunes(bound float64) bool {
	if bound < s.cutoff {
		return false
	}
	if s.proving {
		s.pruned = min(s.pruned, bound)
	}
	return true
}

// fixedShare returns the share of the whole columns that are fixed for good.
func (s *search) fixedShare() float64 {
	fixed := 0
	for _, j := range s.model.Wholes {
		if s.global.Fixed(j) {
			fixed++
		}
	}
	return float64(fixed) / float64(max(1, len(s.model.Wholes)))
}

// offer rounds the whole columns of x, and hands that on as a plan if it promises to be the
// best so far. It returns the plan's objective, or +Inf. If best is set, the other columns are
// solved for anew.
func (s *search) offer(x []float64, best bool) float64 {
	objective := s.model.Offset
	for j, value := range x {
		if s.model.Whole[j] {
			value = math.Round(value) + 0 // no negative zero
		}
		s.values[s.origin[j]] = value
		objective += s.model.Cost[j] * value
	}
	if objective >= s.objective && !best {
		return objective
	}
	return s.consider(slices.Clone(s.values), best)
}

// limitByReducedCosts tightens d by the reduced costs of a relaxation with the given bound and
// values: a column can move from its bound only as far as the cutoff pays for.
func (s *search) limitByReducedCosts(d *domain.Domain, bound float64, x []float64, reducedCost func(int32) float64) {
	spare := max(0, s.cutoff-bound)
	for _, j := range s.model.Wholes {
		if d.Fixed(j) {
			continue
		}
		reduced := reducedCost(j)
		rate := math.Abs(reduced)
		from := math.Round(x[j])
		if rate < leastReducedCost*s.smallestCost || rate*max(d.Upper[j]-from, from-d.Lower[j]) <= spare {
			continue
		}
		steps := math.Floor(spare/rate + 1e-9)
		if steps > 1e9 || !s.prunes(bound+rate*(steps+1)) {
			continue
		}
		if reduced > 0 && x[j] <= d.Lower[j] {
			d.Tighten(domain.Change{Column: j, Upper: true, Value: from + steps})
		} else if reduced < 0 && x[j] >= d.Upper[j] {
			d.Tighten(domain.Change{Column: j, Value: from - steps})
		}
	}
}

// tightenGlobally applies the root's reduced costs to a new cutoff. It reports false if no
// better plan is left.
func (s *search) tightenGlobally() bool {
	if s.cutoff < s.fixedFor && s.rootX != nil {
		s.fixedFor = s.cutoff
		if s.prunes(s.rootBound) {
			return false
		}
		s.limitByReducedCosts(s.global, s.rootBound, s.rootX, func(j int32) float64 { return s.rootReduced[j] })
	}
	return s.global.Propagate()
}
