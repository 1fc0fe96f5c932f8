// Package miss measures how far a flow leaves each row from its range.
package miss

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/accurate"
	"github.com/sideflow/sideflow/internal/lp"
)

// rounding is the share of a row's terms, or of 1, that is no miss.
const rounding = 1e-11

// Measure returns each row's total under the flow x, and how far that is below
// its lower limit plus how far above its upper one. Only crossed limits give both.
func Measure(p *lp.Problem, x []float64) (activities, amounts []float64) {
	totals := make([]accurate.Sum, p.Rows())
	sizes := make([]float64, p.Rows())
	for j, value := range x {
		if value == 0 {
			continue
		}
		rows, coefficients := p.Column(j)
		for k, i := range rows {
			totals[i].AddProduct(coefficients[k], value)
			sizes[i] += math.Abs(coefficients[k] * value)
		}
	}
	activities = make([]float64, p.Rows())
	amounts = make([]float64, p.Rows())
	for i := range totals {
		activities[i] = totals[i].Value()
		amount := max(0, p.RowLower[i]-activities[i]) + max(0, activities[i]-p.RowUpper[i])
		exact := amount == math.Trunc(amount) && sizes[i] == math.Trunc(sizes[i]) && sizes[i] <= 1<<53
		if exact || amount > rounding*max(1, sizes[i]) {
			amounts[i] = amount
		}
	}
	for _, link := range p.Links {
		if x[link.Switch] > 0 {
			amounts[link.Row] = 0 // its M rests on the other rows, which may be missed
		}
	}
	return activities, amounts
}
