package classic

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/network/graphs"
)

// Flow is the answer of [MaxFlow].
type Flow struct {
	// Value is what the source sends to the sink, and the capacity of the cut.
	Value float64
	// SourceSide holds the IDs of the nodes that the source can still send more to,
	// itself included, in order.
	SourceSide []int64
	// Cut holds the edges that leave those nodes, in order: a minimum cut.
	Cut []graph.WeightedEdge

	index    *graphs.Index
	solution *network.Solution
}

// On returns the flow on an edge, or NaN if there is no such edge.
func (f *Flow) On(from, to int64) float64 { return f.index.Flow(f.solution, from, to) }

// MaxFlow sends the most from source to sink, and finds a minimum cut. The weights
// are the capacities, and may be +Inf. A multigraph's parallel lines count as one
// edge. A path without a limit gives solver.ErrUnbounded.
func MaxFlow(ctx context.Context, g graph.WeightedDirected, source, sink int64) (*Flow, error) {
	switch {
	case g == nil:
		return nil, errors.New("classic: the graph is nil")
	case g.Node(source) == nil || g.Node(sink) == nil || source == sink:
		return nil, fmt.Errorf("classic: the source %d and the sink %d are not two nodes of the graph", source, sink)
	}
	var b network.Builder
	var badEdge error
	// The wrapper hides that g may be a multigraph: capacities, unlike costs, do add up.
	index, err := graphs.Add(&b, struct{ graph.Directed }{g}, graphs.Data[graph.Edge]{
		Cost: func(graph.Edge) float64 { return 0 },
		Capacity: func(e graph.Edge) float64 {
			capacity := g.WeightedEdge(e.From().ID(), e.To().ID()).Weight()
			if badEdge == nil && (capacity < 0 || math.IsNaN(capacity)) {
				badEdge = fmt.Errorf("classic: the capacity from %d to %d is %v", e.From().ID(), e.To().ID(), capacity)
			}
			return capacity
		},
	})
	if err := errors.Join(err, badEdge); err != nil {
		return nil, err
	}
	wayBack := b.AddArc(index.Node(sink), index.Node(source), -1)
	s, err := solve(ctx, &b)
	if err != nil {
		return nil, err
	}
	f := &Flow{Value: s.Values[wayBack], index: index, solution: s}
	f.findCut(g, source)
	return f, nil
}

// findCut searches from the source along the edges that have room, and back along
// those that have flow. Prices fall by at least 1 from source to sink, and only across
// full edges, so they keep the search from a rounding error's worth of room.
func (f *Flow) findCut(g graph.WeightedDirected, source int64) {
	lowestPrice := f.index.Price(f.solution, source) - 0.5
	reached := map[int64]bool{source: true}
	waiting := []int64{source}
	reach := func(id int64, isOpen bool) {
		if isOpen && !reached[id] && f.index.Price(f.solution, id) > lowestPrice {
			reached[id] = true
			waiting = append(waiting, id)
		}
	}
	for next := 0; next < len(waiting); next++ {
		id := waiting[next]
		for _, head := range sortedIDs(g.From(id)) {
			reach(head, f.On(id, head) < g.WeightedEdge(id, head).Weight())
		}
		for _, tail := range sortedIDs(g.To(id)) {
			reach(tail, f.On(tail, id) > 0)
		}
	}
	f.SourceSide = slices.Sorted(maps.Keys(reached))
	for _, tail := range f.SourceSide {
		for _, head := range sortedIDs(g.From(tail)) {
			if !reached[head] {
				f.Cut = append(f.Cut, g.WeightedEdge(tail, head))
			}
		}
	}
}

func sortedIDs(nodes graph.Nodes) (ids []int64) {
	for nodes.Next() {
		ids = append(ids, nodes.Node().ID())
	}
	slices.Sort(ids)
	return ids
}
