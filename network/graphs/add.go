// Package graphs connects models with gonum's graphs, both ways.
//
// [Add] and [AddMulti] put a graph into a [network.Builder], and return an
// [Index] that reads the answer by the graph's own IDs. [Model], [Flow] and
// [Residual] offer a model or its solution as a [Graph], for gonum's path, topo
// and encoding/dot.
package graphs

import (
	"cmp"
	"errors"
	"slices"

	"gonum.org/v1/gonum/graph"

	"github.com/sideflow/sideflow/network"
)

// Data gives a graph its numbers. E is graph.Edge, or graph.Line for a
// multigraph. Any function may be nil, which selects its default.
type Data[E any] struct {
	// Cost is the cost of each unit that leaves the tail. The default is the
	// edge's weight, or 0 if it has none.
	Cost func(E) float64
	// Capacity is the most that may leave the tail. The default is no limit.
	Capacity func(E) float64
	// Gain is what arrives for each unit that leaves. The default is 1.
	Gain func(E) float64
	// Supply limits the node's outflow minus its inflow, as network.Supply(10)
	// or network.Demand(5) do. The default is 0.
	Supply func(graph.Node) network.Range
}

// Add adds g's nodes and edges to b, unnamed and in order of their IDs, so that
// equal graphs give equal models. Side rows and columns may follow. A bad number
// is reported by b's Build.
//
// It refuses a multigraph, whose edges would merge parallel lines and add up
// their costs: use [AddMulti].
func Add(b *network.Builder, g graph.Directed, data Data[graph.Edge]) (*Index, error) {
	if _, ok := g.(graph.Multigraph); ok {
		return nil, errors.New("graphs: the graph is a multigraph; use AddMulti")
	}
	return add(b, g, data, func(from, to int64) []link[graph.Edge] {
		return []link[graph.Edge]{{edge: g.Edge(from, to)}}
	})
}

// AddMulti is [Add] for a multigraph: each line becomes an arc.
func AddMulti(b *network.Builder, g graph.DirectedMultigraph, data Data[graph.Line]) (*Index, error) {
	return add(b, g, data, func(from, to int64) []link[graph.Line] {
		var links []link[graph.Line]
		for _, line := range sortedByID(graph.LinesOf(g.Lines(from, to))) {
			links = append(links, link[graph.Line]{line, line.ID()})
		}
		return links
	})
}

// link is an edge, or a line with its ID.
type link[E any] struct {
	edge E
	id   int64
}

// adjacency is what graphs and multigraphs have in common.
type adjacency interface {
	Nodes() graph.Nodes
	From(id int64) graph.Nodes
}

func add[E any](b *network.Builder, g adjacency, data Data[E], between func(from, to int64) []link[E]) (*Index, error) {
	if b == nil || g == nil {
		return nil, errors.New("graphs: the builder or the graph is nil")
	}
	nodes := sortedByID(graph.NodesOf(g.Nodes()))
	index := &Index{
		rows: make(map[int64]network.Row, len(nodes)),
		ids:  make(map[network.Row]int64, len(nodes)),
		arcs: map[ends][]indexedArc{},
	}
	for _, node := range nodes {
		var balance network.Range
		if data.Supply != nil {
			balance = data.Supply(node)
		}
		row := b.AddNode("", balance)
		index.rows[node.ID()] = row
		index.ids[row] = node.ID()
	}
	for _, tail := range nodes {
		for _, head := range sortedByID(graph.NodesOf(g.From(tail.ID()))) {
			pair := ends{tail.ID(), head.ID()}
			for _, l := range between(pair.from, pair.to) {
				column := b.AddArc(index.Node(pair.from), index.Node(pair.to), data.cost(l.edge), data.options(l.edge)...)
				index.arcs[pair] = append(index.arcs[pair], indexedArc{l.id, column})
			}
		}
	}
	return index, nil
}

func (d Data[E]) cost(edge E) float64 {
	if d.Cost != nil {
		return d.Cost(edge)
	}
	if weighted, ok := any(edge).(interface{ Weight() float64 }); ok {
		return weighted.Weight()
	}
	return 0
}

func (d Data[E]) options(edge E) []network.Option {
	var capacity, gain network.Option
	if d.Capacity != nil {
		capacity = network.Capacity(d.Capacity(edge))
	}
	if d.Gain != nil {
		gain = network.Gain(d.Gain(edge))
	}
	return []network.Option{capacity, gain}
}

// sortedByID undoes gonum's map order. It copies, as the slice may be the graph's own.
func sortedByID[T interface{ ID() int64 }](items []T) []T {
	return slices.SortedFunc(slices.Values(items), func(a, b T) int { return cmp.Compare(a.ID(), b.ID()) })
}
