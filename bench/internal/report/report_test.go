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

func TestMeanWithAStoppedPeerIsALowerBound(t *testing.T) {
	var table bytes.Buffer
	require.NoError(t, Table(&table, []Result{against(finished), against(stopped), against()}))
	assert.Regexp(t, `geometric mean, g +>4.0× +over 2 of 3`, table.String())
}

func TestPlotsCopeWithMissingFigures(t *testing.T) {
	results := []Result{against(stopped), against(failed), against()}
	for _, figure := range []Figure{RatioPlot("", "", results), SidesPlot(results), GrowthPlot(results)} {
		var svg bytes.Buffer
		require.NoError(t, figure.Write(&svg, "svg"))
		assert.NotContains(t, svg.String(), "NaN")
	}
}
