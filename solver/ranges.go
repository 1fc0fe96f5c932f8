package solver

import (
	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/network"
)

// addRanges adds the ranges of the accepted basis to an optimal solution.
func (r *run) addRanges() {
	r.watch.Begin(stepRanges, "they were asked for")
	defer r.watch.End("done")
	costs, limits, ok := simplex.Ranges(r.watch, r.problem, r.shape.SideRow, r.last)
	switch {
	case ok:
		r.solution.CostRanges, r.solution.RHSRanges = userRanges(costs, r.given.Maximize), userRanges(limits, false)
	case r.watch.Stopped():
		r.warnings = append(r.warnings, "there are no ranges: the solve was stopped while finding them")
	default:
		r.warnings = append(r.warnings, "there are no ranges: the optimal basis is too nearly singular")
	}
}

func userRanges(intervals []simplex.Interval, negated bool) []network.Range {
	ranges := make([]network.Range, len(intervals))
	for k, v := range intervals {
		if negated {
			v.Lower, v.Upper = -v.Upper, -v.Lower
		}
		ranges[k] = network.Between(v.Lower+0, v.Upper+0) // no negative zero
	}
	return ranges
}
