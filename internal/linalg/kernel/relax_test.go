package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestRelaxAgreesWithItsTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	normals := func(n int) []float32 {
		values := make([]float32, n)
		for i := range values {
			values[i] = float32(rng.NormFloat64())
		}
		return values
	}
	for count := range 20 {
		const rows = 5 * Lanes // few, so that lanes often share one
		octets := make([]Octet, count)
		for k := range octets {
			o := &octets[k]
			o.A, o.B, o.Cost = [Lanes]float32(normals(Lanes)), [Lanes]float32(normals(Lanes)), [Lanes]float32(normals(Lanes))
			for i := range Lanes {
				o.U[i], o.V[i], o.Lower[i], o.Upper[i] = rng.Int32N(rows), rng.Int32N(rows), -rng.Float32(), rng.Float32()
			}
			o.Upper[rng.IntN(Lanes)] = float32(math.Inf(1))
		}
		price, last, extra, change := normals(rows), normals(rows), normals(Lanes*count), normals(Lanes*count)
		twins, twinPrice, twinLast, twinChange := slices.Clone(octets), slices.Clone(price), slices.Clone(last), slices.Clone(change)
		Relax(octets, price, extra, change)
		Extrapolate(price, last)
		relaxGo(twins, twinPrice, extra, twinChange)
		extrapolateGo(twinPrice, twinLast)
		require.Equal(t, twins, octets)
		require.Equal(t, [][]float32{twinPrice, twinLast, twinChange}, [][]float32{price, last, change})
	}
}

func TestStripsAgreeWithTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 50 {
		var x, y Strip
		exact := 0.0
		for i := range x {
			x[i], y[i] = float32(rng.NormFloat64()), float32(rng.NormFloat64())
			exact += float64(x[i]) * float64(y[i])
		}
		require.Equal(t, dotStripGo(&x, &y), DotStrip(&x, &y))
		require.InDelta(t, exact, DotStrip(&x, &y), 1e-4)
		twin, multiple := y, rng.Float32()
		SubtractStrip(multiple, &x, &y)
		subtractStripGo(multiple, &x, &twin)
		require.Equal(t, twin, y)
	}
}
