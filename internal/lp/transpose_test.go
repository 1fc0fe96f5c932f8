package lp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
)

func TestTransposeIntoUsedStorage(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var byRow lp.Matrix
	for range 100 {
		rows, columns := rng.IntN(8), rng.IntN(8)
		a := lp.Matrix{Start: []int32{0}}
		want := map[[2]int]float64{}
		for j := range columns {
			for _, i := range rng.Perm(rows)[:rng.IntN(rows+1)] {
				want[[2]int{i, j}] = 1 + rng.Float64()
				a.Index = append(a.Index, int32(i))
				a.Value = append(a.Value, want[[2]int{i, j}])
			}
			a.Start = append(a.Start, int32(len(a.Index)))
		}
		a.TransposeInto(&byRow, rows)

		require.Len(t, byRow.Start, rows+1)
		got := map[[2]int]float64{}
		for i := range rows {
			index, value := byRow.Column(i)
			require.True(t, slices.IsSorted(index))
			for k, j := range index {
				got[[2]int{i, int(j)}] = value[k]
			}
		}
		require.Equal(t, want, got)
	}
}

func TestFinite(t *testing.T) {
	for _, x := range []float64{0, -math.MaxFloat64, math.MaxFloat64, math.SmallestNonzeroFloat64} {
		assert.True(t, lp.Finite(x), x)
	}
	for _, x := range []float64{math.Inf(1), math.Inf(-1), math.NaN()} {
		assert.False(t, lp.Finite(x), x)
	}
}
