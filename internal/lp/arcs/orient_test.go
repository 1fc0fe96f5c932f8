package arcs_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/lpfile"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/arcs"
	"github.com/sideflow/sideflow/network"
)

// In each model, x is meant to lead from the row a to the row b.
func TestOrientFindsTheAuthorsDirection(t *testing.T) {
	for _, rows := range []string{
		"b: x >= 4|a: x <= 9",
		"b: x = 4|a: x <= 9",
		"b: x + y >= 4|a: x = 9|c: y = 1",
		"b_demand: x <= 4|a_supply: x <= 9",
		"b: 0.9 x = 4|a: x = 9",
		"a: x = 4|b: x = 4",
		"a: x = 1|b: - x >= -1",
		"b: x >= 4|a: y - x = 0|mill: y <= 9",
		"b: x = 4|a: buy - x = 1",
		"a: x = 4|b: - 1.5 x = -6",
	} {
		text := "Minimize|cost: x + 0 y + 2 buy|Subject To|" + rows + "|End"
		m, err := lpfile.Read(strings.NewReader(strings.ReplaceAll(text, "|", "\n")), lpfile.Options{})
		require.NoError(t, err)
		p := (*lp.Sealed)(m).Open()
		side := make([]bool, p.Rows())
		oriented, _ := arcs.Orient(p, side)
		a, _ := arcs.Of(oriented, side, 0)
		assert.Equal(t, "ab", p.RowName(int(a.Tail))[:1]+p.RowName(int(a.Head))[:1], rows)
		assert.True(t, a.Takes > 0 && a.Delivers > 0, rows)
	}
}

func TestOrientLeavesBuiltArcsAlone(t *testing.T) {
	var b network.Builder
	b.AddArc(b.AddNode("market", network.AtLeast(5)), b.AddNode("plant", network.Demand(7)), 1)
	m, err := b.Build()
	require.NoError(t, err)
	_, negated := arcs.Orient((*lp.Sealed)(m).Open(), make([]bool, 2))
	assert.Nil(t, negated)
}
