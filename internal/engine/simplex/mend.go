package simplex

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// A long dual step is tried in up to trialSteps stages, each trialGrowth times the
// last, so that only the nearest sleepers wake.
const trialSteps, trialGrowth = 4, 4

// Mend makes start's basis feasible by the dual method, in at most limit pivots. Only
// the columns marked awake may enter, and those that a long step would pass. So the
// outcome Optimal says only that the basis is feasible; the others are left to price.
// Mend returns nil if w stops before there is a basis.
func Mend(w *watch.Watch, p *lp.Problem, sideRow []bool, start *lp.Answer, awake []bool, limit int) *lp.Answer {
	e := newEngine(w, p, sideRow, start, Options{MaxPivots: limit})
	if e == nil || !e.install(e.load(start)) {
		return nil
	}
	e.computeValues(false)
	e.computeDuals(false)
	e.putToSleep(awake)
	outcome := e.runDual()
	for j, asleep := range e.sleepers.asleep {
		if asleep {
			e.settle(int32(j))
		}
	}
	if outcome == lp.Optimal {
		e.restore()
	}
	return e.answer(outcome)
}

// sleepers are the columns that the dual does not price. Most dual steps are too short
// to make one worth entering. A step across a small cut can be long, though, and without
// the arcs of that cut it would take a detour that is dear to undo.
type sleepers struct {
	// asleep marks them. Their state is fixed, and their bounds are their own.
	asleep []bool
	// Those that meet node i are columns[first[i]:first[i+1]].
	first, columns []int32
	// A node's sleepers are priced when its dual is more than reach from pricedAt.
	reach    float64
	pricedAt []float64
	// moved lists the nodes that the step in hand takes that far.
	moved []int32
}

// putToSleep spares only the columns that are marked and not worth entering.
func (e *engine) putToSleep(awake []bool) {
	z := &sleepers{asleep: mem.Make[bool](e.cols), first: mem.Make[int32](e.rows + 2), pricedAt: slices.Clone(e.dual)}
	margins, count := 0.0, 1.0
	for j := range e.cols {
		if s := e.state[j]; s != atLower && s != atUpper {
			continue
		}
		if gain := e.gain(j); awake[j] && gain <= e.tolerance {
			margins, count = margins-gain, count+1
		} else {
			z.asleep[j], e.state[j] = true, fixed
		}
	}
	z.reach = max(0, 2*margins/count) // about the widest margin that is awake
	z.listByNode(&e.matrix, int32(e.scale.nodes))
	e.sleepers = z
	e.listMovable()
}

func (z *sleepers) listByNode(a *lp.Matrix, nodes int32) {
	for j, asleep := range z.asleep {
		for k := a.Start[j]; asleep && k < a.Start[j+1]; k++ {
			if i := a.Index[k]; i < nodes {
				z.first[i+2]++
			}
		}
	}
	for i := range nodes {
		z.first[i+2] += z.first[i+1]
	}
	z.columns = mem.Make[int32](z.first[nodes+1])
	for j, asleep := range z.asleep {
		for k := a.Start[j]; asleep && k < a.Start[j+1]; k++ {
			if i := a.Index[k]; i < nodes {
				z.columns[z.first[i+1]] = int32(j)
				z.first[i+1]++
			}
		}
	}
}

// wake reports whether any sleepers woke, having been in the way of the step that
// would let a variable enter. If none would, it looks at all of them.
func (e *engine) wake(entering int32, excess float64) (woke bool) {
	z, step := e.sleepers, math.Copysign(math.Inf(1), excess)
	if entering >= 0 {
		step = e.reduced[entering] / e.alpha.Value[entering]
	}
	fastest := 0.0
	z.moved = z.moved[:0]
	for _, i := range e.row.Index {
		if int(i) < e.scale.nodes && e.outOfReach(i, step) {
			z.moved, fastest = append(z.moved, i), max(fastest, math.Abs(e.row.Value[i]))
		}
	}
	for k, trial := 0, 2*z.reach/fastest; k < trialSteps && trial < math.Abs(step); k, trial = k+1, trial*trialGrowth {
		if e.wakeAtNodes(math.Copysign(trial, step)) {
			return true
		}
	}
	if entering >= 0 {
		return e.wakeAtNodes(step)
	}
	for j := range e.cols {
		woke = e.wakeIfPassed(j, step) || woke
	}
	return woke
}

func (e *engine) outOfReach(node int32, step float64) bool {
	return math.Abs(e.dual[node]+step*e.row.Value[node]-e.sleepers.pricedAt[node]) > e.sleepers.reach
}

func (e *engine) wakeAtNodes(step float64) (woke bool) {
	z := e.sleepers
	for _, i := range z.moved {
		if e.outOfReach(i, step) {
			for _, j := range z.columns[z.first[i]:z.first[i+1]] {
				woke = e.wakeIfPassed(j, step) || woke
			}
		}
	}
	return woke
}

// wakeIfPassed wakes j if it is asleep and the step would make it worth entering.
func (e *engine) wakeIfPassed(j int32, step float64) bool {
	if !e.sleepers.asleep[j] {
		return false
	}
	reduced, alpha := e.cost[j], 0.0
	index, value := e.matrix.Column(int(j))
	for k, i := range index {
		reduced, alpha = reduced-value[k]*e.dual[i], alpha+value[k]*e.row.Value[i]
	}
	way := 1.0
	if e.value[j] == e.upper[j] {
		way = -1
	}
	if !(way*step*alpha > max(0, way*reduced)) {
		return false
	}
	e.sleepers.asleep[j], e.reduced[j] = false, reduced
	e.settle(j)
	e.movable.Add(e.matrix.Start[j], e.matrix.Start[j+1], j)
	e.alpha.Add(j, alpha)
	if e.gain(j) > 0 {
		e.shiftCost(j, 0)
	}
	return true
}

// moveDuals keeps the duals current, which only sleepers need.
func (e *engine) moveDuals(step float64) {
	for _, i := range e.row.Index {
		e.dual[i] += step * e.row.Value[i]
	}
	for _, i := range e.sleepers.moved {
		e.sleepers.pricedAt[i] = e.dual[i]
	}
}
