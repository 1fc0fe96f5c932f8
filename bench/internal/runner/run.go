// Package runner times sideflow and its peers, each in a process of its own.
package runner

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"time"
)

// Status is how a run ended.
type Status string

// The first three are answers.
const (
	Optimal    Status = "optimal"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
	Stopped    Status = "stopped"
	Failed     Status = "failed"
	LeftOut    Status = "left out"
)

// Run is one solver's result on one model. A figure that is not known is zero.
type Run struct {
	Solver    string
	Status    Status
	Objective float64
	// Gap is the share by which an optimal Objective was allowed to miss the best.
	Gap float64
	// Seconds is the wall time of solving, without reading; for a stopped run, its limit.
	Seconds float64
	// TooShort says that the solving took less than Seconds, the least that can be measured.
	TooShort    bool
	ReadSeconds float64
	Pivots      int
	PeakBytes   int64
	// Version is the program's name and release, where it prints them.
	Version string
	// Reason explains a run that failed or was left out.
	Reason string
}

// Timed reports whether Seconds means anything.
func (r Run) Timed() bool { return r.Answered() || r.Status == Stopped }

// Answered reports whether the solver reached a conclusion.
func (r Run) Answered() bool {
	return r.Status == Optimal || r.Status == Infeasible || r.Status == Unbounded
}

// Contradicts reports whether both runs have answers, and these differ by more
// than their gaps and the digits that the peers print can explain.
func (r Run) Contradicts(other Run) bool {
	if !r.Answered() || !other.Answered() {
		return false
	}
	size := max(1, math.Abs(r.Objective), math.Abs(other.Objective))
	agree := math.Abs(r.Objective-other.Objective) <= (1e-7+max(r.Gap, other.Gap))*size
	return r.Status != other.Status || r.Status == Optimal && !agree
}

// wholeGap is the relative gap to which every solver takes an integer model.
const wholeGap = 1e-4

// inheritedSlack covers the error in the kernel's count of resident bytes.
const inheritedSlack = 1 << 20

// Solver is a program, and the way to run it and understand it.
type Solver struct {
	Name    string
	accepts func(Input) bool
	// objection says why the solver would misread an input that it accepts, or is empty.
	objection func(Input) string
	command   func(in Input, limit float64) []string
	parse     func(*transcript) Run
	// stopwatch is nil for a program that keeps wall time and its limit itself.
	stopwatch *stopwatch
	threads   int
}

// Accepts reports whether the solver is a peer for inputs of this format and size.
func (s Solver) Accepts(in Input) bool { return s.accepts == nil || s.accepts(in) }

// Solve runs the solver for at most limit seconds after it has read the input.
func (s Solver) Solve(ctx context.Context, in Input, limit float64) Run {
	if s.objection != nil {
		if reason := s.objection(in); reason != "" {
			return Run{Solver: s.Name, Status: LeftOut, Reason: reason}
		}
	}
	// This deadline is for a solver that hangs.
	grace := 10.0
	if info, err := os.Stat(in.Path); err == nil {
		grace += float64(info.Size()) / 2e6
	}
	ctx, cancel := context.WithTimeout(ctx, duration(limit+grace))
	defer cancel()

	output := &transcript{start: time.Now()}
	ownLimit := limit
	if s.stopwatch != nil {
		defer s.stopwatch.enforce(output, limit, cancel)()
		ownLimit += grace // it only ends a program that outlives this one
	}
	words := s.command(in, ownLimit)
	cmd := exec.CommandContext(ctx, words[0], words[1:]...)
	cmd.Stdout = output
	cmd.Stderr = output
	cmd.Env = append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1",
		fmt.Sprint("GOMAXPROCS=", max(1, s.threads)))
	cmd.WaitDelay = time.Second // a wrapper's child may hold the output open
	err := cmd.Run()

	run := s.parse(output)
	switch {
	case run.Answered() && s.stopwatch != nil:
		s.stopwatch.read(output, &run)
	case run.Status != "":
	case ctx.Err() != nil:
		run.Status = Stopped
	case err != nil:
		run.Status = Failed
		run.Reason = fmt.Sprintf("%v: %s", err, output.lastLine())
	default:
		run.Status = Failed
		run.Reason = cmp.Or(run.Reason, output.lastLine())
	}
	if run.Status == Stopped {
		run.Seconds = limit
	}
	if in.Whole {
		run.Gap = wholeGap
	}
	if in.Negated && run.Objective != 0 {
		run.Objective = -run.Objective
	}
	if run.PeakBytes == 0 && cmd.ProcessState != nil {
		// A peak no higher than this process's own may only have been inherited from it.
		if peak := peakBytes(cmd.ProcessState); peak > ownPeakBytes()+inheritedSlack {
			run.PeakBytes = peak
		}
	}
	run.Solver = s.Name
	return run
}

func duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }
