package integer

import (
	"cmp"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/integer/domain"
	"github.com/sideflow/sideflow/internal/lp"
)

// searchCore serves a model with far more whole columns than rows, most of which are too dear
// to matter. A plan among the others rules those out before any pivot has had to price them.
func (s *search) searchCore() {
	if s.nesting > 0 {
		return
	}
	agreed, free := s.agreeing(s.nearest)
	for size := coreColumns * s.model.Rows(); s.plan == nil && size*coreShare < free && !s.ended(); size *= 2 {
		s.searchFixing(agreed[:min(len(agreed), free-size)])
	}
}

func (s *search) nearest(j int32) float64 { return math.Round(s.x[j]) }

// searchNearRelaxation searches the plans that keep the relaxation's whole values.
func (s *search) searchNearRelaxation() { s.searchNear(s.nearest) }

// searchNearPlan searches those that keep the values on which it and the best plan agree.
func (s *search) searchNearPlan() {
	if s.plan != nil {
		s.searchNear(func(j int32) float64 { return s.plan[s.origin[j]] })
	}
}

// polishPlan searches near the best plan for as long as that improves it.
func (s *search) polishPlan() {
	for range maxPolishes {
		before := s.objective
		s.searchNearPlan()
		if s.objective >= before || s.relaxRoot() != lp.Optimal || s.fixedShare() >= earlyRestartShare {
			return
		}
	}
}

// searchNear fixes whole columns on which the relaxation agrees with a guide, and searches the
// rest for a while. It fixes more the next time if that was too hard, and fewer if too easy.
func (s *search) searchNear(guide func(j int32) float64) {
	if s.nesting >= maxNesting {
		return
	}
	agreed, free := s.agreeing(guide)
	if float64(len(agreed)) <= leastFixing*float64(free) {
		return
	}
	count := min(len(agreed), int(cmp.Or(s.fixing, 1)*float64(free)))
	left := 1 - float64(count)/float64(free)
	if s.searchFixing(agreed[:count]) {
		s.fixing = max(leastFixing, 1-left*fixingStep)
	} else {
		s.fixing = 1 - left/fixingStep
	}
}

// agreeing lists the whole columns whose values are a guide's, with the dearest reduced costs
// first, and counts all that are not fixed.
func (s *search) agreeing(guide func(j int32) float64) (agreed []int32, free int) {
	dearness := make([]float64, len(s.x))
	for _, j := range s.model.Wholes {
		if s.global.Fixed(j) {
			continue
		}
		free++
		if math.Abs(s.x[j]-guide(j)) <= nearlyWhole {
			agreed = append(agreed, j)
			dearness[j] = (math.Abs(s.engine.ReducedCost(j)) + 1e-9*s.smallestCost) * (1 + jitter*s.random.Float64())
		}
	}
	slices.SortFunc(agreed, func(a, b int32) int { return cmp.Compare(dearness[b], dearness[a]) })
	return agreed, free
}

// searchFixing searches for a plan with some columns fixed at their values in the relaxation.
// It reports whether it searched all that this leaves.
func (s *search) searchFixing(columns []int32) bool {
	near := domain.New(s.model)
	near.Copy(s.global)
	for _, j := range columns {
		near.Fix(j, s.nearest(j))
	}
	if !near.Propagate() {
		return true
	}
	t := s.within(near.Lower, near.Upper, s.basis())
	if t == nil {
		return true
	}
	t.proving = false
	t.nesting++
	t.maxBranches = nestedBranches
	t.lastPivot = s.Watch.Pivots() + nestedPivots + nestedPivotsPerRow*t.model.Rows()
	if !s.proving {
		t.lastPivot = min(t.lastPivot, s.lastPivot)
	}
	return math.IsInf(t.prove(), 1)
}
