package cuts

import (
	"math"
	"slices"
)

const (
	// leastFraction keeps a limit that is nearly whole from giving a wild cut.
	leastFraction = 0.005
	maxDivisors   = 8
)

// roundMixed is mixed-integer rounding, with the divisor and the complements chosen as by
// Marchand and Wolsey (2001). It sets trial, and reports whether the point violates the cut.
func (k *knapsack) roundMixed() (rounded, bool) {
	k.listDivisors()
	divisor, depth := 0.0, minDepth
	try := func(d float64) bool {
		deeper := k.depthOfRounding(d)
		if deeper <= depth*(1+1e-9) {
			return false
		}
		divisor, depth = d, deeper
		return true
	}
	for _, d := range k.divisors {
		try(d)
	}
	if divisor == 0 {
		return rounded{}, false
	}
	for _, d := range [...]float64{divisor / 2, divisor / 4, divisor / 8} {
		try(d)
	}
	for _, n := range k.order {
		if t := &k.items[n]; t.span < 1e6 {
			k.complement(t)
			if !try(divisor) {
				k.complement(t)
			}
		}
	}
	floor := math.Floor(k.limit / divisor)
	fraction := k.limit/divisor - floor
	k.trial = k.trial[:0]
	for n := range k.items {
		k.trial = append(k.trial, roundWeight(k.items[n].weight/divisor, fraction))
	}
	return rounded{floor, 1 / (divisor * (1 - fraction))}, true
}

// listDivisors also sets order to the items that are off their bounds.
func (k *knapsack) listDivisors() {
	k.divisors, k.order = k.divisors[:0], k.order[:0]
	heaviest := 0.0
	for n := range k.items {
		t := &k.items[n]
		weight := math.Abs(t.weight)
		heaviest = max(heaviest, weight)
		if t.value <= tiny {
			continue
		}
		k.order = append(k.order, int32(n))
		known := slices.ContainsFunc(k.divisors, func(d float64) bool { return math.Abs(d-weight) <= 1e-9*d })
		if !known && len(k.divisors) < maxDivisors {
			k.divisors = append(k.divisors, weight)
		}
	}
	k.divisors = append(k.divisors, heaviest, heaviest+1, 1)
}

// depthOfRounding judges a divisor by the items in order: the others add nothing at the point.
func (k *knapsack) depthOfRounding(divisor float64) float64 {
	floor := math.Floor(k.limit / divisor)
	fraction := k.limit/divisor - floor
	if fraction < leastFraction || fraction > 1-leastFraction || k.size > 1e8*divisor {
		return 0
	}
	spill := 1 / (divisor * (1 - fraction))
	excess := -floor - spill*k.spilt
	squares := spill * spill * k.spillSquares
	for _, n := range k.order {
		t := &k.items[n]
		a := roundWeight(t.weight/divisor, fraction)
		excess += a * t.value
		squares += a * a
	}
	if excess <= tiny || squares == 0 {
		return 0
	}
	return excess / math.Sqrt(squares)
}

func roundWeight(weight, fraction float64) float64 {
	floor := math.Floor(weight)
	if over := weight - floor - fraction; over > 0 {
		return floor + over/(1-fraction)
	}
	return floor
}
