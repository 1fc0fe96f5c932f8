//go:build !amd64 || purego

package kernel

func pricePure(tail, head []int32, cost []float64, sign []int8, potential []float64, threshold float64, found []int32, base int32) int {
	return pricePureGo(tail, head, cost, sign, potential, threshold, found, base)
}

func priceGain(tail, head []int32, cost, gain []float64, sign []int8, potential []float64, threshold float64, found []int32, base int32) int {
	return priceGainGo(tail, head, cost, gain, sign, potential, threshold, found, base)
}

func axpy(a float64, x, y []float64) { axpyGo(a, x, y) }

func dot(x, y []float64) float64 { return dotGo(x, y) }

func relax(octets []Octet, price, extra, change []float32) { relaxGo(octets, price, extra, change) }

func extrapolate(price, last []float32) { extrapolateGo(price, last) }

func subtractStrip(multiple float32, x, y *Strip) { subtractStripGo(multiple, x, y) }

func dotStrip(x, y *Strip) float32 { return dotStripGo(x, y) }

func multiplyTiles(a []float64, stride, rows int, b [][TileColumns]float64, out []float64) {
	multiplyTilesGo(a, stride, rows, b, out)
}
