package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/picture"
	"github.com/sideflow/sideflow/solver"
)

// pictureFormats gives Graphviz's name for each extension's format. DOT needs no Graphviz.
var pictureFormats = map[string]string{".dot": "", ".gv": "", ".svg": "svg", ".png": "png"}

type drawCommand struct {
	*input
	output    string
	maxArcs   int
	timeLimit timeLimit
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
	flags.Var(&c.timeLimit, "time-limit", "stop solving after this long, such as 30s or 5m")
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
	model, err := c.read(ctx, args[0])
	if err != nil {
		return err
	}
	solving, cancel := c.timeLimit.apply(ctx)
	defer cancel()
	var opts solver.Options
	done := followSolve("Solving", &opts)
	plan, why := solver.Solve(solving, model, opts)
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
	drawn, cut := picture.DOT(model, plan, c.maxArcs)
	if cut != "" {
		warn(cut + "; --max-arcs draws more")
	}
	if format != "" {
		if drawn, err = runGraphviz(ctx, drawn, format); err != nil {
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

func runGraphviz(ctx context.Context, dot []byte, format string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, "dot", "-T"+format)
	if format == "png" {
		cmd.Args = append(cmd.Args, "-Gdpi=144") // the default blurs small labels
	}
	cmd.Stdin = bytes.NewReader(dot)
	image, err := cmd.Output()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return nil, fmt.Errorf("dot failed (%w): %s", err, exit.Stderr)
	}
	return image, err
}
