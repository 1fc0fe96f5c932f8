package solver

import (
	"context"
	"fmt"
	"math"
	"runtime"

	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
	"github.com/sideflow/sideflow/internal/verify"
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
	// earlier, if not nil, answers the model as it was before some changes.
	earlier *lp.Answer
	// warnings go to the solution, whichever answer that comes from.
	warnings []string
}

func newRun(m *network.Model, opts Options) *run {
	return &run{opts: opts, given: (*lp.Sealed)(m).Open(), solution: &network.Solution{Objective: math.NaN()}}
}

func (r *run) execute(ctx context.Context) (*network.Solution, error) {
	if r.opts.Method < Auto || r.opts.Method > Dual || r.opts.Threads < 0 {
		return nil, fmt.Errorf("solver: invalid options: method %d, %d threads", r.opts.Method, r.opts.Threads)
	}
	w, release := watch.New(ctx)
	defer release()
	if w.Threads = runtime.GOMAXPROCS(0); r.opts.Threads > 0 {
		w.Threads = min(w.Threads, r.opts.Threads)
	}
	if r.watch = w; r.opts.Progress != nil {
		stop := reportProgress(w, r.opts.Progress)
		defer stop()
	}
	err := r.solve()
	r.solution.Iterations = w.Pivots()
	r.solution.Warnings = append(r.solution.Warnings, r.warnings...)
	return r.solution, err
}

func (r *run) solve() error {
	if r.shape == nil {
		r.shape = shape.Find(r.given, r.watch.Stopped)
	}
	if r.shape == nil {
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
	accepted := r.resume() || r.accept(r.firstAnswer()) || r.repair()
	if accepted && r.loose {
		answer, solution := r.last, r.solution
		if r.tighten(); r.solution == solution {
			r.last = answer
		}
	}
	if r.solution.Status == network.Optimal && r.opts.Ranges {
		r.addRanges()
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
