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

	// The broker's euros are the cheapest, and the bank sells the rest. A dollar
	// gives the most June pounds if changed at once: 0.78·1.012 beats 1.01·0.775,
	// and going through euros, 0.9·0.86·1.012.
	const forEuros, forPounds = 250 + (300-250*0.92)/0.90, 200 / (0.78 * 1.012)
	assert.Contains(t, report, fmt.Sprintf("paid, %.2f thousand", (1000-forEuros-forPounds)*1.01))
	assert.Contains(t, report, "250.00 March USD -> 230.00 March EUR")
	assert.Contains(t, report, fmt.Sprintf("%.2f March USD -> %.2f March GBP", forPounds, 200/1.012))
	assert.Contains(t, report, fmt.Sprintf("worth %.4f June dollars", 1.01/0.90))
}
