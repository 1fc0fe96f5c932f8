package solver_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/mps"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

func TestReplacingArcsKeepsTheBasisAndTheFileHasTheSameOptimum(t *testing.T) {
	s := solver.New(mesh(t, 3), solver.Options{})
	first, err := s.Solve(t.Context())
	require.NoError(t, err)
	for _, cost := range []float64{1, 2} {
		link := s.AddArc(0, 1, cost, network.Named("link"), network.Capacity(4))
		plan, err := s.Solve(t.Context())
		require.NoError(t, err)
		assert.Positive(t, plan.Values[link])
		assert.Less(t, plan.Iterations, first.Iterations/8)
		s.RemoveColumn(link)
	}
	last, err := s.Solve(t.Context())
	require.NoError(t, err)
	assert.InEpsilon(t, first.Objective, last.Objective, 1e-9)

	var file bytes.Buffer
	require.NoError(t, mps.Write(&file, build(t, s.Builder), mps.Options{}))
	m, err := mps.Read(&file, mps.Options{})
	require.NoError(t, err)
	reread, err := solver.Solve(t.Context(), m, solver.Options{})
	require.NoError(t, err)
	assert.InEpsilon(t, first.Objective, reread.Objective, 1e-9)
	assert.Len(t, reread.Values, len(last.Values))
}
