package main

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
)

// reference solves with gonum's dense simplex: eight routes, and then three slacks.
func reference(t *testing.T, budget float64) (cost float64, tonnes []float64) {
	a := mat.NewDense(6, 11, []float64{
		1, 1, 1, 1, 0, 0, 0, 0, 1, 0, 0,
		0, 0, 0, 0, 1, 1, 1, 1, 0, 1, 0,
		1, 1, 0, 0, 1, 1, 0, 0, 0, 0, 0,
		0, 0, 1, 0, 0, 0, 1, 1, 0, 0, 0,
		0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0,
		30, 8, 32, 4, 24, 7, 7, 2, 0, 0, 1,
	})
	cost, x, err := lp.Simplex([]float64{24, 33, 26, 6, 19, 29, 8, 15, 0, 0, 0}, a, []float64{70, 60, 50, 30, 30, budget}, 1e-12, nil)
	require.NoError(t, err)
	return cost, x[:8]
}

func TestReport(t *testing.T) {
	report, err := plan(t.Context())
	require.NoError(t, err)

	cost, tonnes := reference(t, 1000)
	assert.Contains(t, report, fmt.Sprintf("costs £%.2f.", cost))
	for i, r := range routes {
		if tonnes[i] > 1e-9 {
			assert.Contains(t, report, fmt.Sprintf("%5.1f t by %s from %s to %s", tonnes[i], r.mode, r.from, r.to))
		}
	}
	looser, _ := reference(t, 1001)
	assert.Contains(t, report, fmt.Sprintf("1000 kg of carbon, and one more would save £%.2f.", cost-looser))
}
