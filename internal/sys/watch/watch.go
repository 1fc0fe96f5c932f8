// Package watch carries what every part of a solve shares: whether to stop, how many
// threads it may use, and the account of its steps.
package watch

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
)

// Watch belongs to one solve.
type Watch struct {
	// Threads is the most threads that the solve may use.
	Threads int
	// OnStep, if not nil, is told of each step as it ends.
	OnStep func(Step)

	ctx     context.Context
	stopped atomic.Bool
	pivots  atomic.Int64
	running running
	// allowance is the work that the step in hand may yet do, and spent that of all so far.
	allowance, spent float64
	more             func() float64

	// mutex guards position, which other goroutines read.
	mutex    sync.Mutex
	position Position
}

// New returns a watch on ctx for one thread, and a function that releases it.
func New(ctx context.Context) (*Watch, func() bool) {
	w := &Watch{Threads: 1, ctx: ctx, allowance: math.Inf(1), position: startOf("")}
	w.stopped.Store(ctx.Err() != nil)
	return w, context.AfterFunc(ctx, func() { w.stopped.Store(true) })
}

// Context returns the context being watched.
func (w *Watch) Context() context.Context { return w.ctx }

// Stopped reports whether the solve must stop. It costs one load.
func (w *Watch) Stopped() bool { return w.stopped.Load() }

// Allow sets a budget of work, in reads of an array at random. Time would not do, since the
// same model must always take the same route. When it first runs out, more, if not nil, is
// asked for an extension, and may take steps of its own to decide.
func (w *Watch) Allow(work float64, more func() float64) { w.allowance, w.more = work, more }

// Spend counts work against the budget.
func (w *Watch) Spend(work int) {
	w.allowance -= float64(work)
	w.spent += float64(work)
	if more := w.more; w.allowance < 0 && more != nil {
		w.more = nil
		w.aside(func() { w.allowance += more() })
	}
}

// Spent returns the work that has been counted.
func (w *Watch) Spent() float64 { return w.spent }

// Exhausted reports whether the budget has run out.
func (w *Watch) Exhausted() bool { return w.allowance < 0 }

// Pivot counts a pivot.
func (w *Watch) Pivot() { w.pivots.Add(1) }

// Pivots returns the number so far. Any goroutine may call it.
func (w *Watch) Pivots() int { return int(w.pivots.Load()) }
