package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sideflow/sideflow/bench/internal/runner"
)

const (
	quickScale = 1.0 / 16
	quickLimit = 5
)

type options struct {
	experiments, only, out string
	files, peerNames       []string
	scale, limit           float64
	seed                   uint64
	threads, runs          int
	png, relax             bool
}

func parseOptions(args []string, stderr io.Writer) (options, error) {
	var o options
	flags := flag.NewFlagSet("bench [flags] [model files]", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.StringVar(&o.experiments, "run", "suite", "`experiments`, with commas between: suite, sides, growth, threads")
	flags.StringVar(&o.only, "only", "*", "run the models whose names match one of these `patterns`, such as 'gain-*,rows-10'")
	flags.StringVar(&o.out, "out", filepath.Join(os.TempDir(), "sideflow-bench"), "`folder` for the tables, CSV files and plots")
	flags.Float64Var(&o.scale, "scale", 1, "multiply the size of generated models by this `factor`")
	flags.Float64Var(&o.limit, "limit", 0, "`seconds` allowed for one solve (default 120; sides 15, growth 300)")
	flags.Uint64Var(&o.seed, "seed", 1, "seed of the generated models")
	flags.IntVar(&o.threads, "threads", 1, "threads for sideflow")
	flags.IntVar(&o.runs, "runs", 1, "run sideflow and the fastest peer this many `times`, and keep the best of each")
	flags.BoolVar(&o.png, "png", false, "save plots as PNG as well as SVG")
	flags.BoolVar(&o.relax, "relax", false, "solve the linear relaxations of files with integer variables")
	peers := flags.String("peers", "all", "`names`, with commas between: all, none, lemon, clp, highs, cbc, or any of\n"+
		strings.Join(runner.PeerNames(), ", ")+"\n(gonum runs only on tiny models: try -scale 0.001)")
	quick := flags.Bool("quick", false, "take about a minute: a sixteenth of the scale, and a limit of 5 seconds")
	if err := flags.Parse(args); err != nil {
		return o, err
	}
	o.files = flags.Args()
	if *quick {
		o.scale *= quickScale
		if o.limit == 0 {
			o.limit = quickLimit
		}
	}
	var err error
	o.peerNames, err = selectPeers(*peers)
	return o, errors.Join(err, o.validate())
}

func (o options) validate() error {
	switch {
	case !(o.scale > 0 && o.scale <= 1000):
		return errors.New("-scale must be above 0 and at most 1000")
	case !(o.limit >= 0 && o.limit <= 1e6):
		return errors.New("-limit must be from 0 to a million seconds")
	case o.threads < 1 || o.runs < 1:
		return errors.New("-threads and -runs must be at least 1")
	}
	for _, file := range o.files {
		if _, err := os.Stat(file); err != nil {
			return err
		}
	}
	return nil
}

func selectPeers(list string) ([]string, error) {
	wanted := map[string]bool{}
	for word := range strings.SplitSeq(list, ",") {
		known := word == "none"
		for _, name := range runner.PeerNames() {
			if word == "all" || word == name || strings.HasPrefix(name, word+"-") {
				wanted[name] = true
				known = true
			}
		}
		if !known {
			return nil, fmt.Errorf("-peers: %q is none of %s", word, strings.Join(runner.PeerNames(), ", "))
		}
	}
	return slices.DeleteFunc(runner.PeerNames(), func(name string) bool { return !wanted[name] }), nil
}

// selects reports whether -only names the trial or its family. A malformed pattern matches nothing.
func (o options) selects(t trial) bool {
	for pattern := range strings.SplitSeq(o.only, ",") {
		byName, _ := path.Match(pattern, t.name)
		byFamily, _ := path.Match(pattern, t.family)
		if byName || byFamily {
			return true
		}
	}
	return false
}
