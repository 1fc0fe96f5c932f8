package mps

import (
	"math"
	"math/big"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

// MPS gives a ranged row as one end and a width, and for some pairs of ends no
// float64 width leads from either to the other: −1 and 1+2⁻⁵², for example. Such
// a width is written with extra digits, which the reader here honours and other
// readers round away.
const (
	longSpanDecimals = 21
	longSpanBits     = 128
	// A float64 never needs this many characters.
	shortestLongSpan = 26
	longestLongSpan  = 64
)

// longSpan is a width held to more digits than a float64 has.
type longSpan struct{ width *big.Float }

// parseLongSpan keeps the digits of a range that was read as value, if it has extra.
func parseLongSpan(text []byte, value float64) (longSpan, bool) {
	if len(text) < shortestLongSpan || len(text) > longestLongSpan || value == 0 || math.Abs(value) >= textio.InfiniteBound {
		return longSpan{}, false
	}
	width, _, err := big.ParseFloat(string(text), 10, longSpanBits, big.ToNearestEven)
	if err != nil {
		return longSpan{}, false
	}
	return longSpan{width.Abs(width)}, true
}

// from returns start + direction·width.
func (s longSpan) from(start, direction float64) float64 {
	end := new(big.Float).Mul(s.width, big.NewFloat(direction))
	value, _ := end.Add(end, big.NewFloat(start)).Float64()
	return value
}

// spanText returns the width that leads exactly from near to far, where near is
// the end closer to zero.
func spanText(near, far float64) []byte {
	width := far - near
	if near+width == far {
		return textio.AppendFloat(nil, math.Abs(width))
	}
	exact := new(big.Float).SetPrec(longSpanBits).Sub(big.NewFloat(far), big.NewFloat(near))
	return exact.Abs(exact).Append(nil, 'e', longSpanDecimals)
}
