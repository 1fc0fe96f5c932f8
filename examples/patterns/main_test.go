package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// fullModel has a column for every way to cut a roll.
func fullModel(t *testing.T, orders []order) *network.Model {
	var b network.Builder
	for _, o := range orders {
		b.AddNode("", network.AtLeast(o.pieces))
	}
	p := make(pattern, len(orders))
	var list func(i, width int)
	list = func(i, width int) {
		if i == len(orders) {
			addPattern(&b, p)
			return
		}
		for p[i] = 0; p[i]*orders[i].width <= width; p[i]++ {
			list(i+1, width-p[i]*orders[i].width)
		}
	}
	list(0, rollWidth)
	m, err := b.Build()
	require.NoError(t, err)
	return m
}

func TestGeneratedColumnsReachTheFullOptimum(t *testing.T) {
	for _, orders := range [][]order{orders, orders[3:], orders[:5]} {
		full := fullModel(t, orders)
		want, err := solver.Solve(t.Context(), full, solver.Options{})
		require.NoError(t, err)
		plan, patterns, err := cut(t.Context(), orders)
		require.NoError(t, err)
		assert.InEpsilon(t, want.Objective, plan.Objective, 1e-6)
		assert.Greater(t, len(patterns), len(orders))
		assert.Less(t, len(patterns), full.Columns()/4)
	}
}
