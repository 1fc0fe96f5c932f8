package explain

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

const chargedArcs = 4

// lossyNetwork has fixed costs on its first arcs if open is nil. Otherwise it has none,
// those arcs are open or closed by open's bits, and it returns what they would cost.
func lossyNetwork(t *testing.T, seed uint64, open *int) (m *network.Model, paid float64) {
	const nodes, arcs = 5, 8
	random := rand.New(rand.NewPCG(seed, 2))
	var b network.Builder
	b.AddNode("", network.Between(0, float64(random.IntN(12))))
	b.AddNode("", network.Supply(float64(random.IntN(6))))
	b.AddNode("", network.Supply(0))
	b.AddNode("", network.Demand(float64(random.IntN(12))))
	b.AddNode("", network.Demand(float64(random.IntN(12))))
	for k := range arcs {
		from := random.IntN(nodes - 2)
		to := from + 1 + random.IntN(nodes-1-from)
		gain := []float64{0.5, 1, 1, 2}[random.IntN(4)]
		arc := b.AddArc(network.Row(from), network.Row(to), float64(random.IntN(5)), network.Gain(gain), network.Capacity(float64(2+random.IntN(20))))
		fixed := float64(1 + random.IntN(9))
		switch {
		case k >= chargedArcs:
		case open == nil:
			b.SetFixedCost(arc, fixed)
		case *open>>k&1 == 1:
			paid += fixed
		default:
			b.SetBounds(arc, network.Between(0, 0))
		}
	}
	m, err := b.Build()
	require.NoError(t, err)
	return m, paid
}

func totalMiss(p *Partial) (total float64) {
	for _, miss := range p.Misses {
		total += miss.Amount
	}
	return total
}

func TestShortageWithFixedCostsAgreesWithTryingEveryOpening(t *testing.T) {
	for seed := range uint64(100) {
		leastMiss, leastCost := math.Inf(1), 0.0
		for open := range 1 << chargedArcs {
			plain, paid := lossyNetwork(t, seed, &open)
			partial, err := Shortage(t.Context(), plain, solver.Options{})
			require.NoError(t, err)
			missed, cost := totalMiss(partial), partial.Objective+paid
			if missed < leastMiss-1e-9 || (missed < leastMiss+1e-9 && cost < leastCost) {
				leastMiss, leastCost = missed, cost
			}
		}
		m, _ := lossyNetwork(t, seed, nil)
		partial, err := Shortage(t.Context(), m, solver.Options{Gap: solver.NoGap})
		require.NoError(t, err, "seed %d", seed)
		require.InDelta(t, leastMiss, totalMiss(partial), 1e-6, "seed %d", seed)
		require.InDelta(t, leastCost, partial.Objective, 1e-6, "seed %d", seed)
	}
}

func TestConflictsNameNoLinks(t *testing.T) {
	conflicts := 0
	for seed := range uint64(300) {
		m, _ := lossyNetwork(t, seed, nil)
		s, _ := solver.Solve(t.Context(), m, solver.Options{})
		if s.Status != network.Infeasible {
			continue
		}
		conflicts++
		conflict, err := Infeasibility(t.Context(), m, s)
		require.NoError(t, err)
		assert.False(t, conflict.Wholeness, "seed %d", seed)
		assert.Empty(t, conflict.SideRows, "seed %d", seed)
		assert.NotContains(t, conflict.String(), "open(")
	}
	assert.Greater(t, conflicts, 50)
}
