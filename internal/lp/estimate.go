package lp

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Estimate is a point near the optimum of a minimisation, with no basis. It proves nothing.
type Estimate struct {
	// X holds the columns' values, and Y the rows' duals.
	X, Y []float64
	// Cols and Rows say where each is expected to end: on a bound, or Between.
	Cols, Rows []Standing
	// Optimal reports that X is an optimum, to rounding error, and that the variables that are
	// Between include a basis for it. Y may then lack the duals of equations.
	Optimal bool
}

// InEstimate returns how an estimate names a standing: it has no basis.
func (s Standing) InEstimate() Standing {
	if s == Basic {
		return Between
	}
	return s
}

// TypicalSize returns a middling size of the finite values that are not zero, or 1. A size
// counts once however often it comes, since one that stands for "no limit" may be the commonest.
func TypicalSize(lists ...[]float64) float64 {
	const samples = 2048
	count := 0
	for _, values := range lists {
		count += len(values)
	}
	stride := 1 + count/samples
	random := rand.New(rand.NewPCG(1, 1))
	var sizes []float64
	for _, values := range lists {
		for first := 0; first < len(values); first += stride {
			// A fixed offset would alias with a model's period.
			run := values[first:min(first+stride, len(values))]
			offset := random.IntN(len(run))
			for k := range run {
				if size := math.Abs(run[(offset+k)%len(run)]); size != 0 && Finite(size) {
					sizes = append(sizes, size)
					break
				}
			}
		}
	}
	if len(sizes) == 0 {
		return 1
	}
	slices.Sort(sizes)
	sizes = slices.Compact(sizes)
	return sizes[(len(sizes)-1)/2]
}
