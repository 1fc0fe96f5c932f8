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

	// All 110 wagons would go through the junction, which passes 75. Going direct
	// costs grain 3 more and timber 5 more, so grain fills its 20 and timber takes
	// the other 15. More room would spare timber's detour, or swap it for grain's.
	assert.Contains(t, report, fmt.Sprintf("costs %d.", 60*6+50*7+20*3+15*5))
	assert.Contains(t, report, "Junction to Port    40 grain  35 timber   full: one more wagon would save 5\n")
	assert.Contains(t, report, "Plains to Port      20 grain   0 timber   full: one more wagon would save 2\n")
	assert.Contains(t, report, "Forest to Port       0 grain  15 timber\n")
}
