package family

import (
	"bytes"
	"crypto/sha256"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/solver"
)

func TestSeedDecidesTheModel(t *testing.T) {
	for _, f := range Suite() {
		digest := func(seed uint64) [sha256.Size]byte {
			instance, err := f.Generate(t.Context(), 0.002, seed)
			require.NoError(t, err)
			var text bytes.Buffer
			require.NoError(t, encoding.Write(&text, instance.Model, f.Format, encoding.WriteOptions{}))
			return sha256.Sum256(text.Bytes())
		}
		first := digest(1)
		assert.Equal(t, first, digest(1), f.Name)
		assert.NotEqual(t, first, digest(2), f.Name)
	}
}

func TestModelsAreFeasibleAndHaveThePlantedStructure(t *testing.T) {
	for _, f := range append(Suite(), SideRows(0), SideColumns(3)) {
		t.Run(f.Name, func(t *testing.T) {
			instance, err := f.Generate(t.Context(), 0.02, 3)
			require.NoError(t, err)
			solution, err := solver.Solve(t.Context(), instance.Model, solver.Options{Threads: 1})
			require.NoError(t, err)
			found := instance.Model.Structure()
			// A small model may have a smaller border than the planted one.
			planted := instance.SideRows + instance.SideColumns
			border := found.SideRows + found.SideColumns
			assert.LessOrEqual(t, border, planted+2)
			assert.GreaterOrEqual(t, 2*border, planted)
			hasGains := strings.HasPrefix(f.Name, "gain") || strings.HasPrefix(f.Name, "mixed")
			assert.Equal(t, !hasGains, found.Pure)
			assert.NotZero(t, solution.Objective)
		})
	}
}

func TestSmallestScaleStillGenerates(t *testing.T) {
	for _, f := range append(Suite(), SideRows(1000), SideColumns(1000)) {
		_, err := f.Generate(t.Context(), 1e-9, 1)
		assert.NoError(t, err, f.Name)
	}
}
