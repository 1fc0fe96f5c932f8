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

func TestWholenessIsNamedAsTheCause(t *testing.T) {
	const start = "Minimize\n x\nSubject To\n"
	for _, c := range []struct {
		model, want string
		wholeness   bool
	}{
		{start + " a: 2 x = 3\nGeneral\n x\nEnd\n", "wholeness is the cause: there is a plan in fractions (x = 1.5), but none in whole numbers", true},
		{
			start + " a: x <= 3\nBounds\n 1.2 <= x <= 1.7\nGeneral\n x\nEnd\n",
			"wholeness is the cause: x must be whole, and there is no whole number from 1.2 to 1.7", true,
		},
		{
			start + " a: 2 x + 3 y >= 12\n b: 2 x + 3 y <= 7\nGeneral\n x\nEnd\n",
			"row a must be at least 12, but row b keeps it at 7 or less", false,
		},
	} {
		m, s := solved(t, c.model)
		conflict, err := Infeasibility(t.Context(), m, s)
		require.NoError(t, err)
		assert.Equal(t, c.want, conflict.String())
		assert.Equal(t, c.wholeness, conflict.Wholeness)
	}
}

func TestWholenessIsNotBlamedForAnInfeasibleRelaxation(t *testing.T) {
	m, s := solved(t, "Minimize\n x\nSubject To\n a: x >= 3\n b: x <= 2\nGeneral\n x\nEnd\n")
	s.Certificate = &network.Certificate{Wholeness: true}
	_, err := Infeasibility(t.Context(), m, s)
	assert.ErrorContains(t, err, "wholeness is not the cause")
}

func TestWholeShortageAgreesWithEnumeration(t *testing.T) {
	const columns, rows, most = 3, 2, 3
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 16))
		var b network.Builder
		var wanted [rows]float64
		var loads [columns][rows]float64
		var costs [columns]float64
		for i := range wanted {
			wanted[i] = float64(random.IntN(30))
			b.AddSideRow("", network.Between(wanted[i], wanted[i]))
		}
		for j := range costs {
			costs[j] = float64(random.IntN(11) - 5)
			var entries []network.Entry
			for i := range wanted {
				loads[j][i] = float64(1 + random.IntN(6))
				entries = append(entries, network.Entry{Row: network.Row(i), Coefficient: loads[j][i]})
			}
			b.AddColumn(costs[j], entries, network.Bounds(0, most), network.Whole())
		}
		m, err := b.Build()
		require.NoError(t, err)

		leastMiss, leastCost := math.Inf(1), 0.0
		for code := range (most + 1) * (most + 1) * (most + 1) {
			var cost, missed float64
			left := wanted
			for j := range costs {
				x := float64(code % (most + 1))
				code /= most + 1
				cost += x * costs[j]
				for i := range left {
					left[i] -= x * loads[j][i]
				}
			}
			for _, amount := range left {
				missed += math.Abs(amount)
			}
			if missed < leastMiss || (missed == leastMiss && cost < leastCost) {
				leastMiss, leastCost = missed, cost
			}
		}

		partial, err := Shortage(t.Context(), m, solver.Options{Gap: solver.NoGap, Threads: 1})
		require.NoError(t, err, "seed %d", seed)
		missed := 0.0
		for _, miss := range partial.Misses {
			missed += miss.Amount
		}
		require.Equal(t, leastMiss, missed, "seed %d", seed)
		require.Equal(t, leastCost, partial.Objective, "seed %d", seed)
	}
}
