// Package verify checks answers against a problem as its author gave it. It
// shares no code with the engines, not even its arithmetic, so that one fault
// cannot both make a wrong answer and pass it.
package verify

import (
	"fmt"
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// The tolerances. docs/guarantees.md says what each one means to a user.
const (
	// Tolerance is the relative error allowed in bounds, rows, reduced costs and
	// the duality gap.
	Tolerance = 1e-9
	// proofTolerance is the share of its terms under which a sum in a certificate
	// counts as zero.
	proofTolerance = 1e-11
	// rounding is the share of its terms that rounding alone may leave of a sum.
	rounding = 1e-14
)

// Checker checks answers to one problem.
type Checker struct {
	// Threads is the most threads to use. It changes no verdict.
	Threads int
	p       *lp.Problem
	// sense is 1 to minimise and −1 to maximise.
	sense float64
	// An error is measured against the size of what it is in, but never against
	// less than these: 1, or the typical amount or cost if that is smaller.
	unitAmount, unitCost float64
	// forcedAmount is the sum of the supplies, demands and least flows.
	forcedAmount float64
	stop         func() bool
	doubt        error
}

// ErrStopped is returned by a check that was cut short.
var ErrStopped = fmt.Errorf("the check was stopped")

// New returns a checker for p. A check ends early once stop, if not nil, is true.
func New(p *lp.Problem, stop func() bool) *Checker {
	c := &Checker{p: p, sense: 1, stop: stop}
	if p.Maximize {
		c.sense = -1
	}
	c.unitCost = unit(p.Cost)
	c.unitAmount = min(unit(p.RowLower, p.RowUpper), unit(p.Lower, p.Upper))
	c.forcedAmount = forced(p.RowLower, p.RowUpper) + forced(p.Lower, p.Upper)
	// Tiny tails must not drag the unit below the rounding of the total.
	c.unitAmount = max(c.unitAmount, min(1, 1e-4*c.forcedAmount))
	return c
}

func (c *Checker) stopped(j int) bool { return j&0xffff == 0xffff && c.stop != nil && c.stop() }

// unit returns about the geometric mean of the finite nonzero values, at most 1. Of
// a long list it takes a sample.
func unit(lists ...[]float64) float64 {
	count := 0
	total := 0
	for _, values := range lists {
		for k := 0; k < len(values); k += 1 + len(values)>>16 {
			if exponent := int(math.Float64bits(values[k]) >> 52 & 0x7ff); exponent != 0 && exponent != 0x7ff {
				count++
				total += exponent - 1023
			}
		}
	}
	return math.Ldexp(1, min(0, total/max(count, 1)))
}

// total is a compensated sum of products, with the sum of their sizes.
type total struct{ sum, lost, size float64 }

func (t *total) add(a, b float64) {
	term := float64(a * b)
	sum := t.sum + term
	back := sum - t.sum
	t.lost += math.FMA(a, b, -term) + ((t.sum - (sum - back)) + (term - back))
	t.sum = sum
	t.size += math.Abs(term)
}

func (t *total) value() float64 { return t.sum + t.lost }

func checkLength(what string, values []float64, want int) error {
	if len(values) != want {
		return fmt.Errorf("there are %d %s, and the model needs %d", len(values), what, want)
	}
	return nil
}

// multiply returns Ax, row by row.
func (c *Checker) multiply(x []float64) ([]total, error) {
	rows := mem.Make[total](c.p.Rows())
	for j, value := range x {
		if c.stopped(j) {
			return nil, ErrStopped
		}
		if value == 0 {
			continue
		}
		if !lp.Finite(value) {
			return nil, fmt.Errorf("column %s is %v", c.p.ColName(j), value)
		}
		index, coefficient := c.p.Column(j)
		for k, i := range index {
			rows[i].add(coefficient[k], value)
		}
	}
	return rows, nil
}

// outside describes how far a value is outside its bounds, if by more than allowed.
func outside(value, lower, upper, allowed float64) string {
	switch {
	case lower-value > allowed:
		return fmt.Sprintf("is %.12g, below its lower bound %.12g by %.3g", value, lower, lower-value)
	case value-upper > allowed:
		return fmt.Sprintf("is %.12g, above its upper bound %.12g by %.3g", value, upper, value-upper)
	case !lp.Finite(value):
		return fmt.Sprintf("is %v", value)
	}
	return ""
}
