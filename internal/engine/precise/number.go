package precise

import (
	"math"
	"math/big"
)

const (
	precision = 384
	// A sum that cancels by more than cancelledBits is zero, and what is left is error.
	cancelledBits = 192
)

// number is a value that never changes. Nil is zero, and nothing else is.
type number = *big.Float

func fresh() number { return new(big.Float).SetPrec(precision) }

func exactly(x float64) number {
	if x == 0 {
		return nil
	}
	return big.NewFloat(x)
}

func rounded(x number) float64 {
	if x == nil {
		return 0
	}
	value, _ := x.Float64()
	return value
}

func sign(x number) int {
	if x == nil {
		return 0
	}
	return x.Sign()
}

func negated(x number) number {
	if x == nil {
		return nil
	}
	return fresh().Neg(x)
}

func quotient(a, b number) number {
	if a == nil {
		return nil
	}
	return fresh().Quo(a, b)
}

// lessProduct returns sum − a·b.
func lessProduct(sum, a, b number) number {
	if a == nil || b == nil {
		return sum
	}
	product := fresh().Mul(a, b)
	if sum == nil {
		return product.Neg(product)
	}
	result := fresh().Sub(sum, product)
	if result.Sign() == 0 || result.MantExp(nil) < sum.MantExp(nil)-cancelledBits {
		return nil
	}
	return result
}

var one = big.NewFloat(1)

// beyond returns x − bound.
func beyond(x number, bound float64) number {
	if math.IsInf(bound, 0) {
		return big.NewFloat(-bound)
	}
	return lessProduct(x, exactly(bound), one)
}

// smaller compares two numbers that are not negative.
func smaller(a, b number) bool { return b != nil && (a == nil || a.Cmp(b) < 0) }
