package simplex

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// rangingNoise is the size below which an entry of the tableau is rounding error.
const rangingNoise = 1e-11

// Interval is the numbers from Lower to Upper.
type Interval struct{ Lower, Upper float64 }

func everything() Interval { return Interval{math.Inf(-1), math.Inf(1)} }

// limit narrows v to the steps t for which t·rate ≤ room. Room that is negative
// within the tolerances counts as none, so v always holds zero.
func (v *Interval) limit(rate, room float64) {
	switch {
	case rate > rangingNoise:
		v.Upper = min(v.Upper, max(room, 0)/rate)
	case rate < -rangingNoise:
		v.Lower = max(v.Lower, max(room, 0)/rate)
	}
}

// around turns steps in the engine's units into values in the problem's.
func (v *Interval) around(value, scale float64) Interval {
	return Interval{value + v.Lower/scale, value + v.Upper/scale}
}

// Ranges returns, for each cost and each right-hand side of p, the values between
// which the optimum's basis stays optimal if nothing else changes. It is not ok if w
// stops first, or the basis is singular.
func Ranges(w *watch.Watch, p *lp.Problem, sideRow []bool, optimum *lp.Answer) (costs, limits []Interval, ok bool) {
	e, repaired := atBasis(w, p, sideRow, optimum)
	if e == nil || repaired {
		return nil, nil, false
	}
	positions := mem.Make[int32](e.rows + e.cols)
	for position, j := range e.member {
		positions[j] = int32(position)
	}
	costs = mem.Make[Interval](e.cols)
	limits = mem.Make[Interval](e.rows)
	for j := int32(0); j < e.cols && !w.Stopped(); j++ {
		steps := e.costSteps(j, positions[j])
		costs[j] = steps.around(p.Cost[j], e.scale.col[j]*e.scale.cost)
	}
	for i := 0; i < p.Rows() && !w.Stopped(); i++ {
		slack := e.cols + e.scale.place[i]
		scale := e.scale.row[i]
		if s := e.state[slack]; s == basic || s == between {
			activity := -e.value[slack] / scale
			if s == basic {
				activity = -e.basics[positions[slack]].value / scale
			}
			limits[i] = looseRange(activity, p.RowLower[i], p.RowUpper[i])
		} else {
			limits[i] = e.tightRange(slack, scale, p.RowLower[i], p.RowUpper[i])
		}
	}
	return costs, limits, !w.Stopped()
}

// costSteps returns the changes to j's cost that keep the reduced costs feasible.
// The position matters only if j is basic.
func (e *engine) costSteps(j, position int32) Interval {
	steps := everything()
	// keep holds the sign of k's reduced cost, which falls at the given rate.
	keep := func(k int32, rate float64) {
		if e.state[k] == atLower || e.state[k] == between {
			steps.limit(rate, e.reduced[k])
		}
		if e.state[k] == atUpper || e.state[k] == between {
			steps.limit(-rate, -e.reduced[k])
		}
	}
	if e.state[j] != basic {
		keep(j, -1)
		return steps
	}
	e.findPivotRow(position)
	for _, k := range e.alpha.Index {
		keep(k, e.alpha.Value[k])
	}
	return steps
}

// tightRange returns the values of the bound that a row rests on for which the basic
// values stay feasible. One bound of a ranged row may not pass the other.
func (e *engine) tightRange(slack int32, scale, lower, upper float64) Interval {
	e.rhs.Put(slack-e.cols, 1)
	e.basis.Solve(e.rhs, e.solved)
	steps := everything()
	for _, position := range e.solved.Index {
		b := &e.basics[position]
		rate := e.solved.Value[position]
		steps.limit(rate, b.upper-b.value)
		steps.limit(-rate, b.value-b.lower)
	}
	e.solved.Clear()
	switch e.state[slack] {
	case atLower: // the slack is the activity negated
		v := steps.around(upper, scale)
		return Interval{max(v.Lower, lower), v.Upper}
	case atUpper:
		v := steps.around(lower, scale)
		return Interval{v.Lower, min(v.Upper, upper)}
	default:
		return steps.around(lower, scale)
	}
}

// looseRange is the range of the nearer bound of a row that does not rest on it.
func looseRange(activity, lower, upper float64) Interval {
	activity = max(lower, min(upper, activity))
	switch {
	case lower == upper:
		return Interval{lower, upper}
	case math.IsInf(lower, 0) && math.IsInf(upper, 0):
		return everything()
	case upper-activity <= activity-lower:
		return Interval{activity, math.Inf(1)}
	}
	return Interval{math.Inf(-1), activity}
}
