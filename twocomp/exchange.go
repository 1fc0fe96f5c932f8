package twocomp

import (
	"fmt"
	"math"

	"github.com/sideflow/sideflow/internal/linalg/tree"
)

// Exchange is [Forest.ExchangeArc] for a vector given as a Column.
func (f *Forest) Exchange(position int, c Column) error {
	if !f.Accepts(c) {
		return fmt.Errorf("twocomp: a vector with %d indices and %d values is not an arc", len(c.Index), len(c.Value))
	}
	return f.ExchangeArc(position, arcOf(c))
}

// ExchangeArc replaces the arc at position, by re-hanging one subtree. If the
// result would be singular it changes nothing and returns [ErrSingular]. A
// position or node out of range, or a component that is not finite, is an error too.
func (f *Forest) ExchangeArc(position int, arc Arc) error {
	if position < 0 || position >= f.Order() || !f.valid(arc) {
		return fmt.Errorf("twocomp: cannot put %v at position %d of %d", arc, position, f.Order())
	}
	arc = f.normal(arc)
	if arc.A == 0 {
		return ErrSingular
	}
	// Without the leaving arc, the subtree of top is a tree with no arc to spare.
	leaving := f.holder[position]
	top := leaving
	onCycle := f.cycleTop[leaving] != tree.None
	if onCycle {
		top = f.cycleTop[leaving]
	}
	hasU, hasV := f.shape.Contains(top, arc.U), f.shape.Contains(top, arc.V)
	if !hasU && !hasV {
		return ErrSingular
	}
	var spare holding
	var foot int32
	if onCycle {
		foot = f.cycles[top].foot
		spare = f.openCycle(top, leaving)
	}
	switch {
	case hasU && hasV:
		if f.closeCycle(top, arc, int32(position)) {
			return nil
		}
		if onCycle {
			f.restoreCycle(top, foot, leaving, spare)
		}
		return ErrSingular
	case hasV:
		arc = arc.swapped()
	}
	f.hang(top, arc.U, arc.V, arc.heldAtU(int32(position)))
	return nil
}

// hang moves the subtree of top, whose arc is dropped, so that it hangs from
// parent by the node v, which then holds arc.
func (f *Forest) hang(top, v, parent int32, arc holding) {
	for u := v; ; u = f.shape.Parent[u] {
		old := f.held[u]
		f.held[u] = arc
		f.holder[arc.position] = u
		if u == top {
			break
		}
		arc = old.reversed()
	}
	f.shape.Rehang(top, v, parent)
}

// openCycle drops the arc that leaving holds from the cycle of top, and leaves
// the piece a tree under top. It returns that arc. The stale cycle record of
// top then has the arc's other end as its foot.
func (f *Forest) openCycle(top, leaving int32) holding {
	foot := f.cycles[top].foot
	f.markCycle(top, foot, tree.None)
	dropped := f.held[leaving]
	if leaving != top {
		f.cycles[top].foot = f.shape.Parent[leaving]
		f.hang(leaving, foot, top, f.held[top].reversed())
	}
	return dropped
}

// restoreCycle undoes openCycle.
func (f *Forest) restoreCycle(top, foot, leaving int32, dropped holding) {
	if leaving != top {
		closing := f.held[foot].reversed()
		f.hang(foot, leaving, f.cycles[top].foot, dropped)
		f.held[top] = closing
		f.holder[closing.position] = top
	}
	f.cycles[top].foot = foot
	f.markCycle(top, foot, top)
}

func (f *Forest) markCycle(top, foot, mark int32) {
	for v := foot; v != f.ground; v = f.shape.Parent[v] {
		f.cycleTop[v] = mark
	}
	f.cycleTop[top] = mark
}

// closeCycle makes the tree under top a piece of its own, completed by an arc
// with both ends in it. It refuses a cycle of gain 1.
func (f *Forest) closeCycle(top int32, arc Arc, position int32) bool {
	gain := f.cycleGain(arc)
	if math.Abs(gain) > 1 {
		arc = arc.swapped()
		gain = 1 / gain
	}
	if !(1-gain > minCycleGap) {
		return false
	}
	f.hang(top, arc.U, f.ground, arc.heldAtU(position))
	f.cycles[arc.U] = cycle{foot: arc.V, settle: 1 / (1 - gain)}
	f.markCycle(arc.U, arc.V, arc.U)
	return true
}

// cycleGain returns what remains of a unit at arc.U that crosses the arc and
// comes back through the tree. The exponent is kept apart, so that a cycle
// which climbs out of range and comes down again still has a gain.
func (f *Forest) cycleGain(arc Arc) float64 {
	parent := f.shape.Parent
	size := f.shape.Size
	gain := -arc.B / arc.A
	exponent := 0
	for u, v := arc.U, arc.V; u != v; {
		if size[u] < size[v] {
			gain /= f.held[u].ratio
			u = parent[u]
		} else {
			gain *= f.held[v].ratio
			v = parent[v]
		}
		if abs := math.Abs(gain); abs > 0x1p200 || abs < 0x1p-200 {
			fraction, shift := math.Frexp(gain)
			gain = fraction
			exponent += shift
		}
	}
	if exponent == 0 {
		return gain
	}
	return math.Ldexp(gain, exponent)
}
