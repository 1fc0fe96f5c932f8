package solver

import (
	"sync"
	"time"

	"github.com/sideflow/sideflow/internal/sys/watch"
)

// Progress is how far a solve has come.
type Progress struct {
	// Iterations counts the pivots so far. Some phases of a solve make none.
	Iterations int
	// Elapsed is the time since the solve began.
	Elapsed time.Duration
	// Step is the name of the step in hand.
	Step string
	// Objective is that of the step's latest flow, and Bound its latest estimate of the
	// best that any flow can do. Neither is verified, and each is NaN if there is none.
	Objective, Bound float64
}

// Step tells what one step of a solve did. Its words are for people, and may change
// between releases.
type Step struct {
	// Name is what ran, Reason why it was chosen, and Result what came of it. A step
	// that every solve takes has no reason.
	Name, Reason, Result string
	// Pivots is the step's share of the solution's Iterations. An estimate makes
	// Iterations of its own instead, which that total leaves out.
	Pivots, Iterations int
	// Time is how long it took.
	Time time.Duration
}

const progressInterval = 100 * time.Millisecond

// reportProgress calls report at intervals, until stop has returned.
func reportProgress(w *watch.Watch, maximize bool, report func(Progress)) (stop func()) {
	sense := 1.0
	if maximize {
		sense = -1
	}
	began := time.Now()
	ticker := time.NewTicker(progressInterval)
	done := make(chan struct{})
	var reporter sync.WaitGroup
	reporter.Go(func() {
		for {
			select {
			case <-done:
				return
			case <-ticker.C:
				at := w.Position()
				report(Progress{
					Iterations: w.Pivots(), Elapsed: time.Since(began),
					Step: at.Step, Objective: sense * at.Objective, Bound: sense * at.Bound,
				})
			}
		}
	})
	return func() {
		ticker.Stop()
		close(done)
		reporter.Wait()
	}
}
