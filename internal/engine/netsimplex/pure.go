package netsimplex

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/tree"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// The two ways that flow can cross the arc from a node to its parent.
const (
	up = iota
	down
)

// pureBasis is a spanning tree rooted at the ground. Slot v holds the arc from
// node v to its parent, and its room is indexed by up and down.
type pureBasis struct {
	*Engine
	tree.Tree
	spanner tree.Spanner
	// side is the nodes that a dual pivot scans, with their potentials.
	side []sideNode
	// touched lists the slots that a dual pivot has left violated.
	touched []int32
}

type sideNode struct {
	node      int32
	potential float64
}

func newPureBasis(e *Engine) *pureBasis {
	return &pureBasis{Engine: e, Tree: tree.New(int(e.Ground))}
}

func (b *pureBasis) install(arcs []int32) {
	b.spanner.Reset(&b.Tree)
	for _, arc := range arcs {
		b.spanner.Add(arc, b.Tail[arc], b.Head[arc])
	}
	b.spanner.Build(&b.Tree, b.slotArc)
	for v, arc := range b.slotArc {
		if arc == tree.None {
			b.slotArc[v] = b.Slack[v]
		}
	}
}

func (b *pureBasis) solveFlows(balance, flow []float64) {
	for v := b.Prev[b.Ground]; v != b.Ground; v = b.Prev[v] {
		balance[b.Parent[v]] += balance[v]
	}
	for v, arc := range b.slotArc {
		flow[v] = balance[v]
		if b.Tail[arc] != int32(v) {
			flow[v] = -flow[v]
		}
	}
}

func (b *pureBasis) setRoom(v int32, flow float64) {
	arc := b.slotArc[v]
	b.room[v] = b.roomAt(v, arc, flow)
}

// roomAt returns the room of an arc that hangs v from its other end.
func (b *pureBasis) roomAt(v, arc int32, flow float64) [2]float64 {
	if b.Tail[arc] == v {
		return [2]float64{b.Upper[arc] - flow, flow - b.LowerOf(arc)}
	}
	return [2]float64{flow - b.LowerOf(arc), b.Upper[arc] - flow}
}

func (b *pureBasis) solvePotentials(cost, potential []float64) {
	potential[b.Ground] = 0
	for v, arc := range b.slotArc {
		potential[v] = cost[v]
		if b.Tail[arc] != int32(v) {
			potential[v] = -potential[v]
		}
	}
	for v := b.Next[b.Ground]; v != b.Ground; v = b.Next[v] {
		potential[v] += potential[b.Parent[v]]
	}
}

func (b *pureBasis) weight(v int32) float64 { return float64(b.Size[v]) }

// ends returns an arc's ends in the order in which its allowed move sends flow.
func (b *pureBasis) ends(arc int32) (from, to int32) {
	if b.Sign[arc] > 0 {
		return b.Tail[arc], b.Head[arc]
	}
	return b.Head[arc], b.Tail[arc]
}

// push sends an amount back through the tree, from the node where an arc outside
// it delivers to the node where that arc takes it.
func (b *pureBasis) push(from, to int32, amount float64) {
	parent := b.Parent
	size := b.Size
	room := b.room
	least := -b.flowTolerance
	for from != to {
		v := from
		way := down
		if size[from] < size[to] {
			from = parent[from]
		} else {
			v = to
			way = up
			to = parent[to]
		}
		r := &room[v]
		r[way] -= amount
		r[way^1] += amount
		if r[up] < least || r[down] < least {
			b.touched = append(b.touched, v)
		}
	}
}

// exchange replaces the arc above top, whose room in the given way is used up, by
// an arc with the given flow. inside is its end below top.
func (b *pureBasis) exchange(top int32, way int, arc, inside, outside int32, flow float64) {
	leaving := b.slotArc[top]
	room := b.roomAt(inside, arc, flow)
	b.restAt(leaving, (b.Tail[leaving] == top) == (way == up))
	b.Sign[arc] = 0
	b.relist(arc)
	b.relist(leaving)
	for v := inside; ; v = b.Parent[v] {
		if room[up] < -b.flowTolerance || room[down] < -b.flowTolerance {
			b.touched = append(b.touched, v)
		}
		// Each arc on the path moves one slot up, where it is seen from its other end.
		b.slotArc[v], arc = arc, b.slotArc[v]
		reversed := [2]float64{b.room[v][down], b.room[v][up]}
		b.room[v] = room
		room = reversed
		if v == top {
			break
		}
	}
	b.Rehang(top, inside, outside)
}

// smallerSide returns the first node and the size of the smaller side of the cut
// above top, and 1 if that is the subtree or −1 if it is the rest.
func (b *pureBasis) smallerSide(top int32) (first, size int32, sign float64) {
	size = b.Size[top]
	if 2*size <= b.Ground {
		return top, size, 1
	}
	return b.Next[b.Last[top]], b.Ground + 1 - size, -1
}

func (b *pureBasis) primalPivot(arc int32, flow, reduced float64) bool {
	from, to := b.ends(arc)
	falling, rising := b.findBlockers(from, to)
	span := b.headroom(arc, flow)
	least := min(span, falling.room, rising.room)
	if math.IsInf(least, 1) {
		return false
	}
	amount := max(least, 0)
	if amount > 0 {
		b.push(from, to, amount)
	}
	// Of the arcs that block, the last one met on the way round from the common
	// ancestor leaves. That keeps the tree strongly feasible, so it cannot cycle.
	top, way, inside, outside := rising.slot, up, to, from
	switch least {
	case rising.room:
	case span:
		b.flip(arc)
		b.touched = b.touched[:0]
		return true
	default:
		top, way, inside, outside = falling.slot, down, from, to
	}
	if inside != b.Tail[arc] {
		reduced = -reduced
	}
	if reduced != 0 {
		b.shiftSubtree(top, reduced)
	}
	b.exchange(top, way, arc, inside, outside, flow+float64(b.Sign[arc])*amount)
	b.touched = b.touched[:0]
	return true
}

// blocker is the slot with the least room on a path.
type blocker struct {
	slot int32
	room float64
}

// findBlockers is the primal's ratio test. Flow falls from the common ancestor to from,
// and rises from to back to it. Of equal rooms on a path, it takes the last that flow meets.
func (b *pureBasis) findBlockers(from, to int32) (falling, rising blocker) {
	parent := b.Parent
	size := b.Size
	room := b.room
	falling = blocker{none, math.Inf(1)}
	rising = blocker{none, math.Inf(1)}
	for from != to {
		if size[from] < size[to] {
			if room[from][down] < falling.room {
				falling = blocker{from, room[from][down]}
			}
			from = parent[from]
		} else {
			if room[to][up] <= rising.room {
				rising = blocker{to, room[to][up]}
			}
			to = parent[to]
		}
	}
	return falling, rising
}

// shiftSubtree raises the potentials below top against the others, by moving
// whichever side is smaller.
func (b *pureBasis) shiftSubtree(top int32, amount float64) {
	v, count, sign := b.smallerSide(top)
	b.work += int(count)
	next := b.Next
	potential := b.potential
	shift := sign * amount
	for ; count > 0; count-- {
		potential[v] += shift
		v = next[v]
	}
}

func (b *pureBasis) dualPivot(top int32, way int, limit float64) (float64, bool) {
	// outward is 1 if flow must leave the scanned side, and −1 if it must enter.
	first, count, outward := b.smallerSide(top)
	if way == down {
		outward = -outward
	}
	b.breaks.reset(-b.room[top][way], b.flowTolerance, limit)
	step := b.scanCut(first, count, outward)
	if !b.breaks.enough() {
		return 0, false
	}
	b.flipPassed()
	arc := b.breaks.entering()
	amount := -b.room[top][way]
	inside, outside := b.ends(arc)
	if amount != 0 {
		b.push(inside, outside, amount)
	}
	if way == down {
		inside, outside = outside, inside
	}
	b.exchange(top, way, arc, inside, outside, b.RestingFlow(arc)+float64(b.Sign[arc])*amount)
	for _, v := range b.touched {
		b.enqueue(v)
	}
	b.touched = b.touched[:0]
	return step, true
}

// flipPassed moves the arcs that the ratio test passed to their other bounds.
func (b *pureBasis) flipPassed() {
	for _, point := range b.breaks.passed() {
		arc := point.arc()
		from, to := b.ends(arc)
		b.push(from, to, b.Span(arc))
		b.flip(arc)
	}
}

// scanCut runs the ratio test over the arcs that cross from one side of the cut,
// and shifts that side's potentials by the step that it finds.
func (b *pureBasis) scanCut(first, count int32, outward float64) float64 {
	potential := b.potential
	next := b.Next
	breaks := &b.breaks
	// An infinite potential hides the arcs that stay inside, without a test.
	b.side = mem.Resize(b.side, int(b.Ground)/2+2)
	side := b.side[:count]
	hidden := math.Inf(int(outward))
	for k := range side {
		side[k] = sideNode{first, potential[first]}
		potential[first] = hidden
		first = next[first]
	}
	b.work += len(side)
	b.scanSide(side, outward)
	step := breaks.step()
	for _, at := range side {
		potential[at.node] = at.potential + outward*step
	}
	return step
}

func (b *pureBasis) scanSide(side []sideNode, outward float64) {
	potential := b.potential
	stars := &b.stars
	breaks := &b.breaks
	for len(side) > 0 {
		batch := side[:min(len(side), prefetchBatch)]
		side = side[len(batch):]
		for _, at := range batch {
			stars.prefetch(at.node, outward)
		}
		for _, at := range batch {
			from, to := stars.list(at.node, outward)
			for _, end := range stars.ends[from:to] {
				if step := outward * (end.cost + potential[end.other] - at.potential); step < breaks.bound {
					breaks.add(step, b.Span(int32(end.id/2)), end.id)
				}
			}
		}
	}
}
