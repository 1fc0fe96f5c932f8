package graphs

import (
	"errors"
	"iter"
	"math"

	"gonum.org/v1/gonum/graph"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/arcs"
	"github.com/sideflow/sideflow/network"
)

// roundingError is the share of a flow below which its distance to a bound is none.
const roundingError = 1e-12

// Model returns m's network, with a line for each arc. Its weight is the cost of
// a unit that leaves the tail, negated if m maximises. An edge weighs what its
// cheapest line does.
func Model(m *network.Model) *Graph {
	g := newGraph(m, cheapest)
	for arc := range g.arcsOf(m) {
		g.add(arc.forward(arc.upper, arc.cost))
	}
	return g.sorted()
}

// Flow returns the arcs that carry flow in s. A line's weight is the amount that
// leaves its tail, and an edge's is the sum over its lines. A negative flow makes
// a backward line. It fails if s holds no flow for m.
func Flow(m *network.Model, s *network.Solution) (*Graph, error) {
	if err := checkFlow(m, s); err != nil {
		return nil, err
	}
	g := newGraph(m, total)
	for arc := range g.arcsOf(m) {
		sent := s.Values[arc.column] * arc.takes
		switch {
		case sent > 0:
			g.add(arc.forward(arc.upper, sent))
		case sent < 0 && arc.gain > 0:
			g.add(arc.backward(-arc.lower*arc.gain, -sent*arc.gain))
		}
	}
	return g.sorted(), nil
}

// Residual returns the ways in which the flow in s can change: a line for each
// arc that can carry more, and a backward line for each that can carry less.
// Weights are as in [Model], and a backward line's is the cost saved, negated.
// It fails if s holds no flow for m.
//
// Without gains and side rows, an optimum's residual network has no cycle of
// negative weight, beyond the rounding of its costs.
func Residual(m *network.Model, s *network.Solution) (*Graph, error) {
	if err := checkFlow(m, s); err != nil {
		return nil, err
	}
	g := newGraph(m, cheapest)
	for arc := range g.arcsOf(m) {
		sent := s.Values[arc.column] * arc.takes
		noise := roundingError * math.Abs(sent)
		if room := arc.upper - sent; room > noise {
			g.add(arc.forward(room, arc.cost))
		}
		if room := sent - arc.lower; room > noise && arc.gain > 0 {
			g.add(arc.backward(room*arc.gain, -arc.cost/arc.gain))
		}
	}
	return g.sorted(), nil
}

func checkFlow(m *network.Model, s *network.Solution) error {
	if m == nil || s == nil || len(s.Values) != m.Columns() {
		return errors.New("graphs: the solution holds no flow for this model")
	}
	return nil
}

// modelArc is a column with two ends, measured by what leaves its tail.
type modelArc struct {
	column                   network.Column
	tail, head               graph.Node
	takes                    float64 // for each unit of the column
	cost, lower, upper, gain float64
}

func (a modelArc) forward(capacity, weight float64) Line {
	return Line{Column: a.column, Capacity: capacity, Gain: a.gain, from: a.tail, to: a.head, weight: weight}
}

func (a modelArc) backward(capacity, weight float64) Line {
	return Line{Column: a.column, Backward: true, Capacity: capacity, Gain: 1 / a.gain, from: a.head, to: a.tail, weight: weight}
}

// newGraph returns m's nodes, without lines. A nil model has none.
func newGraph(m *network.Model, weigh func(graph.WeightedLines) float64) *Graph {
	g := &Graph{lines: map[ends][]graph.WeightedLine{}, weigh: weigh}
	if m == nil {
		return g
	}
	g.side = arcs.SideRows((*lp.Sealed)(m).Open())
	g.vertices = make([]vertex, m.Rows())
	for row := range network.Row(m.Rows()) {
		if !g.side[row] {
			g.vertices[row].node = node{row, m.RowName(row)}
		}
	}
	return g
}

func (g *Graph) arcsOf(m *network.Model) iter.Seq[modelArc] {
	return func(yield func(modelArc) bool) {
		if m == nil {
			return
		}
		p := (*lp.Sealed)(m).Open()
		for j := range p.Cols() {
			a, ok := arcs.Of(p, g.side, j)
			if !ok || a.Tail == arcs.None || a.Head == arcs.None || a.Takes <= 0 {
				continue
			}
			arc := modelArc{
				column: network.Column(j), tail: g.vertices[a.Tail].node, head: g.vertices[a.Head].node, takes: a.Takes,
				cost: p.Cost[j] / a.Takes, lower: p.Lower[j] * a.Takes, upper: p.Upper[j] * a.Takes, gain: a.Delivers / a.Takes,
			}
			if p.Maximize {
				arc.cost = -arc.cost
			}
			if !yield(arc) {
				return
			}
		}
	}
}

func cheapest(lines graph.WeightedLines) float64 {
	least := math.Inf(1)
	for lines.Reset(); lines.Next(); {
		least = min(least, lines.WeightedLine().Weight())
	}
	lines.Reset()
	return least
}

func total(lines graph.WeightedLines) float64 {
	var sum float64
	for lines.Reset(); lines.Next(); {
		sum += lines.WeightedLine().Weight()
	}
	lines.Reset()
	return sum
}
