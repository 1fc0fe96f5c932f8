package finish

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// Nearly every column that new costs make worth entering would enter without moving any flow.
func TestHangingSparesMostPivots(t *testing.T) {
	const nodes = 1000
	type resume func(*watch.Watch, *lp.Problem, *shape.Shape, *lp.Answer, int) *lp.Answer
	for name, run := range map[string]resume{"improve": Improve, "mend": Mend} {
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
		a := run(s.watch, p, s.shape, s.answer, 0)
		require.NotNil(t, a, name)
		require.Equal(t, lp.Optimal, a.Outcome, name)
		require.Less(t, s.watch.Pivots()-before, nodes/4, name)
	}
}
