package kernel

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// interior is everything that the barrier's kernels write.
type interior struct {
	batch      Batch
	directions [2]Direction
	pulls      [3]Vector
	sums       [4]float64
	reach      Reach
}

func TestBarrierKernelsAgreeWithTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 20 {
		var x interior
		var change Vector
		b := &x.batch
		b.Len = 4 * (1 + rng.IntN(BatchSize/4))
		for k := range BatchSize {
			for _, v := range []*Vector{&b.Below, &b.Above, &b.LowerPrice, &b.UpperPrice} {
				v[k] = math.Exp(3 * rng.NormFloat64())
			}
			for _, v := range []*Vector{&b.Reduced, &change, &x.directions[0].LowerAim, &x.directions[0].UpperAim} {
				v[k] = rng.NormFloat64()
			}
		}
		y, aim := x, &Aim{Primal: 0.7, Dual: 0.4, Least: 0.1, Most: 10}

		Weigh(&x.batch, 1e-3, &x.pulls[0], &x.sums)
		Measure(&x.batch, &Aimless, &x.directions[0], &change, &x.reach)
		Predict(&x.batch, &x.directions[0], 0.3, 0.8, &x.pulls[1])
		Measure(&x.batch, &x.directions[0], &x.directions[0], &change, &x.reach)
		Correct(&x.batch, &x.directions[0], &x.directions[1], aim, &x.pulls[2])
		Advance(&x.batch, &x.directions[0], &Stride{0.2, 0.1, 0.8})
		AddProducts(b.Len, &x.pulls[0], &change, &b.Below, &x.pulls[0])

		weighGo(&y.batch, 1e-3, &y.pulls[0], &y.sums)
		measureGo(&y.batch, &Aimless, &y.directions[0], &change, &y.reach)
		predictGo(&y.batch, &y.directions[0], 0.3, 0.8, &y.pulls[1])
		measureGo(&y.batch, &y.directions[0], &y.directions[0], &change, &y.reach)
		correctGo(&y.batch, &y.directions[0], &y.directions[1], aim, &y.pulls[2])
		advanceGo(&y.batch, &y.directions[0], &Stride{0.2, 0.1, 0.8})
		addProductsGo(b.Len, &y.pulls[0], &change, &y.batch.Below, &y.pulls[0])
		require.True(t, x == y)
	}
}

func TestTilesGiveTheProduct(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for rows := 1; rows < 30; rows++ {
		stride, b := rows+rng.IntN(3), make([][TileColumns]float64, 1+rng.IntN(9))
		a := make([]float64, len(b)*stride+TileRows)
		for k := range a {
			a[k] = rng.NormFloat64()
			b[k%len(b)][rng.IntN(TileColumns)] = rng.NormFloat64()
		}
		out := make([]float64, TileColumns*(rows+TileRows))
		twin := make([]float64, len(out))
		padded := MultiplyTiles(a, stride, rows, b, out)
		multiplyTilesGo(a, stride, padded, b, twin)
		require.Equal(t, twin, out)
		for c := range TileColumns {
			want := 0.0
			for k := range b {
				want += a[k*stride+rows-1] * b[k][c]
			}
			require.InDelta(t, want, out[c*padded+rows-1], 1e-12)
		}
	}
}
