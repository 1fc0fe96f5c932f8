package arcs

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sideflow/sideflow/internal/lp"
)

func TestArcsReadBack(t *testing.T) {
	list := []Arc{{0, 1, 1, 0.5}, {1, 1, 1, 1}, {1, 1, 1, 0.25}, {1, 0, 1, 0}, {1, 0, 1.25, 1}, {1, 0, 1, -3}}
	p := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}}
	for _, a := range list {
		AppendEntries(p, a)
		p.Start = append(p.Start, int32(len(p.Index)))
		p.Cost = append(p.Cost, 0)
	}
	assert.Equal(t, []float64{1, -0.5, 0.75, 1, 1.25, -1, 1, 3}, p.Value)
	for j, want := range list {
		got, ok := Of(p, nil, j)
		assert.True(t, ok)
		assert.Equal(t, want, got)
	}
}

func TestOfFindsEndsInAnyOrder(t *testing.T) {
	p := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0, 3}, Index: []int32{0, 1, 2}, Value: []float64{-0.5, 7, 1}}}
	for want, side := range map[Arc][]bool{
		{2, 0, 1, 0.5}:    {false, true, false},
		{2, 1, 1, -7}:     {true, false, false},
		{None, 0, 0, 0.5}: {false, true, true},
		{1, None, 7, 0}:   {true, false, true},
	} {
		got, ok := Of(p, side, 0)
		assert.True(t, ok)
		assert.Equal(t, want, got)
	}
	_, ok := Of(p, nil, 0)
	assert.False(t, ok, "three nodes make a side column")
}
