package solver

import (
	"context"
	"fmt"
	"math"
	"runtime"

	"github.com/sideflow/sideflow/internal/engine"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

// The names of the steps that are not the engines'.
const (
	stepStructure = "structure"
	stepStart     = "start"
	stepVerify    = "verify"
	stepRanges    = "ranges"
	stepPrices    = "prices"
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
	// last is the latest answer of any engine.
	last *lp.Answer
	// loose reports an accepted optimum that leant on the absolute tolerances.
	loose bool
	// earlier, if not nil, answers the model as it was before some changes.
	earlier *lp.Answer
	// A Solver also keeps the shape of that model, and the engines' memory.
	earlierShape *shape.Shape
	memory       *engine.Memory
	// warnings go to the solution, whichever answer that comes from.
	warnings []string
	// innerPivots counts those of the solves that this one has made on the side.
	innerPivots int
	// unverified reports a plan that could be neither verified nor ruled out.
	unverified bool
}

func newRun(p *lp.Problem, opts Options) *run {
	return &run{opts: opts, given: p, memory: new(engine.Memory), solution: &network.Solution{Objective: math.NaN()}}
}

func (r *run) execute(ctx context.Context) (*network.Solution, error) {
	if r.opts.Method < Auto || r.opts.Method > Dual || r.opts.Threads < 0 {
		return nil, fmt.Errorf("solver: invalid options: method %d, %d threads", r.opts.Method, r.opts.Threads)
	}
	if !(r.opts.Gap < 1) {
		return nil, fmt.Errorf("solver: invalid options: the gap %v is not under 1", r.opts.Gap)
	}
	w, release := watch.New(ctx)
	defer release()
	r.watch = w
	w.Threads = runtime.GOMAXPROCS(0)
	if r.opts.Threads > 0 {
		w.Threads = min(w.Threads, r.opts.Threads)
	}
	if r.opts.Trace != nil {
		w.OnStep = func(s watch.Step) { r.opts.Trace(Step(s)) }
	}
	if r.opts.Progress != nil {
		stop := reportProgress(w, r.given.Maximize, r.opts.Progress)
		defer stop()
	}
	solve := r.solveLinear
	if r.given.Whole != nil {
		solve = r.solveWhole
	}
	err := solve()
	r.solution.Iterations = w.Pivots() + r.innerPivots
	r.solution.Warnings = append(r.solution.Warnings, r.warnings...)
	return r.solution, err
}

// solveLinear passes over wholeness.
func (r *run) solveLinear() error {
	if !r.findStructure() {
		return r.stopped()
	}
	if err := r.crossedBounds(); err != nil {
		return err
	}
	r.problem = minimisation(r.given)
	r.checker = verify.New(r.given, r.watch.Stopped)
	r.checker.Threads = r.watch.Threads
	job := &engine.Job{
		Watch: r.watch, Problem: r.problem, Shape: r.shape,
		Method: lp.Method(r.opts.Method), NoPresolve: r.opts.NoPresolve, Memory: r.memory, Verify: r.accept,
	}
	accepted := r.resume(job) || job.Solve()
	if accepted && r.loose {
		job.Tighten(func() bool { return r.loose })
	}
	r.last = job.Last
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
	return fmt.Errorf("%w: %w", ErrInaccurate, job.Fault)
}

// findStructure finds the network, unless it is known. It reports false if stopped.
func (r *run) findStructure() bool {
	if r.shape == nil {
		if r.earlierShape == nil {
			r.watch.Begin(stepStructure, "")
			r.shape = shape.Find(r.given, r.watch.Stopped)
		} else {
			r.watch.Begin(stepStructure, "the matrix has changed")
			r.shape = shape.Extend(r.given, r.earlierShape, r.watch.Stopped)
		}
		r.watch.End(describeShape(r.shape))
	}
	if r.shape == nil {
		return false
	}
	s, p := r.shape, r.given
	r.solution.Structure = network.Structure{
		Nodes: p.Rows() - s.SideRows, Arcs: p.Cols() - s.SideCols,
		SideRows: s.SideRows, SideColumns: s.SideCols, Pure: s.Pure,
	}
	return true
}

func describeShape(s *shape.Shape) string {
	if s == nil {
		return ""
	}
	return fmt.Sprintf("%d nodes, %d arcs, %d side rows, %d side columns",
		len(s.SideRow)-s.SideRows, len(s.SideCol)-s.SideCols, s.SideRows, s.SideCols)
}

func minimisation(p *lp.Problem) *lp.Problem {
	if !p.Maximize {
		return p
	}
	q := *p
	q.Maximize = false
	q.Offset = -p.Offset
	q.Cost = make([]float64, p.Cols())
	for j, cost := range p.Cost {
		q.Cost[j] = -cost
	}
	return &q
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
	return r.stopError()
}

func (r *run) stopError() error {
	return fmt.Errorf("%w: %w", ErrStopped, context.Cause(r.watch.Context()))
}
