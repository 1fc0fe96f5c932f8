package graphs

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/multi"
)

// Graph is a network as a graph.Directed, a graph.WeightedDirected and their
// multigraph counterparts. It never changes, and iterates in order of node ID.
//
// A node's ID is its network.Row, and it prints as its name. Each line is a
// [Line]. Side rows are left out, and so are the columns that do not lead from
// one node to another: side columns, and arcs with one end.
type Graph struct {
	vertices []vertex // by row
	side     []bool
	lines    map[ends][]graph.WeightedLine
	weigh    func(graph.WeightedLines) float64 // an edge, from its lines
}

var (
	_ graph.Directed                   = (*Graph)(nil)
	_ graph.WeightedDirected           = (*Graph)(nil)
	_ graph.DirectedMultigraph         = (*Graph)(nil)
	_ graph.WeightedDirectedMultigraph = (*Graph)(nil)
)

type vertex struct {
	node         graph.Node // nil for a side row
	heads, tails []graph.Node
}

func (g *Graph) add(l Line) {
	pair := ends{l.from.ID(), l.to.ID()}
	if g.lines[pair] == nil {
		g.vertices[pair.from].heads = append(g.vertices[pair.from].heads, l.to)
		g.vertices[pair.to].tails = append(g.vertices[pair.to].tails, l.from)
	}
	g.lines[pair] = append(g.lines[pair], l)
}

func (g *Graph) sorted() *Graph {
	for i, v := range g.vertices {
		g.vertices[i].heads = sortedByID(v.heads)
		g.vertices[i].tails = sortedByID(v.tails)
	}
	return g
}

func (g *Graph) vertex(id int64) vertex {
	if id < 0 || id >= int64(len(g.vertices)) {
		return vertex{}
	}
	return g.vertices[id]
}

// iterate copies the nodes, because gonum's algorithms sort what they are given.
func iterate(nodes []graph.Node) graph.Nodes {
	if len(nodes) == 0 {
		return graph.Empty
	}
	return iterator.NewOrderedNodes(slices.Clone(nodes))
}

// Node returns the node with this ID, or nil.
func (g *Graph) Node(id int64) graph.Node { return g.vertex(id).node }

// Nodes returns all the nodes.
func (g *Graph) Nodes() graph.Nodes {
	var nodes []graph.Node
	for _, v := range g.vertices {
		if v.node != nil {
			nodes = append(nodes, v.node)
		}
	}
	return iterate(nodes)
}

// From returns the nodes that the lines from a node reach.
func (g *Graph) From(id int64) graph.Nodes { return iterate(g.vertex(id).heads) }

// To returns the nodes that have a line to a node.
func (g *Graph) To(id int64) graph.Nodes { return iterate(g.vertex(id).tails) }

// HasEdgeFromTo reports whether a line runs from one node to another.
func (g *Graph) HasEdgeFromTo(from, to int64) bool { return g.lines[ends{from, to}] != nil }

// HasEdgeBetween reports whether a line joins two nodes, in either direction.
func (g *Graph) HasEdgeBetween(x, y int64) bool {
	return g.HasEdgeFromTo(x, y) || g.HasEdgeFromTo(y, x)
}

// Edge returns what [Graph.WeightedEdge] does.
func (g *Graph) Edge(from, to int64) graph.Edge { return g.WeightedEdge(from, to) }

// WeightedEdge returns the lines from one node to another as a
// multi.WeightedEdge, or nil if there are none.
func (g *Graph) WeightedEdge(from, to int64) graph.WeightedEdge {
	if !g.HasEdgeFromTo(from, to) {
		return nil
	}
	return multi.WeightedEdge{F: g.Node(from), T: g.Node(to), WeightedLines: g.WeightedLines(from, to), WeightFunc: g.weigh}
}

// Edges returns all the edges.
func (g *Graph) Edges() graph.Edges {
	if len(g.lines) == 0 {
		return graph.Empty
	}
	edges := make([]graph.Edge, 0, len(g.lines))
	for from, v := range g.vertices {
		for _, to := range v.heads {
			edges = append(edges, g.Edge(int64(from), to.ID()))
		}
	}
	return iterator.NewOrderedEdges(edges)
}

// Weight returns the weight of the edge from one node to another, or +Inf and
// false if there is none.
func (g *Graph) Weight(from, to int64) (weight float64, ok bool) {
	lines := g.lines[ends{from, to}]
	if lines == nil {
		return math.Inf(1), false
	}
	return g.weigh(iterator.NewOrderedWeightedLines(lines)), true
}

// Lines returns the lines from one node to another, in column order.
func (g *Graph) Lines(from, to int64) graph.Lines {
	var lines []graph.Line
	for _, l := range g.lines[ends{from, to}] {
		lines = append(lines, l)
	}
	if lines == nil {
		return graph.Empty
	}
	return iterator.NewOrderedLines(lines)
}

// WeightedLines returns the lines from one node to another, in column order.
func (g *Graph) WeightedLines(from, to int64) graph.WeightedLines {
	if !g.HasEdgeFromTo(from, to) {
		return graph.Empty
	}
	return iterator.NewOrderedWeightedLines(slices.Clone(g.lines[ends{from, to}]))
}
