package verify

import (
	"fmt"
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/parallel"
)

// Point is a flow that passed [Checker.Feasible], with what the check computed.
type Point struct {
	Values, Activities []float64
	Objective          float64
	// Largest is the largest value, and Turnover the largest sum of the sizes of
	// a row's terms.
	Largest, Turnover float64
	// Loose reports that a row or, after [Checker.Optimal], a price passed only by
	// being small in absolute terms. That is noise, unless gains magnify it.
	Loose bool
	// Miss is the largest share of a row by which the flow misses it, beyond rounding.
	Miss float64
	// costsInPlay is the sum of the sizes of the costs of the columns that are not zero.
	costsInPlay float64
	rows        []total
	objective   total
}

// Feasible checks that x is within its bounds and meets every row.
func (c *Checker) Feasible(x []float64) (*Point, error) {
	p := c.p
	c.doubt = nil
	if err := checkLength("values", x, p.Cols()); err != nil {
		return nil, err
	}
	rows, err := c.multiply(x)
	if err != nil {
		return nil, err
	}
	point := &Point{Values: x, Activities: mem.Make[float64](len(rows)), rows: rows}
	for j, value := range x {
		if value < p.Lower[j] || value > p.Upper[j] {
			if fault := outside(value, p.Lower[j], p.Upper[j], Tolerance*max(c.unitAmount, math.Abs(value))); fault != "" {
				return nil, fmt.Errorf("column %s %s", p.ColName(j), fault)
			}
		}
		if value != 0 {
			point.objective.add(p.Cost[j], value)
			point.costsInPlay += math.Abs(p.Cost[j])
			point.Largest = max(point.Largest, math.Abs(value))
		}
	}
	for i := range rows {
		point.Activities[i] = rows[i].value()
		point.Turnover = max(point.Turnover, rows[i].size)
		activity := point.Activities[i]
		if fault := outside(activity, p.RowLower[i], p.RowUpper[i], c.rowAllowance(&rows[i])); fault != "" {
			return nil, fmt.Errorf("row %s %s", p.RowName(i), fault)
		}
		if activity < p.RowLower[i] || activity > p.RowUpper[i] {
			c.weighMiss(point, i)
		}
		if allowed := Tolerance * rows[i].size; p.RowLower[i]-activity > allowed || activity-p.RowUpper[i] > allowed {
			point.Loose = true
		}
	}
	withOffset := point.objective
	withOffset.add(p.Offset, 1)
	point.Objective = withOffset.value()
	if !lp.Finite(point.Objective) {
		return nil, fmt.Errorf("the objective overflows")
	}
	return point, nil
}

// rowAllowance counts flows beyond all that the model forces only for their rounding.
func (c *Checker) rowAllowance(row *total) float64 {
	allowed := Tolerance * max(c.unitAmount, row.size)
	return min(allowed, Tolerance*max(reach*c.unitAmount, c.forcedAmount)+10*rounding*row.size)
}

// Optimal checks that the duals y prove a feasible point optimal, and returns
// the reduced costs, which it also does with [ErrGap].
//
// The duality gap is summed as it arises, term by term: each price times the
// distance to the bound that its sign names. No term can then cancel another.
func (c *Checker) Optimal(point *Point, y []float64) ([]float64, error) {
	p := c.p
	if err := checkLength("duals", y, p.Rows()); err != nil {
		return nil, err
	}
	gap, hidden, err := c.rowGap(point, y)
	if err != nil {
		return nil, err
	}
	reduced := mem.Make[float64](p.Cols())
	for _, part := range parallel.Chunks(c.Threads, p.Cols(), func(first, end int) columnGap {
		return c.columnGap(point, y, reduced, first, end)
	}) {
		if part.err != nil {
			return nil, part.err
		}
		gap += part.gap
		hidden += part.hidden
		point.Loose = point.Loose || part.loose
	}
	if allowed := Tolerance * max(point.objective.size, c.unitCost*c.unitAmount); !(gap <= allowed) {
		return reduced, fmt.Errorf("%w is %.3g, above the %.3g allowed", ErrGap, gap, allowed)
	}
	if !(max(gap, hidden) <= Tolerance*max(math.Abs(point.objective.value()), c.unitCost*c.unitAmount)) {
		c.suspect("the duals leave room for a flow that is better by %.3g", max(gap, hidden))
	}
	return reduced, nil
}

// columnGap is what some columns add to the duality gap.
type columnGap struct {
	gap float64
	// hidden is the gap over the whole distances to the bounds.
	hidden float64
	loose  bool
	err    error
}

// columnGap checks the columns from first up to end, and writes their reduced costs.
func (c *Checker) columnGap(point *Point, y, reduced []float64, first, end int) (part columnGap) {
	p := c.p
	if c.stop != nil && c.stop() {
		return columnGap{err: ErrStopped}
	}
	for j := first; j < end; j++ {
		x := point.Values[j]
		d := p.Cost[j]
		terms := math.Abs(p.Cost[j])
		for k, end := p.Start[j], p.Start[j+1]; k < end; k++ {
			term := p.Value[k] * y[p.Index[k]]
			d -= term
			terms += math.Abs(term)
		}
		if !(math.Abs(d) >= 1e-4*terms) {
			d, _ = c.reducedCost(j, y)
		}
		reduced[j] = d
		bound := p.Lower[j]
		if c.sense*d < 0 {
			bound = p.Upper[j]
		}
		if x == bound || d == 0 {
			continue
		}
		size := math.Abs(d)
		distance := math.Abs(x - bound)
		part.hidden += c.hiddenGain(point, p.Cost[j], size, terms, distance)
		negligible := Tolerance * max(c.unitCost, math.Abs(p.Cost[j]))
		switch {
		case size <= negligible:
			distance = min(distance, math.Abs(x))
			part.loose = part.loose || size > Tolerance*terms
		case size <= negligible+rounding*terms:
			// Large duals excuse it, unless they have swamped a cost that would matter
			// at the flows nearby.
			part.gap += min(size, math.Abs(p.Cost[j])) * min(distance, c.nearbyFlow(point, j))
			distance = min(distance, math.Abs(x))
		case !(distance <= Tolerance*max(c.unitAmount, math.Abs(x))):
			part.err = fmt.Errorf("column %s has the reduced cost %.6g but is %.12g, not at its bound %.12g", p.ColName(j), d, x, bound)
			return part
		}
		part.gap += size * distance
	}
	return part
}

// nearbyFlow returns the value at which column j would match the other terms of
// the least busy of its rows.
func (c *Checker) nearbyFlow(point *Point, j int) float64 {
	flow := point.Largest
	index, coefficient := c.p.Column(j)
	for k, i := range index {
		flow = min(flow, point.rows[i].size/math.Abs(coefficient[k]))
	}
	return max(flow, c.unitAmount)
}

func (c *Checker) rowGap(point *Point, y []float64) (gap, hidden float64, err error) {
	p := c.p
	for i, dual := range y {
		if dual == 0 {
			continue
		}
		row := point.rows[i]
		bound := p.RowLower[i]
		if c.sense*dual < 0 {
			bound = p.RowUpper[i]
		}
		distance := math.Inf(1)
		if lp.Finite(bound) {
			row.add(bound, -1)
			distance = math.Abs(row.value())
		}
		hidden += c.hiddenGain(point, 0, math.Abs(dual), math.Abs(dual), distance)
		switch {
		case math.Abs(dual) <= Tolerance*c.unitCost:
			point.Loose = point.Loose || distance > c.rowAllowance(&point.rows[i])
			distance = min(distance, point.rows[i].size)
		case !lp.Finite(dual) || distance > c.rowAllowance(&point.rows[i]):
			return 0, 0, fmt.Errorf("row %s has the dual %.6g but is %.12g, not at its bound %.12g", p.RowName(i), dual, point.Activities[i], bound)
		}
		gap += math.Abs(dual) * distance
	}
	return gap, hidden, nil
}

// reducedCost returns cost − Σ coefficient·dual, by a compensated sum, and the sum of
// its terms' sizes.
func (c *Checker) reducedCost(j int, y []float64) (reduced, terms float64) {
	var exact total
	exact.add(c.p.Cost[j], 1)
	index, coefficient := c.p.Column(j)
	for k, i := range index {
		exact.add(-coefficient[k], y[i])
	}
	return exact.value(), exact.size
}

// Claims checks the figures that a solution states beside its values and duals.
// A NaN objective or a nil slice states nothing.
func (c *Checker) Claims(point *Point, objective float64, activities, y, reduced []float64) error {
	p := c.p
	differ := func(stated, found, scale float64) bool { return !(math.Abs(stated-found) <= Tolerance*scale) }
	scale := max(point.objective.size, math.Abs(point.Objective), c.unitCost*c.unitAmount)
	if !math.IsNaN(objective) && differ(objective, point.Objective, scale) {
		return fmt.Errorf("the objective is given as %.15g but the values make it %.15g, a difference of %.3g",
			objective, point.Objective, objective-point.Objective)
	}
	if activities != nil {
		if err := checkLength("activities", activities, p.Rows()); err != nil {
			return err
		}
	}
	for i, stated := range activities {
		if found := point.Activities[i]; differ(stated, found, max(c.unitAmount, point.rows[i].size)) {
			return fmt.Errorf("row %s is given the activity %.12g but the values make it %.12g, a difference of %.3g", p.RowName(i), stated, found, stated-found)
		}
	}
	if reduced == nil || y == nil {
		return nil
	}
	if err := checkLength("reduced costs", reduced, p.Cols()); err != nil {
		return err
	}
	for j, stated := range reduced {
		if found, terms := c.reducedCost(j, y); differ(stated, found, max(c.unitCost, terms)) {
			return fmt.Errorf("column %s is given the reduced cost %.12g but the duals make it %.12g, a difference of %.3g", p.ColName(j), stated, found, stated-found)
		}
	}
	return nil
}
