// Sideflow solves linear programs that are mostly a network.
//
// Run "sideflow --help" for its commands, and see docs/command.md.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
)

// The exit codes, which scripts rely on.
const (
	exitFailure    = 1
	exitUsage      = 2
	exitInfeasible = 3
	exitUnbounded  = 4
	exitStopped    = 5
	exitInaccurate = 6
)

// exitError is an error that calls for a particular exit code.
type exitError struct {
	code int
	error
}

func usagef(format string, args ...any) error {
	return exitError{exitUsage, fmt.Errorf(format, args...)}
}

func main() {
	root := newRootCommand()
	cmd, err := cmp.Or(protocolCommand(root, os.Args[1:]), root).ExecuteC()
	if err == nil {
		return
	}
	// Every command's own errors have a code; the rest are cobra's, about usage.
	code := exitUsage
	if coded, ok := errors.AsType[exitError](err); ok {
		code = coded.code
	}
	fmt.Fprintln(os.Stderr, "sideflow:", strings.TrimSpace(err.Error()))
	if code == exitUsage {
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
	}
	os.Exit(code)
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "sideflow",
		Short: "Solve linear programs that are mostly a network",
		Long: `Sideflow solves linear programs that are mostly a network: flows with gains,
side rows and side columns, whole amounts and fixed costs.

It reads DIMACS (min, max, asn), MPS, CPLEX LP, AMPL's .nl, and CSV, TSV or CALVIN
tables, plain or packed with gzip or bzip2, and .xlsx workbooks. The file name - is
standard input.

Modelling tools call it in their own ways:
  sideflow STUB -AMPL [key=value...]   Pyomo, JuMP and AMPL
  sideflow MODEL ... solution FILE     PuLP's COIN_CMD`,
		Example: `  sideflow solve model.mps
  sideflow solve arcs.csv --nodes nodes.csv --limits limits.csv -o flows.csv
  sideflow solve freight.xlsx -o plan.xlsx
  sideflow inspect model.lp.gz`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE: func(*cobra.Command, []string) error {
			return usagef("name a command: solve, check, inspect, convert or draw")
		},
	}
	in := &input{}
	in.addFlags(root)
	root.AddCommand(newSolveCommand(in), newCheckCommand(in), newInspectCommand(in), newConvertCommand(in))
	root.AddCommand(newDrawCommand(in))
	return root
}

// version always has digits and dots, without which Pyomo takes a solver to be absent.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return strings.TrimPrefix(info.Main.Version, "v")
	}
	return "0.0.0-devel"
}

// arguments accepts exactly the named arguments.
func arguments(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < len(names) {
			return usagef("%s needs %s", cmd.Name(), strings.Join(names, " and "))
		}
		if len(args) > len(names) {
			return usagef("unexpected argument %q", args[len(names)])
		}
		return nil
	}
}

// action makes a command's body of run. Its context ends at Ctrl-C, and its
// errors get an exit code.
func action(run func(ctx context.Context, stdout io.Writer, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		ctx, release := interruptible()
		defer release()
		err := run(ctx, cmd.OutOrStdout(), args)
		if _, coded := errors.AsType[exitError](err); err == nil || coded {
			return err
		}
		if errors.Is(err, context.Canceled) {
			return exitError{exitStopped, errors.New("interrupted")}
		}
		return exitError{exitFailure, err}
	}
}

// interruptible returns a context that ends at the next Ctrl-C.
func interruptible() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
}

// await returns work's result, or ctx's error as soon as it has one. Work is then
// abandoned to the process's exit: a read that blocks cannot be called back.
func await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type result struct {
		value T
		err   error
	}
	done := make(chan result, 1)
	go func() {
		value, err := work()
		done <- result{value, err}
	}()
	select {
	case r := <-done:
		return r.value, r.err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}

func warn(message string) { status.write("sideflow: warning: "+printable(message)+"\n", false) }

// completeFrom has the shell offer these words as the flag's value.
func completeFrom(cmd *cobra.Command, flag string, words ...string) {
	// The only error is a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}
