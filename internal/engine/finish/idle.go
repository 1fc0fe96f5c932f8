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

// idler hangs idle nodes by their cheapest paths.
//
// A node is idle if it is an equation, and its branch of the basis rests on bounds. Any
// forest of resting arcs can then hold it without a change in the flow. In most networks
// most nodes are idle, and the simplex method would spend a degenerate pivot on one
// whenever the prices around it moved. Instead, one search hangs each by the cheapest of
// its feeders: the arcs that could bring it flow. No feeder is then worth entering, and
// any other arc that is stands for the whole path behind it.
type idler struct {
	*sifter
	nodes []idleNode
	// idle lists the idle nodes.
	idle []int32
	// feeders holds those that come from idle nodes, chained by that node.
	feeders  []feeder
	frontier tree.Frontier
	// walksLeft bounds the steps up the forest, whose paths may be long.
	walksLeft int
}

type idleNode struct {
	idle  bool
	scans int8
	// The node hangs from parent by column. Without a column its slack is basic.
	parent, column int32
	lastFeeder     int32
	// distance is how far its dual can fall, the way of its outflow, before a feeder is
	// worth entering.
	distance float64
}

// feeder offers its head the distance cost + factor × that of its tail.
type feeder struct {
	head, column, previous int32
	cost, factor           float64
}

// hangIdleNodes changes the answer's basis and duals but not its flow. It empties the
// working set, whose columns must be priced again.
func (h *idler) hangIdleNodes() {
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
	h.findFeeders()
	h.search()
	for _, v := range h.idle {
		if j := h.nodes[v].column; j != none {
			a.Cols[j], a.Rows[v] = lp.Basic, lp.AtLower
		}
	}
	h.extendDuals(h.leavesFirst())
}

// restingAt returns the bound that a basic column is on, or else Basic.
func (h *idler) restingAt(j int32) lp.Standing {
	switch h.answer.X[j] {
	case h.problem.Lower[j]:
		return lp.AtLower
	case h.problem.Upper[j]:
		return lp.AtUpper
	}
	return lp.Basic
}

// findIdle peels the resting arcs off the basis.
func (h *idler) findIdle() {
	p, a := h.problem, h.answer
	// A row's degree counts its resting arcs, unless it is busy. Its parent and column
	// start as the xor of theirs.
	const busy = math.MaxInt32 / 2
	degree := mem.Make[int32](p.Rows())
	h.nodes, h.idle = mem.Resize(h.nodes, p.Rows()), h.idle[:0]
	for i := range h.nodes {
		h.nodes[i] = idleNode{lastFeeder: none, distance: math.Inf(1)}
		if h.shape.SideRow[i] || p.RowLower[i] != p.RowUpper[i] {
			degree[i] = busy
		}
	}
	for j, standing := range a.Cols {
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
	for first := range int32(p.Rows()) {
		for v := first; v != none && degree[v] == 1 && a.Rows[v] != lp.Basic; v = h.nodes[v].parent {
			node := &h.nodes[v]
			if degree[v], node.idle, h.idle = busy, true, append(h.idle, v); node.parent != none {
				degree[node.parent]--
				h.nodes[node.parent].column ^= node.column
				h.nodes[node.parent].parent ^= v
			}
		}
	}
	for v, arcs := range degree {
		if node := &h.nodes[v]; arcs == 0 && a.Rows[v] == lp.Basic {
			node.idle, node.parent, node.column, h.idle = true, none, none, append(h.idle, int32(v))
		}
	}
}

// end is where an arc meets a node, and what it takes out for each unit.
type end struct {
	node    int32
	outflow float64
}

func (h *idler) endsOf(j int) [2]end {
	p, ends := h.problem, [2]end{{node: none}, {node: none}}
	var entries [2]int32
	for n, k := range entries[:p.NodeEntries(h.shape.SideRow, j, entries[:])] {
		i := p.Index[k]
		if ends[n] = (end{i, p.Value[k]}); h.shape.RowScale != nil && h.shape.RowScale[i] < 0 {
			ends[n].outflow = -p.Value[k]
		}
	}
	return ends
}

// findFeeders lists the feeders between idle nodes, and offers the others at once.
func (h *idler) findFeeders() {
	p, a := h.problem, h.answer
	h.feeders, h.frontier = h.feeders[:0], h.frontier[:0]
	if h.feeders == nil {
		h.feeders = mem.Make[feeder](p.Cols())[:0]
	}
	for j, standing := range a.Cols {
		if h.feeds[j] = false; standing == lp.Basic || standing == lp.Between || h.shape.SideCol[j] || p.Lower[j] == p.Upper[j] {
			continue
		}
		way, ends := 1.0, h.endsOf(j)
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
		h.feeds[j] = true
		reduced, _ := p.ReducedCost(j, p.Cost[j], a.Y)
		cost, to := -reduced/head.outflow, &h.nodes[head.node]
		if tail.node != none && h.nodes[tail.node].idle {
			last := &h.nodes[tail.node].lastFeeder
			h.feeders = append(h.feeders, feeder{head.node, int32(j), *last, cost, -tail.outflow / head.outflow})
			*last = int32(len(h.feeders) - 1)
		} else if cost < to.distance {
			to.distance, to.parent, to.column = cost, tail.node, int32(j)
		}
	}
}

// search is Dijkstra's, but may go back to a node whose distance improves. Whatever it
// leaves undone shows as feeders that are worth entering.
func (h *idler) search() {
	for _, v := range h.idle {
		if distance := h.nodes[v].distance; !math.IsInf(distance, 1) {
			h.frontier.Push(tree.Label{Node: v, Distance: distance})
		}
	}
	h.walksLeft = maxScans * (len(h.feeders) + len(h.idle))
	for len(h.frontier) > 0 && !h.watch.Stopped() {
		at := h.frontier.Pop()
		from := &h.nodes[at.Node]
		if at.Distance > from.distance {
			continue
		}
		from.scans++
		for k := from.lastFeeder; k != none; k = h.feeders[k].previous {
			f := &h.feeders[k]
			to, distance := &h.nodes[f.head], f.cost+f.factor*at.Distance
			if distance < to.distance && (to.scans == 0 || to.scans < maxScans && h.outsideBranch(at.Node, f.head)) {
				to.distance, to.parent, to.column = distance, at.Node, f.column
				h.frontier.Push(tree.Label{Node: f.head, Distance: distance})
			}
		}
	}
}

// outsideBranch reports whether v is known not to hang from top.
func (h *idler) outsideBranch(v, top int32) bool {
	for ; v != top && h.walksLeft > 0; h.walksLeft-- {
		if v = h.nodes[v].parent; v == none || !h.nodes[v].idle {
			return true
		}
	}
	return false
}

// leavesFirst returns the idle nodes that hang by a column, each before its parent.
func (h *idler) leavesFirst() []leaf {
	children, leaves := mem.Make[int32](len(h.nodes)), make([]leaf, 0, len(h.idle))
	for _, v := range h.idle {
		if parent := h.nodes[v].parent; parent != none {
			children[parent]++
		}
	}
	for _, v := range h.idle {
		for v != none && children[v] == 0 && h.nodes[v].idle && h.nodes[v].column != none {
			leaves, children[v] = append(leaves, leaf{v, h.nodes[v].column}), none
			if v = h.nodes[v].parent; v != none {
				children[v]--
			}
		}
	}
	return leaves
}
