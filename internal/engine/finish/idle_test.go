package finish

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
)

// Nearly every column that new costs make worth entering would enter without moving any flow.
func TestHangingSparesMostPivots(t *testing.T) {
	const nodes = 1000
	rng := rand.New(rand.NewPCG(1, 5))
	p := quietNetwork(rng, nodes, false)
	for j := range p.Upper {
		p.Upper[j] = math.Inf(1)
	}
	s, ok := solve(rng, p)
	require.True(t, ok)
	for j := range p.Cost {
		p.Cost[j] = float64(1 + s.IntN(99))
	}
	s.evaluate(t, s.answer)
	before := s.watch.Pivots()
	a := s.resume()
	require.NotNil(t, a)
	require.Equal(t, lp.Optimal, a.Outcome)
	require.Less(t, s.watch.Pivots()-before, nodes/4)
}
