package netsimplex

import (
	"math"

	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/twocomp"
)

// The two ways that a basic flow can move.
const (
	rise = iota
	fall
)

// minShare is the least share of its terms that a pivot may be. A smaller one
// would close a cycle whose gain is nearly 1.
const minShare = 1e-9

// gainBasis is a forest of two-component vectors. A slot is one of its positions,
// and its room is indexed by rise and fall.
type gainBasis struct {
	*Engine
	forest *twocomp.Forest
	// row is a row of the basis's inverse, with an entry for the ground, and column
	// an arc expanded in the basis. Both are zero between pivots.
	row, column *twocomp.Vector
	touched     []int32
}

func newGainBasis(e *Engine) *gainBasis {
	n := int(e.Ground)
	return &gainBasis{Engine: e, forest: twocomp.New(n), row: twocomp.NewVector(n + 1), column: twocomp.NewVector(n + 1)}
}

func (b *gainBasis) vector(arc int32) twocomp.Arc {
	v := twocomp.Arc{U: b.Tail[arc], V: b.Head[arc], A: 1, B: -b.Gain[arc]}
	if v.U == b.Ground {
		v.A = 0
	}
	if v.V == b.Ground {
		v.B = 0
	}
	return v
}

func (b *gainBasis) install(arcs []int32) {
	vectors := mem.Make[twocomp.Arc](len(arcs))
	for k, arc := range arcs {
		vectors[k] = b.vector(arc)
	}
	for slot, k := range b.forest.ResetArcs(vectors) {
		if k >= 0 {
			b.slotArc[slot] = arcs[k]
			continue
		}
		// The slack is the unit vector that stands there, or its negation.
		b.slotArc[slot] = b.Slack[^k]
		_ = b.forest.ExchangeArc(slot, b.vector(b.Slack[^k]))
	}
}

func (b *gainBasis) solveFlows(balance, flow []float64) {
	copy(b.row.Value, balance[:b.Ground])
	b.row.Reindex()
	b.forest.Solve(b.row, b.column)
	copy(flow, b.column.Value)
	b.column.Clear()
}

func (b *gainBasis) setRoom(slot int32, flow float64) {
	arc := b.slotArc[slot]
	b.room[slot] = [2]float64{b.Upper[arc] - flow, flow - b.LowerOf(arc)}
}

func (b *gainBasis) solvePotentials(cost, potential []float64) {
	copy(b.column.Value, cost[:b.Ground])
	b.column.Reindex()
	b.forest.SolveTransposed(b.column, b.row)
	copy(potential, b.row.Value)
	b.row.Clear()
}

func (b *gainBasis) weight(slot int32) float64 { return b.forest.Weight(int(slot)) }

// advance changes the basic flows for a change in the expanded arc, and clears column.
func (b *gainBasis) advance(change float64) {
	value := b.column.Value
	least := -b.flowTolerance
	for _, slot := range b.column.Index {
		room := &b.room[slot]
		amount := change * value[slot]
		room[rise] += amount
		room[fall] -= amount
		value[slot] = 0
		if room[rise] < least || room[fall] < least {
			b.touched = append(b.touched, slot)
		}
	}
	b.column.Index = b.column.Index[:0]
}

// shiftPotentials adds a multiple of row to the potentials, and clears row.
func (b *gainBasis) shiftPotentials(multiple float64) {
	value := b.row.Value
	potential := b.potential
	for _, v := range b.row.Index {
		potential[v] += multiple * value[v]
		value[v] = 0
	}
	b.work += len(b.row.Index)
	b.row.Index = b.row.Index[:0]
}

// exchange replaces the arc in a slot, whose room in the given way is used up, by
// the expanded arc, whose flow changes by the given amount.
func (b *gainBasis) exchange(slot int32, way int, arc int32, flow, change float64) bool {
	if b.forest.ExchangeArc(int(slot), b.vector(arc)) != nil {
		b.column.Clear()
		return false
	}
	b.advance(change)
	leaving := b.slotArc[slot]
	b.restAt(leaving, way == rise)
	b.slotArc[slot] = arc
	b.Sign[arc] = 0
	b.relist(arc)
	b.relist(leaving)
	b.setRoom(slot, flow+change)
	return true
}

func (b *gainBasis) primalPivot(arc int32, flow, reduced float64) bool {
	b.forest.Expand(b.vector(arc), b.column)
	sign := float64(b.Sign[arc])
	slot, way, step := b.primalRatio(sign, b.headroom(arc, flow))
	if math.IsInf(step, 1) {
		b.column.Clear()
		return false
	}
	ok := true
	if slot == none {
		b.advance(sign * step)
		b.flip(arc)
	} else {
		if reduced != 0 {
			b.work += b.forest.AddRow(int(slot), reduced/b.column.Value[slot], b.potential)
		}
		ok = b.exchange(slot, way, arc, flow, sign*step)
	}
	b.touched = b.touched[:0]
	return ok
}

// primalRatio returns the slot that blocks the expanded arc, or none if it can
// cross its whole span. Of those that block at once, the one nearest the arc
// leaves: its subtree is the smallest.
func (b *gainBasis) primalRatio(sign, span float64) (slot int32, way int, step float64) {
	slot, step = none, span
	for _, s := range b.column.Index {
		rate, w := sign*b.column.Value[s], fall
		if rate < 0 {
			rate, w = -rate, rise
		}
		if room := b.room[s][w]; room < step*rate && rate > minShare {
			slot, way, step = s, w, room/rate
			if room <= b.flowTolerance {
				return slot, way, 0
			}
		}
	}
	return slot, way, step
}

func (b *gainBasis) dualPivot(slot int32, way int, limit float64) (float64, bool) {
	sign := 1.0
	if way == fall {
		sign = -1
	}
	b.forest.Row(int(slot), b.row)
	b.breaks.reset(-b.room[slot][way], b.flowTolerance, limit)
	b.scanRow(sign)
	b.shiftPotentials(sign * b.breaks.step())
	if !b.breaks.enough() {
		return 0, false
	}
	b.flipPassed()
	arc := b.breaks.entering()
	b.forest.Expand(b.vector(arc), b.column)
	if b.column.Value[slot] == 0 {
		b.column.Clear()
		return 0, false
	}
	change := -sign * b.room[slot][way] / b.column.Value[slot]
	if !b.exchange(slot, way, arc, b.RestingFlow(arc), change) {
		return 0, false
	}
	for _, s := range b.touched {
		b.enqueue(s)
	}
	b.enqueue(slot)
	b.touched = b.touched[:0]
	return b.breaks.bound, true
}

// flipPassed moves the arcs that the ratio test passed to their other bounds.
func (b *gainBasis) flipPassed() {
	passed := b.breaks.passed()
	for _, point := range passed {
		arc := point.arc()
		v := b.vector(arc)
		change := float64(b.Sign[arc]) * b.Span(arc)
		if v.A != 0 {
			b.row.Add(v.U, change*v.A)
		}
		if v.B != 0 {
			b.row.Add(v.V, change*v.B)
		}
		b.flip(arc)
	}
	if len(passed) > 0 {
		b.forest.Solve(b.row, b.column)
		b.advance(1)
	}
}

// scanRow runs the ratio test over the arcs at the nodes of row. An arc can enter
// only if one of its ends pulls the right way, so each node reads one list.
func (b *gainBasis) scanRow(sign float64) {
	potential := b.potential
	row := b.row.Value
	nodes := b.row.Index
	stars := &b.stars
	breaks := &b.breaks
	for k, v := range nodes {
		if k%prefetchBatch == 0 {
			for _, v := range nodes[k:min(k+prefetchBatch, len(nodes))] {
				stars.prefetch(v, sign*row[v])
			}
		}
		way := math.Copysign(1, sign*row[v])
		own := math.Abs(row[v])
		here := potential[v]
		pull := way * sign
		from, to := stars.list(v, way)
		factors := stars.factor[from:to]
		for k, end := range stars.ends[from:to] {
			other := pull * factors[k] * row[end.other]
			slack := way * (end.cost - here - factors[k]*potential[end.other])
			rate := own + other
			if !(slack < breaks.bound*rate) || rate <= minShare*own {
				continue
			}
			// Where both ends pull, the stronger one speaks for the arc.
			if other > own || other == own && end.id%2 == 1 {
				continue
			}
			arc := int32(end.id / 2)
			carries := rate * b.Span(arc)
			if end.id%2 == 1 {
				carries *= math.Abs(b.Gain[arc])
			}
			breaks.add(max(slack, 0)/rate, carries, end.id)
		}
	}
}
