package graphs

import (
	"math"

	"github.com/sideflow/sideflow/network"
)

// Index finds the rows and columns that were made of a graph, by the graph's own
// IDs. For what the graph lacked it gives -1, which a Builder reports as a mistake.
type Index struct {
	rows map[int64]network.Row
	ids  map[network.Row]int64
	arcs map[ends][]indexedArc
}

type ends struct{ from, to int64 }

type indexedArc struct {
	line   int64
	column network.Column
}

// Node returns the row of the node with this ID, or -1.
func (x *Index) Node(id int64) network.Row {
	if row, ok := x.rows[id]; ok {
		return row
	}
	return -1
}

// ID returns the ID of the node that became this row, and whether one did.
func (x *Index) ID(row network.Row) (int64, bool) {
	id, ok := x.ids[row]
	return id, ok
}

// Edge returns the column of the edge between two nodes, or -1 unless there is
// exactly one.
func (x *Index) Edge(from, to int64) network.Column {
	if arcs := x.arcs[ends{from, to}]; len(arcs) == 1 {
		return arcs[0].column
	}
	return -1
}

// Line returns the column of a multigraph's line, or -1. It takes the ends too,
// because gonum's line IDs are unique only for one pair of nodes.
func (x *Index) Line(from, to, id int64) network.Column {
	for _, arc := range x.arcs[ends{from, to}] {
		if arc.line == id {
			return arc.column
		}
	}
	return -1
}

// Flow returns what leaves one node for another, on all parallel lines together.
// It is NaN if there is no such edge, or s has no flow for it.
func (x *Index) Flow(s *network.Solution, from, to int64) float64 {
	arcs := x.arcs[ends{from, to}]
	if s == nil || len(arcs) == 0 || int(arcs[len(arcs)-1].column) >= len(s.Values) {
		return math.NaN()
	}
	var total float64
	for _, arc := range arcs {
		total += s.Values[arc.column]
	}
	return total
}

// Price returns the node's dual: the objective's rate of change with its supply.
// It is NaN if there is no such node, or s has no price for it.
func (x *Index) Price(s *network.Solution, id int64) float64 {
	row := x.Node(id)
	if s == nil || row < 0 || int(row) >= len(s.Duals) {
		return math.NaN()
	}
	return s.Duals[row]
}
