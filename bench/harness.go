package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/sideflow/sideflow/bench/internal/report"
	"github.com/sideflow/sideflow/bench/internal/runner"
)

// A peer is stopped once it has had this factor of the best peer's time, plus
// this many seconds. It can no longer win, so the ratio is not affected.
const (
	stragglerFactor  = 1.5
	stragglerSeconds = 0.5
)

type harness struct {
	options
	scratch  string
	progress *log.Logger
	// peers holds those looked for so far; a missing one is nil.
	peers map[string]*runner.Solver
	// missing holds the complaints already made, which a program's methods share.
	missing []string
}

// conduct goes on past a model that goes wrong, and returns every such problem.
func (h *harness) conduct(ctx context.Context, e experiment) ([]report.Result, error) {
	if ctx.Err() != nil {
		return nil, nil
	}
	peers := h.peersFor(ctx, e)
	var results []report.Result
	var problems []error
	for i, t := range e.trials {
		h.progress.Printf("[%s %d/%d] %s", e.name, i+1, len(e.trials), t.name)
		in, err := h.prepare(ctx, t)
		result := report.Result{Name: t.name, Group: t.group, X: t.x, Input: in}
		if in.Whole {
			result.Group = "integer programs"
		}
		if err == nil {
			h.race(ctx, e, peers, &result)
		}
		if ctx.Err() != nil {
			break
		}
		if err != nil {
			problems = append(problems, fmt.Errorf("%s: %w", t.name, err))
			continue
		}
		for _, problem := range result.Problems() {
			problems = append(problems, errors.New(problem))
		}
		results = append(results, result)
	}
	return results, errors.Join(problems...)
}

func (h *harness) peersFor(ctx context.Context, e experiment) []runner.Solver {
	if e.baseline != nil {
		return []runner.Solver{*e.baseline}
	}
	var ready []runner.Solver
	for _, name := range h.peerNames {
		if !strings.HasPrefix(name, e.peerPrefix) {
			continue
		}
		if _, sought := h.peers[name]; !sought {
			h.peers[name] = h.seek(ctx, name)
		}
		if peer := h.peers[name]; peer != nil {
			ready = append(ready, *peer)
		}
	}
	return ready
}

func (h *harness) seek(ctx context.Context, name string) *runner.Solver {
	peer, err := runner.Peer(ctx, name, h.scratch)
	if err == nil {
		return &peer
	}
	if !slices.Contains(h.missing, err.Error()) {
		h.missing = append(h.missing, err.Error())
		h.progress.Print(err)
	}
	return nil
}

func (h *harness) prepare(ctx context.Context, t trial) (runner.Input, error) {
	if t.file != "" {
		return runner.Import(ctx, t.file, h.scratch, h.relax)
	}
	return runner.Generate(ctx, t.family, t.scale, h.seed, h.scratch)
}

// race fills in the result's runs.
func (h *harness) race(ctx context.Context, e experiment, peers []runner.Solver, result *report.Result) {
	solve := func(s runner.Solver, limit float64) runner.Run {
		run := s.Solve(ctx, result.Input, limit)
		if ctx.Err() == nil {
			h.progress.Print(strings.TrimRight(fmt.Sprintf("    %-14s %9s  %s", s.Name, report.Time(run), run.Reason), " "))
		}
		return run
	}
	sideflow := runner.Sideflow("sideflow", e.threads)
	result.Ours = solve(sideflow, e.limit)

	peers = slices.DeleteFunc(slices.Clone(peers), func(s runner.Solver) bool { return !s.Accepts(result.Input) })
	limit := e.limit
	for _, peer := range peers {
		run := solve(peer, limit)
		result.Peers = append(result.Peers, run)
		if run.Answered() && !run.Contradicts(result.Ours) {
			limit = min(limit, stragglerSeconds+stragglerFactor*run.Seconds)
		}
	}

	result.SettleDisputes()

	rival, _ := result.Rival()
	at := slices.Index(result.Peers, rival)
	for range h.runs - 1 {
		if result.Ours.Answered() {
			result.Ours = better(result.Ours, solve(sideflow, e.limit))
		}
		if rival.Answered() {
			result.Peers[at] = better(result.Peers[at], solve(peers[at], limit))
		}
	}
}

// better keeps the faster of a solver's runs, unless the repeat went wrong.
func better(first, repeat runner.Run) runner.Run {
	if first.Contradicts(repeat) {
		repeat.Status = runner.Failed
		repeat.Reason = "two runs gave different answers"
	}
	if repeat.Status == runner.Failed || repeat.Answered() && repeat.Seconds < first.Seconds {
		return repeat
	}
	return first
}
