package simplex

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// A long dual step is tried in up to trialSteps stages, each trialGrowth times the
// last, so that only the nearest inactive columns are activated.
const trialSteps, trialGrowth = 4, 4

// Mend makes start's basis feasible by the dual method, in at most limit pivots. Only
// the columns marked active may enter, and those that a long step would pass. So the
// outcome Optimal says only that the basis is feasible; the others are left to price.
// Mend returns nil if w stops before there is a basis.
func Mend(w *watch.Watch, p *lp.Problem, sideRow []bool, start *lp.Answer, active []bool, limit int) *lp.Answer {
	e := newEngine(w, p, sideRow, start, Options{MaxPivots: limit})
	if e == nil || !e.install(e.load(start)) {
		return nil
	}
	e.computeValues(false)
	e.computeDuals(false)
	e.deactivate(active)
	outcome := e.runDual()
	for j, inactive := range e.inactive.marked {
		if inactive {
			e.settle(int32(j))
		}
	}
	if outcome == lp.Optimal {
		e.restore()
	}
	return e.answer(outcome)
}

// inactiveColumns are those that the dual does not price. Most dual steps are too short
// to make one worth entering. A step across a small cut can be long, though, and without
// the arcs of that cut it would take a detour that is dear to undo.
type inactiveColumns struct {
	// marked is by column. Their state is fixed, and their bounds are their own.
	marked []bool
	// Those that meet node i are columns[first[i]:first[i+1]].
	first, columns []int32
	// Those at a node are priced when its dual is more than reach from pricedAt.
	reach    float64
	pricedAt []float64
	// moved lists the nodes that the step in hand takes that far.
	moved []int32
}

// deactivate leaves active only the columns that are marked so and not worth entering.
func (e *engine) deactivate(active []bool) {
	z := &inactiveColumns{
		marked:   mem.Make[bool](e.cols),
		first:    mem.Make[int32](e.rows + 2),
		pricedAt: slices.Clone(e.dual),
	}
	margins := 0.0
	count := 1.0
	for j := range e.cols {
		if s := e.state[j]; s != atLower && s != atUpper {
			continue
		}
		if rate := e.improvement(j); active[j] && rate <= e.tolerance {
			margins -= rate
			count++
		} else {
			z.marked[j] = true
			e.state[j] = fixed
		}
	}
	z.reach = max(0, 2*margins/count) // about the widest margin of an active column
	z.listByNode(&e.matrix, int32(e.scale.nodes))
	e.inactive = z
	e.listMovable()
}

func (z *inactiveColumns) listByNode(a *lp.Matrix, nodes int32) {
	for j, inactive := range z.marked {
		for k := a.Start[j]; inactive && k < a.Start[j+1]; k++ {
			if i := a.Index[k]; i < nodes {
				z.first[i+2]++
			}
		}
	}
	for i := range nodes {
		z.first[i+2] += z.first[i+1]
	}
	z.columns = mem.Make[int32](z.first[nodes+1])
	for j, inactive := range z.marked {
		for k := a.Start[j]; inactive && k < a.Start[j+1]; k++ {
			if i := a.Index[k]; i < nodes {
				z.columns[z.first[i+1]] = int32(j)
				z.first[i+1]++
			}
		}
	}
}

// activate reports whether it activated any columns, for being in the way of the step
// that would let a variable enter. If none would, it looks at all of them.
func (e *engine) activate(entering int32, excess float64) (found bool) {
	z := e.inactive
	step := math.Copysign(math.Inf(1), excess)
	if entering >= 0 {
		step = e.reduced[entering] / e.alpha.Value[entering]
	}
	fastest := 0.0
	z.moved = z.moved[:0]
	for _, i := range e.row.Index {
		if int(i) < e.scale.nodes && e.outOfReach(i, step) {
			z.moved = append(z.moved, i)
			fastest = max(fastest, math.Abs(e.row.Value[i]))
		}
	}
	trial := 2 * z.reach / fastest
	for k := 0; k < trialSteps && trial < math.Abs(step); k++ {
		if e.activateAtNodes(math.Copysign(trial, step)) {
			return true
		}
		trial *= trialGrowth
	}
	if entering >= 0 {
		return e.activateAtNodes(step)
	}
	for j := range e.cols {
		found = e.activateIfPassed(j, step) || found
	}
	return found
}

func (e *engine) outOfReach(node int32, step float64) bool {
	return math.Abs(e.dual[node]+step*e.row.Value[node]-e.inactive.pricedAt[node]) > e.inactive.reach
}

func (e *engine) activateAtNodes(step float64) (found bool) {
	z := e.inactive
	for _, i := range z.moved {
		if e.outOfReach(i, step) {
			for _, j := range z.columns[z.first[i]:z.first[i+1]] {
				found = e.activateIfPassed(j, step) || found
			}
		}
	}
	return found
}

// activateIfPassed activates j if it is inactive and the step would make it worth entering.
func (e *engine) activateIfPassed(j int32, step float64) bool {
	if !e.inactive.marked[j] {
		return false
	}
	reduced := e.cost[j]
	alpha := 0.0
	index, value := e.matrix.Column(int(j))
	for k, i := range index {
		reduced -= value[k] * e.dual[i]
		alpha += value[k] * e.row.Value[i]
	}
	way := 1.0
	if e.value[j] == e.upper[j] {
		way = -1
	}
	if !(way*step*alpha > max(0, way*reduced)) {
		return false
	}
	e.inactive.marked[j] = false
	e.reduced[j] = reduced
	e.settle(j)
	e.movable.Add(e.matrix.Start[j], e.matrix.Start[j+1], j)
	e.alpha.Add(j, alpha)
	if e.improvement(j) > 0 {
		e.shiftCost(j, 0)
	}
	return true
}

// moveDuals keeps the duals current, which only inactive columns need.
func (e *engine) moveDuals(step float64) {
	for _, i := range e.row.Index {
		e.dual[i] += step * e.row.Value[i]
	}
	for _, i := range e.inactive.moved {
		e.inactive.pricedAt[i] = e.dual[i]
	}
}
