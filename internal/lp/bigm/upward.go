package bigm

import "math"

// These round upwards, so that no limit is too small however large the numbers that
// cancel in it, and whole numbers give exact limits.

func addUp(a, b float64) float64 {
	sum := a + b
	part := sum - a
	return raised(sum, (a-(sum-part))+(b-part))
}

// mulUp takes nothing times infinity to be nothing.
func mulUp(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	product := float64(a * b) // the conversion forbids fusing it with a later sum
	return raised(product, math.FMA(a, b, -product))
}

// divUp needs a positive, finite b.
func divUp(a, b float64) float64 {
	quotient := a / b
	return raised(quotient, math.FMA(-quotient, b, a))
}

// raised returns the float after x if x is short of the true value. It is never −Inf,
// so that no sum is NaN.
func raised(x, shortfall float64) float64 {
	if shortfall > 0 || math.IsInf(x, -1) {
		return math.Nextafter(x, math.Inf(1))
	}
	return x
}

// total is a sum from which a term can be taken out again, even an infinite one.
type total struct {
	finite   float64
	infinite int
}

func (t *total) add(term float64) {
	if math.IsInf(term, 1) {
		t.infinite++
	} else {
		t.finite = addUp(t.finite, term)
	}
}

func (t total) without(term float64) float64 {
	if math.IsInf(term, 1) {
		t.infinite--
		term = 0
	}
	if t.infinite > 0 {
		return math.Inf(1)
	}
	return addUp(t.finite, -term)
}
