// Package report presents benchmark results as a table, as CSV and as plots.
package report

import (
	"fmt"
	"math"
	"strconv"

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
		if peer.Status == runner.Failed {
			continue
		}
		if !found || peer.Answered() && (!best.Answered() || peer.Seconds < best.Seconds) {
			best = peer
			found = true
		}
	}
	return best, found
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
	// AtLeast says that the peer was stopped, and AtMost that sideflow was.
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

// tick stands in for a time too short for a solver's clock.
const tick = 1e-6

func ratio(peer, ours runner.Run) Ratio {
	if peer.Status == runner.Failed || ours.Status == runner.Failed {
		return Ratio{}
	}
	return Ratio{max(peer.Seconds, tick) / max(ours.Seconds, tick), !peer.Answered(), !ours.Answered()}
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
	decimals := max(0, 1-int(math.Floor(math.Log10(r.Value))))
	return r.relation() + strconv.FormatFloat(r.Value, 'f', decimals, 64) + "×"
}

// geometricMean also returns how many of the results have a ratio.
func geometricMean(results []Result) (mean Ratio, count int) {
	logs := 0.0
	for _, result := range results {
		if r := result.Ratio(); r.known() {
			logs += math.Log(r.Value)
			mean.AtLeast, mean.AtMost = mean.AtLeast || r.AtLeast, mean.AtMost || r.AtMost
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
