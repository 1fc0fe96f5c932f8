package plan_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/plan"
	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

func solve(t *testing.T, text string) (*network.Model, *network.Solution) {
	t.Helper()
	m, err := encoding.Read(strings.NewReader(strings.ReplaceAll(text, "|", "\n")), encoding.Options{})
	require.NoError(t, err)
	s, err := solver.Solve(t.Context(), m, solver.Options{})
	require.NoError(t, err)
	return m, s
}

func TestBottlenecksAreWorthWhatEasingThemSaves(t *testing.T) {
	const model = "Minimize|a + 4 b + 9 c + 7 d|Subject To|near: a + b <= 8.0|far: c + d <= 90|town: a + b + c + d >= 20|Bounds|a <= 3.0|c >= 2.0|End"
	m, s := solve(t, model)
	eased := map[string][2]string{"a": {"3.0", "4"}, "near": {"8.0", "9"}, "c": {"2.0", "1"}}
	found, all := plan.New(m, s).Bottlenecks(10)
	require.Equal(t, len(eased), all)
	for _, b := range found {
		_, better := solve(t, strings.Replace(model, eased[b.Name][0], eased[b.Name][1], 1))
		assert.InDelta(t, s.Objective-better.Objective, b.Worth, 1e-9, b.Name)
	}
	assert.Equal(t, plan.Bottleneck{Name: "c", Kind: "minimum", Amount: 2, Worth: 2}, found[2])
}

func TestPricesOfABalancedNetworkStartAtZero(t *testing.T) {
	m, s := solve(t, "p min 3 2|n 1 5|n 2 -2|n 3 -3|a 1 2 0 9 4|a 1 3 0 9 6")
	for i := range s.Duals {
		s.Duals[i] += 100 // as optimal as before
	}
	assert.Equal(t, []float64{0, 4, 6}, plan.New(m, s).Prices)
}

func TestDustIsNoFlow(t *testing.T) {
	m, s := solve(t, "p min 2 3|n 1 5|n 2 -5|a 1 2 0 9 1|a 1 2 0 9 2|a 1 2 0.000001 9 3")
	s.Values[1] = 7e-15
	flows, all := plan.New(m, s).Flows(9)
	assert.Equal(t, 2, all)
	assert.Equal(t, 1e-6, flows[1].Amount)
	assert.Equal(t, "1 → 2", flows[1].Label())
}

func TestLargestAgreesWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	sizes := make([]float64, 500)
	var sorted []int
	for i := range sizes {
		sizes[i] = float64(random.IntN(40))
		if sizes[i] > 0 {
			sorted = append(sorted, i)
		}
	}
	slices.SortStableFunc(sorted, func(a, b int) int { return int(sizes[b] - sizes[a]) })
	for _, limit := range []int{1, 7, 100, 600} {
		kept, all := plan.Largest(len(sizes), limit, func(i int) float64 { return sizes[i] })
		assert.Equal(t, sorted[:min(limit, len(sorted))], kept)
		assert.Equal(t, len(sorted), all)
	}
}
