package arcform

import (
	"math"
	"math/rand/v2"
	"slices"
)

// The highest costs stand for closed arcs if they are alike and exceed the others by two to
// the power alikeGap, or are at most one in fewShare and exceed them by that to fewGap.
const alikeGap, fewGap, fewShare = 5, 8, 8

// measureCosts sets TypicalCost from a random sample of the arcs. It leaves out
// those that a huge cost forbids, since the potentials are unlikely to feel them.
func (g *Graph) measureCosts() {
	var exponents []int
	// Rewards forbid nothing, nor do the ground's arcs, which price a shortage.
	highestAllowed := math.MinInt
	stride := 1 + g.Priced/1024
	random := rand.New(rand.NewPCG(1, 1))
	for first := int32(0); first+stride <= g.Priced; first += stride {
		arc := first + random.Int32N(stride) // a fixed offset would alias with a model's period
		if g.Cost[arc] == 0 {
			continue
		}
		_, exponent := math.Frexp(g.Cost[arc])
		exponents = append(exponents, exponent)
		if g.Cost[arc] < 0 || g.Tail[arc] == g.Ground || g.Head[arc] == g.Ground {
			highestAllowed = max(highestAllowed, exponent)
		}
	}
	g.TypicalCost = 1
	if len(exponents) == 0 {
		return
	}
	slices.Sort(exponents)
	exponents = withoutForbidden(exponents, highestAllowed)
	total := 0
	for _, exponent := range exponents {
		total += exponent
	}
	g.TypicalCost = math.Ldexp(1, total/len(exponents))
}

// withoutForbidden drops the exponents, above highestAllowed, that stand for closed arcs.
func withoutForbidden(sorted []int, highestAllowed int) []int {
	for k := 1; k < len(sorted); k++ {
		gap := sorted[k] - sorted[k-1]
		alike := gap >= alikeGap && sorted[k] == sorted[len(sorted)-1]
		few := gap >= fewGap && fewShare*(len(sorted)-k) <= len(sorted)
		if sorted[k] > highestAllowed && (alike || few) {
			return sorted[:k]
		}
	}
	return sorted
}
