package network

import (
	"cmp"
	"fmt"

	"github.com/sideflow/sideflow/internal/lp"
)

// Segment is one stretch of a piecewise-linear cost: the next Width units cost Cost
// each. The last segment's width may be infinite.
type Segment struct{ Width, Cost float64 }

// curve is a piecewise cost for Build to judge, as only then is it known whether the
// model maximises.
type curve struct {
	arc Column
	// firstRise and firstFall are the first segments, counted from 1, that cost more
	// and less than the one before, or 0.
	firstRise, firstFall int
}

// AddPiecewiseArc adds an arc whose cost is convex and piecewise linear. Its flow fills
// the segments in order from 0, so their costs must not fall; in a model that
// maximises they must not rise.
//
// The column that it returns holds the arc's total flow, and the options apply to
// that. After the column come one arc for each segment, which lead from the tail to
// a new node, where the column starts.
func (b *Builder) AddPiecewiseArc(from, to Row, segments []Segment, options ...Option) Column {
	s := apply(options)
	flaw := cmp.Or(b.endFlaw("tail", from), b.endFlaw("head", to), segmentsFlaw(segments))
	if flaw == "" && s.bounds.Lower < 0 {
		flaw = "segments start from 0, so the lower bound cannot be negative"
	}
	if flaw != "" {
		c := b.openColumn(0, s)
		b.voidColumn(c, flaw)
		return c
	}
	name := func(format string, args ...any) string {
		if s.name == "" {
			return ""
		}
		return fmt.Sprintf(format, args...)
	}
	joint := b.AddNode(name("segments(%s)", s.name), Supply(0))
	shape := curve{arc: b.AddArc(joint, to, 0, options...)}
	for k, segment := range segments {
		b.AddArc(from, joint, segment.Cost, Capacity(segment.Width), Named(name("segment(%s,%d)", s.name, k+1)))
		switch {
		case k == 0:
		case segment.Cost > segments[k-1].Cost:
			shape.firstRise = cmp.Or(shape.firstRise, k+1)
		case segment.Cost < segments[k-1].Cost:
			shape.firstFall = cmp.Or(shape.firstFall, k+1)
		}
	}
	b.curves = append(b.curves, shape)
	return shape.arc
}

func segmentsFlaw(segments []Segment) string {
	if len(segments) == 0 {
		return "there are no segments"
	}
	for k, s := range segments {
		switch {
		case !lp.Finite(s.Cost):
			return fmt.Sprintf("the cost of segment %d is %v", k+1, s.Cost)
		case !(s.Width >= 0), !lp.Finite(s.Width) && k < len(segments)-1:
			return fmt.Sprintf("the width of segment %d is %v", k+1, s.Width)
		}
	}
	return ""
}

// checkCurves removes each piecewise arc whose segments would not fill in order.
func (b *Builder) checkCurves() {
	for _, c := range b.curves {
		segment := c.firstFall
		flaw := "%s: the cost is not convex: segment %d is cheaper than the one before"
		if b.maximize {
			segment = c.firstRise
			flaw = "%s: the profit is not concave: segment %d earns more than the one before"
		}
		if segment > 0 && !b.removed[c.arc] {
			arc := b.describeColumn(c.arc)
			b.remove(c.arc)
			b.mistakes.note(place{part: voidColumn, column: c.arc}, flaw, arc, segment)
		}
	}
}
