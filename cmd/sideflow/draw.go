package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/picture"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// pictureFormats gives Graphviz's name for each extension's format. DOT needs no Graphviz.
var pictureFormats = map[string]string{".dot": "", ".gv": "", ".svg": "svg", ".png": "png"}

// graphvizGrace is the least time that a time limit leaves for Graphviz.
const graphvizGrace = time.Second

type drawCommand struct {
	*input
	output    string
	maxArcs   int
	timeLimit timeLimit
	gap       gap
}

func newDrawCommand(in *input) *cobra.Command {
	c := &drawCommand{input: in}
	cmd := &cobra.Command{
		Use:   "draw MODEL -o FILE",
		Short: "Solve a model and draw its network",
		Long: `Solve a model and draw its network. Width shows flow; full arcs, gains and
prices are marked. A large network is cut to its largest flows.

SVG and PNG need Graphviz's dot on the PATH. Exit codes are as for solve.`,
		Example: `  sideflow draw model.lp -o plan.svg
  sideflow draw arcs.csv --nodes nodes.csv --max-arcs 200 -o plan.dot`,
		Args: arguments("MODEL"),
		RunE: action(c.run),
	}
	flags := cmd.Flags()
	flags.StringVarP(&c.output, "output", "o", "", "write the picture to `FILE`: .dot, .gv, .svg or .png")
	flags.IntVar(&c.maxArcs, "max-arcs", 60, "draw at most `N` arcs and side columns")
	flags.Var(&c.timeLimit, "time-limit", "stop after this long, such as 30s or 5m")
	c.gap.addFlag(cmd)
	return cmd
}

func (c *drawCommand) run(ctx context.Context, _ io.Writer, args []string) error {
	format, err := c.checkFlags(args[0])
	if err != nil {
		return err
	}
	var files outputs
	if err := files.add(c.output); err != nil {
		return err
	}
	limited, cancel := c.timeLimit.apply(ctx)
	defer cancel()
	model, err := c.read(limited, args[0])
	if errors.Is(err, context.DeadlineExceeded) {
		return exitError{exitStopped, errors.New("stopped before the model was read")}
	}
	if err != nil {
		return err
	}
	opts := solver.Options{Gap: float64(c.gap)}
	done := followSolve("Solving", model, &opts)
	plan, why := solver.Solve(limited, model, opts)
	done()
	if plan == nil {
		return why
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for _, message := range plan.Warnings {
		warn(message)
	}
	if _, err := os.Stat(c.output); err == nil && plan.Status == network.Stopped && plan.Values == nil {
		return exitError{exitStopped, fmt.Errorf("%w; %s is left as it was", why, c.output)}
	}
	warnOfPlan(model, plan)
	drawn, cut := picture.DOT(model, plan, c.maxArcs)
	if cut != "" {
		warn(cut + "; --max-arcs draws more")
	}
	if format != "" {
		if drawn, err = c.layOut(limited, ctx, drawn, format); err != nil {
			return err
		}
	}
	err = files.commit(ctx, func() error {
		_, err := files[0].Write(drawn)
		return fileError(c.output, err)
	})
	if err != nil || why == nil {
		return err
	}
	return exitError{exitCodes[plan.Status], why}
}

// checkFlags returns the picture's format. It looks for Graphviz now, so that
// its absence does not waste a solve.
func (c *drawCommand) checkFlags(model string) (format string, err error) {
	format, known := pictureFormats[strings.ToLower(filepath.Ext(c.output))]
	switch {
	case c.output == "":
		return "", usagef("draw needs -o FILE")
	case !known:
		return "", usagef("-o takes a .dot, .gv, .svg or .png file, not %q", c.output)
	case c.maxArcs < 1:
		return "", usagef("--max-arcs must be at least 1")
	}
	if format != "" {
		if _, err := exec.LookPath("dot"); err != nil {
			return "", fmt.Errorf("%s needs Graphviz's dot on the PATH: install Graphviz (apt install graphviz, "+
				"brew install graphviz, or https://graphviz.org/download), or write a .dot file", c.output)
		}
	}
	return format, refuseToReplace(c.output, model, c.nodes, c.limits)
}

// layOut runs Graphviz in what is left of the time limit. If the solve used that
// up, Graphviz gets a moment more, in which to draw the flow that was found.
func (c *drawCommand) layOut(limited, ctx context.Context, dot []byte, format string) ([]byte, error) {
	if deadline, ok := limited.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, max(time.Until(deadline), graphvizGrace))
		defer cancel()
	}
	done := status.follow(func() string { return "Laying out the picture" })
	defer done()
	image, err := runGraphviz(ctx, dot, format)
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, exitError{exitStopped, errors.New("stopped while Graphviz laid out the picture; a lower --max-arcs is quicker")}
	}
	return image, err
}

func runGraphviz(ctx context.Context, dot []byte, format string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, "dot", "-T"+format)
	if format == "png" {
		cmd.Args = append(cmd.Args, "-Gdpi=144") // the default blurs small labels
	}
	cmd.Stdin = bytes.NewReader(dot)
	var complaints strings.Builder
	cmd.Stderr = &complaints
	cmd.WaitDelay = graphvizGrace // a wrapper's child may hold the pipes open
	image, err := cmd.Output()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, fmt.Errorf("dot failed (%w): %s", err, complaints.String())
	}
	for line := range strings.Lines(complaints.String()) {
		if line = strings.TrimSpace(line); line != "" {
			warn("Graphviz: " + line)
		}
	}
	return image, nil
}
