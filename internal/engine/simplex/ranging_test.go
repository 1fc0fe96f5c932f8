package simplex

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
)

// requireRange moves a number of p's to each end of its range and past it. The basis
// must be optimal at the end, where the objective has followed slope, and not beyond.
func requireRange(t *testing.T, p *lp.Problem, sideRow []bool, optimum *lp.Answer, v Interval, now, slope float64, set func(float64)) {
	t.Helper()
	defer set(now)
	objective := requireOptimal(t, p, optimum)
	for way, end := range map[float64]float64{-1: v.Lower, 1: v.Upper} {
		within := now + way*min(1000, way*(end-now))*0.999
		set(within)
		a, _ := Evaluate(newWatch(), p, sideRow, optimum)
		moved, err := optimality(p, a)
		require.NoError(t, err)
		require.InDelta(t, objective+slope*(within-now), moved, 1e-7)
		if !math.IsInf(end, 0) {
			set(end + way/64)
			a, _ = Evaluate(newWatch(), p, sideRow, optimum)
			_, err = optimality(p, a)
			require.Error(t, err)
		}
	}
}

func TestRangesEndWhereTheBasisStopsBeingOptimal(t *testing.T) {
	tightRows := 0
	for seed := range uint64(250) {
		p, sideRow := smallProblem(rand.New(rand.NewPCG(seed, 11)))
		optimum := Solve(newWatch(), p, sideRow, nil, lp.Auto, Options{})
		if optimum.Outcome != lp.Optimal {
			continue
		}
		costs, limits, ok := Ranges(newWatch(), p, sideRow, optimum)
		require.True(t, ok)
		for j, v := range costs {
			requireRange(t, p, sideRow, optimum, v, p.Cost[j], optimum.X[j], func(x float64) { p.Cost[j] = x })
		}
		for i, v := range limits {
			lower, upper := &p.RowLower[i], &p.RowUpper[i]
			switch {
			case *lower == *upper:
				requireRange(t, p, sideRow, optimum, v, *lower, optimum.Y[i], func(x float64) { *lower, *upper = x, x })
			case math.IsInf(*upper, 0) && !math.IsInf(*lower, 0):
				requireRange(t, p, sideRow, optimum, v, *lower, optimum.Y[i], func(x float64) { *lower = x })
			case math.IsInf(*lower, 0) && !math.IsInf(*upper, 0):
				requireRange(t, p, sideRow, optimum, v, *upper, optimum.Y[i], func(x float64) { *upper = x })
			}
			if optimum.Y[i] != 0 {
				tightRows++
			}
		}
	}
	require.Greater(t, tightRows, 100)
}
