package solver

import (
	"context"
	"fmt"

	"github.com/sideflow/sideflow/internal/lp"

	"github.com/sideflow/sideflow/internal/shape"
	"github.com/sideflow/sideflow/internal/simplex"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/internal/watch"
	"github.com/sideflow/sideflow/network"
)

// run is one solve.
type run struct {
	watch *watch.Watch
	opts  Options
	// given is the user's problem, and problem the same as a minimisation.
	given, problem *lp.Problem
	shape          *shape.Shape
	checker        *verify.Checker
	solution       *network.Solution
	// last is the latest answer of any engine, and fault why it was not accepted.
	last  *lp.Answer
	fault error
	// loose reports an accepted optimum that leant on the absolute tolerances.
	loose bool
}

func (r *run) solve() error {
	if r.shape = shape.Find(r.given, r.watch.Stopped); r.shape == nil {
		return r.stopped()
	}
	s, p := r.shape, r.given
	r.solution.Structure = network.Structure{
		Nodes: p.Rows() - s.SideRows, Arcs: p.Cols() - s.SideCols,
		SideRows: s.SideRows, SideColumns: s.SideCols, Pure: s.Pure,
	}
	if err := r.crossedBounds(); err != nil {
		return err
	}
	r.problem, r.checker = minimisation(p), verify.New(p, r.watch.Stopped)
	r.checker.Threads = r.watch.Threads
	accepted := r.accept(r.firstAnswer()) || r.repair()
	if accepted && r.loose {
		r.tighten()
	}
	switch {
	case accepted:
		return r.verdict()
	case r.watch.Stopped():
		return r.stopped()
	}
	r.solution.Status = network.Inaccurate
	return fmt.Errorf("%w: %w", ErrInaccurate, r.fault)
}

func minimisation(p *lp.Problem) *lp.Problem {
	if !p.Maximize {
		return p
	}
	q := *p
	q.Maximize, q.Offset, q.Cost = false, -p.Offset, make([]float64, p.Cols())
	for j, cost := range p.Cost {
		q.Cost[j] = -cost
	}
	return &q
}

func (r *run) general(p *lp.Problem, start *lp.Answer, method lp.Method, opts simplex.Options) *lp.Answer {
	return simplex.Solve(r.watch, p, r.shape.SideRow, start, method, opts)
}

// stopped reports a solve that was cut short, with its last flow if that is feasible.
func (r *run) stopped() error {
	r.solution.Status = network.Stopped
	if r.last != nil {
		r.solution.Basis = basisOf(r.last)
		if point, err := verify.New(r.given, nil).Feasible(r.last.X); err == nil {
			r.setPoint(point)
		}
	}
	return fmt.Errorf("%w: %w", ErrStopped, context.Cause(r.watch.Context()))
}
