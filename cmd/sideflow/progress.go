package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/plan"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

const (
	// progressDelay keeps quick work from flickering.
	progressDelay    = 500 * time.Millisecond
	progressInterval = 100 * time.Millisecond
	eraseLine        = "\r\x1b[K"
)

// statusLine is the last line of a terminal, rewritten as work goes on.
type statusLine struct {
	mutex   sync.Mutex
	out     io.Writer
	enabled bool
	shown   bool
}

var status = &statusLine{out: os.Stderr, enabled: term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb"}

// follow shows what describe returns, and the time taken, until done is called.
// An empty description shows nothing.
func (s *statusLine) follow(describe func() string) (done func()) {
	if !s.enabled {
		return func() {}
	}
	start, stop := time.Now(), make(chan struct{})
	var ticking sync.WaitGroup
	ticking.Go(func() {
		for wait := progressDelay; ; wait = progressInterval {
			select {
			case <-stop:
				return
			case <-time.After(wait):
			}
			if text := describe(); text != "" {
				s.write(fmt.Sprintf("%s, %.1f s", text, time.Since(start).Seconds()), true)
			}
		}
	})
	return func() {
		close(stop)
		ticking.Wait()
		s.write("", false)
	}
}

// write puts text in place of the status. Text that is no status stays.
func (s *statusLine) write(text string, isStatus bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.shown {
		text = eraseLine + text
	}
	s.shown = isStatus
	if text != "" {
		_, _ = io.WriteString(s.out, text)
	}
}

// followSolve shows the progress of the solves of m that use opts, until done is called.
func followSolve(activity string, m *network.Model, opts *solver.Options) (done func()) {
	var latest atomic.Pointer[solver.Progress]
	if status.enabled {
		opts.Progress = func(p solver.Progress) { latest.Store(&p) }
	}
	whole := m.WholeColumns() > 0
	return status.follow(func() string { return activity + describeProgress(latest.Load(), whole) })
}

// describeProgress ends with the gap in a search for a whole plan, and else with the pivots.
func describeProgress(p *solver.Progress, whole bool) string {
	if p == nil {
		return ""
	}
	text := ": " + p.Step
	if lp.Finite(p.Objective) {
		text += fmt.Sprintf(", objective %.6g", p.Objective)
	}
	if lp.Finite(p.Bound) {
		text += fmt.Sprintf(", bound %.6g", p.Bound)
	}
	distance := math.Abs(p.Objective - p.Bound)
	if whole && lp.Finite(distance) {
		size := max(math.Abs(p.Objective), math.Abs(p.Bound), math.SmallestNonzeroFloat64)
		return text + ", gap " + plan.Percent(distance/size)
	}
	if p.Iterations > 0 {
		text += ", " + count(p.Iterations, "pivot")
	}
	return text
}

// tellStep writes a line for --verbose.
func tellStep(s solver.Step) {
	text := s.Name
	if s.Reason != "" {
		text += " (" + s.Reason + ")"
	}
	text += ": " + s.Result
	if s.Iterations > 0 {
		text += ", " + count(s.Iterations, "iteration")
	}
	if s.Pivots > 0 {
		text += ", " + count(s.Pivots, "pivot")
	}
	status.write(fmt.Sprintf("%8.3f s  %s\n", s.Time.Seconds(), printable(text)), false)
}

// readMeter counts the bytes that come from a model's files.
type readMeter struct{ bytes atomic.Int64 }

// describe is silent at first, when a person may be typing the model.
func (m *readMeter) describe() string {
	if megabytes := float64(m.bytes.Load()) / 1e6; megabytes >= 0.1 {
		return fmt.Sprintf("Reading: %.1f MB", megabytes)
	}
	return ""
}

type meteredFile struct {
	inputFile
	meter *readMeter
}

func (f meteredFile) Read(p []byte) (int, error) {
	n, err := f.inputFile.Read(p)
	f.meter.bytes.Add(int64(n))
	return n, err
}
