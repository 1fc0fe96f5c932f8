// Package watch carries what every part of a solve shares: whether to stop, how many
// threads it may use, and the account of its steps.
package watch

import (
	"context"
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

	// mutex guards position, which other goroutines read.
	mutex    sync.Mutex
	position Position
}

// New returns a watch on ctx for one thread, and a function that releases it.
func New(ctx context.Context) (*Watch, func() bool) {
	w := &Watch{Threads: 1, ctx: ctx, position: startOf("")}
	w.stopped.Store(ctx.Err() != nil)
	return w, context.AfterFunc(ctx, func() { w.stopped.Store(true) })
}

// Context returns the context being watched.
func (w *Watch) Context() context.Context { return w.ctx }

// Stopped reports whether the solve must stop. It costs one load.
func (w *Watch) Stopped() bool { return w.stopped.Load() }

// Pivot counts a pivot.
func (w *Watch) Pivot() { w.pivots.Add(1) }

// Pivots returns the number so far. Any goroutine may call it.
func (w *Watch) Pivots() int { return int(w.pivots.Load()) }
