package kernel

import (
	"math/rand/v2"
	"testing"
)

func BenchmarkPrice(b *testing.B) {
	const nodes, block, blocks = 1 << 16, 512, 512
	all := randomArcs(rand.New(rand.NewPCG(1, 1)), nodes, block*blocks)
	found := make([]int32, block+Padding)
	run := func(name string, price func(a arcs, threshold float64)) {
		for _, hits := range []struct {
			name      string
			threshold float64
		}{{"rare", -5}, {"third", -1e-9}} {
			b.Run(name+"/"+hits.name, func(b *testing.B) {
				for from := 0; b.Loop(); from = (from + block) % (block * blocks) {
					price(all.slice(from, from+block), hits.threshold)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/block, "ns/arc")
			})
		}
	}
	run("pure", func(a arcs, threshold float64) {
		PricePure(a.tail, a.head, a.cost, a.sign, a.potential, threshold, found, 0)
	})
	run("pure-go", func(a arcs, threshold float64) {
		pricePureGo(a.tail, a.head, a.cost, a.sign, a.potential, threshold, found, 0)
	})
	run("gain", func(a arcs, threshold float64) {
		PriceGain(a.tail, a.head, a.cost, a.gain, a.sign, a.potential, threshold, found, 0)
	})
	run("gain-go", func(a arcs, threshold float64) {
		priceGainGo(a.tail, a.head, a.cost, a.gain, a.sign, a.potential, threshold, found, 0)
	})
}

func BenchmarkDense(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	x, y := randomFloats(rng, 512), randomFloats(rng, 512)
	run := func(name string, kernel func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				kernel()
			}
		})
	}
	run("axpy", func() { Axpy(1e-9, x, y) })
	run("axpy-go", func() { axpyGo(1e-9, x, y) })
	run("dot", func() { y[0] = 1e-9 * Dot(x, y) })
	run("dot-go", func() { y[0] = 1e-9 * dotGo(x, y) })
}
