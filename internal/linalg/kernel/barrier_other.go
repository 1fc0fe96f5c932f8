//go:build !amd64 || purego

package kernel

func advance(b *Batch, d *Direction, s *Stride) { advanceGo(b, d, s) }

func weigh(b *Batch, damping float64, pull *Vector, sums *[4]float64) {
	weighGo(b, damping, pull, sums)
}

func measure(b *Batch, aims, d *Direction, change *Vector, r *Reach) {
	measureGo(b, aims, d, change, r)
}

func predict(b *Batch, d *Direction, target, share float64, pull *Vector) {
	predictGo(b, d, target, share, pull)
}

func correct(b *Batch, from, to *Direction, a *Aim, pull *Vector) { correctGo(b, from, to, a, pull) }

func addProducts(n int, base, a, b, out *Vector) { addProductsGo(n, base, a, b, out) }
