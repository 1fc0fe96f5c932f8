package report

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/bench/internal/runner"
)

func against(peers ...runner.Run) Result {
	ours := runner.Run{Solver: "sideflow", Status: runner.Optimal, Objective: 10, Seconds: 1}
	return Result{Name: "m", Group: "g", X: 1, Ours: ours, Peers: peers}
}

var (
	finished = runner.Run{Solver: "a", Status: runner.Optimal, Objective: 10, Seconds: 2}
	stopped  = runner.Run{Solver: "b", Status: runner.Stopped, Seconds: 8}
	differs  = runner.Run{Solver: "c", Status: runner.Optimal, Objective: 10.001, Seconds: 3}
	failed   = runner.Run{Solver: "d", Status: runner.Failed}
)

func TestRatioIsAgainstTheFastestPeerThatAnswers(t *testing.T) {
	assert.Equal(t, "2.0×", against(failed, stopped, finished).Ratio().String())
	assert.Equal(t, ">8.0×", against(stopped, failed).Ratio().String())
	assert.Equal(t, "-", against(failed).Ratio().String())
}

func TestDisagreementEarnsNoRatio(t *testing.T) {
	disputed := against(finished, differs)
	assert.Len(t, disputed.Problems(), 1)
	assert.Zero(t, disputed.Ratio())
}

func TestOnlyAProgramsOwnMethodOverrulesIt(t *testing.T) {
	for name, problems := range map[string]int{"a-barrier": 0, "c-barrier": 1} {
		wrong := differs
		wrong.Solver = name
		result := against(wrong, finished)
		result.SettleDisputes()
		assert.Len(t, result.Problems(), problems, name)
	}
}

func TestARayDoesNotDisputeInfeasibility(t *testing.T) {
	for ours, problems := range map[runner.Status]int{runner.Infeasible: 0, runner.Optimal: 1} {
		result := against(runner.Run{Status: runner.Unbounded})
		result.Ours.Status = ours
		result.SettleDisputes()
		assert.Len(t, result.Problems(), problems, ours)
	}
}

func TestMeanWithAStoppedPeerIsALowerBound(t *testing.T) {
	var table bytes.Buffer
	require.NoError(t, Table(&table, []Result{against(finished), against(stopped), against()}))
	assert.Regexp(t, `geometric mean, g +>4.0× +over 2 of 3`, table.String())
}

func TestAPeerTooQuickToTimeGivesAnUpperBound(t *testing.T) {
	quick := runner.Run{Status: runner.Optimal, Objective: 10, Seconds: 0.001, TooShort: true}
	assert.Equal(t, "<0.0010×", against(quick).Ratio().String())
}

func TestMarkdown(t *testing.T) {
	leftOut := runner.Run{Solver: "e", Status: runner.LeftOut, Reason: "it cannot"}
	versioned := finished
	versioned.Version = "A 1.0"
	results := []Result{against(leftOut, versioned), against(stopped)}
	results[1].Name = "a|b"
	var table bytes.Buffer
	require.NoError(t, Markdown(&table, results))
	assert.Equal(t, `| Model                 | Rows | Columns | Fastest peer  | Peer, s | sideflow, s |     Ratio | Answer      |
| --------------------- | ---: | ------: | ------------- | ------: | ----------: | --------: | ----------- |
| m                     |    0 |       0 | a             |    2.00 |        1.00 |      2.0× | agrees      |
| a\|b                  |    0 |       0 | none finished |   >8.00 |        1.00 |     >8.0× | unconfirmed |
| **Geometric mean, g** |      |         |               |         |             | **>4.0×** | 2 of 2      |

Peers: A 1.0.

- m: e is left out: it cannot.
`, table.String())
}

func TestPlotsCopeWithMissingFigures(t *testing.T) {
	results := []Result{against(stopped), against(failed), against()}
	for _, figure := range []Figure{RatioPlot("", "", results), SidesPlot(results), GrowthPlot(results)} {
		var svg bytes.Buffer
		require.NoError(t, figure.Write(&svg, "svg"))
		assert.NotContains(t, svg.String(), "NaN")
	}
}
