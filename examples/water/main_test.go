package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// reference solves the valley with gonum's dense simplex, from a matrix written
// out afresh: the eight routes, and then six slacks.
func reference(t *testing.T, town, farms, power float64) (cost float64, flows []float64) {
	a := mat.NewDense(9, 14, []float64{
		1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0,
		0, 0, 0, 1, 0, 1, 0, 0.8, 0, 1, 0, 0, 0, 0,
		0, 0, 0, 0, 1, 0, 1, 0.2, 0, 0, 1, 0, 0, 0,
		0.9, -1, -1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0,
		0, 0.95, 0, 0, 1, 0, 1, 0.6, 0, 0, 0, 0, 0, 0,
		0, 0, 0.7, 0.6, 0, 0, 0, 0.3, 0, 0, 0, 0, 0, 0,
		0, 0, 0, 0, 0, 0.3, 0.5, 0.1, 0, 0, 0, 1, 0, 0,
		0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0,
		0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1,
	})
	costs := []float64{1, 2, 0.5, 1, 12, 2, 3, 3, 0, 0, 0, 0, 0, 0}
	cost, x, err := lp.Simplex(costs, a, []float64{60, 90, 40, 0, town, farms, power, 40, 25}, 1e-12, nil)
	require.NoError(t, err)
	return cost, x[:8]
}

func TestPlanAndPrices(t *testing.T) {
	v, err := newValley()
	require.NoError(t, err)
	plan, err := solver.Solve(t.Context(), v.model, solver.Options{})
	require.NoError(t, err)

	cost, flows := reference(t, 60, 50, 10)
	assert.InDelta(t, cost, plan.Objective, 1e-8)
	assert.InDeltaSlice(t, flows, plan.Values, 1e-8)

	moreInTown, _ := reference(t, 61, 50, 10)
	assert.InDelta(t, moreInTown-cost, -plan.Duals[v.town], 1e-8)
	moreOnFarms, _ := reference(t, 60, 51, 10)
	assert.InDelta(t, moreOnFarms-cost, -plan.Duals[v.farms], 1e-8)
	morePower, _ := reference(t, 60, 50, 11)
	assert.InDelta(t, morePower-cost, plan.Duals[v.power], 1e-8)
}

func TestShippedFileIsTheSameModel(t *testing.T) {
	model, err := encoding.ReadFile("../models/water.lp", encoding.Options{})
	require.NoError(t, err)
	plan, err := solver.Solve(t.Context(), model, solver.Options{})
	require.NoError(t, err)

	cost, flows := reference(t, 60, 50, 10)
	assert.InDelta(t, cost, plan.Objective, 1e-8)
	assert.InDeltaSlice(t, flows, plan.Values, 1e-8)
	assert.Equal(t, network.Structure{Nodes: 6, Arcs: 7, SideRows: 1, SideColumns: 1}, plan.Structure)
}
