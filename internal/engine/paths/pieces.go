package paths

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/tree"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// census counts a piece's rows by what they may send. Sources and sinks are fixed.
type census struct {
	nodes, ranged, sources, sinks int32
	// These are the last row of each kind.
	last, lastRanged, source, sink int32
}

// gathers reports whether the flow runs towards the root.
func (c census) gathers() bool { return c.sources > 1 || c.ranged == 1 && c.sinks == 0 }

// rootless reports that the piece has no root, whatever else may join it.
func (c census) rootless() bool { return c.ranged > 1 || min(c.sources, c.sinks) > 1-c.ranged }

// root returns the one row that sends or receives all the flow, or none. Whether the supplies
// add up is for the caller to have checked.
func (c census) root() int32 {
	switch {
	case c.ranged+c.sources+c.sinks == 0:
		return c.last
	case c.ranged == 1 && min(c.sources, c.sinks) == 0:
		return c.lastRanged
	case c.ranged > 0 || min(c.sources, c.sinks) != 1:
		return none
	case c.gathers():
		return c.sink
	}
	return c.source
}

// supplyRange returns the least and the most that row i may send.
func (c *Commodities) supplyRange(i int32) (least, most float64) {
	least, most = c.problem.RowLower[i]*c.shape.ScaleOf(i), c.problem.RowUpper[i]*c.shape.ScaleOf(i)
	return min(least, most), max(least, most)
}

// numberNodes makes the pieces. It returns each row's node and whether its piece is reversed,
// or nil if a piece is no commodity.
func (c *Commodities) numberNodes(joined tree.Sets) (nodeOf []int32, reversed []bool) {
	pieceOf, counts := c.takeCensus(joined)
	// nextDemand and nextOther are the numbers that a piece gives out next.
	nextDemand, nextOther := make([]int32, len(counts)), make([]int32, len(counts))
	nodes, demands := int32(0), int32(0)
	for k, count := range counts {
		if count.root() == none {
			return nil, nil
		}
		p := piece{root: nodes, end: nodes + count.nodes, firstDemand: demands, demands: max(0, count.ranged+count.sources+count.sinks-1)}
		nextDemand[k], nextOther[k] = p.root+1, p.root+1+p.demands
		nodes, demands = p.end, demands+p.demands
		c.pieces = append(c.pieces, p)
	}
	c.rowOf, c.amounts = mem.Make[int32](nodes), make([]float64, demands)
	nodeOf, reversed = mem.Make[int32](len(pieceOf)), mem.Make[bool](len(pieceOf))
	for row, k := range pieceOf {
		if k == none {
			continue
		}
		i, p := int32(row), &c.pieces[k]
		reversed[i] = counts[k].gathers()
		switch _, supply := c.supplyRange(i); {
		case i == counts[k].root():
			nodeOf[i] = p.root
		case supply == 0:
			nodeOf[i] = nextOther[k]
			nextOther[k]++
		default:
			nodeOf[i] = nextDemand[k]
			c.amounts[p.firstDemand+nodeOf[i]-p.root-1] = math.Abs(supply)
			p.total += math.Abs(supply)
			nextDemand[k]++
		}
		c.rowOf[nodeOf[i]] = i
	}
	return nodeOf, reversed
}

// takeCensus returns the piece of each row that is a node, and the pieces' counts.
func (c *Commodities) takeCensus(joined tree.Sets) (pieceOf []int32, counts []census) {
	pieceOf = mem.Make[int32](c.problem.Rows())
	numberAt := mem.Make[int32](c.problem.Rows()) // of the piece, plus 1, by its set
	for row, side := range c.shape.SideRow {
		pieceOf[row] = none
		if side {
			continue
		}
		i := int32(row)
		set := joined.Find(i)
		if numberAt[set] == 0 {
			counts = append(counts, census{})
			numberAt[set] = int32(len(counts))
		}
		pieceOf[i] = numberAt[set] - 1
		count := &counts[pieceOf[i]]
		count.nodes++
		count.last = i
		switch least, most := c.supplyRange(i); {
		case least != most:
			count.ranged++
			count.lastRanged = i
		case most > 0:
			count.sources++
			count.source = i
		case least < 0:
			count.sinks++
			count.sink = i
		}
	}
	return pieceOf, counts
}
