//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT

// arcsPerStep is how many arcs the pricing assembly takes at once. It is given
// whole steps only, and the Go twin finishes the list.
const arcsPerStep = 8

// setBits[mask] lists the positions of mask's one bits, lowest first. The
// assembly turns a comparison into a packed list of hits with it.
var setBits = func() (table [1 << arcsPerStep][arcsPerStep]uint8) {
	for mask := range table {
		count := 0
		for bit := range uint8(arcsPerStep) {
			if mask>>bit&1 != 0 {
				table[mask][count] = bit
				count++
			}
		}
	}
	return table
}()

// Only the assembly reads setBits, which linters cannot see.
var _ = &setBits

func pricePure(tail, head []int32, cost []float64, sign []int8, potential []float64, threshold float64, found []int32, base int32) int {
	done, count := 0, 0
	if useAVX2 && len(tail) >= arcsPerStep {
		done = len(tail) &^ (arcsPerStep - 1)
		count = pricePureAVX2(done, &tail[0], &head[0], &cost[0], &sign[0], &potential[0], threshold, &found[0], base)
		if done == len(tail) {
			return count
		}
	}
	return count + pricePureGo(tail[done:], head[done:], cost[done:], sign[done:], potential, threshold, found[count:], base+int32(done))
}

func priceGain(tail, head []int32, cost, gain []float64, sign []int8, potential []float64, threshold float64, found []int32, base int32) int {
	done, count := 0, 0
	if useAVX2 && len(tail) >= arcsPerStep {
		done = len(tail) &^ (arcsPerStep - 1)
		count = priceGainAVX2(done, &tail[0], &head[0], &cost[0], &gain[0], &sign[0], &potential[0], threshold, &found[0], base)
		if done == len(tail) {
			return count
		}
	}
	return count + priceGainGo(tail[done:], head[done:], cost[done:], gain[done:], sign[done:], potential, threshold, found[count:], base+int32(done))
}

func axpy(a float64, x, y []float64) {
	if useAVX2 {
		axpyAVX2(a, x, y)
		return
	}
	axpyGo(a, x, y)
}

func dot(x, y []float64) float64 {
	if useAVX2 {
		return dotAVX2(x, y)
	}
	return dotGo(x, y)
}

//go:noescape
func pricePureAVX2(n int, tail, head *int32, cost *float64, sign *int8, potential *float64, threshold float64, found *int32, base int32) int

//go:noescape
func priceGainAVX2(n int, tail, head *int32, cost, gain *float64, sign *int8, potential *float64, threshold float64, found *int32, base int32) int

//go:noescape
func axpyAVX2(a float64, x, y []float64)

//go:noescape
func dotAVX2(x, y []float64) float64

func relax(octets []Octet, price, extra, change []float32) {
	if useAVX2 {
		relaxAVX2(octets, &price[0], &extra[0], &change[0])
		return
	}
	relaxGo(octets, price, extra, change)
}

func extrapolate(price, last []float32) {
	if useAVX2 {
		extrapolateAVX2(price, last)
		return
	}
	extrapolateGo(price, last)
}

//go:noescape
func relaxAVX2(octets []Octet, price, extra, change *float32)

//go:noescape
func extrapolateAVX2(price, last []float32)

func subtractStrip(multiple float32, x, y *Strip) {
	if useAVX2 {
		subtractStripAVX2(multiple, x, y)
		return
	}
	subtractStripGo(multiple, x, y)
}

func dotStrip(x, y *Strip) float32 {
	if useAVX2 {
		return dotStripAVX2(x, y)
	}
	return dotStripGo(x, y)
}

//go:noescape
func subtractStripAVX2(multiple float32, x, y *Strip)

//go:noescape
func dotStripAVX2(x, y *Strip) float32

func multiplyTiles(a []float64, stride, rows int, b [][TileColumns]float64, out []float64) {
	if useAVX2 {
		multiplyTilesAVX2(&a[0], stride, rows, &b[0], len(b), &out[0])
		return
	}
	multiplyTilesGo(a, stride, rows, b, out)
}

//go:noescape
func multiplyTilesAVX2(a *float64, stride, rows int, b *[TileColumns]float64, depth int, out *float64)
