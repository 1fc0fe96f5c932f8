package solution_test

import (
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/solution"
	"github.com/sideflow/sideflow/network"
)

func withRanges() *network.Solution {
	s := *optimal
	s.CostRanges = []network.Range{network.AtMost(3.5), network.Between(2, 8)}
	s.RHSRanges = []network.Range{network.Exactly(4), network.AtMost(math.Inf(1)), network.AtLeast(8)}
	return &s
}

func TestRangesInJSON(t *testing.T) {
	text := asJSON(t, withRanges())
	assert.Contains(t, text, `"cost_range": [null, 3.5]`)
	assert.Contains(t, text, `"rhs_range": [8, null]`)
	back, err := solution.ReadJSON(strings.NewReader(text), model(t))
	require.NoError(t, err)
	assert.Equal(t, withRanges(), back)

	for spoiled, want := range map[string]string{`, "cost_range": [2]`: "not a pair", ``: "or neither"} {
		_, err := solution.ReadJSON(strings.NewReader(strings.Replace(text, `, "cost_range": [2, 8]`, spoiled, 1)), model(t))
		assert.ErrorContains(t, err, want)
	}
}

func TestRangesInCSV(t *testing.T) {
	var flows, prices strings.Builder
	s := withRanges()
	require.NoError(t, solution.WriteCSV(&flows, model(t), s))
	require.NoError(t, solution.WritePrices(&prices, model(t), s))
	assert.Regexp(t, `reduced_cost,cost_low,cost_high\n.*,0,,3.5\n.*,2,8\n$`, flows.String())
	assert.Regexp(t, `price,rhs_low,rhs_high\n.*,4,4\n.*,-7,,\n.*,0,8,\n$`, prices.String())

	s.CostRanges = s.CostRanges[:1]
	assert.ErrorContains(t, solution.WriteCSV(io.Discard, model(t), s), "sizes differ")
}
