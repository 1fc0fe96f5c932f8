package runner

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"time"

	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

const workerWord = "as-worker"

const (
	taskSideflow = "sideflow"
	taskGonum    = "gonum"
	taskGenerate = "generate"
	taskImport   = "import"
)

// job is work for a copy of this program, which gives it a heap of its own.
type job struct {
	Task, Path, Family, Folder string
	Limit, Scale               float64
	Seed                       uint64
	Threads                    int
	Relax                      bool
}

func (j job) command() []string {
	self, err := os.Executable()
	if err != nil {
		self = os.Args[0]
	}
	encoded, _ := json.Marshal(j) // its numbers are finite
	return []string{self, workerWord, string(encoded)}
}

// Sideflow returns sideflow as a solver under the given name.
func Sideflow(name string, threads int) Solver {
	return Solver{Name: name, threads: threads, parse: parseJSON, command: func(in Input, limit float64) []string {
		return job{Task: taskSideflow, Path: in.Path, Limit: limit, Threads: threads, Relax: !in.Whole}.command()
	}}
}

// ServeIfWorker does a job and exits, if this process was started for one.
// A program that uses this package must call it first, in main or TestMain.
func ServeIfWorker() {
	if len(os.Args) != 3 || os.Args[1] != workerWord {
		return
	}
	var j job
	if err := json.Unmarshal([]byte(os.Args[2]), &j); err != nil {
		reply(nil, err)
	}
	switch j.Task {
	case taskGenerate:
		reply(j.generate())
	case taskImport:
		reply(j.importFile())
	default:
		reply(j.solve())
	}
}

func reply(result any, err error) {
	if err == nil {
		err = json.NewEncoder(os.Stdout).Encode(result)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

func (j job) solve() (Run, error) {
	start := time.Now()
	model, err := encoding.ReadFile(j.Path, encoding.Options{Relax: j.Relax})
	if err != nil {
		return Run{}, err
	}
	reading := time.Since(start)
	solve := j.solveWithSideflow
	if j.Task == taskGonum {
		solve = j.solveWithGonum
	}
	run, err := solve(model)
	run.ReadSeconds = reading.Seconds()
	run.PeakBytes = ownPeakBytes()
	return run, err
}

// solveWithSideflow times all of Solve: finding the network and verifying too.
func (j job) solveWithSideflow(model *network.Model) (Run, error) {
	ctx, cancel := context.WithTimeout(context.Background(), duration(j.Limit))
	defer cancel()
	start := time.Now()
	solution, err := solver.Solve(ctx, model, solver.Options{Threads: j.Threads, Gap: wholeGap})
	seconds := time.Since(start).Seconds()
	if solution == nil || errors.Is(err, solver.ErrInaccurate) {
		return Run{}, err
	}
	run := Run{Status: Status(solution.Status.String()), Seconds: seconds, Pivots: solution.Iterations}
	if err == nil {
		run.Objective = solution.Objective
	}
	return run, nil
}

// ownPeakBytes asks Linux for a peak that leaves out the parent's. Elsewhere it is zero.
func ownPeakBytes() int64 {
	status, _ := os.ReadFile("/proc/self/status")
	match := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		return 0
	}
	kilobytes, _ := strconv.ParseInt(string(match[1]), 10, 64)
	return 1024 * kilobytes
}
