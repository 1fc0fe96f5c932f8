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
}

const progressInterval = 100 * time.Millisecond

// reportProgress calls report at intervals, until stop has returned.
func reportProgress(w *watch.Watch, report func(Progress)) (stop func()) {
	began, ticker, done := time.Now(), time.NewTicker(progressInterval), make(chan struct{})
	var reporter sync.WaitGroup
	reporter.Go(func() {
		for {
			select {
			case <-done:
				return
			case <-ticker.C:
				report(Progress{Iterations: w.Pivots(), Elapsed: time.Since(began)})
			}
		}
	})
	return func() {
		ticker.Stop()
		close(done)
		reporter.Wait()
	}
}
