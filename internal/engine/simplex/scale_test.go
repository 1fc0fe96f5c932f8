package simplex

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/testing/lptest"
)

func TestBalancingUndoesWildUnits(t *testing.T) {
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 10))
		p, sideRow := budgeted(rng, 8, 1)
		p.RowUpper[16] *= 2
		want := requireOptimal(t, p, Solve(newWatch(), p, sideRow, nil, lp.Dual, Options{}))
		for range 60 {
			p = lptest.Rescale(rng, p)
		}
		for _, method := range methods {
			a := Solve(newWatch(), p, sideRow, nil, method, Options{})
			require.InEpsilon(t, want, requireOptimal(t, p, a), 1e-9, "seed %d", seed)
		}
	}
}

// lossyChain delivers one unit from a free source, through arcs that each lose half.
func lossyChain(arcs int) *lp.Problem {
	p := equations(append(make([]float64, arcs), -1)...)
	addColumn(p, 1, infinity, column{0: -1})
	for v := range arcs {
		addColumn(p, 0, infinity, column{v: 1, v + 1: -0.5})
	}
	return p
}

func TestScalingAlongPathsLevelsCompoundGains(t *testing.T) {
	short, long := lossyChain(10), lossyChain(200)
	require.False(t, Compounds(short, allNodes(short)))
	require.True(t, Compounds(long, allNodes(long)))
	for _, method := range methods {
		a := Solve(newWatch(), long, allNodes(long), nil, method, Options{Scaling: AlongPaths})
		require.Equal(t, 0x1p200, requireOptimal(t, long, a))
	}
	e := newEngine(newWatch(), long, allNodes(long), nil, Options{Scaling: AlongPaths})
	for j := 1; j < long.Cols(); j++ {
		_, value := e.matrix.Column(j)
		require.Equal(t, []float64{1, -1}, value)
	}
}
