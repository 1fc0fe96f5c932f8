// Package watch counts a solve's pivots and tells its loops when to stop.
package watch

import (
	"context"
	"sync/atomic"
)

// Watch belongs to one goroutine; Fork makes one for another.
type Watch struct {
	ctx    context.Context
	shared *shared
	// unreported counts the pivots not yet added to the shared total.
	unreported int64
}

type shared struct {
	stopped atomic.Bool
	pivots  atomic.Int64
}

// New returns a watch on ctx, and a function that releases it.
func New(ctx context.Context) (*Watch, func() bool) {
	s := new(shared)
	s.stopped.Store(ctx.Err() != nil)
	return &Watch{ctx: ctx, shared: s}, context.AfterFunc(ctx, func() { s.stopped.Store(true) })
}

// Fork returns a watch for another goroutine, which must call Flush when done.
func (w *Watch) Fork() *Watch { return &Watch{ctx: w.ctx, shared: w.shared} }

// Context returns the context being watched.
func (w *Watch) Context() context.Context { return w.ctx }

// Stopped reports whether the solve must stop. It costs one load.
func (w *Watch) Stopped() bool { return w.shared.stopped.Load() }

// Pivot counts a pivot.
func (w *Watch) Pivot() {
	if w.unreported++; w.unreported == 64 {
		w.Flush()
	}
}

// Flush adds this watch's pivots to the total.
func (w *Watch) Flush() {
	w.shared.pivots.Add(w.unreported)
	w.unreported = 0
}

// Pivots returns the total flushed so far. Any goroutine may call it.
func (w *Watch) Pivots() int { return int(w.shared.pivots.Load()) }
