package simplex

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/sparse"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// Live is an engine that outlives a solve. It keeps its basis, factors and prices while
// bounds and costs change, and while rows and columns come and go. Its numbers are in the
// problem's own units. It is not safe for concurrent use.
type Live struct {
	e *engine
	// rowAt is the problem's row at each of the engine's.
	rowAt []int32
	// sound reports that there are factors, and priced that the reduced costs of fixed
	// variables are current too, and that the costs in force are the problem's.
	sound, priced bool
	// moved reports a change of bounds that the basic values do not show yet.
	moved bool
	// While detached, the engine's member is a list of its own, and value is current for all.
	// reshaped reports that the matrix has changed since.
	detached, reshaped bool
	// hasty reports that the last solve ended without fresh factors, and bound is what it proved.
	hasty bool
	bound float64
}

// Limits end a solve early.
type Limits struct {
	// Cutoff is an objective above which the optimum is of no interest.
	Cutoff float64
	// Pivots, if positive, is the most pivots to take.
	Pivots int
}

// Unlimited are the limits of a solve that runs to its end.
func Unlimited() Limits { return Limits{Cutoff: math.Inf(1)} }

// NewLive is [Solve], but returns the engine. That is nil if w stops before there is one.
func NewLive(w *watch.Watch, p *lp.Problem, sideRow []bool, start *lp.Answer, opts Options) (*Live, lp.Outcome) {
	e := newEngine(w, p, sideRow, start, opts)
	if e == nil {
		return nil, lp.Unfinished
	}
	l := &Live{e: e}
	l.invertPlaces()
	return l, l.conclude(e.solve(start, lp.Auto))
}

func (l *Live) invertPlaces() {
	l.rowAt = make([]int32, l.e.rows)
	for i, place := range l.e.scale.place {
		l.rowAt[place] = int32(i)
	}
}

// Attend makes w the watch of later solves.
func (l *Live) Attend(w *watch.Watch) { l.e.watch = w }

// SetBounds gives every column its bounds. It costs a comparison for each that keeps its own.
func (l *Live) SetBounds(lower, upper []float64) {
	own := l.e.trueBounds
	for j, scale := range l.e.scale.col {
		if own.lower[j]*scale != lower[j] || own.upper[j]*scale != upper[j] {
			l.SetBound(int32(j), lower[j], upper[j])
		}
	}
}

// SetBound gives one column its bounds.
func (l *Live) SetBound(j int32, lower, upper float64) {
	scale := l.e.scale.col[j]
	l.rebound(j, lower/scale, upper/scale)
}

// SetRowBounds gives a row its bounds.
func (l *Live) SetRowBounds(i int32, lower, upper float64) {
	s := &l.e.scale
	l.rebound(l.e.cols+s.place[i], -upper*s.row[i], -lower*s.row[i])
}

// rebound leaves a variable that is not basic on the bound that its reduced cost favours.
func (l *Live) rebound(j int32, lower, upper float64) {
	e := l.e
	l.price()
	l.moved = true
	e.trueBounds.lower[j], e.trueBounds.upper[j] = lower, upper
	e.lower[j], e.upper[j] = lower, upper
	was := e.state[j]
	if was == basic {
		return
	}
	if was == fixed {
		e.state[j] = atLower
		if e.reduced[j] < 0 && upper < hugeSpan || lower <= -hugeSpan {
			e.state[j] = atUpper
		}
	}
	e.settle(j)
	e.relist(j, was)
}

// relist keeps movable true to a change of j's state.
func (e *engine) relist(j int32, was state) {
	listed, belongs := was != basic && was != fixed, e.state[j] != basic && e.state[j] != fixed
	switch {
	case j >= e.cols:
	case listed && !belongs:
		e.movable.Remove(e.matrix.Start[j], e.matrix.Start[j+1])
	case belongs && !listed:
		e.movable.Add(e.matrix.Start[j], e.matrix.Start[j+1], j)
	}
}

// SetCost gives a column its cost.
func (l *Live) SetCost(j int32, cost float64) {
	e := l.e
	e.trueCost[j] = cost * e.scale.col[j] * e.scale.cost
	e.cost[j] = e.trueCost[j]
	l.priced = false
}

// price takes away the dual's changes to the costs, and prices every variable.
func (l *Live) price() {
	e := l.e
	l.reattach()
	if l.priced || !l.sound {
		return
	}
	e.restoreCosts()
	e.computeDuals(false)
	l.priced = true
}

// Solve goes on from the present basis, and leaves out the problem's constant. It ends on
// factors that may not be fresh, so it checks its outcome against the problem's own numbers.
func (l *Live) Solve(limits Limits) lp.Outcome {
	e := l.e
	l.reattach()
	e.allow(limits.Pivots)
	if l.detached || !l.sound && !l.refresh() {
		return l.conclude(lp.Unfinished)
	}
	l.price()
	if l.moved {
		clear(e.rhsShift)
		e.computeValues(false)
		l.moved = false
	}
	if e.primalFeasible() && !e.dualFeasible() {
		return l.conclude(e.alternate(lp.Primal))
	}
	outcome := l.runHastily(limits.Cutoff * e.scale.cost)
	switch outcome {
	case lp.Unfinished:
		return l.conclude(outcome)
	case lp.Infeasible:
		l.bound = math.Inf(1)
		return outcome
	}
	l.price()
	if l.dualsAccurate() {
		bound := e.dualBound()
		l.bound = bound / e.scale.cost
		if l.bound > limits.Cutoff {
			return lp.CutOff
		}
		if outcome == lp.Optimal && e.dualFeasible() && near(bound, e.total(e.trueCost)) {
			return outcome
		}
	} else if !l.refresh() {
		return l.conclude(lp.Unfinished)
	}
	if e.primalFeasible() {
		return l.conclude(e.alternate(lp.Primal))
	}
	return l.conclude(e.alternate(lp.Dual))
}

// hastyError is the relative error at which an outcome from old factors is not believed.
const hastyError = 1e-9

func near(a, b float64) bool { return math.Abs(a-b) <= hastyError*(1+math.Abs(a)) }

func (l *Live) runHastily(cutoff float64) lp.Outcome {
	e := l.e
	e.hasty = true
	e.cutoff = cutoff + hastyError*math.Abs(cutoff)
	outcome := e.runDual()
	e.hasty = false
	e.cutoff = math.Inf(1)
	l.priced, l.hasty = false, true
	return outcome
}

// refresh makes the factors, values and prices anew.
func (l *Live) refresh() bool {
	e := l.e
	l.sound = e.install(e.member)
	if l.sound {
		e.restore()
		l.priced, l.moved = true, false
	}
	return l.sound
}

// conclude tidies up after a solve that was not hasty, or that did not end.
func (l *Live) conclude(outcome lp.Outcome) lp.Outcome {
	e := l.e
	e.violated, l.hasty = 0, false
	l.moved = e.boundsChanged
	if e.boundsChanged {
		e.restoreBounds()
	}
	l.sound = !e.watch.Stopped() && e.repairsLeft >= 0
	l.priced = outcome == lp.Optimal
	switch outcome {
	case lp.Optimal:
		l.bound = e.total(e.trueCost) / e.scale.cost
	case lp.Infeasible:
		l.bound = math.Inf(1)
	default:
		l.bound = math.Inf(-1)
	}
	return outcome
}

// dualsAccurate reports whether the basic variables' reduced costs are as good as zero.
func (l *Live) dualsAccurate() bool {
	e := l.e
	for _, j := range e.member {
		reduced, terms := e.cost[j], 0.0
		if j < e.cols {
			reduced, terms = e.matrix.ReducedCost(int(j), reduced, e.dual)
		} else {
			reduced -= e.dual[j-e.cols]
		}
		if !(math.Abs(reduced) <= e.tolerance*(1+1e-3*terms)) {
			return false
		}
	}
	return true
}

// dualBound returns the least objective that the reduced costs allow within the bounds. One
// whose sign is wrong within the tolerance counts at the variable's present value.
func (e *engine) dualBound() (bound float64) {
	for j, reduced := range e.reduced {
		switch {
		case reduced > e.tolerance:
			bound += reduced * e.lower[j]
		case reduced < -e.tolerance:
			bound += reduced * e.upper[j]
		default:
			bound += reduced * e.value[j]
		}
	}
	return bound
}

// rowProvesInfeasible reports whether the sum of the rows, weighted by e.row, cannot be zero
// within the bounds. That needs no trust in the factors.
func (e *engine) rowProvesInfeasible(position int32) bool {
	sign := math.Copysign(1, e.basics[position].excess())
	most, size := 0.0, 0.0
	for j := range e.cols + e.rows {
		var product, terms float64
		if j < e.cols {
			product, terms = e.matrix.ReducedCost(int(j), 0, e.row.Value)
			product *= -sign
		} else {
			product = sign * e.row.Value[j-e.cols]
		}
		if math.Abs(product) <= 1e-12*(1+terms) {
			continue
		}
		term := product * e.upper[j]
		if product < 0 {
			term = product * e.lower[j]
		}
		most += term
		size += math.Abs(term)
	}
	return most < -e.tolerance-1e-12*size
}

// Bound returns an objective that the last solve proved no solution to be below.
func (l *Live) Bound() float64 { return l.bound }

// Objective returns that of the present basis, which need not be feasible.
func (l *Live) Objective() float64 { return l.e.total(l.e.trueCost) / l.e.scale.cost }

// Values writes the columns' values to x, after a solve.
func (l *Live) Values(x []float64) {
	e := l.e
	for position, j := range e.member {
		e.value[j] = e.basics[position].value
	}
	for j, scale := range e.scale.col {
		x[j] = e.value[j] * scale
	}
}

// ReducedCost returns a column's, after an optimal solve.
func (l *Live) ReducedCost(j int32) float64 {
	return l.e.reduced[j] / (l.e.scale.col[j] * l.e.scale.cost)
}

// Slack reports whether a row's activity is basic.
func (l *Live) Slack(i int32) bool { return l.e.state[l.e.cols+l.e.scale.place[i]] == basic }

// Basis returns the present basis, to start another engine from.
func (l *Live) Basis() *lp.Answer {
	l.price()
	return l.e.answer(lp.Unfinished)
}

// Certify returns the answer of a solve that had no cutoff, accurate enough to be verified,
// and with its certificate.
func (l *Live) Certify(outcome lp.Outcome) *lp.Answer {
	switch {
	case outcome == lp.Optimal && l.hasty:
		l.e.restore()
	case outcome == lp.Infeasible && l.hasty:
		outcome = lp.Unfinished
		if l.refresh() {
			outcome = l.conclude(l.e.alternate(lp.Dual))
		}
	}
	return l.e.answer(outcome)
}

// Isolate appends the weights of the sum of rows in which column j is the only basic
// variable, after a solve. If j is not basic it appends nothing.
func (l *Live) Isolate(j int32, weights sparse.Column) sparse.Column {
	e := l.e
	position := slices.Index(e.member, j)
	if position < 0 {
		return weights
	}
	e.row.Clear()
	e.basis.Row(position, e.row)
	for _, place := range e.row.Index {
		i := l.rowAt[place]
		weights.Index = append(weights.Index, i)
		weights.Value = append(weights.Value, e.row.Value[place]*e.scale.row[i]*e.scale.col[j])
	}
	return weights
}
