package solver

import (
	"github.com/sideflow/sideflow/internal/engine"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/presolve"
)

// firstAnswer runs the engines that suit the problem, on what presolve leaves of it.
// The answer is always one to the whole problem.
func (r *run) firstAnswer() *lp.Answer {
	method := lp.Method(r.opts.Method)
	if !r.opts.NoPresolve {
		if reduced := presolve.Reduce(r.watch, r.problem, r.shape); reduced != nil {
			return reduced.Restore(engine.Solve(r.watch, reduced.Problem, reduced.Shape, method))
		}
	}
	return engine.Solve(r.watch, r.problem, r.shape, method)
}
