package textio

import (
	"bytes"
	"math"
	"strconv"
	"unsafe"
)

// exactPowers holds the powers of ten that a float64 holds exactly and that
// the fast path can need.
var exactPowers = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10,
	1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// ParseFloat reads a decimal number, correctly rounded. It takes "inf" and
// "infinity" in any case and with a sign, and a number too large for a float64
// is infinite too. NaN, hexadecimal and digit separators are not ok.
func ParseFloat(text []byte) (float64, bool) {
	digits := text
	sign := 1.0
	if len(digits) > 0 && (digits[0] == '-' || digits[0] == '+') {
		sign = float64(int(',') - int(digits[0])) // the comma lies between the signs
		digits = digits[1:]
	}
	if len(digits) == 0 || len(digits) >= len(exactPowers) {
		return parseSlowly(text)
	}
	var mantissa uint64
	point := -1
	for i, c := range digits {
		switch {
		case c-'0' <= 9:
			mantissa = mantissa*10 + uint64(c-'0')
		case c == '.' && point < 0 && len(digits) > 1:
			point = i
		default:
			return parseSlowly(text)
		}
	}
	switch {
	case mantissa > 1<<53:
		return parseSlowly(text)
	case point < 0:
		return sign * float64(int64(mantissa)), true
	}
	// Both operands are exact, so the one division rounds correctly.
	return sign * float64(int64(mantissa)) / exactPowers[len(digits)-1-point], true
}

func parseSlowly(text []byte) (float64, bool) {
	for _, c := range text {
		if c == '_' || c|0x20 == 'x' {
			return 0, false
		}
	}
	// ParseFloat keeps no reference to its argument, so no copy is needed.
	value, err := strconv.ParseFloat(unsafe.String(unsafe.SliceData(text), len(text)), 64)
	if math.IsNaN(value) || err != nil && !math.IsInf(value, 0) {
		return 0, false
	}
	return value, true
}

// RoundedInteger reports whether text, which ParseFloat read as value, is a
// whole number written out in digits that a float64 cannot hold exactly.
func RoundedInteger(text []byte, value float64) bool {
	return (value >= 1<<53 || value <= -1<<53) && digitsDiffer(text, value)
}

func digitsDiffer(text []byte, value float64) bool {
	whole, fraction, _ := bytes.Cut(bytes.TrimLeft(text, "+-0"), []byte("."))
	if len(bytes.Trim(whole, "0123456789")) > 0 || len(bytes.Trim(fraction, "0")) > 0 {
		return false
	}
	var buffer [32]byte
	return !bytes.Equal(whole, strconv.AppendFloat(buffer[:0], math.Abs(value), 'f', 0, 64))
}

// AppendFloat appends the shortest text that reads back as exactly value. The
// infinities are "inf" and "-inf", and a negative zero is "0".
func AppendFloat(text []byte, value float64) []byte {
	size := math.Abs(value)
	switch {
	case math.IsInf(value, 1):
		return append(text, "inf"...)
	case math.IsInf(value, -1):
		return append(text, "-inf"...)
	case size < 1e15 && value == math.Trunc(value):
		return strconv.AppendInt(text, int64(value), 10)
	case size < 1e15 && size >= 1e-4:
		return strconv.AppendFloat(text, value, 'f', -1, 64)
	}
	return strconv.AppendFloat(text, value, 'e', -1, 64)
}
