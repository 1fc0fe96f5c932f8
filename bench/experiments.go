package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sideflow/sideflow/bench/internal/family"
	"github.com/sideflow/sideflow/bench/internal/report"
	"github.com/sideflow/sideflow/bench/internal/runner"
	"github.com/sideflow/sideflow/encoding"
)

// experiment is a list of models, who solves them, and how to plot the outcome.
type experiment struct {
	name    string
	trials  []trial
	threads int
	limit   float64
	// peerPrefix narrows the installed peers, and baseline replaces them.
	peerPrefix string
	baseline   *runner.Solver
	plot       func([]report.Result) report.Figure
}

// trial is one model: a file, or else a family at some scale.
type trial struct {
	name, group  string
	file, family string
	scale, x     float64
}

// plan returns the experiments asked for, so that a mistake shows before any of them starts.
func (o options) plan() ([]experiment, error) {
	var planned []experiment
	for name := range strings.SplitSeq(o.experiments, ",") {
		e, err := o.design(name)
		if err != nil {
			return nil, err
		}
		e.limit = cmp.Or(o.limit, e.limit)
		e.trials = slices.DeleteFunc(e.trials, func(t trial) bool { return !o.selects(t) })
		switch {
		case len(e.trials) == 0:
			return nil, fmt.Errorf("-only %q matches no model of %s", o.only, name)
		case len(o.files) > 0 && e.trials[0].file == "":
			return nil, fmt.Errorf("%s generates its own models, and takes no files", name)
		}
		planned = append(planned, e)
	}
	return planned, nil
}

func (o options) design(name string) (experiment, error) {
	e := experiment{name: name, threads: o.threads, limit: 120}
	switch name {
	case "suite":
		e.trials = o.suiteTrials()
		e.plot = func(results []report.Result) report.Figure {
			return report.RatioPlot("sideflow against the fastest peer on each model",
				"times faster (peer's solving time over sideflow's)", results)
		}
	case "sides":
		e.trials = o.sidesTrials()
		e.peerPrefix = "clp"
		e.limit = 15
		e.plot = report.SidesPlot
	case "growth":
		e.trials = o.growthTrials()
		e.peerPrefix = "lemon"
		e.limit = 300
		e.plot = report.GrowthPlot
	case "threads":
		e.trials = o.suiteTrials()
		e.threads = max(2, o.threads)
		e.baseline = new(runner.Sideflow("one-thread", 1))
		e.plot = func(results []report.Result) report.Figure {
			return report.RatioPlot(fmt.Sprintf("sideflow on %d threads against one", e.threads), "times faster", results)
		}
	default:
		return e, fmt.Errorf("-run: %q is none of suite, sides, growth, threads", name)
	}
	return e, nil
}

func (o options) suiteTrials() []trial {
	var trials []trial
	for _, file := range o.files {
		group := "linear programs"
		if format, _ := encoding.FormatOf(file); format == encoding.MinCostFlow {
			group = "pure networks"
		}
		trials = append(trials, trial{name: filepath.Base(file), group: group, file: file})
	}
	if len(trials) > 0 {
		return trials
	}
	for _, f := range family.Suite() {
		group := "gains or few side constraints"
		if f.Format == encoding.MinCostFlow {
			group = "pure networks"
		} else if strings.HasPrefix(f.Name, "multi-") {
			group = "multicommodity"
		}
		trials = append(trials, trial{name: f.Name, group: group, family: f.Name, scale: o.scale})
	}
	return trials
}

func (o options) sidesTrials() []trial {
	var trials []trial
	sweep := func(group string, with func(int) family.Family) {
		for _, count := range family.SweepCounts() {
			name := with(count).Name
			trials = append(trials, trial{name: name, group: group, family: name, scale: o.scale, x: float64(count)})
		}
	}
	sweep("side rows", family.SideRows)
	sweep("side columns", family.SideColumns)
	return trials
}

func (o options) growthTrials() []trial {
	var trials []trial
	for _, name := range []string{"pure-sparse", "gain-storage", "rows-10"} {
		for _, factor := range []float64{0.1, 0.3, 1, 3, 10} {
			scale := factor * o.scale
			trials = append(trials, trial{name: fmt.Sprintf("%s@%.3g", name, scale), group: name, family: name, scale: scale, x: scale})
		}
	}
	return trials
}
