package main

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestReport(t *testing.T) {
	report, err := plan(t.Context())
	require.NoError(t, err)

	// The three routes share no road, so the cheapest fills first: the bridge takes
	// 50 at 5 (or 8 with the toll), the tunnel 45 at 7, and the direct road 40 at 12.
	assert.Contains(t, report, fmt.Sprintf("As planned: cost %d\n   50 from depot to bridge", 50*5+30*7))
	assert.Contains(t, report, fmt.Sprintf("A toll on the bridge: cost %d\n   35 from depot to bridge", 45*7+35*8))
	assert.Contains(t, report, fmt.Sprintf("The tunnel closes: cost %d\n", 50*8+30*12))
	assert.Contains(t, report, "The city wants 100 loads: the roads cannot carry it\n")
}
