package preflow

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// Conflict returns the row multipliers of a set of nodes that cannot be rid of their
// supply, or nil if no more than the given share of all the supplies is stranded. g must be
// pure, and its side rows are ignored.
func Conflict(w *watch.Watch, g *arcform.Graph, share float64) []float64 {
	// Every arc starts with the flow nearest zero, and the ground takes what is left over.
	start := func(arc int32) float64 { return max(g.LowerOf(arc), min(g.Upper[arc], 0)) }
	balance := slices.Clone(g.Supply)
	for arc := range g.Priced {
		balance[g.Tail[arc]] -= start(arc)
		balance[g.Head[arc]] += start(arc)
	}
	balance[g.Ground] = 0
	amounts := 0.0
	for _, amount := range balance[:g.Ground] {
		balance[g.Ground] -= amount
		amounts += math.Abs(amount)
	}
	sink := g.Ground + 1
	r, _ := newResidual(w, sink+1, g.Priced+sink, func(k int32) link {
		if v := k - g.Priced; v >= 0 {
			return link{from: v, to: sink, room: max(0, -balance[v])}
		}
		return link{from: g.Tail[k], to: g.Head[k], room: g.Upper[k] - start(k), roomBack: start(k) - g.LowerOf(k)}
	})
	for v, amount := range balance {
		r.nodes[v].excess = max(0, amount)
	}
	r.drain(sink, none)

	stranded := 0.0
	for _, at := range r.nodes[:sink] {
		stranded += at.excess
	}
	if w.Stopped() || !(stranded > share*amounts) {
		return nil
	}
	cutOff := func(v int32) float64 {
		if r.nodes[v].height == r.ceiling {
			return 1
		}
		return 0
	}
	y := make([]float64, len(g.NodeOf))
	for i, v := range g.NodeOf {
		if v != arcform.None {
			y[i] = (cutOff(v) - cutOff(g.Ground)) * g.ScaleOfRow(int32(i))
		}
	}
	return y
}
