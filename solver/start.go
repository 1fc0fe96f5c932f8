package solver

import (
	"fmt"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/engine"
	"github.com/sideflow/sideflow/internal/engine/finish"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/network"
)

// resume solves from an old basis, if there is one, and reports whether that gave the answer.
func (r *run) resume(job *engine.Job) bool {
	if r.earlier != nil && r.earlier.Outcome == lp.Optimal && job.Lives() {
		return job.Continue(func() *lp.Answer { return fit(r.problem, r.earlier) })
	}
	start := r.start()
	return start != nil && job.Resume(start)
}

// start returns a full basis to start from, with values and duals, or nil.
func (r *run) start() *lp.Answer {
	earlier := r.earlier
	if earlier == nil && r.opts.Start == nil {
		return nil
	}
	if earlier == nil {
		earlier = &lp.Answer{Cols: standings(r.opts.Start.Columns), Rows: standings(r.opts.Start.Rows)}
	}
	r.watch.Begin(stepStart, "there is an old basis")
	defer r.watch.End("evaluated")
	p := r.problem
	start := fit(p, earlier)
	oversized := len(earlier.Rows) > p.Rows() || len(earlier.Cols) > p.Cols()
	basic := countBasic(start.Cols) + countBasic(start.Rows)
	repaired, ok := finish.Evaluate(r.watch, p, r.shape, start)
	switch {
	case !ok:
		return nil
	case r.earlier != nil:
	case oversized:
		r.warnOfStart("is for a larger model")
	case basic != p.Rows():
		r.warnOfStart(fmt.Sprintf("has %d basic variables for %d rows", basic, p.Rows()))
	case repaired:
		r.warnOfStart("is singular")
	}
	return start
}

func (r *run) warnOfStart(flaw string) {
	r.warnings = append(r.warnings, "the starting basis "+flaw+", and was repaired")
}

// standings converts a user's standings, taking any unknown one for AtLower.
func standings(from []network.Standing) []lp.Standing {
	to := make([]lp.Standing, len(from))
	for k, standing := range from {
		if standing == network.AtUpper || standing == network.Basic {
			to[k] = lp.Standing(standing)
		}
	}
	return to
}

func countBasic(list []lp.Standing) (count int) {
	for _, standing := range list {
		if standing == lp.Basic {
			count++
		}
	}
	return count
}

// fit returns a copy of an earlier answer in p's size. New rows are basic, and
// each column that is not basic is on one of the bounds that it now has.
func fit(p *lp.Problem, earlier *lp.Answer) *lp.Answer {
	a := &lp.Answer{
		X: mem.Make[float64](p.Cols()), Cols: mem.Make[lp.Standing](p.Cols()),
		Y: mem.Make[float64](p.Rows()), Rows: slices.Repeat([]lp.Standing{lp.Basic}, p.Rows()),
	}
	copy(a.Cols, earlier.Cols)
	copy(a.Rows, earlier.Rows)
	for j, standing := range a.Cols {
		switch lower, upper := p.Lower[j], p.Upper[j]; {
		case standing == lp.Basic:
		case !math.IsInf(upper, 0) && (standing == lp.AtUpper || math.IsInf(lower, 0)):
			a.Cols[j], a.X[j] = lp.AtUpper, upper
		case !math.IsInf(lower, 0):
			a.Cols[j], a.X[j] = lp.AtLower, lower
		default:
			a.Cols[j], a.X[j] = lp.AtLower, 0
		}
	}
	return a
}
