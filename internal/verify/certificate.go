package verify

import (
	"fmt"
	"math"

	"github.com/sideflow/sideflow/internal/lp"
)

// Infeasible checks that the largest yᵀAx over the column bounds is below the
// smallest yᵀr over the row bounds, by more than the data's rounding could explain.
func (c *Checker) Infeasible(y []float64) error {
	p := c.p
	c.doubt = nil
	if err := checkLength("multipliers", y, p.Rows()); err != nil {
		return err
	}
	var margin total
	var blur, residual float64
	wholeBounds := true
	add := func(factor, bound float64) {
		margin.add(factor, bound)
		wholeBounds = wholeBounds && (factor == 0 || whole(bound))
		if !whole(factor) || !whole(bound) {
			blur += 0x1p-52 * math.Abs(factor*bound)
		}
	}
	for i, multiplier := range y {
		if multiplier == 0 {
			continue
		}
		bound := p.RowLower[i]
		if multiplier < 0 {
			bound = p.RowUpper[i]
		}
		if !lp.Finite(bound) || !lp.Finite(multiplier) {
			return fmt.Errorf("row %s has the multiplier %.6g but no bound on that side", p.RowName(i), multiplier)
		}
		add(multiplier, bound)
	}
	for j := range p.Cols() {
		if c.stopped(j) {
			return ErrStopped
		}
		var product total
		index, coefficient := p.Column(j)
		for k, i := range index {
			if y[i] != 0 {
				product.add(coefficient[k], y[i])
			}
		}
		weight := product.value()
		bound := p.Upper[j]
		if weight < 0 {
			bound = p.Lower[j]
		}
		if lp.Finite(bound) {
			add(-weight, bound)
			continue
		}
		if !(math.Abs(weight) <= proofTolerance*product.size) {
			return fmt.Errorf("the multipliers give column %s the weight %.6g, and it has no bound on that side", p.ColName(j), weight)
		}
		residual += math.Abs(weight)
		if math.Abs(weight) > rounding*product.size {
			c.suspect("the multipliers leave column %s the weight %.6g, and it has no bound on that side", p.ColName(j), weight)
		}
	}
	if !(margin.value() > blur) {
		return fmt.Errorf("the multipliers show no conflict: the rows need %.6g more than the columns can give, which is not above %.3g", margin.value(), blur)
	}
	if !(residual*reach*max(c.unitAmount, c.forcedAmount) < margin.value()) {
		c.suspect("columns without bounds keep a weight of %.3g, which could make up the conflict of %.3g", residual, margin.value())
	}
	if margin.value() <= Tolerance*margin.size && (!wholeBounds || !wholeRows(p, y)) {
		c.suspect("the conflict is only %.3g of its terms", margin.value()/margin.size)
	}
	return nil
}

// Ray checks that moving along ray improves the objective and meets no bound.
func (c *Checker) Ray(ray []float64) error {
	p := c.p
	if err := checkLength("ray entries", ray, p.Cols()); err != nil {
		return err
	}
	rows, err := c.multiply(ray)
	if err != nil {
		return err
	}
	var slope total
	var costs, residual float64
	for j, move := range ray {
		if move > 0 && lp.Finite(p.Upper[j]) || move < 0 && lp.Finite(p.Lower[j]) {
			return fmt.Errorf("the ray moves column %s by %.6g, towards a bound", p.ColName(j), move)
		}
		slope.add(p.Cost[j], move)
		costs += math.Abs(p.Cost[j])
	}
	for i := range rows {
		move := rows[i].value()
		allowed := proofTolerance * rows[i].size
		if !lp.Finite(move) || move > allowed && lp.Finite(p.RowUpper[i]) || move < -allowed && lp.Finite(p.RowLower[i]) {
			return fmt.Errorf("the ray moves row %s by %.6g, towards a bound", p.RowName(i), move)
		}
		if move > 0 && lp.Finite(p.RowUpper[i]) || move < 0 && lp.Finite(p.RowLower[i]) {
			residual += math.Abs(move)
			if math.Abs(move) > rounding*rows[i].size {
				c.suspect("the ray moves row %s by %.6g, towards a bound", p.RowName(i), move)
			}
		}
	}
	if !(c.sense*slope.value() < -0x1p-52*slope.size) {
		return fmt.Errorf("the ray changes the objective by %.6g, which is no improvement", slope.value())
	}
	if !(residual*reach*costs < math.Abs(slope.value())) {
		c.suspect("the ray moves rows towards their bounds by %.3g, which could cost its gain of %.3g", residual, math.Abs(slope.value()))
	}
	return nil
}
