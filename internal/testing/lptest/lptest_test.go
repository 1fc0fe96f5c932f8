package lptest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

var inf = math.Inf(1)

// dense makes a problem from columns {cost, lower, upper} and rows {lower,
// upper, coefficients…}.
func dense(columns [][3]float64, rows ...[]float64) *lp.Problem {
	p := newProblem()
	for _, row := range rows {
		p.RowLower = append(p.RowLower, row[0])
		p.RowUpper = append(p.RowUpper, row[1])
	}
	for j, c := range columns {
		for i, row := range rows {
			if row[2+j] != 0 {
				addEntry(p, i, row[2+j])
			}
		}
		closeColumn(p, c[0], c[1], c[2])
	}
	return p
}

func TestExactOnWorkedCases(t *testing.T) {
	// The optimum is at (2, 6).
	maximum := dense([][3]float64{{3, 0, 4}, {5, 0, inf}}, []float64{-inf, 12, 0, 2}, []float64{-inf, 18, 3, 2})
	maximum.Maximize = true
	maximum.Offset = 0.5
	// Beale's example cycles under the textbook rule; its optimum is at (1, 0, 1, 0).
	beale := dense([][3]float64{{-0.75, 0, inf}, {20, 0, inf}, {-0.5, 0, 1}, {6, 0, inf}},
		[]float64{-inf, 0, 0.25, -8, -1, 9}, []float64{-inf, 0, 0.5, -12, -0.5, 3})

	for name, c := range map[string]struct {
		p         *lp.Problem
		status    network.Status
		objective float64
	}{
		"empty":            {dense(nil), network.Optimal, 0},
		"maximum":          {maximum, network.Optimal, 36.5},
		"cycling":          {beale, network.Optimal, -1.25},
		"a third":          {dense([][3]float64{{1, -inf, inf}}, []float64{1, 2, 3}), network.Optimal, 1.0 / 3},
		"negative bounds":  {dense([][3]float64{{-1, -inf, -2}, {1, -7, -3}}, []float64{-8, -8, 1, 1}), network.Optimal, -4},
		"redundant rows":   {dense([][3]float64{{2, 0, inf}}, []float64{3, 3, 1}, []float64{-3, -3, -1}), network.Optimal, 6},
		"empty row":        {dense(nil, []float64{1, 2}), network.Infeasible, 0},
		"crossed column":   {dense([][3]float64{{0, 1, 0}}), network.Infeasible, 0},
		"crossed row":      {dense([][3]float64{{0, -inf, inf}}, []float64{1, 0, 1}), network.Infeasible, 0},
		"short by one ulp": {dense([][3]float64{{0, 0, 1}}, []float64{1 + 0x1p-52, inf, 1}), network.Infeasible, 0},
		"conflict and ray": {dense([][3]float64{{-1, 0, inf}, {0, 0, 1}}, []float64{2, 2, 0, 1}), network.Infeasible, 0},
		"ray":              {dense([][3]float64{{-1, 0, inf}, {0, 0, inf}}, []float64{1, 1, 1, -2}), network.Unbounded, 0},
	} {
		status, objective := Exact(c.p)
		assert.Equal(t, c.status, status, name)
		if c.status == network.Optimal {
			assert.Equal(t, c.objective, objective, name)
		} else {
			assert.True(t, math.IsNaN(objective), name)
		}
	}
}

func requireWellFormed(t *testing.T, p *lp.Problem) {
	t.Helper()
	require.Len(t, p.Start, p.Cols()+1)
	require.True(t, p.SideRow == nil || len(p.SideRow) == p.Rows())
	for j := range p.Cols() {
		index, value := p.Column(j)
		require.Len(t, slices.Compact(slices.Sorted(slices.Values(index))), len(index))
		require.NotContains(t, value, 0.0)
		require.True(t, p.Lower[j] < inf && p.Upper[j] > -inf && math.Abs(p.Cost[j]) < inf)
	}
	for i := range p.Rows() {
		require.True(t, p.RowLower[i] < inf && p.RowUpper[i] > -inf)
	}
}

func TestRandomHasEveryOutcome(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, size := range []struct{ rows, cols, count int }{{3, 5, 500}, {8, 16, 500}, {20, 50, 100}} {
		share := map[network.Status]float64{}
		for range size.count {
			p := Random(rng, size.rows, size.cols)
			require.Equal(t, []int{size.rows, size.cols}, []int{p.Rows(), p.Cols()})
			status, _ := Exact(p)
			share[status] += 1 / float64(size.count)
		}
		assert.InDelta(t, 0.6, share[network.Optimal], 0.12)
		assert.InDelta(t, 0.2, share[network.Infeasible], 0.1)
		assert.InDelta(t, 0.2, share[network.Unbounded], 0.1)
	}
}

func TestTransformationsKeepTheAnswer(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 400 {
		p := Random(rng, rng.IntN(8), rng.IntN(14))
		requireWellFormed(t, p)
		wantStatus, want := Exact(p)
		for _, transform := range []func(*rand.Rand, *lp.Problem) *lp.Problem{Permute, Rescale, SplitArcs} {
			q := transform(rng, p)
			requireWellFormed(t, q)
			status, got := Exact(q)
			require.Equal(t, wantStatus, status)
			require.True(t, status != network.Optimal || got == want)
		}
	}
}
