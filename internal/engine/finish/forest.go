package finish

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

const none = -1

// forest is the part of the basis that comes off leaf by leaf. A leaf is an equation that
// hangs by one basic arc, so its flow follows from its branch and its dual from its parent.
// What stays is the cycles, the roots, and the nodes that side columns meet.
type forest struct {
	nodes []node
	// leaves lists the nodes that hang, each before its parent.
	leaves []int32
	// unpeeled lists the columns that do not rest, and that no node hangs by.
	unpeeled []int32
	// violated lists the basic arcs that are beyond a bound.
	violated []int32
	arcs     []basicArc // scratch
}

// node is a row's place in the forest.
type node struct {
	// It hangs from parent, which is none below a loop, by column, which is none if it does not hang.
	parent, column int32
	// resting is the bound that the column is on, or else Basic.
	resting lp.Standing
	// inward reports that the column, on leaving that bound, would bring flow to the node.
	inward bool
	// violated reports that the column is beyond a bound.
	violated bool
}

type basicArc struct {
	column int32
	// ends holds its tail and then its head, if it is on a bound and directed.
	ends               [2]int32
	resting            lp.Standing
	directed, violated bool
}

// link is a node's basic arcs while the forest is peeled: their number, and the xor of their
// places in the list, which names the last one left.
type link struct{ degree, arcs int32 }

// rooted is a degree that no peeling brings down to 1.
const rooted = math.MaxInt32 / 2

// peel makes the forest that of the answer's basis.
func (s *finisher) peel() {
	links := s.listBasis()
	s.nodes = mem.Resize(s.nodes, len(links))
	for v := range s.nodes {
		s.nodes[v] = node{parent: none, column: none}
	}
	s.leaves = mem.Resize(s.leaves, len(links))[:0]
	for first := range int32(len(links)) {
		for v := first; v != none && links[v].degree == 1; {
			k := links[v].arcs
			arc := &s.arcs[k]
			parent := arc.ends[0] ^ arc.ends[1] ^ v
			s.nodes[v] = node{parent, arc.column, arc.resting, arc.directed && arc.ends[1] == v, arc.violated}
			s.leaves = append(s.leaves, v)
			links[v].degree = 0
			if parent != none {
				links[parent].degree--
				links[parent].arcs ^= k
			}
			arc.column = none
			v = parent
		}
	}
	for _, arc := range s.arcs {
		if arc.column != none {
			s.unpeeled = append(s.unpeeled, arc.column)
		}
	}
}

// listBasis lists the basic arcs, and leaves the other columns that do not rest unpeeled.
func (s *finisher) listBasis() []link {
	p := s.problem
	links := mem.Make[link](p.Rows())
	for i, standing := range s.answer.Rows {
		if standing == lp.Basic || !s.isEquation(int32(i)) {
			links[i].degree = rooted
		}
	}
	s.arcs = mem.Resize(s.arcs, p.Rows())[:0]
	s.unpeeled, s.violated = s.unpeeled[:0], s.violated[:0]
	for j, standing := range s.answer.Cols {
		switch {
		case standing == lp.Basic && !s.shape.SideCol[j]:
			s.arcs = append(s.arcs, basicArc{column: int32(j)})
		case standing == lp.Basic || standing == lp.Between:
			s.unpeeled = append(s.unpeeled, int32(j))
		}
	}
	for k := range s.arcs {
		arc := &s.arcs[k]
		s.describe(arc)
		if arc.violated {
			s.violated = append(s.violated, arc.column)
		}
		for _, v := range arc.ends {
			if v != none {
				links[v].degree++
				links[v].arcs ^= int32(k)
			}
		}
	}
	for _, j := range s.unpeeled {
		index, _ := p.Column(int(j))
		for _, i := range index {
			links[i].degree = rooted
		}
	}
	return links
}

func (s *finisher) isEquation(i int32) bool {
	return !s.shape.SideRow[i] && s.problem.RowLower[i] == s.problem.RowUpper[i]
}

// describe fills in an arc from its column.
func (s *finisher) describe(arc *basicArc) {
	j := arc.column
	x, lower, upper := s.answer.X[j], s.problem.Lower[j], s.problem.Upper[j]
	switch x {
	case lower:
		arc.resting = lp.AtLower
	case upper:
		arc.resting = lp.AtUpper
	default:
		arc.resting = lp.Basic
		arc.violated = beyond(x, lower, upper)
	}
	tail, head, directed := s.orient(j, arc.resting)
	arc.ends = [2]int32{tail.node, head.node}
	arc.directed = directed && arc.resting != lp.Basic && lower < upper
}

// extendDuals sets the duals y of some leaves, given in the forest's order, so that their
// columns have no reduced cost. Nil costs are all zero.
func (s *finisher) extendDuals(leaves []int32, costs, y []float64) {
	for _, v := range slices.Backward(leaves) {
		j := s.nodes[v].column
		rest, own := 0.0, 0.0
		if costs != nil {
			rest = costs[j]
		}
		index, value := s.problem.Column(int(j))
		for k, i := range index {
			if i == v {
				own = value[k]
			} else {
				rest -= value[k] * y[i]
			}
		}
		y[v] = rest / own
	}
}
