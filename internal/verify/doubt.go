package verify

import (
	"errors"
	"fmt"
	"math"

	"github.com/sideflow/sideflow/internal/lp"
)

// The allowances of the checks grow with an answer's own numbers, which its author can
// inflate. So an answer that passes is also measured by the model's numbers alone, and
// is in doubt if it fails by those.
const (
	// reach is how many times the model's own amounts and costs a flow or a price may be,
	// and still have its rounding excused.
	reach = 1e3
	// agreement is the share of the objective by which two right answers may differ.
	agreement = 10 * Tolerance
)

// ErrGap marks an answer whose every price is allowed, but not their sum. The rounding of
// large duals can do that to a true optimum.
var ErrGap = errors.New("the duality gap")

// Doubt returns why the answer that last passed its checks is not proved by them, or nil if
// it is. An answer's checks begin with [Checker.Feasible] or [Checker.Infeasible].
func (c *Checker) Doubt() error { return c.doubt }

func (c *Checker) suspect(format string, args ...any) {
	if c.doubt == nil {
		c.doubt = fmt.Errorf(format, args...)
	}
}

// forced returns the sum of the amounts by which bounds exclude zero.
func forced(lower, upper []float64) (sum float64) {
	for k, low := range lower {
		if low > 0 {
			sum += low
		} else if upper[k] < 0 {
			sum -= upper[k]
		}
	}
	return sum
}

// miss returns how far an activity is outside row i's range, and the size of the bound missed.
func (c *Checker) miss(i int, activity float64) (amount, bound float64) {
	switch lower, upper := c.p.RowLower[i], c.p.RowUpper[i]; {
	case activity < lower:
		return lower - activity, math.Abs(lower)
	case activity > upper:
		return activity - upper, math.Abs(upper)
	}
	return 0, 0
}

// weighMiss judges a row that passed by the model's data and true rounding.
func (c *Checker) weighMiss(point *Point, i int) {
	amount, bound := c.miss(i, point.Activities[i])
	size := point.rows[i].size
	if amount > rounding*size {
		point.Miss = max(point.Miss, amount/max(c.unitAmount, size))
	}
	excused := min(10*rounding*size, Tolerance*reach*c.unitAmount+10*rounding*c.forcedAmount)
	if amount > Tolerance*max(c.unitAmount, bound)+excused {
		c.suspect("row %s misses its range by %.3g, which is small only beside the flows through it", c.p.RowName(i), amount)
	}
}

// hiddenGain returns what a reduced cost could gain over the whole distance to its bound,
// unless it is the rounding of prices that the model's costs can explain.
func (c *Checker) hiddenGain(point *Point, cost, size, terms, distance float64) float64 {
	plausible := reach * (c.unitCost + math.Abs(cost) + point.costsInPlay)
	// Duals that should be zero are all error.
	dust := cost == 0 && terms <= 10*rounding*c.unitCost && size > terms/reach
	if dust || size <= rounding*min(terms, plausible) {
		return 0
	}
	return size * distance
}

// Agree checks a point in doubt against an optimum or, if optimal is false, a flow that is
// known to be right. That one's amounts replace the point's own as the measure of error.
func (c *Checker) Agree(point, known *Point, optimal bool) error {
	for i, activity := range point.Activities {
		amount, bound := c.miss(i, activity)
		size := min(point.rows[i].size, known.Turnover)
		// A far vertex is as right as a near one, and its flows are rounded once.
		lastDigit := min(0x1p-52*point.rows[i].size, reach*Tolerance*max(c.unitAmount, c.forcedAmount))
		if amount > Tolerance*max(c.unitAmount, bound, known.rows[i].size)+10*rounding*size+lastDigit {
			return fmt.Errorf("row %s misses its range by %.3g", c.p.RowName(i), amount)
		}
	}
	allowed := agreement*max(math.Abs(known.objective.value()), c.unitCost*c.unitAmount) + rounding*known.objective.size
	if optimal && !(math.Abs(point.objective.value()-known.objective.value()) <= allowed) {
		return fmt.Errorf("the objective is %.15g, but the optimum is %.15g", point.Objective, known.Objective)
	}
	return nil
}

// wholeRows reports whether the rows that have a multiplier hold only whole coefficients.
func wholeRows(p *lp.Problem, y []float64) bool {
	for k, i := range p.Index {
		if y[i] != 0 && !whole(p.Value[k]) {
			return false
		}
	}
	return true
}

func whole(x float64) bool { return x == math.Trunc(x) }
