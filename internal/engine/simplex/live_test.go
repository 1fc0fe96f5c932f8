package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/integer/domain"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/network"
)

// twin is a live engine, and the problem that it should now hold.
type twin struct {
	*Live
	rng       *rand.Rand
	columns   *lp.Problem
	rows      []lp.Row
	firstRows int
}

func (w *twin) edit() {
	p := w.columns
	j := w.rng.Int32N(int32(p.Cols()))
	switch w.rng.IntN(6) {
	case 0:
		p.Cost[j] = float64(w.rng.IntN(13) - 4)
		w.SetCost(j, p.Cost[j])
	case 1:
		p.Lower[j] = float64(w.rng.IntN(4) - 2)
		p.Upper[j] = []float64{p.Lower[j], 3, 9, infinity}[w.rng.IntN(4)]
		w.SetBounds(p.Lower, p.Upper)
	case 2:
		i := w.rng.IntN(len(w.rows))
		w.rows[i].Lower--
		w.rows[i].Upper += float64(w.rng.IntN(3) - 1)
		w.SetRowBounds(int32(i), w.rows[i].Lower, w.rows[i].Upper)
	case 3:
		row := lp.Row{Lower: -infinity, Upper: float64(w.rng.IntN(30))}
		for _, j := range w.rng.Perm(p.Cols())[:(p.Cols()+1)/2] {
			row.Index, row.Value = append(row.Index, int32(j)), append(row.Value, float64(1+w.rng.IntN(5)))
		}
		w.rows = append(w.rows, row)
		w.AddRows([]lp.Row{row})
	case 4:
		row := &w.rows[w.rng.IntN(len(w.rows))]
		row.Index = append(slices.Clip(row.Index), int32(p.Cols()))
		row.Value = append(slices.Clip(row.Value), float64(2*w.rng.IntN(4)-3))
		p.Cost, p.Lower, p.Upper = append(p.Cost, float64(w.rng.IntN(9)-4)), append(p.Lower, 0), append(p.Upper, 5)
		w.AddColumns(domain.WithRows(p, w.rows))
	default:
		marked := make([]bool, len(w.rows))
		for i := w.firstRows; i < len(marked); i++ {
			marked[i] = w.Slack(int32(i))
		}
		w.RemoveRows(marked)
		w.rows = keep(w.rows, func(i int) bool { return !marked[i] })
	}
}

func TestALiveEngineFollowsItsEdits(t *testing.T) {
	outcomes := map[network.Status]lp.Outcome{network.Optimal: lp.Optimal, network.Infeasible: lp.Infeasible, network.Unbounded: lp.Unbounded}
	seen := map[lp.Outcome]int{}
	for seed := range 400 {
		rng := rand.New(rand.NewPCG(uint64(seed), 14))
		p, sideRow := smallProblem(rng)
		p.Offset, p.Whole = 0, make([]bool, p.Cols())
		live, _ := NewLive(newWatch(), p, sideRow, nil, Options{})
		w := twin{live, rng, p, slices.Clone(domain.NewModel(p).ByRow), p.Rows()}
		for range 12 {
			w.edit()
			status, objective := lptest.Exact(domain.WithRows(p, w.rows))
			if status == network.Optimal && rng.IntN(2) == 0 {
				early := w.Solve(Limits{Cutoff: objective - 0.5, Pivots: 1 + rng.IntN(4)})
				require.LessOrEqual(t, w.Bound(), objective+1e-8*(1+math.Abs(objective)), "seed %d", seed)
				seen[early]++
			}
			outcome := w.Solve(Unlimited())
			require.Equal(t, outcomes[status], outcome, "seed %d", seed)
			seen[outcome]++
			if outcome == lp.Optimal {
				require.InDelta(t, objective, w.Objective(), 1e-8*(1+math.Abs(objective)), "seed %d", seed)
				requireSnapshotHolds(t, &w, objective)
			}
		}
	}
	require.Len(t, seen, 5, "every outcome occurs")
}

func requireSnapshotHolds(t *testing.T, w *twin, objective float64) {
	var saved Snapshot
	w.Save(&saved)
	w.SetBound(w.rng.Int32N(int32(w.columns.Cols())), 1, 1)
	w.Solve(Unlimited())
	w.Restore(&saved)
	pivots := w.e.watch.Pivots()
	require.Equal(t, lp.Optimal, w.Solve(Unlimited()))
	require.Equal(t, pivots, w.e.watch.Pivots())
	require.InDelta(t, objective, w.Bound(), 1e-8*(1+math.Abs(objective)))
}
