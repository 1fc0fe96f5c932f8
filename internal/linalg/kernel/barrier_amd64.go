//go:build !purego

package kernel

func advance(b *Batch, d *Direction, s *Stride) {
	if useAVX2 {
		advanceAVX2(b, d, s)
		return
	}
	advanceGo(b, d, s)
}

//go:noescape
func advanceAVX2(b *Batch, d *Direction, s *Stride)

func weigh(b *Batch, damping float64, pull *Vector, sums *[4]float64) {
	if useAVX2 {
		weighAVX2(b, damping, pull, sums)
		return
	}
	weighGo(b, damping, pull, sums)
}

//go:noescape
func weighAVX2(b *Batch, damping float64, pull *Vector, sums *[4]float64)

func measure(b *Batch, aims, d *Direction, change *Vector, r *Reach) {
	if useAVX2 {
		measureAVX2(b, aims, d, change, r)
		return
	}
	measureGo(b, aims, d, change, r)
}

//go:noescape
func measureAVX2(b *Batch, aims, d *Direction, change *Vector, r *Reach)

func predict(b *Batch, d *Direction, target, share float64, pull *Vector) {
	if useAVX2 {
		predictAVX2(b, d, target, share, pull)
		return
	}
	predictGo(b, d, target, share, pull)
}

//go:noescape
func predictAVX2(b *Batch, d *Direction, target, share float64, pull *Vector)

func correct(b *Batch, from, to *Direction, a *Aim, pull *Vector) {
	if useAVX2 {
		correctAVX2(b, from, to, a, pull)
		return
	}
	correctGo(b, from, to, a, pull)
}

//go:noescape
func correctAVX2(b *Batch, from, to *Direction, a *Aim, pull *Vector)

func addProducts(n int, base, a, b, out *Vector) {
	if useAVX2 {
		addProductsAVX2(n, base, a, b, out)
		return
	}
	addProductsGo(n, base, a, b, out)
}

//go:noescape
func addProductsAVX2(n int, base, a, b, out *Vector)
