package plan

import (
	"math"
	"strconv"
)

// Number rounds x to so many digits, but never rounds a whole part that is exact.
// NaN, which stands for no number, is a dash.
func Number(x float64, digits int) string {
	size := math.Abs(x)
	switch {
	case math.IsNaN(x):
		return "-"
	case size == 0:
		return "0"
	case size >= math.Pow10(digits-1) && size <= 1<<53:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}

// Range describes the numbers from lower to upper.
func Range(lower, upper float64) string {
	low, high := Number(lower, 8), Number(upper, 8)
	noLower, noUpper := math.IsInf(lower, -1), math.IsInf(upper, 1)
	switch {
	case noLower && noUpper:
		return "any"
	case noLower:
		return "at most " + high
	case noUpper:
		return "at least " + low
	case low == high:
		return low
	}
	return low + " to " + high
}

// Wanted describes the limits on the row's total.
func (r Row) Wanted() string {
	if r.Lower == 0 && r.Upper > 0 && !math.IsInf(r.Upper, 1) && r.Kind != Limit {
		return Range(math.Inf(-1), r.Upper)
	}
	return Range(r.Lower, r.Upper)
}
