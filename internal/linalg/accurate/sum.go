// Package accurate adds floating-point numbers as if in twice the precision.
package accurate

import "math"

// Sum is a running total with the rounding errors made so far. The zero value is 0.
type Sum struct{ total, errors float64 }

// Add adds x.
func (s *Sum) Add(x float64) {
	total := s.total + x
	share := total - s.total
	s.errors += (s.total - (total - share)) + (x - share)
	s.total = total
}

// AddProduct adds a·b, with the product's own rounding error.
func (s *Sum) AddProduct(a, b float64) {
	product := float64(a * b) // the conversion forbids fusing it with the addition
	s.errors += math.FMA(a, b, -product)
	s.Add(product)
}

// Value returns the total, rounded once.
func (s *Sum) Value() float64 { return s.total + s.errors }
