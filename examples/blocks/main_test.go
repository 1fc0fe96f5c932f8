package main

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

func requireSolverAgrees(t *testing.T, p problem) {
	var b network.Builder
	b.Maximize()
	for _, amount := range p.available {
		b.AddNode("", network.AtMost(amount))
	}
	for _, product := range p.products {
		var entries []network.Entry
		for k, i := range product.needs.Index {
			entries = append(entries, network.Entry{Row: network.Row(i), Coefficient: product.needs.Value[k]})
		}
		b.AddColumn(product.profit, entries)
	}
	model, err := b.Build()
	require.NoError(t, err)
	want, err := solver.Solve(t.Context(), model, solver.Options{})
	require.NoError(t, err)

	amounts, err := solve(p)
	require.NoError(t, err)
	require.InDeltaSlice(t, want.Values, amounts, 1e-7)
}

func TestAgreesWithTheSolver(t *testing.T) {
	requireSolverAgrees(t, workshops)

	rng := rand.New(rand.NewPCG(1, 0))
	for range 50 {
		p := problem{workshops.blockSizes, slices.Clone(workshops.available), slices.Clone(workshops.products)}
		for i := range p.available {
			p.available[i] *= 0.2 + rng.Float64()
		}
		for j := range p.products {
			p.products[j].profit *= 0.5 + rng.Float64()
		}
		requireSolverAgrees(t, p)
	}
}

func TestUnlimitedProfitIsAnError(t *testing.T) {
	_, err := solve(problem{[]int{1}, []float64{1}, []product{{"scrap", 1, needs([]int32{0}, -1)}}})
	require.ErrorContains(t, err, "no limit")
}
