package main

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/pprof"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/sideflow/sideflow/encoding/solution"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

var methods = map[string]solver.Method{"auto": solver.Auto, "primal": solver.Primal, "dual": solver.Dual}

var exitCodes = map[network.Status]int{
	network.Infeasible: exitInfeasible,
	network.Unbounded:  exitUnbounded,
	network.Stopped:    exitStopped,
	network.Inaccurate: exitInaccurate,
}

// answer is what a solve has to report.
type answer struct {
	model    *network.Model // nil if reading was stopped
	solution *network.Solution
	timing   solution.Timing
	why      error // why the status is not optimal
}

// answerWriter writes an answer in one format.
type answerWriter func(io.Writer, *answer) error

var answerWriters = map[string]answerWriter{
	".json": func(w io.Writer, a *answer) error { return solution.WriteJSON(w, a.model, a.solution, a.timing) },
	".csv":  func(w io.Writer, a *answer) error { return solution.WriteCSV(w, a.model, a.solution) },
	".sol":  func(w io.Writer, a *answer) error { return solution.WriteDIMACS(w, a.model, a.solution) },
}

func writePrices(w io.Writer, a *answer) error { return solution.WritePrices(w, a.model, a.solution) }

type solveCommand struct {
	*input
	json, noPresolve                bool
	output, prices, method, profile string
	timeLimit                       timeLimit
	threads                         int
}

func newSolveCommand(in *input) *cobra.Command {
	c := &solveCommand{input: in}
	cmd := &cobra.Command{
		Use:   "solve MODEL",
		Short: "Solve a model, verify the answer and print a report",
		Long: `Solve a model, verify the answer and print a short report.

Exit codes: 0 optimal, 1 cannot read or write, 2 wrong usage, 3 infeasible,
4 unbounded, 5 stopped, 6 inaccurate.`,
		Example: `  sideflow solve model.min
  sideflow solve model.mps.gz --json --time-limit 30s -o solution.json
  sideflow solve arcs.csv --nodes nodes.csv -o flows.csv --prices prices.csv`,
		Args: arguments("MODEL"),
		RunE: action(c.run),
	}
	flags := cmd.Flags()
	flags.BoolVar(&c.json, "json", false, "print a JSON summary in place of the report")
	flags.StringVarP(&c.output, "output", "o", "", "write the solution to `FILE`: .json, .csv or .sol")
	flags.StringVar(&c.prices, "prices", "", "write the prices of nodes and side rows to `FILE`, as CSV")
	flags.Var(&c.timeLimit, "time-limit", "stop after this long, such as 30s or 5m")
	flags.IntVar(&c.threads, "threads", 0, "use at most `N` threads (default all)")
	flags.StringVar(&c.method, "method", "auto", "the simplex `METHOD`: auto, primal or dual")
	flags.BoolVar(&c.noPresolve, "no-presolve", false, "solve the model as it is, without first removing what is redundant")
	flags.StringVar(&c.profile, "cpuprofile", "", "write a CPU profile of reading and solving to `FILE`")
	flags.Lookup("cpuprofile").Hidden = true
	return cmd
}

func (c *solveCommand) run(ctx context.Context, stdout io.Writer, args []string) error {
	if err := c.checkFlags(args[0]); err != nil {
		return err
	}
	files, writers, err := c.planFiles()
	if err != nil {
		return err
	}
	a, err := c.solveProfiled(ctx, args[0])
	if err != nil {
		return err
	}
	for _, message := range a.solution.Warnings {
		warn(message)
	}
	if a.model != nil {
		// A stopped solve still has its answer written, unless Ctrl-C comes again.
		ctx, release := interruptible()
		defer release()
		if err := files.commit(ctx, func() error { return writeEach(files, writers, a) }); err != nil {
			return err
		}
	}
	if c.json {
		err = solution.WriteSummary(stdout, a.solution, a.timing)
	} else {
		err = writeReport(stdout, a)
	}
	if err != nil || a.why == nil {
		return fileError("standard output", err)
	}
	return exitError{exitCodes[a.solution.Status], a.why}
}

func (c *solveCommand) checkFlags(model string) error {
	if _, ok := methods[c.method]; !ok {
		return usagef("--method is auto, primal or dual, not %q", c.method)
	}
	switch {
	case c.threads < 0:
		return usagef("--threads cannot be negative")
	case c.output != "" && c.outputWriter() == nil:
		return usagef("-o takes a .json, .csv or .sol file, not %q", c.output)
	case c.prices == standardStream:
		return usagef("--prices takes a file's name")
	case c.prices != "" && filepath.Clean(c.prices) == filepath.Clean(c.output):
		return usagef("-o and --prices name the same file")
	}
	if err := refuseToReplace(c.output, model, c.nodes, c.limits); err != nil {
		return err
	}
	return refuseToReplace(c.prices, model, c.nodes, c.limits)
}

func (c *solveCommand) outputWriter() answerWriter {
	return answerWriters[filepath.Ext(strings.TrimSuffix(strings.ToLower(c.output), ".gz"))]
}

// planFiles returns the files asked for, and the writer of each.
func (c *solveCommand) planFiles() (files outputs, writers []answerWriter, err error) {
	for _, file := range []struct {
		path  string
		write answerWriter
	}{{c.output, c.outputWriter()}, {c.prices, writePrices}} {
		if file.path == "" {
			continue
		}
		if err := files.add(file.path); err != nil {
			return nil, nil, err
		}
		writers = append(writers, file.write)
	}
	return files, writers, nil
}

func writeEach(files outputs, writers []answerWriter, a *answer) error {
	for n, file := range files {
		if err := writers[n](file, a); err != nil {
			return fileError(file.path, err)
		}
	}
	return nil
}

func (c *solveCommand) solveProfiled(ctx context.Context, path string) (_ *answer, err error) {
	if c.profile == "" {
		return c.solve(ctx, path)
	}
	file, err := os.Create(c.profile)
	if err != nil {
		return nil, fileError(c.profile, err)
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	if err := pprof.StartCPUProfile(file); err != nil {
		return nil, err
	}
	defer pprof.StopCPUProfile()
	return c.solve(ctx, path)
}

// solve reads and solves the model. It fails only if there is no status to report.
func (c *solveCommand) solve(ctx context.Context, path string) (*answer, error) {
	if c.threads > 0 && c.threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(c.threads) // so that the limit covers the collector too
	}
	if c.timeLimit.set {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.timeLimit.length)
		defer cancel()
	}
	start := time.Now()
	model, err := c.read(ctx, path)
	a := &answer{model: model, timing: solution.Timing{Read: time.Since(start)}}
	if err != nil && errors.Is(err, ctx.Err()) {
		a.solution = &network.Solution{Status: network.Stopped, Objective: math.NaN()}
		a.why = errors.New("stopped before the model was read")
		return a, nil
	}
	if err != nil {
		return nil, err
	}
	paceCollector(model)
	start = time.Now()
	a.solution, a.why = solver.Solve(ctx, model, solver.Options{Method: methods[c.method], Threads: c.threads, NoPresolve: c.noPresolve})
	a.timing.Solve = time.Since(start)
	if a.solution == nil {
		return nil, a.why
	}
	return a, nil
}

// paceCollector suits the garbage collector to a solve. Its arrays hold no pointers,
// so collecting often costs little and keeps a large model's memory down; a small
// model gains more from not collecting at all.
func paceCollector(m *network.Model) {
	switch {
	case os.Getenv("GOGC") != "":
	case m.Columns() > 500_000:
		debug.SetGCPercent(5)
	default:
		debug.SetGCPercent(400)
	}
}

// timeLimit is a flag that takes a duration, or a bare number of seconds.
type timeLimit struct {
	length time.Duration
	set    bool
}

func (t *timeLimit) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	length, err := time.ParseDuration(text)
	if err != nil || length < 0 {
		return errors.New("expected a length of time, such as 30s or 5m")
	}
	t.length, t.set = length, length > 0
	return nil
}

func (t *timeLimit) String() string {
	if !t.set {
		return ""
	}
	return t.length.String()
}

func (*timeLimit) Type() string { return "TIME" }
