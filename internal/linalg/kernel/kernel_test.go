package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

type arcs struct {
	tail, head            []int32
	cost, gain, potential []float64
	sign                  []int8
}

func randomFloats(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	return x
}

func randomArcs(rng *rand.Rand, nodes, n int) arcs {
	a := arcs{cost: randomFloats(rng, n), gain: randomFloats(rng, n), potential: randomFloats(rng, nodes)}
	for range n {
		a.tail = append(a.tail, rng.Int32N(int32(nodes)))
		a.head = append(a.head, rng.Int32N(int32(nodes)))
		a.sign = append(a.sign, int8(rng.IntN(3)-1))
	}
	return a
}

func (a arcs) slice(from, to int) arcs {
	return arcs{a.tail[from:to], a.head[from:to], a.cost[from:to], a.gain[from:to], a.potential, a.sign[from:to]}
}

func (a arcs) value(i int, gain float64) float64 {
	return float64(a.sign[i]) * ((a.cost[i] - a.potential[a.tail[i]]) + float64(gain*a.potential[a.head[i]]))
}

func checkPricing(t *testing.T, a arcs, threshold float64) {
	t.Helper()
	const base, guard = 1000, int32(-7)
	pure, gained := []int32{}, []int32{}
	for i := range a.tail {
		if a.value(i, 1) < threshold {
			pure = append(pure, base+int32(i))
		}
		if a.value(i, a.gain[i]) < threshold {
			gained = append(gained, base+int32(i))
		}
	}
	room := len(a.tail) + Padding
	buffer := slices.Repeat([]int32{guard}, room+1)
	found := buffer[:room]
	require.Equal(t, pure, found[:PricePure(a.tail, a.head, a.cost, a.sign, a.potential, threshold, found, base)])
	require.Equal(t, gained, found[:PriceGain(a.tail, a.head, a.cost, a.gain, a.sign, a.potential, threshold, found, base)])
	require.Equal(t, pure, found[:pricePureGo(a.tail, a.head, a.cost, a.sign, a.potential, threshold, found, base)])
	require.Equal(t, gained, found[:priceGainGo(a.tail, a.head, a.cost, a.gain, a.sign, a.potential, threshold, found, base)])
	require.Equal(t, guard, buffer[room])
}

func TestPricingAtEveryLengthAndAlignment(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := range 70 {
		for offset := range 8 {
			a := randomArcs(rng, 50, offset+n).slice(offset, offset+n)
			for _, threshold := range []float64{math.Inf(-1), -3, -1e-9, 0, 1, math.Inf(1)} {
				checkPricing(t, a, threshold)
			}
		}
	}
}

// A threshold on either side of an arc's value exposes the value's last bit.
func TestPricingRoundsAlike(t *testing.T) {
	a := randomArcs(rand.New(rand.NewPCG(2, 2)), 50, 200)
	for i := range a.tail {
		for _, v := range []float64{a.value(i, 1), a.value(i, a.gain[i])} {
			checkPricing(t, a, v)
			checkPricing(t, a, math.Nextafter(v, math.Inf(1)))
		}
	}
}

func TestPricingWithNonFiniteCosts(t *testing.T) {
	a := randomArcs(rand.New(rand.NewPCG(3, 3)), 50, 99)
	for i := range a.cost {
		a.cost[i] = []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[i%3]
	}
	checkPricing(t, a, -1e-9)
}

func TestAxpyAndDotMatchTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for n := range 100 {
		for offset := range 16 {
			x := randomFloats(rng, n+offset%4)[offset%4:]
			y := randomFloats(rng, n+offset/4+1)[offset/4:] // one longer, to catch an overrun
			plain := 0.0
			for i := range x {
				plain += x[i] * y[i]
			}
			require.InDelta(t, plain, Dot(x, y), 1e-12)
			require.Equal(t, math.Float64bits(dotGo(x, y)), math.Float64bits(Dot(x, y)))

			a, want := rng.NormFloat64(), slices.Clone(y)
			axpyGo(a, x, want)
			Axpy(a, x, y)
			require.Equal(t, want, y)
		}
	}
}

func TestKernelsDoNotAllocate(t *testing.T) {
	a := randomArcs(rand.New(rand.NewPCG(5, 5)), 50, 21)
	require.Zero(t, testing.AllocsPerRun(10, func() {
		var found [21 + Padding]int32
		var y [21]float64
		PricePure(a.tail, a.head, a.cost, a.sign, a.potential, 0, found[:], 0)
		PriceGain(a.tail, a.head, a.cost, a.gain, a.sign, a.potential, 0, found[:], 0)
		Axpy(Dot(a.cost, y[:]), a.cost, y[:])
	}))
}
