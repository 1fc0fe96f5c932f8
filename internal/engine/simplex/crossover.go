package simplex

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/sparse"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

const (
	// leastPush is the smallest entry that blocks a push. The simplex method takes smaller
	// pivots, but only once it must.
	leastPush = 1e-7
	// A rebuild costs about rebuildWork for each row, in entries of terms read.
	rebuildWork = 100
)

// CrossOver is [Solve] from a point near the optimum (Megiddo, 1991). The start's basis
// need not be optimal: columns may be Between, and basic rows may be on a bound with an
// Expected dual. Pushes remove those duals and then those columns, and keep the point as
// near the optimum as it was. Neither kind needs pricing.
func CrossOver(w *watch.Watch, p *lp.Problem, sideRow []bool, start *lp.Answer) *lp.Answer {
	e := newEngine(w, p, sideRow, start, Options{})
	if e == nil {
		return nil
	}
	members := e.load(start)
	e.listMovable()
	if !e.install(members) {
		return e.answer(lp.Unfinished)
	}
	c := &crossover{engine: e, since: sparse.NewTerms(p.Rows())}
	e.minPivot = leastPush
	pushed := c.pushDuals(start.Expected) && c.pushValues()
	e.minPivot = defaultMinPivot
	if !pushed {
		return e.answer(lp.Unfinished)
	}
	e.restore()
	if e.primalFeasible() {
		return e.answer(e.alternate(lp.Primal))
	}
	return e.answer(e.alternate(lp.Dual))
}

// crossover makes its exchanges outside the partition. An exchange there needs both a row
// and a column of the inverse, and with dense sides one of the two is long. A push needs
// only the short one, and the product form of the update needs nothing more.
type crossover struct {
	*engine
	// since takes a row, while duals are pushed, or else a column, from the partition's
	// basis to the present one. While it has terms, member is a copy of the partition's.
	since *sparse.Terms
}

// replace records an exchange, whose term is yet to be added.
func (c *crossover) replace(position, entering int32, value float64, left state, leftValue float64) {
	if c.since.Len() == 0 {
		c.member = slices.Clone(c.member)
	}
	leaving := c.member[position]
	c.member[position] = entering
	c.swapStates(position, entering, leaving, value, left, leftValue)
}

// due reports whether applying the terms has cost more than being rid of them would.
func (c *crossover) due() bool { return c.since.Work > rebuildWork*int(c.rows) }

// commit gives the partition the present basis. It reports false if the solve must end.
func (c *crossover) commit() bool {
	if c.since.Len() == 0 {
		return !c.watch.Stopped()
	}
	c.since.Reset()
	members := c.member
	for position, j := range members {
		c.value[j] = c.basics[position].value
	}
	c.member = c.basis.Members()
	for position, j := range c.member {
		c.basics[position].value = c.value[j]
	}
	if !c.install(members) {
		return false
	}
	for position, j := range c.member {
		c.basics[position] = basicValue{c.value[j], c.lower[j], c.upper[j]}
	}
	return !c.watch.Stopped()
}

// pushDuals gives the basic rows their expected duals, by costs on their slacks, and then
// takes each such cost away. It reports false if the solve must end.
func (c *crossover) pushDuals(expected []float64) bool {
	for i, y := range expected {
		if slack := c.cols + c.scale.place[i]; y != 0 && c.state[slack] == basic {
			c.cost[slack] = y / c.scale.row[i] * c.scale.cost
			c.costsChanged = true
		}
	}
	c.computeDuals(false)
	for position := range c.rows {
		if j := c.member[position]; j >= c.cols && c.cost[j] != 0 {
			c.pushDual(position)
		}
		if (c.due() || c.watch.Stopped()) && !c.commit() {
			return false
		}
	}
	return c.commit()
}

// pushDual moves the duals until the slack at position has no cost left, or until
// another variable's reduced cost is zero. That one then takes its place.
func (c *crossover) pushDual(position int32) {
	slack := c.member[position]
	dual := c.cost[slack]
	c.cost[slack] = 0
	c.row.Clear()
	c.basis.Row(int(position), c.row)
	c.since.Apply(c.row)
	c.multiplyRow()
	sign := -math.Copysign(1, dual)
	entering, step := c.firstToBlock(sign, math.Abs(dual))
	for _, j := range c.alpha.Index {
		c.reduced[j] -= sign * step * c.alpha.Value[j]
	}
	if entering < 0 {
		return
	}
	c.shiftCost(entering, 0)
	c.reduced[slack] = -(dual + sign*step)
	left, bound := atLower, c.lower[slack]
	if dual > 0 {
		left, bound = atUpper, c.upper[slack]
	}
	c.replace(position, entering, c.value[entering], left, bound)
	// Every other row loses the multiple of this one that keeps it orthogonal to the newcomer.
	if entering < c.cols {
		index, value := c.matrix.Column(int(entering))
		c.since.Add(index, value, c.alpha.Value[entering], c.row)
	} else {
		c.since.Add([]int32{entering - c.cols}, one, c.alpha.Value[entering], c.row)
	}
}

var one = []float64{1}

// firstToBlock returns the variable whose reduced cost first reaches zero as the duals move
// along row, and that step; or −1 and the limit. Among ties it takes the largest pivot.
func (c *crossover) firstToBlock(sign, limit float64) (entering int32, step float64) {
	breaks, longest := c.findBreakpoints(sign)
	if longest >= limit {
		return -1, limit
	}
	best := breakpoint{index: -1}
	for _, b := range breaks {
		if b.rate > best.rate && b.slack <= longest*b.rate*(1+1e-15) {
			best = b
		}
	}
	return best.index, max(best.slack, 0) / best.rate
}

// pushValues moves each variable that is between its bounds to one of them, or into the
// basis. It reports false if the solve must end.
func (c *crossover) pushValues() bool {
	c.computeValues(false)
	for j := range c.rows + c.cols {
		if c.state[j] == between {
			c.pushValue(j)
		}
		if (c.due() || c.watch.Stopped()) && !c.commit() {
			return false
		}
	}
	c.age = 0 // a push that ends on a bound leaves the factors fresh
	return c.commit()
}

// pushValue takes a variable towards its nearer bound, or a free one towards zero. The
// duals stay, since its reduced cost is zero.
func (c *crossover) pushValue(j int32) {
	target, rest := c.lower[j], atLower
	switch {
	case c.upper[j]-c.value[j] < c.value[j]-c.lower[j]:
		target, rest = c.upper[j], atUpper
	case math.IsInf(target, 0):
		target, rest = 0, between
	}
	c.findColumn(j)
	c.since.Apply(c.column)
	sign := math.Copysign(1, target-c.value[j])
	position, step := c.primalRatio(sign, math.Abs(target-c.value[j]))
	if position < 0 {
		c.advance(target - c.value[j])
		c.state[j], c.value[j] = rest, target
		c.countPivot()
		return
	}
	change := sign * max(step, 0)
	left, bound := c.blockingBound(position, sign)
	c.advance(change)
	c.replace(position, j, c.value[j]+change, left, bound)
	pivot := c.column.Value[position]
	c.column.Add(position, -1)
	c.since.Add([]int32{position}, one, pivot, c.column)
}
