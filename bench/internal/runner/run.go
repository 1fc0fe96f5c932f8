// Package runner times sideflow and its peers, each in a process of its own.
package runner

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/sideflow/sideflow/encoding"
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
)

// Run is one solver's result on one model. A figure that is not known is zero.
type Run struct {
	Solver    string
	Status    Status
	Objective float64
	// Seconds is the solving time without reading; for a stopped run, its limit.
	Seconds     float64
	ReadSeconds float64
	Pivots      int
	PeakBytes   int64
	// Reason explains a failure.
	Reason string
}

// Answered reports whether the solver reached a conclusion.
func (r Run) Answered() bool {
	return r.Status == Optimal || r.Status == Infeasible || r.Status == Unbounded
}

// Contradicts reports whether both runs have answers, and these differ by more
// than the digits that the peers print can explain.
func (r Run) Contradicts(other Run) bool {
	if !r.Answered() || !other.Answered() {
		return false
	}
	agree := math.Abs(r.Objective-other.Objective) <= 1e-7*max(1, math.Abs(r.Objective))
	return r.Status != other.Status || r.Status == Optimal && !agree
}

// Input is a model in a plain DIMACS or MPS file.
type Input struct {
	Path          string
	Format        encoding.Format
	Rows, Columns int
}

// inheritedSlack covers the error in the kernel's count of resident bytes.
const inheritedSlack = 1 << 20

// Solver is a program, and the way to run it and understand it.
type Solver struct {
	Name    string
	accepts func(Input) bool
	command func(in Input, limit float64) []string
	parse   func(*transcript) Run
	threads int
}

// Accepts reports whether the solver is worth trying on the input.
func (s Solver) Accepts(in Input) bool { return s.accepts == nil || s.accepts(in) }

// Solve runs the solver for at most limit seconds after it has read the input.
func (s Solver) Solve(ctx context.Context, in Input, limit float64) Run {
	// Solvers keep the limit themselves; this deadline is for one that hangs.
	grace := 10.0
	if info, err := os.Stat(in.Path); err == nil {
		grace += float64(info.Size()) / 5e6
	}
	ctx, cancel := context.WithTimeout(ctx, duration(limit+grace))
	defer cancel()

	words := s.command(in, limit)
	output := &transcript{start: time.Now()}
	cmd := exec.CommandContext(ctx, words[0], words[1:]...)
	cmd.Stdout = output
	cmd.Stderr = output
	cmd.Env = append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1",
		fmt.Sprint("GOMAXPROCS=", max(1, s.threads)))
	err := cmd.Run()

	run := s.parse(output)
	switch {
	case run.Status != "":
	case ctx.Err() != nil:
		run.Status = Stopped
	case err != nil:
		run.Status = Failed
		run.Reason = fmt.Sprintf("%v: %s", err, output.lastLine())
	default:
		run.Status = Failed
		run.Reason = output.lastLine()
	}
	if run.Status == Stopped {
		run.Seconds = limit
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

// transcript is a process's output, with the time at which each piece arrived.
type transcript struct {
	start  time.Time
	text   bytes.Buffer
	pieces []piece
}

type piece struct {
	end     int
	seconds float64
}

func (t *transcript) Write(p []byte) (int, error) {
	t.pieces = append(t.pieces, piece{t.text.Len() + len(p), time.Since(t.start).Seconds()})
	return t.text.Write(p)
}

// arrival returns when phrase was first printed, or zero if it never was.
func (t *transcript) arrival(phrase string) float64 {
	at := bytes.Index(t.text.Bytes(), []byte(phrase))
	for _, p := range t.pieces {
		if at >= 0 && at < p.end {
			return p.seconds
		}
	}
	return 0
}

func (t *transcript) lastLine() string {
	text := strings.TrimSpace(t.text.String())
	return text[strings.LastIndexByte(text, '\n')+1:]
}
