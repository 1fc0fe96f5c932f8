package simplex

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/sparse"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/parallel"
)

// minEdgeWeight keeps a weight that the recurrence has spoiled from ruling the choice.
const minEdgeWeight = 1e-4

// runDual pivots from a fresh basis until the basic values are within the bounds
// in force, flipping bounds and shifting costs as dual feasibility needs.
func (e *engine) runDual() lp.Outcome {
	e.prepareDual()
	for e.pivotsLeft > 0 && !e.watch.Stopped() {
		position := e.chooseLeaving()
		result := exhausted
		if position >= 0 {
			result = e.dualPivot(position)
		}
		switch {
		case e.objective > e.cutoff:
			return lp.CutOff
		case result == moved && !e.rebuildDue():
			// The usual case: on to the next pivot.
		case e.hasty && position < 0:
			return lp.Optimal
		case e.hasty && result == exhausted && e.rowProvesInfeasible(position):
			return lp.Infeasible
		case e.age > 0:
			if !e.rebuild() {
				return lp.Unfinished
			}
			e.prepareDual()
		case position < 0:
			return lp.Optimal
		case result == exhausted:
			if e.proveInfeasible(position) {
				return lp.Infeasible
			}
			e.pivotsLeft--
			e.prepareDual()
		default:
			return lp.Unfinished
		}
	}
	return lp.Unfinished
}

// prepareDual makes the reduced costs feasible and lists the values that are not.
func (e *engine) prepareDual() {
	flipped := false
	for j := range e.rows + e.cols {
		rate := e.improvement(j)
		if rate <= e.tolerance {
			continue
		}
		if span := e.upper[j] - e.lower[j]; e.state[j] != between && span < hugeSpan && rate > 100*e.tolerance {
			e.flip(j)
			flipped = true
			continue
		}
		e.shiftCost(j, direction[e.state[j]]*e.tolerance*(1+e.random.Float64()))
	}
	if flipped {
		e.computeValues(false)
	}
	e.candidates.clear()
	for position := range e.rows {
		e.noteValue(position)
	}
	if e.hasty {
		e.objective = e.total(e.cost)
	}
}

// total returns the cost of the present values.
func (e *engine) total(cost []float64) (sum float64) {
	for position, j := range e.member {
		e.value[j] = e.basics[position].value
	}
	for j, x := range e.value {
		sum += cost[j] * x
	}
	return sum
}

// hugeSpan is the distance between two bounds past which a variable is not
// flipped lightly: the far bound is likely to stand for none.
const hugeSpan = 1e9

// flip moves j to its other bound, and returns the change in its value.
func (e *engine) flip(j int32) float64 {
	old := e.value[j]
	if e.state[j] == atLower {
		e.state[j], e.value[j] = atUpper, e.upper[j]
	} else {
		e.state[j], e.value[j] = atLower, e.lower[j]
	}
	return e.value[j] - old
}

// shiftCost changes the cost of j, which is not basic, to give it a reduced cost.
func (e *engine) shiftCost(j int32, reduced float64) {
	e.cost[j] += reduced - e.reduced[j]
	e.objective += (reduced - e.reduced[j]) * e.value[j]
	e.reduced[j] = reduced
	e.costsChanged = true
}

// perturbCosts breaks ties among the reduced costs, each in its harmless direction.
func (e *engine) perturbCosts() {
	for j, s := range e.state {
		if s == atLower || s == atUpper {
			size := perturbation * (1 + min(math.Abs(e.trueCost[j]), 1000)) * (1 + e.random.Float64())
			e.shiftCost(int32(j), e.reduced[j]+direction[s]*size)
		}
	}
	e.degenerate = 0
}

func (e *engine) noteValue(position int32) {
	if b := &e.basics[position]; b.value < b.lower-e.tolerance || b.value > b.upper+e.tolerance {
		e.candidates.add(position)
	}
}

// From manyNodes on, a pivot costs about as much as its row is long, plus shortRow entries.
const manyNodes, shortRow = 2000, 64

// chooseLeaving returns the position whose violation is steepest for the cost of its pivot, or −1.
// In a network a row's entries are near 1, so its weight also tells its length.
func (e *engine) chooseLeaving() int32 {
	longest, perEntry := 0.0, 1/(shortRow+e.unexplained)
	if e.scale.nodes >= manyNodes {
		longest = float64(e.rows)
	}
	best, bestScore := int32(-1), 0.0
	kept := e.candidates.items[:0]
	for _, position := range e.candidates.items {
		excess := math.Abs(e.basics[position].excess())
		if !(excess > e.tolerance) {
			e.candidates.listed[position] = false
			continue
		}
		kept = append(kept, position)
		weight := e.edgeWeight[position]
		weight *= 1 + min(weight, longest)*perEntry
		if excess*excess > bestScore*weight || best < 0 {
			best, bestScore = position, excess*excess/weight
		}
	}
	e.candidates.items = kept
	return best
}

// dualPivot drives the variable at position to the bound that it violates.
func (e *engine) dualPivot(position int32) stepResult {
	e.row.Clear()
	e.basis.Row(int(position), e.row)
	if !e.confirmEdgeWeight(position) {
		e.spend(0, len(e.row.Index))
		return moved // with its true weight, another position may be steeper
	}
	excess := e.basics[position].excess()
	entering, result := e.confirmEntering(position, e.useRow(excess), excess)
	if result != moved {
		return result
	}
	e.applyFlips()
	e.updateEdgeWeights(position)
	step := e.updateReducedCosts(position, entering)
	left, bound := e.basics[position].violatedBound(excess)
	change := e.updateValues(position, bound)
	e.objective += step * e.alpha.Value[entering] * change
	e.exchange(position, entering, e.value[entering]+change, left, bound)
	e.noteValue(position)
	if e.stalled(math.Abs(step)) {
		e.perturbCosts()
	}
	return moved
}

// searchRows is the most entries, in multiples of the rows, that are spent on correcting
// weights before one pivot. After a crossover thousands are wrong, and each row may be dense.
const searchRows = 4

// rememberedRows is about how many rows count towards unexplained.
const rememberedRows = 8

// confirmEdgeWeight sets a position's weight from its row, and reports whether the
// weight that it was chosen by was near enough, or the search has gone on too long.
func (e *engine) confirmEdgeWeight(position int32) bool {
	weight := 0.0
	for _, i := range e.row.Index {
		weight += e.row.Value[i] * e.row.Value[i]
	}
	weight = min(weight, 1e200)
	e.unexplained += (max(0, float64(len(e.row.Index))-weight) - e.unexplained) / rememberedRows
	misjudged := e.edgeWeight[position] < weight/4
	e.edgeWeight[position] = weight
	e.misjudgedWork += len(e.row.Index)
	if misjudged && e.misjudgedWork < searchRows*int(e.rows) {
		return false
	}
	e.misjudgedWork = 0
	return true
}

// updateReducedCosts takes the dual step that brings the entering variable's reduced
// cost to zero, and returns it. A shift of its cost keeps the step from going backwards.
func (e *engine) updateReducedCosts(position, entering int32) (step float64) {
	if e.state[entering] == between || e.improvement(entering) > 0 {
		e.shiftCost(entering, 0)
	}
	step = e.reduced[entering] / e.alpha.Value[entering]
	for _, j := range e.alpha.Index {
		e.reduced[j] -= step * e.alpha.Value[j]
	}
	e.reduced[e.member[position]] = -step
	return step
}

// violatedBound returns the bound on the side of the given excess.
func (b *basicValue) violatedBound(excess float64) (state, float64) {
	if excess > 0 {
		return atUpper, b.upper
	}
	return atLower, b.lower
}

// updateValues takes the primal step that brings the variable at position to bound,
// and returns the change in the entering variable.
func (e *engine) updateValues(position int32, bound float64) (change float64) {
	change = (e.basics[position].value - bound) / e.column.Value[position]
	for _, p := range e.column.Index {
		e.basics[p].value -= change * e.column.Value[p]
		e.noteValue(p)
	}
	return change
}

// A row of sharedRow entries repays a second thread.
const sharedRow = 200

// useRow sets overlap and alpha from row, and returns the ratio test's choice. The two have
// nothing else in common, and take about as long.
func (e *engine) useRow(excess float64) int32 {
	if len(e.row.Index) < sharedRow || e.watch.Threads == 1 {
		e.findOverlap()
		e.multiplyRow()
		return e.dualRatio(excess)
	}
	var entering int32
	parallel.All(e.watch.Threads, e.findOverlap, func() {
		e.multiplyRow()
		entering = e.dualRatio(excess)
	})
	return entering
}

// confirmEntering expands the ratio test's choice into column, and chooses again if that
// disputes it.
func (e *engine) confirmEntering(position, entering int32, excess float64) (int32, stepResult) {
	for ; ; entering = e.dualRatio(excess) {
		if entering < 0 {
			return entering, exhausted
		}
		e.findColumn(entering)
		if e.pivotTrusted(position, entering) {
			return entering, moved
		}
		if e.age > 0 || e.watch.Stopped() {
			return entering, distrusted
		}
		// On a fresh basis, a pivot that row and column dispute is rounding error.
		e.alpha.Value[entering] = sparse.Present
	}
}

// applyFlips moves the variables that the ratio test passed to their other bounds.
func (e *engine) applyFlips() {
	if len(e.flips) == 0 {
		return
	}
	for _, j := range e.flips {
		change := e.flip(j)
		e.objective += e.reduced[j] * change
		e.scatter(j, change, e.rhs)
	}
	e.basis.Solve(e.rhs, e.solved)
	for _, position := range e.solved.Index {
		e.basics[position].value -= e.solved.Value[position]
		e.noteValue(position)
	}
	e.spend(0, len(e.solved.Index))
	e.solved.Clear()
}

// updateEdgeWeights keeps each weight the squared norm of its row of the
// inverse, by the recurrence of Forrest and Goldfarb (1992).
func (e *engine) updateEdgeWeights(position int32) {
	inverse := 1 / e.column.Value[position]
	weight := e.edgeWeight[position]
	for _, p := range e.column.Index {
		ratio := e.column.Value[p] * inverse
		updated := e.edgeWeight[p] + ratio*(ratio*weight-2*e.overlap.Value[p])
		if !(updated > minEdgeWeight) {
			updated = minEdgeWeight
		}
		e.edgeWeight[p] = updated
	}
	e.edgeWeight[position] = max(minEdgeWeight, weight*inverse*inverse)
}

func (e *engine) findOverlap() {
	e.overlap.Clear()
	for _, i := range e.row.Index {
		e.rhs.Put(i, e.row.Value[i])
	}
	e.basis.Solve(e.rhs, e.overlap)
}
