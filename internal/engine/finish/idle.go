package finish

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/tree"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

const (
	none = -1
	// maxScans is how often the search takes up one node. Only gains and reduced costs of
	// the wrong sign bring it back, but a cycle that makes money would for ever.
	maxScans = 8
)

// pathSearch hangs idle nodes by their cheapest paths.
//
// A node is idle if it is an equation, and its branch of the basis rests on bounds. Any
// forest of resting arcs can then hold it without a change in the flow. In most networks
// most nodes are idle, and the simplex method would spend a degenerate pivot on one
// whenever the prices around it moved. Instead, one search hangs each by the cheapest of
// its in-arcs: those that could bring it flow. No in-arc is then worth entering, and
// any other arc that is stands for the whole path behind it.
type pathSearch struct {
	*finisher
	nodes []idleNode
	// idle lists the idle nodes.
	idle []int32
	// inArcs holds those that come from idle nodes, chained by that node.
	inArcs   []inArc
	frontier tree.Frontier
	// walksLeft bounds the steps up the forest, whose paths may be long.
	walksLeft int
}

type idleNode struct {
	idle  bool
	scans int8
	// The node hangs from parent by column. Without a column its slack is basic.
	parent, column int32
	// lastOut starts the chain of the in-arcs that it is the tail of.
	lastOut int32
	// distance is how far its dual can fall, the way of its outflow, before an in-arc is
	// worth entering.
	distance float64
}

// inArc offers its head the distance cost + factor × that of its tail.
type inArc struct {
	head, column, previous int32
	cost, factor           float64
}

// hangIdleNodes changes the answer's basis and duals but not its flow. It empties the
// working set, whose columns must be priced again.
func (h *pathSearch) hangIdleNodes() {
	h.findIdle()
	if len(h.idle) == 0 {
		return
	}
	a := h.answer
	clear(h.working)
	for _, v := range h.idle {
		if j := h.nodes[v].column; j != none {
			a.Cols[j] = h.restingAt(j)
		}
	}
	h.findInArcs()
	h.search()
	for _, v := range h.idle {
		if j := h.nodes[v].column; j != none {
			a.Cols[j] = lp.Basic
			a.Rows[v] = lp.AtLower
		}
	}
	h.extendDuals(h.leavesFirst())
}

// restingAt returns the bound that a basic column is on, or else Basic.
func (h *pathSearch) restingAt(j int32) lp.Standing {
	switch h.answer.X[j] {
	case h.problem.Lower[j]:
		return lp.AtLower
	case h.problem.Upper[j]:
		return lp.AtUpper
	}
	return lp.Basic
}

// busy is a degree that no peeling brings down to 1: the node cannot be idle.
const busy = math.MaxInt32 / 2

// findIdle peels the arcs that are on their bounds off the basis, leaves first.
func (h *pathSearch) findIdle() {
	a := h.answer
	degree := h.countArcsOnBounds()
	h.idle = h.idle[:0]
	for first := range int32(len(degree)) {
		for v := first; v != none && degree[v] == 1 && a.Rows[v] != lp.Basic; v = h.nodes[v].parent {
			node := &h.nodes[v]
			degree[v] = busy
			node.idle = true
			h.idle = append(h.idle, v)
			if node.parent != none {
				degree[node.parent]--
				h.nodes[node.parent].column ^= node.column
				h.nodes[node.parent].parent ^= v
			}
		}
	}
	for v, arcs := range degree {
		if arcs == 0 && a.Rows[v] == lp.Basic {
			node := &h.nodes[v]
			node.idle = true
			node.parent = none
			node.column = none
			h.idle = append(h.idle, int32(v))
		}
	}
}

// countArcsOnBounds returns each node's number of basic arcs, all on their bounds, or
// busy. It resets the nodes, with the xor of those arcs as column and of their other ends
// as parent: once one arc is left, these are the node's own.
func (h *pathSearch) countArcsOnBounds() (degree []int32) {
	p := h.problem
	degree = mem.Make[int32](p.Rows())
	h.nodes = mem.Resize(h.nodes, p.Rows())
	for i := range h.nodes {
		h.nodes[i] = idleNode{lastOut: none, distance: math.Inf(1)}
		if h.shape.SideRow[i] || p.RowLower[i] != p.RowUpper[i] {
			degree[i] = busy
		}
	}
	for j, standing := range h.answer.Cols {
		if standing != lp.Basic && standing != lp.Between {
			continue
		}
		index, _ := p.Column(j)
		if standing == lp.Between || h.shape.SideCol[j] || h.restingAt(int32(j)) == lp.Basic {
			for _, i := range index {
				degree[i] = busy
			}
			continue
		}
		ends := h.endsOf(j)
		for k, end := range ends {
			if end.node != none {
				degree[end.node]++
				h.nodes[end.node].column ^= int32(j)
				h.nodes[end.node].parent ^= ends[1-k].node
			}
		}
	}
	return degree
}

// end is where an arc meets a node, and what it takes out for each unit.
type end struct {
	node    int32
	outflow float64
}

func (h *pathSearch) endsOf(j int) [2]end {
	p := h.problem
	ends := [2]end{{node: none}, {node: none}}
	var entries [2]int32
	for n, k := range entries[:p.NodeEntries(h.shape.SideRow, j, entries[:])] {
		i := p.Index[k]
		ends[n] = end{i, p.Value[k]}
		if h.shape.RowScale != nil && h.shape.RowScale[i] < 0 {
			ends[n].outflow = -p.Value[k]
		}
	}
	return ends
}

// findInArcs lists the in-arcs between idle nodes, and offers the others at once.
func (h *pathSearch) findInArcs() {
	p := h.problem
	a := h.answer
	h.inArcs = h.inArcs[:0]
	h.frontier = h.frontier[:0]
	if h.inArcs == nil {
		h.inArcs = mem.Make[inArc](p.Cols())[:0]
	}
	for j, standing := range a.Cols {
		h.entersIdle[j] = false
		if standing == lp.Basic || standing == lp.Between || h.shape.SideCol[j] || p.Lower[j] == p.Upper[j] {
			continue
		}
		way := 1.0
		ends := h.endsOf(j)
		if standing == lp.AtUpper {
			way = -1
		}
		tail, head := ends[0], ends[1]
		if way*tail.outflow < 0 {
			tail, head = head, tail
		}
		if way*head.outflow >= 0 || way*tail.outflow < 0 || !h.nodes[head.node].idle {
			continue
		}
		h.entersIdle[j] = true
		reduced, _ := p.ReducedCost(j, p.Cost[j], a.Y)
		cost := -reduced / head.outflow
		to := &h.nodes[head.node]
		if tail.node != none && h.nodes[tail.node].idle {
			last := &h.nodes[tail.node].lastOut
			h.inArcs = append(h.inArcs, inArc{head.node, int32(j), *last, cost, -tail.outflow / head.outflow})
			*last = int32(len(h.inArcs) - 1)
		} else if cost < to.distance {
			to.distance = cost
			to.parent = tail.node
			to.column = int32(j)
		}
	}
}

// search is Dijkstra's, but may go back to a node whose distance improves. Whatever it
// leaves undone shows as in-arcs that are worth entering.
func (h *pathSearch) search() {
	for _, v := range h.idle {
		if distance := h.nodes[v].distance; !math.IsInf(distance, 1) {
			h.frontier.Push(tree.Label{Node: v, Distance: distance})
		}
	}
	h.walksLeft = maxScans * (len(h.inArcs) + len(h.idle))
	for len(h.frontier) > 0 && !h.watch.Stopped() {
		at := h.frontier.Pop()
		from := &h.nodes[at.Node]
		if at.Distance > from.distance {
			continue
		}
		from.scans++
		for k := from.lastOut; k != none; k = h.inArcs[k].previous {
			f := &h.inArcs[k]
			to := &h.nodes[f.head]
			distance := f.cost + f.factor*at.Distance
			if distance < to.distance && (to.scans == 0 || to.scans < maxScans && h.outsideBranch(at.Node, f.head)) {
				to.distance = distance
				to.parent = at.Node
				to.column = f.column
				h.frontier.Push(tree.Label{Node: f.head, Distance: distance})
			}
		}
	}
}

// outsideBranch reports whether v is known not to hang from top.
func (h *pathSearch) outsideBranch(v, top int32) bool {
	for ; v != top && h.walksLeft > 0; h.walksLeft-- {
		v = h.nodes[v].parent
		if v == none || !h.nodes[v].idle {
			return true
		}
	}
	return false
}

// leavesFirst returns the idle nodes that hang by a column, each before its parent.
func (h *pathSearch) leavesFirst() []leaf {
	children := mem.Make[int32](len(h.nodes))
	leaves := make([]leaf, 0, len(h.idle))
	for _, v := range h.idle {
		if parent := h.nodes[v].parent; parent != none {
			children[parent]++
		}
	}
	for _, v := range h.idle {
		for v != none && children[v] == 0 && h.nodes[v].idle && h.nodes[v].column != none {
			leaves = append(leaves, leaf{v, h.nodes[v].column})
			children[v] = none
			v = h.nodes[v].parent
			if v != none {
				children[v]--
			}
		}
	}
	return leaves
}
