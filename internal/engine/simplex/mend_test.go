package simplex

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

func TestMendActivatesTheColumnsThatFeasibilityNeeds(t *testing.T) {
	seen := map[lp.Outcome]int{}
	for seed := range uint64(400) {
		p, sideRow := smallProblem(rand.New(rand.NewPCG(seed, 9)))
		status, _ := lptest.Exact(p)
		a := Mend(newWatch(), p, sideRow, slackBasis(p), make([]bool, p.Cols()), 1000)
		seen[a.Outcome]++
		if status == network.Infeasible {
			requireProved(t, p, status, a, fmt.Sprint("seed ", seed))
			continue
		}
		require.Equal(t, lp.Optimal, a.Outcome, "seed %d", seed)
		_, err := verify.New(p, nil).Feasible(a.X)
		require.NoError(t, err, "seed %d", seed)
	}
	require.Greater(t, min(seen[lp.Optimal], seen[lp.Infeasible]), 40)
}

func TestALongStepActivatesTheColumnsThatItWouldPass(t *testing.T) {
	// The first cost is passed by a trial step, and the second only by the whole one.
	for _, cheap := range []float64{5, 900} {
		p := equations(1, 0)
		addColumn(p, 1000, infinity, column{0: 1})
		addColumn(p, cheap, infinity, column{0: 1})
		active := []bool{true, false}
		for range 2000 { // their narrow margins make that step a long one
			addColumn(p, 1, infinity, column{1: 1})
			active = append(active, true)
		}
		a := Mend(newWatch(), p, allNodes(p), slackBasis(p), active, 10)
		require.Equal(t, cheap, requireOptimal(t, p, a))
	}
}
