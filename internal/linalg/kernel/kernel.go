// Package kernel holds the solver's innermost vector loops.
//
// Each has a version in AVX2 assembly and a twin in Go, which serves other
// processors and the build tag purego. The two agree bit for bit, so a solve
// takes the same pivots whichever runs. Neither allocates.
package kernel

// Padding is how much longer than the arc list the pricing kernels need found
// to be, since they store whole vectors.
const Padding = 8

// PricePure writes base+i to found, in order, for each arc i with
//
//	sign[i] * ((cost[i] - potential[tail[i]]) + potential[head[i]]) < threshold
//
// and returns how many there are. The rest of found is left undefined.
// It needs len(found) ≥ len(tail)+Padding. Node indices are not checked.
func PricePure(tail, head []int32, cost []float64, sign []int8, potential []float64, threshold float64, found []int32, base int32) int {
	n := len(tail)
	return pricePure(tail, head[:n], cost[:n], sign[:n], potential, threshold, found[:n+Padding], base)
}

// PriceGain is PricePure for arcs with gains, where the test is
//
//	sign[i] * ((cost[i] - potential[tail[i]]) + gain[i]*potential[head[i]]) < threshold
func PriceGain(tail, head []int32, cost, gain []float64, sign []int8, potential []float64, threshold float64, found []int32, base int32) int {
	n := len(tail)
	return priceGain(tail, head[:n], cost[:n], gain[:n], sign[:n], potential, threshold, found[:n+Padding], base)
}

// Axpy adds a*x to the first len(x) entries of y, which must not overlap x.
func Axpy(a float64, x, y []float64) { axpy(a, x, y[:len(x)]) }

// Dot returns the inner product of x with the first len(x) entries of y.
func Dot(x, y []float64) float64 { return dot(x, y[:len(x)]) }
