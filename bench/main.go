// Bench times sideflow beside the other solvers that are installed, checks that
// their answers agree, and writes a table, a CSV file and a plot.
//
//	go run ./bench -quick
//	go run ./bench -only 'rows-*' -seed 2
//	go run ./bench -run sides,growth,threads
//	go run ./bench model.mps.gz network.min
//
// Each solve has a process of its own. Times leave out reading, which is
// reported apart; sideflow's include finding the network and verifying the
// answer. The exit code is 1 if sideflow fails or any answers disagree.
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
	table := func(w io.Writer) error {
		_, err := fmt.Fprintf(w, "%s: scale %g, seed %d, threads %d, limit %g s, best of %d; %s %s/%s, %d CPUs\n\n",
			e.name, h.scale, h.seed, e.threads, e.limit, h.runs, runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
		return errors.Join(err, report.Table(w, results))
	}
	base := filepath.Join(h.out, e.name)
	err := errors.Join(table(stdout), save(base+".txt", table),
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

func save(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}
