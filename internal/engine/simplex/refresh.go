package simplex

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/accurate"
)

// rebuildDue reports whether the basis should be rebuilt before the next pivot.
func (e *engine) rebuildDue() bool {
	return e.age >= max(refreshInterval, int(e.rows)/10) || e.age > 0 && e.basis.Stale()
}

// rebuild computes the basis, the values and the reduced costs from scratch. It
// reports false if the solve must end.
func (e *engine) rebuild() bool {
	returns := e.countReturn()
	if returns > maxReturns || !e.install(e.member) {
		return false
	}
	polish := returns > 1
	e.computeValues(polish)
	e.computeDuals(polish)
	return true
}

// install makes members the basis, with any dependent ones replaced.
func (e *engine) install(members []int32) bool {
	for position, j := range e.member {
		e.value[j] = e.basics[position].value
	}
	if e.basis.Rebuild(e.watch.Context(), members) != nil {
		return false
	}
	e.age = 0
	e.candidates.clear()
	repaired := false
	for position, j := range e.member {
		e.candidates.add(j)
		if e.state[j] != basic {
			e.state[j] = basic
			e.edgeWeight[position] = 1
			repaired = true
		}
	}
	if repaired {
		for j, s := range e.state {
			if s == basic && !e.candidates.listed[j] {
				e.evict(int32(j))
			}
		}
		e.listMovable()
		e.repairsLeft--
	}
	e.candidates.clear()
	return e.repairsLeft >= 0
}

// evict moves a variable that lost its place in the basis to its nearer bound.
func (e *engine) evict(j int32) {
	e.state[j] = atLower
	if e.upper[j]-e.value[j] < e.value[j]-e.lower[j] {
		e.state[j] = atUpper
	}
	e.settle(j)
}

func (e *engine) listMovable() {
	e.movable.Reset()
	for j, s := range e.state[:e.cols] {
		if s != basic && s != fixed {
			e.movable.Add(e.matrix.Start[j], e.matrix.Start[j+1], int32(j))
		}
	}
}

// computeValues solves for the basic values. To polish, it also solves for the
// error that accurate residuals show.
func (e *engine) computeValues(polish bool) {
	residual := e.rhs.Value
	copy(residual, e.rhsShift)
	for j, x := range e.value {
		if x == 0 || e.state[j] == basic {
			continue
		}
		if slack := int32(j) - e.cols; slack >= 0 {
			residual[slack] -= x
			continue
		}
		index, value := e.matrix.Column(j)
		for k, i := range index {
			residual[i] -= x * value[k]
		}
	}
	for position, j := range e.member {
		e.basics[position] = basicValue{0, e.lower[j], e.upper[j]}
	}
	e.correctValues()
	for round := 0; polish && round < 2; round++ {
		e.findResiduals()
		e.correctValues()
	}
}

// correctValues adds to the basic values the solution for the residuals in rhs.
func (e *engine) correctValues() {
	e.rhs.Reindex()
	e.basis.Solve(e.rhs, e.solved)
	for _, position := range e.solved.Index {
		e.basics[position].value += e.solved.Value[position]
	}
	e.solved.Clear()
}

func (e *engine) findResiduals() {
	for position, j := range e.member {
		e.value[j] = e.basics[position].value
	}
	sums := e.rowSums(e.value)
	for i := range sums {
		sums[i].Add(-e.rhsShift[i])
		e.rhs.Value[i] = -sums[i].Value()
	}
}

// rowSums returns Ax + s, accurately, for the given values of all the variables.
func (e *engine) rowSums(values []float64) []accurate.Sum {
	sums := e.matrix.RowSums(int(e.rows), values[:e.cols])
	for i, slack := range values[e.cols:] {
		sums[i].Add(slack)
	}
	return sums
}

// computeDuals solves for the duals and prices every variable. A reduced cost
// that is only the rounding error of its terms becomes zero.
func (e *engine) computeDuals(polish bool) {
	clear(e.dual)
	for position, j := range e.member {
		e.rhs.Value[position] = e.cost[j]
	}
	e.correct(e.dual)
	for round := 0; polish && round < 2; round++ {
		e.refine(e.dual, func(position int) float64 { return e.cost[e.member[position]] })
	}
	for j := range e.cols {
		if e.state[j] == basic {
			e.reduced[j] = 0
			continue
		}
		reduced, terms := e.matrix.ReducedCost(int(j), e.cost[j], e.dual)
		if math.Abs(reduced) <= roundingShare*terms {
			reduced = 0
		}
		e.reduced[j] = reduced
	}
	for i, y := range e.dual {
		slack := e.cols + int32(i)
		e.reduced[slack] = e.cost[slack] - y
		if e.state[slack] == basic {
			e.reduced[slack] = 0
		}
	}
}

// correct adds to y the solution of the transposed system for rhs.
func (e *engine) correct(y []float64) {
	e.rhs.Reindex()
	e.basis.SolveTransposed(e.rhs, e.solved)
	for _, i := range e.solved.Index {
		y[i] += e.solved.Value[i]
	}
	e.solved.Clear()
}

// refine improves y, whose product with each basic column should be its target.
func (e *engine) refine(y []float64, target func(position int) float64) {
	for position, j := range e.member {
		var product accurate.Sum
		product.Add(-target(position))
		if j >= e.cols {
			product.Add(y[j-e.cols])
		} else {
			index, value := e.matrix.Column(int(j))
			for k, i := range index {
				product.AddProduct(value[k], y[i])
			}
		}
		e.rhs.Value[position] = -product.Value()
	}
	e.correct(y)
}

// excess returns how far a basic variable is above its upper bound or, negated,
// below its lower one.
func (b *basicValue) excess() float64 {
	if b.value > b.upper {
		return b.value - b.upper
	}
	if b.value < b.lower {
		return b.value - b.lower
	}
	return 0
}

// improvement returns the rate at which the objective falls if j enters, or less than that.
func (e *engine) improvement(j int32) float64 {
	if e.state[j] == between {
		return math.Abs(e.reduced[j])
	}
	return -direction[e.state[j]&7] * e.reduced[j]
}

func (e *engine) primalFeasible() bool {
	for position := range e.basics {
		if !(math.Abs(e.basics[position].excess()) <= e.tolerance) {
			return false
		}
	}
	return true
}

func (e *engine) dualFeasible() bool {
	for j := range e.rows + e.cols {
		if e.improvement(j) > e.tolerance {
			return false
		}
	}
	return true
}

// restore puts the problem's own costs and bounds back in force, and polishes
// the values and the duals.
func (e *engine) restore() {
	e.restoreCosts()
	if e.boundsChanged {
		e.restoreBounds()
	}
	e.computeValues(true)
	e.computeDuals(true)
}

func (e *engine) restoreCosts() {
	if e.costsChanged {
		copy(e.cost, e.trueCost)
		e.costsChanged = false
	}
}

func (e *engine) restoreBounds() {
	copy(e.lower, e.trueBounds.lower)
	copy(e.upper, e.trueBounds.upper)
	e.boundsChanged = false
	e.settleAll()
}

func (e *engine) settleAll() {
	for j, s := range e.state {
		if s != basic {
			e.settle(int32(j))
		}
	}
	e.listMovable()
}
