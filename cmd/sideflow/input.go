package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/network"
)

// standardStream is the file name that stands for standard input.
const standardStream = "-"

// input holds the flags that say how to read a model, which all commands share.
type input struct {
	relax, maximize        bool
	nodes, limits, decimal string
	columns                []string // each ROLE=HEADING

	// roles is what the last read found, if the model came from tables.
	roles []columnRole
	// unrelaxed is the last model read, if --relax took away its wholeness.
	unrelaxed *network.Model
}

func (in *input) addFlags(cmd *cobra.Command) {
	flags := cmd.PersistentFlags()
	flags.BoolVar(&in.relax, "relax", false, "let integer variables take fractions")
	flags.BoolVar(&in.maximize, "maximize", false, "maximise, whatever the file says")
	flags.StringVar(&in.nodes, "nodes", "", "read an arc table's supplies and demands from `FILE`")
	flags.StringVar(&in.limits, "limits", "", "read an arc table's side rows from `FILE`")
	flags.StringVar(&in.decimal, "decimal", "", "the decimal `MARK` of tables, point or comma, if their numbers do not show it")
	flags.StringArrayVar(&in.columns, "column", nil, "say which column of a table plays a role, as `ROLE=HEADING`; may be repeated")
	completeFrom(cmd, "decimal", "point", "comma")
}

// read reads the model at path. It returns as soon as ctx ends.
func (in *input) read(ctx context.Context, path string) (*network.Model, error) {
	opts := encoding.Options{Maximize: in.maximize, Columns: map[string]string{}, Warn: warn}
	switch in.decimal {
	case "":
	case "point", ".":
		opts.Decimal = '.'
	case "comma", ",":
		opts.Decimal = ','
	default:
		return nil, usagef("--decimal is point or comma, not %q", in.decimal)
	}
	for _, choice := range in.columns {
		role, heading, ok := strings.Cut(choice, "=")
		if _, again := opts.Columns[role]; !ok || again || role == "" {
			return nil, usagef("--column takes ROLE=HEADING, such as cost=Rate, once for each role, not %q", choice)
		}
		opts.Columns[role] = heading
	}
	if err := oneStandardInput(path, in.nodes, in.limits); err != nil {
		return nil, err
	}
	warnOfUnreadCompanion(path, "nodes", in.nodes)
	warnOfUnreadCompanion(path, "limits", in.limits)
	var meter readMeter
	defer status.follow(meter.describe)()
	found, err := await(ctx, func() (reading, error) {
		source := source{path: path, nodes: in.nodes, limits: in.limits, opts: opts, meter: &meter}
		return source.read()
	})
	in.roles = found.roles
	if err == nil && in.relax && found.model.WholeColumns() > 0 {
		in.unrelaxed = found.model
		return found.model.Relaxed(), nil
	}
	return found.model, err
}

func oneStandardInput(paths ...string) error {
	if first := slices.Index(paths, standardStream); first >= 0 && slices.Contains(paths[first+1:], standardStream) {
		return usagef("only one file can come from standard input")
	}
	return nil
}

// warnOfUnreadCompanion catches a forgotten flag, without which the answer
// would be that of another model.
func warnOfUnreadCompanion(path, kind, given string) {
	if format, _ := encoding.FormatOf(path); given != "" || !isTable(format) {
		return
	}
	companion := companionPath(path, kind)
	if _, err := os.Stat(companion); err == nil {
		warn(fmt.Sprintf("%s is not read without --%s", companion, kind))
	}
}

func isTable(format encoding.Format) bool { return format == encoding.CSV || format == encoding.TSV }

// companionPath makes plan.nodes.csv of plan.csv, and keeps a .gz at the end.
func companionPath(path, kind string) string {
	extension := filepath.Ext(path)
	if hasExtension(path, ".gz") {
		extension = filepath.Ext(strings.TrimSuffix(path, extension)) + extension
	}
	return strings.TrimSuffix(path, extension) + "." + kind + extension
}

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

// inputFile is an open file under the name that messages call it by.
type inputFile struct {
	io.ReadCloser
	name string
}

func (f inputFile) Name() string { return f.name }

func openInput(path string) (inputFile, error) {
	if path == standardStream {
		return inputFile{io.NopCloser(os.Stdin), "standard input"}, nil
	}
	file, err := os.Open(path)
	return inputFile{file, path}, fileError(path, err)
}

// fileError puts path before err's cause, in place of the system call's name.
func fileError(path string, err error) error {
	if err == nil {
		return nil
	}
	if inPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = inPath.Err
	} else if inLink, ok := errors.AsType[*os.LinkError](err); ok {
		err = inLink.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}
