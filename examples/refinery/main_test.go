package main

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
)

// reference solves with gonum's dense simplex, with a slack for each limit.
func reference(t *testing.T, cracker float64) (profit float64, amounts []float64) {
	a := mat.NewDense(13, 16, nil)
	for i, balance := range [][]float64{
		{1, 0, -1, 0, 0, 0, 0, 0},
		{0, 1, 0, -1, 0, 0, 0, 0},
		{0, 0, 0.45, 0.20, 0.55, -1, 0, 0},
		{0, 0, 0.35, 0.30, 0.35, 0, -1, 0},
		{0, 0, 0.18, 0.47, -1, 0, 0, -1},
	} {
		copy(a.RawRowView(i), balance)
	}
	idle := []int{2, 3, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15} // a first basis: the refinery stands idle
	for j := range 8 {
		a.Set(5+j, j, 1)
		a.Set(5+j, 8+j, 1)
	}
	costs := append([]float64{78, 62, 3, 4, 7, -105, -98, -48}, make([]float64, 8)...)
	cost, x, err := lp.Simplex(costs, a, []float64{0, 0, 0, 0, 0, 60, 80, 70, 70, cracker, 50, 55, 40}, 1e-10, idle)
	require.NoError(t, err)
	return -cost, x[:8]
}

func TestReport(t *testing.T) {
	report, err := plan(t.Context())
	require.NoError(t, err)

	profit, amounts := reference(t, 25)
	assert.Contains(t, report, fmt.Sprintf("earns %.2f thousand", profit))
	for i, a := range activities {
		assert.Contains(t, report, fmt.Sprintf("%-15s %5.1f", a.name, amounts[i]))
	}
	wider, _ := reference(t, 26)
	assert.Contains(t, report, fmt.Sprintf("of 25   room for another barrel would earn $%.2f", wider-profit))
}
