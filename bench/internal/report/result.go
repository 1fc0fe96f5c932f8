// Package report presents benchmark results as a table, as CSV and as plots.
package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sideflow/sideflow/bench/internal/runner"
)

// Result is every solver's run on one model.
type Result struct {
	Name string
	// Group is the curve or the mean to which the model belongs.
	Group string
	// X is the model's place in a sweep: a count of side constraints, or a scale.
	X     float64
	Input runner.Input
	Ours  runner.Run
	Peers []runner.Run
}

// Rival returns the fastest peer that answered or, failing that, one that was stopped.
func (r Result) Rival() (best runner.Run, found bool) {
	for _, peer := range r.Peers {
		if !peer.Timed() {
			continue
		}
		if !found || peer.Answered() && (!best.Answered() || peer.Seconds < best.Seconds) {
			best = peer
			found = true
		}
	}
	return best, found
}

// SettleDisputes sets aside the answers that differ from sideflow's but are no evidence
// against it. They keep a reason, and count for no ratio.
func (r Result) SettleDisputes() {
	program := func(run runner.Run) string {
		name, _, _ := strings.Cut(run.Solver, "-")
		return name
	}
	for k := range r.Peers {
		peer := &r.Peers[k]
		if !r.Ours.Contradicts(*peer) {
			continue
		}
		sibling := slices.IndexFunc(r.Peers, func(other runner.Run) bool {
			return program(other) == program(*peer) && other.Answered() && !r.Ours.Contradicts(other)
		})
		switch {
		case r.Ours.Status == runner.Infeasible && peer.Status == runner.Unbounded:
			peer.Reason = "it stops at an improving ray, without asking whether there is a flow"
			peer.Status = runner.LeftOut
		case sibling >= 0:
			peer.Reason = fmt.Sprintf("it finds %s %.12g, but %s agrees with sideflow", peer.Status, peer.Objective, r.Peers[sibling].Solver)
			peer.Status = runner.Failed
		}
	}
}

// Problems describes sideflow's failure, or each peer's disagreement with it.
func (r Result) Problems() []string {
	if r.Ours.Status == runner.Failed {
		return []string{fmt.Sprintf("%s: sideflow failed: %s", r.Name, r.Ours.Reason)}
	}
	var problems []string
	for _, peer := range r.Peers {
		if r.Ours.Contradicts(peer) {
			problems = append(problems, fmt.Sprintf("%s: sideflow finds %s %.12g, but %s finds %s %.12g",
				r.Name, r.Ours.Status, r.Ours.Objective, peer.Solver, peer.Status, peer.Objective))
		}
	}
	return problems
}

// Ratio is a peer's solving time over sideflow's. A zero Value means that there is none.
type Ratio struct {
	Value float64
	// AtLeast says that the peer was stopped, and AtMost that sideflow was, or that
	// the peer was too quick to time.
	AtLeast, AtMost bool
}

// Ratio compares sideflow with its rival. A disputed answer earns no ratio.
func (r Result) Ratio() Ratio {
	rival, found := r.Rival()
	if !found || len(r.Problems()) > 0 {
		return Ratio{}
	}
	return ratio(rival, r.Ours)
}

func ratio(peer, ours runner.Run) Ratio {
	if !peer.Timed() || !ours.Timed() || ours.Seconds == 0 {
		return Ratio{}
	}
	return Ratio{Value: peer.Seconds / ours.Seconds, AtLeast: !peer.Answered(), AtMost: !ours.Answered() || peer.TooShort}
}

func (r Ratio) known() bool { return r.Value > 0 && (!r.AtLeast || !r.AtMost) }

func (r Ratio) relation() string {
	switch {
	case r.AtLeast:
		return ">"
	case r.AtMost:
		return "<"
	}
	return ""
}

func (r Ratio) String() string {
	if !r.known() {
		return "-"
	}
	return r.relation() + significant(r.Value, 2) + "×"
}

// geometricMean also returns how many of the results have a ratio.
func geometricMean(results []Result) (mean Ratio, count int) {
	logs := 0.0
	for _, result := range results {
		if r := result.Ratio(); r.known() {
			logs += math.Log(r.Value)
			mean.AtLeast = mean.AtLeast || r.AtLeast
			mean.AtMost = mean.AtMost || r.AtMost
			count++
		}
	}
	if count > 0 {
		mean.Value = math.Exp(logs / float64(count))
	}
	return mean, count
}

// byGroup splits results by their Group, in order of first appearance.
func byGroup(results []Result) [][]Result {
	var groups [][]Result
	index := map[string]int{}
	for _, r := range results {
		if _, seen := index[r.Group]; !seen {
			index[r.Group] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[r.Group]] = append(groups[index[r.Group]], r)
	}
	return groups
}
