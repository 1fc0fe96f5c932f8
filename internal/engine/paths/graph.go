package paths

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/tree"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

const none = -1

// The pieces get a first look after one column in earlyShare.
const earlyShare = 8

// Commodities is a pure network whose pieces each carry flow from one root to fixed demands,
// or from fixed supplies to one root. The second kind is held with its arcs reversed.
//
// Its arcs are links: they start at zero, and no price can make their length negative. Any
// other column is direct, and meets no node. A limit is a side row or a link's capacity.
type Commodities struct {
	problem *lp.Problem
	shape   *shape.Shape
	direct  []int32
	pieces  []piece
	// rowOf is each node's row. A piece's nodes are consecutive: its root, its demands, the rest.
	rowOf []int32
	// Node v's links are those from firstLink[v] up to firstLink[v+1].
	firstLink []int32
	// links ends with one that only closes the last one's uses.
	links []link
	uses  []use
	// amounts holds the demands, piece by piece.
	amounts []float64
	limits  []limit
	// limitOf is by side row.
	limitOf []int32
}

type piece struct {
	root, end            int32 // of its nodes
	firstDemand, demands int32
	total                float64 // of its demands
}

// link is an arc in units of flow.
type link struct {
	tail, head, column int32
	// firstUse starts the link's uses, which end where the next one's start.
	firstUse int32
	cost     float64
}

// use is what a unit takes of a limit.
type use struct {
	limit int32
	value float64
}

// limit is a side row, or else a column's capacity.
type limit struct {
	row, column  int32
	lower, upper float64
}

// Recognise returns the commodities of a minimisation, or nil if it is anything else. It is
// also nil if more capacities are a commodity's own than are shared: each would be a row of the
// master, where the network simplex has it for nothing.
func Recognise(p *lp.Problem, sh *shape.Shape) *Commodities {
	if !sh.Pure || sh.SideCols > 0 || sh.SideRows == 0 {
		return nil
	}
	c := &Commodities{problem: p, shape: sh}
	var joined tree.Sets
	joined.Reset(p.Rows())
	for j := range int32(p.Cols()) {
		switch tail, head := c.ends(j); {
		case tail == none && head == none:
			c.direct = append(c.direct, j)
		case tail == none || head == none || !c.isLink(j):
			return nil
		default:
			joined.Join(tail, head)
		}
		// One large network shows itself long before its last arc.
		if int(j) == p.Cols()/earlyShare {
			if _, counts := c.takeCensus(joined); slices.ContainsFunc(counts, census.rootless) {
				return nil
			}
		}
	}
	nodeOf, reversed := c.numberNodes(joined)
	if nodeOf == nil {
		return nil
	}
	c.listLinks(nodeOf, reversed)
	if len(c.limits) > 2*sh.SideRows {
		return nil
	}
	return c
}

// ends returns the rows that column j leaves and enters, or none.
func (c *Commodities) ends(j int32) (tail, head int32) {
	tail, head = none, none
	index, value := c.problem.Column(int(j))
	for k, i := range index {
		switch {
		case c.shape.SideRow[i]:
		case value[k]*c.shape.ScaleOf(i) > 0:
			tail = i
		default:
			head = i
		}
	}
	return tail, head
}

func (c *Commodities) isLink(j int32) bool {
	p := c.problem
	index, value := p.Column(int(j))
	for k, i := range index {
		if c.shape.SideRow[i] && (value[k] > 0 && lp.Finite(p.RowLower[i]) || value[k] < 0 && lp.Finite(p.RowUpper[i])) {
			return false
		}
	}
	return p.Lower[j] == 0 && p.Cost[j] >= 0
}

// listLinks sorts the links by their tails, and works out their costs and uses.
func (c *Commodities) listLinks(nodeOf []int32, reversed []bool) {
	p := c.problem
	found := mem.Make[link](p.Cols() - len(c.direct))[:0]
	first := mem.Make[int32](len(c.rowOf) + 2)
	for j := range int32(p.Cols()) {
		tail, head := c.ends(j)
		if tail == none {
			continue
		}
		if reversed[tail] {
			tail, head = head, tail
		}
		found = append(found, link{tail: nodeOf[tail], head: nodeOf[head], column: j})
		first[nodeOf[tail]+2]++
	}
	for v := range c.rowOf {
		first[v+2] += first[v+1]
	}
	c.links = mem.Make[link](len(found) + 1)
	for _, l := range found {
		c.links[first[l.tail+1]] = l
		first[l.tail+1]++
	}
	c.firstLink = first[:len(c.rowOf)+1]
	c.listUses()
}

func (c *Commodities) listUses() {
	p := c.problem
	c.limitOf = mem.Make[int32](p.Rows())
	for i, side := range c.shape.SideRow {
		if side {
			c.limitOf[i] = int32(len(c.limits))
			c.limits = append(c.limits, limit{int32(i), none, p.RowLower[i], p.RowUpper[i]})
		}
	}
	c.uses = mem.Make[use](len(p.Index) - 2*(len(c.links)-1))[:0]
	for _, commodity := range c.pieces {
		for k := c.firstLink[commodity.root]; k < c.firstLink[commodity.end]; k++ {
			l := &c.links[k]
			perFlow := c.perFlow(l)
			l.cost = p.Cost[l.column] * perFlow
			l.firstUse = int32(len(c.uses))
			c.uses = c.appendUses(c.uses, l.column, perFlow)
			// No path passes twice, so a link never carries more than the whole commodity.
			if upper := p.Upper[l.column]; upper < commodity.total*perFlow {
				c.uses = append(c.uses, use{int32(len(c.limits)), perFlow})
				c.limits = append(c.limits, limit{none, l.column, math.Inf(-1), upper})
			}
		}
	}
	c.links[len(c.links)-1].firstUse = int32(len(c.uses))
}

// appendUses appends a multiple of column j's entries in the side rows.
func (c *Commodities) appendUses(uses []use, j int32, multiple float64) []use {
	index, value := c.problem.Column(int(j))
	for k, i := range index {
		if c.shape.SideRow[i] {
			uses = append(uses, use{c.limitOf[i], value[k] * multiple})
		}
	}
	return uses
}

// perFlow returns the value of a link's column for each unit of flow.
func (c *Commodities) perFlow(l *link) float64 {
	index, value := c.problem.Column(int(l.column))
	k := 0
	for index[k] != c.rowOf[l.tail] {
		k++
	}
	return 1 / math.Abs(value[k]*c.shape.ScaleOf(index[k]))
}

func (c *Commodities) usesOf(k int32) []use { return c.uses[c.links[k].firstUse:c.links[k+1].firstUse] }
