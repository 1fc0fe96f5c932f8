package sparse

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
)

// Entries of ±1 make many sums cancel, and some come back from zero.
func TestRowListsMultiplyAsADenseMatrixDoes(t *testing.T) {
	const rows, columns = 30, 200
	rng := rand.New(rand.NewPCG(1, 2))
	a := lp.Matrix{Start: []int32{0}}
	for range columns {
		for _, i := range rng.Perm(rows)[:rng.IntN(5)] {
			a.Index, a.Value = append(a.Index, int32(i)), append(a.Value, float64(1-2*rng.IntN(2)))
		}
		a.Start = append(a.Start, int32(len(a.Index)))
	}
	lists := NewRowLists(&a, rows)
	for j := range int32(columns) {
		lists.Add(a.Start[j], a.Start[j+1], j)
	}
	x, out := NewVector(rows), NewVector(columns)
	for trial := range 10 * rows {
		x.Clear()
		out.Clear()
		for _, i := range rng.Perm(rows)[:trial%rows] {
			x.Put(int32(i), 1)
		}
		lists.Multiply(x, out, columns)
		var nonzero []int32
		for j := range columns {
			negated, _ := a.ReducedCost(j, 0, x.Value)
			require.InDelta(t, -negated, out.Value[j], 0)
			if negated != 0 {
				nonzero = append(nonzero, int32(j))
			}
		}
		require.ElementsMatch(t, nonzero, out.Index)
	}
}
