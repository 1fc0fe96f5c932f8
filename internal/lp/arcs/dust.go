package arcs

import (
	"math"
	"slices"
)

// A number is dust if it is under both of these: a size, and a share of the
// largest of its kind.
const (
	dustSize  = 1e-7
	dustShare = 1e-13
)

// WithoutDust returns the values with 0 for those that are only rounding error.
func WithoutDust(values []float64) []float64 {
	largest := 0.0
	for _, x := range values {
		largest = max(largest, math.Abs(x))
	}
	return WithoutDustBeside(values, largest)
}

// WithoutDustBeside is WithoutDust for values that come from numbers up to largest.
func WithoutDustBeside(values []float64, largest float64) []float64 {
	clean := slices.Clone(values)
	for i, x := range clean {
		if math.Abs(x) <= min(dustSize, dustShare*largest) {
			clean[i] = 0
		}
	}
	return clean
}
