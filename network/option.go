package network

import "math"

// Option sets a property of an arc or column. A later one overrides an earlier
// one, and the zero Option does nothing.
type Option struct {
	kind optionKind
	a, b float64
	name string
}

type optionKind uint8

const (
	capacityOption optionKind = iota + 1
	boundsOption
	gainOption
	nameOption
	wholeOption
	fixedCostOption
)

// Capacity sets the upper bound. The default is none.
func Capacity(upper float64) Option { return Option{kind: capacityOption, a: upper} }

// Bounds sets both bounds, either of which may be infinite. The default is from
// 0 upwards.
func Bounds(lower, upper float64) Option { return Option{kind: boundsOption, a: lower, b: upper} }

// Gain sets how much reaches an arc's head for each unit that leaves its tail.
// It may be any finite number, and the default is 1. Only arcs take it.
func Gain(gain float64) Option { return Option{kind: gainOption, a: gain} }

// Named sets the name, which no other arc or column may have.
func Named(name string) Option { return Option{kind: nameOption, name: name} }

// Whole makes the value a whole number, such as a count of trucks. On an arc that
// is the amount that leaves the tail.
func Whole() Option { return Option{kind: wholeOption} }

// FixedCost sets a cost that is paid if the arc carries anything, as
// [Builder.SetFixedCost] describes.
func FixedCost(cost float64) Option { return Option{kind: fixedCostOption, a: cost} }

// settings is a list of options applied to the defaults.
type settings struct {
	bounds    Range
	gain      float64
	hasGain   bool
	name      string
	whole     bool
	fixedCost float64
}

func apply(options []Option) settings {
	s := settings{bounds: Range{0, math.Inf(1)}, gain: 1}
	for _, o := range options {
		switch o.kind {
		case capacityOption:
			s.bounds.Upper = o.a
		case boundsOption:
			s.bounds = Range{o.a, o.b}
		case gainOption:
			s.gain = o.a
			s.hasGain = true
		case nameOption:
			s.name = o.name
		case wholeOption:
			s.whole = true
		case fixedCostOption:
			s.fixedCost = o.a
		}
	}
	return s
}
