// Bench times sideflow beside the other solvers that are installed, checks that
// their answers agree, and prints a Markdown table. It saves that with a fuller
// table, a CSV file of every run, and a plot.
//
//	go run ./bench -quick
//	go run ./bench -only 'rows-*' -seed 2
//	go run ./bench -run sides,growth,threads
//	go run ./bench model.mps.gz network.min
//
// Files may be in any format that sideflow reads. An integer model goes to HiGHS and
// Cbc, and all solve it to a relative gap of 1e-4; -relax solves its relaxation instead.
// A peer that cannot hold a model is left out, with the reason.
//
// Each solve has a process of its own, and each peer one thread. Times are wall
// time, and leave out reading, which is reported apart; sideflow's include finding
// the network and verifying the answer. A peer is cut off once it is clearly slower
// than the fastest so far. The exit code is 1 if sideflow fails or any answers disagree.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"syscall"

	"github.com/sideflow/sideflow/bench/internal/report"
	"github.com/sideflow/sideflow/bench/internal/runner"
)

func main() {
	runner.ServeIfWorker()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	opts, err := parseOptions(args, stderr)
	if err != nil {
		return err
	}
	experiments, err := opts.plan()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(opts.out, 0o755); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "sideflow-bench-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()

	h := &harness{options: opts, scratch: scratch, progress: log.New(stderr, "", 0), peers: map[string]*runner.Solver{}}
	var problems []error
	for _, e := range experiments {
		// What was measured before an interruption is still worth keeping.
		results, err := h.conduct(ctx, e)
		problems = append(problems, err)
		if len(results) > 0 {
			problems = append(problems, h.publish(stdout, e, results))
		}
	}
	return errors.Join(append(problems, ctx.Err())...)
}

func (h *harness) publish(stdout io.Writer, e experiment, results []report.Result) error {
	titled := func(table func(io.Writer, []report.Result) error) func(io.Writer) error {
		return func(w io.Writer) error {
			_, err := fmt.Fprintf(w, "%s\n\n", h.title(e))
			return errors.Join(err, table(w, results))
		}
	}
	base := filepath.Join(h.out, e.name)
	err := errors.Join(titled(report.Markdown)(stdout),
		save(base+".md", titled(report.Markdown)),
		save(base+".txt", titled(report.Table)),
		save(base+".csv", func(w io.Writer) error { return report.CSV(w, results) }))
	if figure := e.plot(results); !figure.Empty() {
		formats := []string{"svg"}
		if h.png {
			formats = append(formats, "png")
		}
		for _, format := range formats {
			err = errors.Join(err, save(base+"."+format, func(w io.Writer) error { return figure.Write(w, format) }))
		}
	}
	if err == nil {
		h.progress.Printf("wrote %s.*", base)
	}
	return err
}

func (h *harness) title(e experiment) string {
	models := fmt.Sprintf("%s: scale %g, seed %d,", e.name, h.scale, h.seed)
	if len(h.files) > 0 {
		models = "files:"
	}
	return fmt.Sprintf("%s threads %d, limit %g s, best of %d; %s %s/%s, %d CPUs",
		models, e.threads, e.limit, h.runs, runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
}

func save(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}
