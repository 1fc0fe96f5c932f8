package network_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

func TestModelsKeepTheirOwnWholeness(t *testing.T) {
	var models []*network.Model
	keep := func(b *network.Builder) *network.Model {
		m, err := b.Build()
		require.NoError(t, err)
		models = append(models, m)
		return m
	}
	var b network.Builder
	node := b.AddNode("", network.Supply(0))
	first := b.AddArc(node, node, 1)
	keep(&b)
	second := b.AddColumn(1, nil, network.Whole())
	b.AddArc(node, node, 1)
	edited := keep(&b).Edit()
	b.SetWhole(first, true)
	keep(&b)
	edited.AddArc(node, node, 1, network.Whole())
	edited.SetWhole(second, false)
	keep(edited)
	b.SetWhole(first, false)
	b.RemoveColumn(second)
	keep(&b)

	want := [][]bool{nil, {false, true, false}, {true, true, false}, {false, false, false, true}, nil}
	for k, m := range models {
		assert.Equal(t, want[k], (*lp.Sealed)(m).Open().Whole, k)
	}
	assert.Equal(t, 2, models[2].WholeColumns())
	assert.Zero(t, models[2].Relaxed().WholeColumns())
	assert.True(t, models[2].IsWhole(first))
	assert.False(t, models[0].IsWhole(first))

	b.SetWhole(9, true)
	_, err := b.Build()
	require.ErrorContains(t, err, "unknown column 9")
}
