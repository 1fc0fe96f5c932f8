package network

import "math"

// Range is the values from Lower to Upper, either of which may be infinite. If
// Lower exceeds Upper it is empty, and the model infeasible.
//
// A node's range limits its outflow minus its inflow, so the zero Range makes a
// node that passes on all it receives.
type Range struct{ Lower, Upper float64 }

// Supply is the range of a node that sends out exactly amount more than it
// receives. For a source that may keep some back, use Between(0, amount).
func Supply(amount float64) Range { return Exactly(amount) }

// Demand is the range of a node that receives exactly amount more than it sends
// out. It equals Supply(-amount).
func Demand(amount float64) Range { return Exactly(0 - amount) } // not −0

// Exactly is the range that holds only value.
func Exactly(value float64) Range { return Range{value, value} }

// AtMost is the range with no lower limit.
func AtMost(upper float64) Range { return Range{math.Inf(-1), upper} }

// AtLeast is the range with no upper limit.
func AtLeast(lower float64) Range { return Range{lower, math.Inf(1)} }

// Between is the range from lower to upper.
func Between(lower, upper float64) Range { return Range{lower, upper} }

// flaw says why a model cannot hold r, or is empty if it can.
func (r Range) flaw() string {
	switch {
	case math.IsNaN(r.Lower):
		return "lower bound is NaN"
	case math.IsNaN(r.Upper):
		return "upper bound is NaN"
	case math.IsInf(r.Lower, 1):
		return "lower bound is +Inf"
	case math.IsInf(r.Upper, -1):
		return "upper bound is -Inf"
	}
	return ""
}
