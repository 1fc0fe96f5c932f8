package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/sideflow/sideflow/encoding"
)

func newConvertCommand(in *input) *cobra.Command {
	return &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Rewrite a model in another format",
		Long: `Rewrite a model in the format that OUT's extension names: .mps, .lp, .min, .max,
.asn, .csv or .tsv, with .gz after it to pack the file. Numbers stay exact, and a
model that the format cannot hold is refused.

Converting to plan.csv also writes plan.nodes.csv and, if there are side rows,
plan.limits.csv.`,
		Example: `  sideflow convert model.min model.mps
  sideflow convert arcs.csv model.lp --nodes nodes.csv
  sideflow convert model.mps plan.csv`,
		Args: arguments("IN", "OUT"),
		RunE: action(func(ctx context.Context, _ io.Writer, args []string) error {
			return convert(ctx, in, args[0], args[1])
		}),
	}
}

func convert(ctx context.Context, in *input, from, to string) error {
	format, ok := encoding.FormatOf(to)
	if !ok || format == encoding.NL || hasExtension(to, ".bz2") {
		return usagef("%q must end in .mps, .lp, .min, .max, .asn, .csv or .tsv, with .gz or without", to)
	}
	paths := []string{to}
	if isTable(format) {
		paths = append(paths, companionPath(to, "nodes"), companionPath(to, "limits"))
	}
	var files outputs
	for _, path := range paths {
		if err := refuseToReplace(path, from, in.nodes, in.limits); err != nil {
			return err
		}
		if err := files.add(path); err != nil {
			return err
		}
	}
	opts := encoding.WriteOptions{Warn: func(message string) { warn(to + ": " + message) }}
	if isTable(format) {
		opts.Nodes = files[1]
		opts.Limits = files[2]
	}
	model, err := in.read(ctx, from)
	if err != nil {
		return err
	}
	return files.commit(ctx, func() error { return fileError(to, encoding.Write(files[0], model, format, opts)) })
}
