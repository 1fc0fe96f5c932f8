package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// protocolCommand returns the command for a modelling tool's call, or nil if the
// arguments are not one. Such a call has no command's name, and no flags of ours.
func protocolCommand(root *cobra.Command, args []string) *cobra.Command {
	if len(args) < 2 {
		return nil
	}
	isCommand := args[0] == "help" || slices.ContainsFunc(root.Commands(), func(c *cobra.Command) bool { return c.Name() == args[0] })
	var run func(context.Context, io.Writer, []string) error
	switch {
	case args[1] == amplFlag:
		run = answerAMPL
	case !isCommand && isCbcCall(args):
		run = answerCbc
	default:
		return nil
	}
	cmd := &cobra.Command{Use: root.Use, DisableFlagParsing: true, SilenceErrors: true, SilenceUsage: true}
	cmd.RunE = action(func(ctx context.Context, stdout io.Writer, _ []string) error { return run(ctx, stdout, args) })
	cmd.SetArgs([]string{})
	return cmd
}

// toolSolve is a solve whose settings come from a modelling tool, as text.
type toolSolve struct {
	solveCommand
}

func newToolSolve() *toolSolve {
	return &toolSolve{solveCommand{input: &input{}, method: "auto"}}
}

// setTimeLimit takes what --time-limit does. Tools also say "no limit" with a
// negative or a huge number.
func (t *toolSolve) setTimeLimit(text string) error {
	seconds, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(seconds) {
		return t.timeLimit.Set(text)
	}
	const decades = 1e9
	t.timeLimit = timeLimit{}
	if 0 <= seconds && seconds < decades {
		t.timeLimit = timeLimit{length: time.Duration(seconds * float64(time.Second)), set: true}
	}
	return nil
}

func (t *toolSolve) setThreads(text string) error {
	threads, err := strconv.Atoi(text)
	if err != nil {
		return errors.New("expected a whole number")
	}
	t.threads = max(threads, 0)
	return nil
}

func (t *toolSolve) setGap(text string) error { return t.gap.Set(text) }

// setAbsoluteGap takes a gap in the objective's units. The solver has none, and its default
// share may be more, so it is asked for the best plan, unless a share is given too.
func (t *toolSolve) setAbsoluteGap(text string) error {
	if amount, err := strconv.ParseFloat(text, 64); err != nil || math.IsNaN(amount) || amount < 0 {
		return errors.New("expected a number from 0 up")
	}
	t.gap = cmp.Or(t.gap, solver.NoGap)
	return nil
}

func (t *toolSolve) setMethod(text string) error {
	if _, known := methods[text]; !known {
		return errors.New("expected auto, primal or dual")
	}
	t.method = text
	return nil
}

func (t *toolSolve) setPresolve(text string) error {
	on, err := parseSwitch(text)
	t.noPresolve = !on
	return err
}

func (t *toolSolve) setRelax(text string) (err error) {
	t.relax, err = parseSwitch(text)
	return err
}

func (t *toolSolve) setLogLevel(text string) error {
	level, err := strconv.Atoi(text)
	if err != nil {
		return errors.New("expected a whole number")
	}
	t.verbose = level > 0
	return nil
}

func parseSwitch(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "1", "on", "yes", "true":
		return true, nil
	case "0", "off", "no", "false":
		return false, nil
	}
	return false, errors.New("expected 1 or 0")
}

// solveFile is solve, with the solution's warnings told.
func (t *toolSolve) solveFile(ctx context.Context, path string) (*answer, error) {
	a, err := t.solve(ctx, path)
	if err != nil {
		return nil, err
	}
	for _, message := range a.solution.Warnings {
		warn(message)
	}
	return a, nil
}

// outcome is an answer in one line.
func outcome(a *answer) string {
	s := a.solution
	text := s.Status.String()
	if s.Values != nil && s.Status != network.Unbounded {
		text += "; objective " + formatNumber(s.Objective, 12)
	}
	if bound := describeBound(s); bound != "" {
		text += "; bound " + bound
	}
	text += "; " + describeWork(s)
	if a.cause != "" {
		text += ". " + a.cause
	}
	return text
}

// signed puts the program's name before a message, for a tool's log.
func signed(message string) string {
	return fmt.Sprintf("sideflow %s: %s", version(), printable(message))
}

// deliver writes a tool's solution file, and the message to its log. A stopped
// solve still has its file written, unless Ctrl-C comes again.
func deliver(files outputs, stdout io.Writer, message string, write func(io.Writer) error) error {
	ctx, release := interruptible()
	defer release()
	if err := files.commit(ctx, func() error { return fileError(files[0].path, write(files[0])) }); err != nil {
		return err
	}
	_, _ = fmt.Fprintln(stdout, message) // the file is the answer, whatever becomes of the log
	return nil
}
