package explain

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// What a path's Source or Sink may be, other than a column.
const (
	// Balance is the node's own supply or demand.
	Balance network.Column = -1
	// CycleGain is what a cycle that starts at the node generates or absorbs.
	CycleGain network.Column = -2
)

// Route is flow along one path or round one cycle.
type Route struct {
	// Nodes lists the nodes in order, and Arcs[k] leads from Nodes[k] to
	// Nodes[k+1]. A cycle ends at the node where it began. A path has no arcs if
	// its source and sink are at the same node.
	Nodes []network.Row
	Arcs  []network.Column
	// Flows holds the route's share of each arc's value, which is negative where
	// the arc runs backwards.
	Flows []float64
	// Sent leaves the first node, and Arrived reaches the last. Their ratio is
	// the route's gain: a cycle generates flow if more arrives than was sent, and
	// absorbs it if less does.
	Sent, Arrived float64
	// Source is what brings a path's flow to its first node, and Sink what takes
	// it from its last: [Balance], [CycleGain], or a column that does not lead
	// from one node to another, such as a purchase, a loop with a gain or a side
	// column. A cycle has CycleGain for both.
	Source, Sink network.Column
}

// IsCycle reports whether the route returns to its first node.
func (r Route) IsCycle() bool { return len(r.Arcs) > 0 && r.Nodes[0] == r.Nodes[len(r.Nodes)-1] }

// Describe names the route's nodes in m, as in "[buy] a -> b -> c". A source or
// sink other than the node's balance is in brackets, and a long route loses its middle.
func (r Route) Describe(m *network.Model) string {
	var names []string
	for k := 0; k < len(r.Nodes); k++ {
		if skipped := len(r.Nodes) - 2*mostNamed; k == mostNamed && skipped > 1 {
			names = append(names, fmt.Sprintf("(%d more)", skipped))
			k += skipped
		}
		names = append(names, m.RowName(r.Nodes[k]))
	}
	end := func(c network.Column) string {
		switch {
		case c == Balance || r.IsCycle():
			return ""
		case c == CycleGain:
			return "[cycle]"
		}
		return "[" + m.ColumnName(c) + "]"
	}
	return strings.TrimSpace(end(r.Source) + " " + strings.Join(names, " -> ") + " " + end(r.Sink))
}

// Decompose splits a flow, which has a value for each column of m, into cycles
// and then paths that add up to it. They run the way the author meant, also in
// a model that writes "inflow ≥ demand". Side rows play no part, and the flow need
// not be feasible.
//
// There is at most one route for each arc, source, sink and cycle,
// and the time taken is about proportional to the model's size plus their lengths.
func Decompose(m *network.Model, flow []float64) (iter.Seq[Route], error) {
	switch {
	case m == nil:
		return nil, errNoModel
	case len(flow) != m.Columns():
		return nil, fmt.Errorf("explain: the flow has %d values for %d columns", len(flow), m.Columns())
	}
	if j := slices.IndexFunc(flow, func(x float64) bool { return !lp.Finite(x) }); j >= 0 {
		return nil, fmt.Errorf("explain: the flow of %s is %v", m.ColumnName(network.Column(j)), flow[j])
	}
	return open(m).routes(flow), nil
}

func (m model) routes(flow []float64) iter.Seq[Route] {
	return func(yield func(Route) bool) {
		d := newDecomposer(m, flow)
		if yieldLoops(m, flow, yield) && d.yieldCycles(yield) {
			d.yieldPaths(yield)
		}
	}
}

func (r Route) keepsAmount() bool { return math.Abs(r.Sent-r.Arrived) <= cancellation*r.Sent }
