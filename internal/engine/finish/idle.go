package finish

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/tree"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

const (
	// maxScans is how often the search takes up one node. Only gains and reduced costs of
	// the wrong sign bring it back, but a cycle that makes money would for ever.
	maxScans = 8
	// walksEach bounds the steps up the forest, whose paths may be long, for each column and row.
	walksEach = 8
)

// pathSearch hangs idle nodes by their cheapest paths.
//
// A node is idle if it is an equation, and its branch of the basis rests on bounds. Any
// forest of resting arcs can then hold it without a change in the flow. In most networks
// most nodes are idle, and the simplex method would spend a degenerate pivot on one
// whenever the prices around it moved. Instead, one search hangs each by the cheapest of
// its in-arcs: those that could bring it flow. No in-arc is then worth entering, and
// any other arc that is stands for the whole path behind it.
//
// The search starts from the paths that the nodes have, so it costs only what has changed.
type pathSearch struct {
	*finisher
	labels []label
	// idle lists the idle nodes.
	idle      []int32
	frontier  tree.Frontier
	walksLeft int
}

type label struct {
	// distance is how far the node's dual can fall, the way of its outflow, before an in-arc is
	// worth entering. It starts at 0 if the node is busy or hangs by a path of in-arcs from
	// one that is, and otherwise at infinity.
	distance float64
	idle     bool
	// moved reports that its dual is to change.
	moved bool
	scans int8
}

// hangIdleNodes changes the answer's basis and duals but not its flow. It keeps the forest
// and the margins current.
func (h *pathSearch) hangIdleNodes() {
	h.findIdle()
	if len(h.idle) == 0 {
		return
	}
	a := h.answer
	for _, v := range h.idle {
		if at := &h.nodes[v]; at.column != none {
			a.Cols[at.column] = at.resting
		}
	}
	h.frontier = h.frontier[:0]
	h.walksLeft = walksEach * (h.problem.Cols() + h.problem.Rows())
	h.offerFirstArcs()
	h.search()
	for _, v := range h.idle {
		if j := h.nodes[v].column; j != none {
			a.Cols[j] = lp.Basic
			a.Rows[v] = lp.AtLower
		}
	}
	moved := h.reorder()
	h.extendDuals(moved, h.problem.Cost, a.Y)
	h.priceAt(moved)
}

// findIdle sets the labels.
func (h *pathSearch) findIdle() {
	h.labels = mem.Resize(h.labels, len(h.nodes))
	for v := range h.labels {
		at := &h.nodes[v]
		idle := at.resting != lp.Basic
		if at.column == none {
			idle = h.answer.Rows[v] == lp.Basic && h.isEquation(int32(v)) && !h.isUnsettled(int32(v))
		}
		h.labels[v] = label{idle: idle}
	}
	h.markBusyRoots()
	for _, v := range h.leaves {
		if parent := h.nodes[v].parent; parent != none && !h.labels[v].idle {
			h.labels[parent].idle = false
		}
	}
	h.idle = h.idle[:0]
	for v := range h.labels {
		if h.labels[v].idle {
			h.idle = append(h.idle, int32(v))
			h.labels[v].distance = math.Inf(1)
		}
	}
	for _, v := range slices.Backward(h.leaves) {
		if at := &h.nodes[v]; at.inward && h.distanceOf(at.parent) == 0 {
			h.labels[v].distance = 0
		}
	}
}

// markBusyRoots marks the nodes of the basic columns that no node hangs by.
func (h *pathSearch) markBusyRoots() {
	for _, j := range h.unpeeled {
		index, _ := h.problem.Column(int(j))
		for _, i := range index {
			h.labels[i].idle = false
		}
	}
}

func (h *pathSearch) isIdle(v int32) bool { return v != none && h.labels[v].idle }

func (h *pathSearch) distanceOf(v int32) float64 {
	if v == none {
		return 0
	}
	return h.labels[v].distance
}

// entersIdle reports whether a resting column could bring flow to a node that was idle when those
// were last hung.
func (h *pathSearch) entersIdle(j int32) bool {
	if len(h.idle) == 0 || h.shape.SideCol[j] {
		return false
	}
	_, head, directed := h.orient(j, h.answer.Cols[j])
	return directed && h.labels[head.node].idle
}

// offerFirstArcs offers the in-arcs that are worth entering, and those of nodes without a path.
func (h *pathSearch) offerFirstArcs() {
	standings := h.answer.Cols
	for _, v := range h.idle {
		if h.labels[v].distance == 0 {
			continue
		}
		for _, r := range h.star(v) {
			standing := standings[r.column]
			way := float32(wayFrom(standing))
			if way*r.outflow < 0 && way*r.otherOutflow >= 0 && rests(standing) && h.distanceOf(r.other) == 0 {
				h.offer(r.other, v, r.column, h.margin[r.column]/math.Abs(float64(r.outflow)))
			}
		}
	}
	for j, margin := range h.margin {
		if margin >= 0 || h.shape.SideCol[j] {
			continue
		}
		tail, head, directed := h.orient(int32(j), standings[j])
		if directed && h.labels[head.node].idle && h.distanceOf(tail.node) == 0 {
			h.offer(tail.node, head.node, int32(j), margin/math.Abs(head.outflow))
		}
	}
}

// search is Dijkstra's, but may go back to a node whose distance improves. Whatever it
// leaves undone shows as in-arcs that are worth entering.
func (h *pathSearch) search() {
	standings := h.answer.Cols
	for len(h.frontier) > 0 && !h.watch.Stopped() {
		at := h.frontier.Pop()
		if at.Distance > h.labels[at.Node].distance {
			continue
		}
		h.labels[at.Node].scans++
		for _, r := range h.star(at.Node) {
			standing := standings[r.column]
			way := float32(wayFrom(standing))
			if way*r.outflow > 0 && way*r.otherOutflow < 0 && h.labels[r.other].idle && rests(standing) {
				cost := h.margin[r.column] + float64(way*r.outflow)*at.Distance
				h.offer(at.Node, r.other, r.column, cost/float64(-way*r.otherOutflow))
			}
		}
	}
}

// offer hangs an idle node from tail by an in-arc, if that is the nearer way and closes no cycle.
func (h *pathSearch) offer(tail, head, column int32, distance float64) {
	to := &h.labels[head]
	if !(distance < to.distance) || to.scans == maxScans {
		return
	}
	at := &h.nodes[head]
	// No node with a path hangs from one without.
	if at.column != column && !math.IsInf(to.distance, 1) && !h.outsideBranch(tail, head) {
		return
	}
	*at = node{parent: tail, column: column, resting: h.answer.Cols[column], inward: true}
	to.distance = distance
	to.moved = true
	h.frontier.Push(tree.Label{Node: head, Distance: distance})
}

// outsideBranch reports whether v is known not to hang from top.
func (h *pathSearch) outsideBranch(v, top int32) bool {
	for ; h.isIdle(v); v = h.nodes[v].parent {
		if v == top || h.walksLeft == 0 {
			return false
		}
		h.walksLeft--
	}
	return true
}

// reorder puts the leaves in order again, and returns those whose duals are to change.
func (h *pathSearch) reorder() (moved []int32) {
	children := mem.Make[int32](len(h.nodes))
	for _, v := range h.idle {
		if parent := h.nodes[v].parent; parent != none {
			children[parent]++
		}
	}
	leaves := make([]int32, 0, len(h.nodes))
	for _, v := range h.idle {
		for h.isIdle(v) && children[v] == 0 && h.nodes[v].column != none {
			leaves = append(leaves, v)
			children[v] = none
			v = h.nodes[v].parent
			if v != none {
				children[v]--
			}
		}
	}
	for _, v := range slices.Backward(leaves) {
		if parent := h.nodes[v].parent; h.labels[v].moved || parent != none && h.labels[parent].moved {
			h.labels[v].moved = true
			moved = append(moved, v)
		}
	}
	slices.Reverse(moved)
	h.leaves = append(leaves, slices.DeleteFunc(h.leaves, h.isIdle)...)
	return moved
}
