package solver

import (
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/route"
)

// firstAnswer runs the engines that suit the problem.
func (r *run) firstAnswer() *lp.Answer {
	return route.Solve(r.watch, r.problem, r.shape, lp.Method(r.opts.Method))
}
