// Package preflow estimates the optimum of a maximum flow, by the push-relabel method of
// Goldberg and Tarjan (1988). As a min-cost flow nearly every pivot would tie. The same
// method finds the cut that makes a pure network infeasible.
package preflow

import (
	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

const none = -1

// Problem is a pure network without supplies, in which some arcs earn one reward, all with
// the same tail or the same head, and the others are free.
type Problem struct {
	graph *arcform.Graph
	// terminal is that shared node. If it is the tail then it is the sink, and the rewarded
	// arcs leave a source of their own; if not, the other way round.
	terminal int32
	isSink   bool
	reward   float64
}

// Recognise returns g, which has no sides, as a maximum flow, or nil.
func Recognise(g *arcform.Graph) *Problem {
	if g.Gain != nil {
		return nil
	}
	first, oneTail, oneHead := int32(none), true, true
	for arc := range g.Priced {
		switch cost := g.Cost[arc]; {
		case cost > 0 || g.LowerOf(arc) != 0:
			return nil
		case cost == 0:
		case first == none:
			first = arc
		default:
			oneTail = oneTail && g.Tail[arc] == g.Tail[first]
			oneHead = oneHead && g.Head[arc] == g.Head[first]
			if cost != g.Cost[first] || !oneTail && !oneHead {
				return nil
			}
		}
	}
	for _, supply := range g.Supply[:g.Ground] {
		if supply != 0 {
			return nil
		}
	}
	switch {
	case first == none:
		return nil
	case oneTail:
		return &Problem{g, g.Tail[first], true, -g.Cost[first]}
	}
	return &Problem{g, g.Head[first], false, -g.Cost[first]}
}

// ends returns an arc's, turned round if need be so that the terminal is the sink. The
// rewarded arcs leave the node after the ground.
func (p *Problem) ends(arc int32) (from, to int32) {
	g := p.graph
	from, to = g.Tail[arc], g.Head[arc]
	if !p.isSink {
		from, to = to, from
	}
	if g.Cost[arc] < 0 {
		from = g.Ground + 1
	}
	return from, to
}

// Estimate returns the potentials of a minimum cut, and every arc's flow.
func (p *Problem) Estimate(w *watch.Watch) (potential []float64, flows []arcform.Flow) {
	g := p.graph
	source, sink := g.Ground+1, p.terminal
	r, forward := p.residualNetwork(w)
	r.flood(source)
	r.drain(sink, source)

	// The nodes that can still reach the sink are its side of the cut.
	drop := p.reward
	if !p.isSink {
		drop = -drop
	}
	potential = mem.Make[float64](g.Ground + 1)
	for v := range potential {
		if r.nodes[v].height == r.ceiling {
			potential[v] = drop
		}
	}
	for v := range potential {
		potential[v] -= potential[g.Ground]
	}

	r.drain(source, sink) // what cannot arrive goes back
	flows = mem.Make[arcform.Flow](g.Priced)
	for arc, edge := range forward {
		flows[arc] = arcform.Flow{Arc: int32(arc), Amount: r.edges[r.edges[edge].reverse].room}
	}
	return potential, flows
}

// residualNetwork also returns each arc's own edge.
func (p *Problem) residualNetwork(w *watch.Watch) (r *residual, forward []int32) {
	g := p.graph
	// No bounded flow needs more on one arc than all the finite capacities together.
	plenty := 1.0
	for _, upper := range g.Upper[:g.Priced] {
		if lp.Finite(upper) {
			plenty += upper
		}
	}
	return newResidual(w, g.Ground+2, g.Priced, func(arc int32) link {
		from, to := p.ends(arc)
		return link{from: from, to: to, room: min(g.Upper[arc], plenty)}
	})
}
