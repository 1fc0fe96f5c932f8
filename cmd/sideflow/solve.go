package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/pprof"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/plan"
	"github.com/sideflow/sideflow/cmd/sideflow/internal/webpage"
	"github.com/sideflow/sideflow/cmd/sideflow/internal/workbook"
	"github.com/sideflow/sideflow/encoding/solution"
	"github.com/sideflow/sideflow/explain"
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
	why      error  // why the status is not optimal
	cause    string // what makes the model infeasible or unbounded
	advice   string // what to change in an infeasible table
	relaxed  string // whether the optimum of a relaxation is whole
	conflict *explain.Conflict
	misses   []explain.Miss // of a partial flow
	title    string         // the name of the model's file
	roles    []columnRole
	planned  *plan.Plan // kept by the method plan
}

// answerWriter writes an answer in one format.
type answerWriter func(io.Writer, *answer) error

var answerWriters = map[string]answerWriter{
	".json": func(w io.Writer, a *answer) error { return solution.WriteJSON(w, a.model, a.solution, a.timing) },
	".csv":  func(w io.Writer, a *answer) error { return solution.WriteCSV(w, a.model, a.solution) },
	".xlsx": func(w io.Writer, a *answer) error { return workbook.Write(w, a.plan()) },
	".html": func(w io.Writer, a *answer) error { return webpage.Write(w, a.plan()) },
	".sol":  func(w io.Writer, a *answer) error { return solution.WriteDIMACS(w, a.model, a.solution) },
}

func writePrices(w io.Writer, a *answer) error { return solution.WritePrices(w, a.model, a.solution) }

type solveCommand struct {
	*input
	json, noPresolve, verbose       bool
	ranges, shortage, paths         bool
	output, prices, method, profile string
	basisIn, basisOut               string
	timeLimit                       timeLimit
	gap                             gap
	threads                         int
}

func newSolveCommand(in *input) *cobra.Command {
	c := &solveCommand{input: in}
	cmd := &cobra.Command{
		Use:   "solve MODEL",
		Short: "Solve a model, verify the answer and print a report",
		Long: `Solve a model, verify the answer and print a short report. For an infeasible or
unbounded model, the report gives the cause. For a model with integer variables it gives
the bound that no plan can beat, and a time limit or Ctrl-C keeps the best plan so far.

Exit codes: 0 optimal, 1 cannot read or write, 2 wrong usage, 3 infeasible,
4 unbounded, 5 stopped, 6 inaccurate.`,
		Example: `  sideflow solve model.min
  sideflow solve model.mps.gz --json --time-limit 30s -o solution.json
  sideflow solve freight.xlsx -o plan.html
  sideflow solve arcs.csv --nodes nodes.csv -o flows.csv --prices prices.csv
  sideflow solve depots.lp --gap 0.01 --time-limit 5m
  sideflow solve model.lp --shortage --paths
  sideflow solve today.mps --basis-in last.bas --basis-out last.bas --ranges`,
		Args: arguments("MODEL"),
		RunE: action(c.run),
	}
	flags := cmd.Flags()
	flags.BoolVar(&c.json, "json", false, "print a JSON summary in place of the report")
	flags.StringVarP(&c.output, "output", "o", "", "write the solution to `FILE`: .xlsx, .html, .csv, .json or .sol")
	flags.StringVar(&c.prices, "prices", "", "write the prices of nodes and side rows to `FILE`, as CSV")
	flags.Var(&c.timeLimit, "time-limit", "stop after this long, such as 30s or 5m")
	c.gap.addFlag(cmd)
	flags.IntVar(&c.threads, "threads", 0, "use at most `N` threads (default all)")
	flags.StringVar(&c.method, "method", "auto", "the simplex `METHOD`: auto, primal or dual")
	flags.BoolVar(&c.noPresolve, "no-presolve", false, "solve the model as it is, without first removing what is redundant")
	flags.BoolVar(&c.verbose, "verbose", false, "tell each step of the solve on standard error")
	flags.BoolVar(&c.ranges, "ranges", false, "find the costs and limits between which the basis stays optimal")
	flags.BoolVar(&c.shortage, "shortage", false, "if infeasible, find the cheapest flow that misses the rows by the least")
	flags.BoolVar(&c.paths, "paths", false, "list the flow as paths and cycles")
	flags.StringVar(&c.basisIn, "basis-in", "", "start from the MPS basis in `FILE`")
	flags.StringVar(&c.basisOut, "basis-out", "", "write the last basis to `FILE`")
	completeFrom(cmd, "method", "auto", "primal", "dual")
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
	// A stopped solve still has its answer written, unless Ctrl-C comes again.
	writing, release := interruptible()
	defer release()
	if a.model != nil {
		if err := files.commit(writing, func() error { return writeEach(files, writers, a) }); err != nil {
			return err
		}
	}
	if c.json {
		err = writeSummary(stdout, a)
	} else {
		err = writeReport(writing, stdout, a, c.paths)
	}
	if err != nil || a.why == nil {
		return fileError("standard output", err)
	}
	if c.json && a.cause != "" {
		a.why = fmt.Errorf("%w: %s", a.why, printable(a.causeAndAdvice()))
	}
	return exitError{exitCodes[a.solution.Status], a.why}
}

// writeSummary writes the JSON, and on standard error what it lacks.
func writeSummary(stdout io.Writer, a *answer) error {
	var rest page
	rest.paragraph("Relaxed", a.relaxed)
	listMisses(&rest, a)
	_ = rest.writeTo(os.Stderr)
	return solution.WriteSummary(stdout, a.solution, a.timing)
}

func (c *solveCommand) checkFlags(model string) error {
	if _, ok := methods[c.method]; !ok {
		return usagef("--method is auto, primal or dual, not %q", c.method)
	}
	switch {
	case c.threads < 0:
		return usagef("--threads cannot be negative")
	case c.output != "" && c.outputWriter() == nil:
		return usagef("-o takes a .xlsx, .html, .csv, .json or .sol file, not %q", c.output)
	case c.paths && c.json:
		return usagef("--paths adds to the report, which --json replaces")
	}
	flagOf := map[string]string{}
	for _, file := range c.filesAskedFor() {
		path := filepath.Clean(file.path)
		switch {
		case path == standardStream:
			return usagef("%s takes a file's name", file.flag)
		case flagOf[path] != "":
			return usagef("%s and %s name the same file", flagOf[path], file.flag)
		}
		flagOf[path] = file.flag
		inputs := []string{model, c.nodes, c.limits}
		if file.flag != "--basis-out" { // one file may carry the basis from run to run
			inputs = append(inputs, c.basisIn)
		}
		if err := refuseToReplace(file.path, inputs...); err != nil {
			return err
		}
	}
	return oneStandardInput(model, c.nodes, c.limits, c.basisIn)
}

// answerFile is a file that a flag asks for.
type answerFile struct {
	flag, path string
	write      answerWriter
}

func (c *solveCommand) filesAskedFor() []answerFile {
	return slices.DeleteFunc([]answerFile{
		{"-o", c.output, c.outputWriter()}, {"--prices", c.prices, writePrices}, {"--basis-out", c.basisOut, writeBasis},
	}, func(file answerFile) bool { return file.path == "" })
}

func (c *solveCommand) outputWriter() answerWriter {
	return answerWriters[filepath.Ext(strings.TrimSuffix(strings.ToLower(c.output), ".gz"))]
}

// planFiles returns the files asked for, and the writer of each.
func (c *solveCommand) planFiles() (files outputs, writers []answerWriter, err error) {
	for _, file := range c.filesAskedFor() {
		if err := files.add(file.path); err != nil {
			return nil, nil, err
		}
		write := file.write
		if file.flag != "--basis-out" {
			write = sparingEarlier(file.path, write)
		}
		writers = append(writers, write)
	}
	return files, writers, nil
}

// sparingEarlier keeps a solve that was stopped with no flow from replacing a plan.
func sparingEarlier(path string, write answerWriter) answerWriter {
	return func(w io.Writer, a *answer) error {
		earlier, err := os.Stat(path)
		if a.solution.Status == network.Stopped && a.solution.Values == nil && err == nil && earlier.Mode().IsRegular() {
			warn(path + " is left as it was, since there is no flow to write")
			return nil
		}
		return write(w, a)
	}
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
	ctx, cancel := c.timeLimit.apply(ctx)
	defer cancel()
	start := time.Now()
	opts := solver.Options{Method: methods[c.method], Threads: c.threads, NoPresolve: c.noPresolve, Ranges: c.ranges, Gap: float64(c.gap)}
	if c.verbose {
		opts.Trace = tellStep
	}
	model, err := c.read(ctx, path)
	if err == nil && c.basisIn != "" {
		opts.Start, err = readBasis(ctx, c.basisIn, model)
	}
	a := &answer{model: model, title: filepath.Base(path), roles: c.roles, timing: solution.Timing{Read: time.Since(start)}}
	if err != nil && errors.Is(err, ctx.Err()) {
		a.model, a.solution = nil, &network.Solution{Status: network.Stopped, Objective: math.NaN()}
		a.why = errors.New("stopped before the model was read")
		return a, nil
	}
	if err != nil {
		return nil, err
	}
	paceCollector(model, &opts)
	start = time.Now()
	done := followSolve("Solving", model, &opts)
	a.solution, a.why = solver.Solve(ctx, model, opts)
	done()
	if a.solution == nil {
		return nil, a.why
	}
	a.findCause(ctx)
	if c.shortage && a.solution.Status == network.Infeasible {
		a.findShortage(ctx, opts)
	}
	a.timing.Solve = time.Since(start)
	if c.unrelaxed != nil && a.solution.Status == network.Optimal {
		a.relaxed = describeRelaxed(c.unrelaxed, a.solution)
	}
	a.advise()
	warnOfPlan(model, a.solution)
	return a, nil
}

// paceCollector suits the garbage collector to a solve. Its arrays hold no pointers,
// so collecting often costs little and keeps a large model's memory down; a small
// model gains more from not collecting at all.
func paceCollector(m *network.Model, opts *solver.Options) {
	switch {
	case os.Getenv("GOGC") != "":
	case m.Columns() > 500_000:
		debug.SetGCPercent(5)
		tell := opts.Trace
		opts.Trace = func(step solver.Step) {
			if tell != nil {
				tell(step)
			}
			runtime.GC() // each step leaves arrays whose room the next can take
		}
	default:
		debug.SetGCPercent(400)
	}
}
