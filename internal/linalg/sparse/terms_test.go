package sparse

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTermsMultiplyAsDenseMatricesDo(t *testing.T) {
	const n = 60
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func() *Vector {
		v := NewVector(n)
		for range 1 + rng.IntN(3) {
			v.Add(rng.Int32N(n), float64(rng.IntN(5)-2)/2)
		}
		return v
	}
	terms := NewTerms(n)
	for range 20 {
		terms.Reset()
		var us, vs [][]float64
		for range rng.IntN(150) {
			u, v := draw(), draw()
			var values []float64
			for _, i := range u.Index {
				values = append(values, 2*u.Value[i])
			}
			terms.Add(u.Index, values, 2, v)
			us, vs = append(us, u.Value), append(vs, v.Value)

			x := draw()
			want := slices.Clone(x.Value)
			for k := range us {
				weight := 0.0
				for i := range want {
					weight += us[k][i] * want[i]
				}
				for i := range want {
					want[i] -= weight * vs[k][i]
				}
			}
			terms.Apply(x)
			require.InDeltaSlice(t, want, x.Value, 1e-9)
		}
	}
}
