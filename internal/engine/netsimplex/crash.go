package netsimplex

import (
	"slices"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/linalg/tree"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// Crash makes the first basis from an estimate of the optimum: potentials, and flows
// for the arcs that may yet move. The other arcs' signs say where they rest.
//
// Of the inner arcs, those between their bounds, the deepest become basic. Costs are then shifted so that
// the potentials stay as estimated: the dual mends the flows with small steps, and
// the primal mends the prices once the shifts are gone.
func (e *Engine) Crash(potential []float64, live []arcform.Flow) {
	inner := live[:0]
	for _, f := range live {
		e.roundOff(f)
		if e.depth(f) > 0 || e.ReducedCost(potential, f.Arc) == 0 {
			inner = append(inner, f)
		}
	}
	e.installDeepest(inner)
	e.pushInner(slices.DeleteFunc(inner, func(f arcform.Flow) bool { return e.Sign[f.Arc] == 0 || e.depth(f) <= 0 }))
	copy(e.potential, potential)
	for _, arc := range e.slotArc {
		if arc < e.Priced {
			e.shiftCost(arc, 0)
		} else {
			e.Cost[arc] = potential[e.Tail[arc]]
			e.costlyArtificials = true
		}
	}
	for first := int32(0); first < e.Priced; first += scanChunk {
		for _, arc := range e.scan(first, min(first+scanChunk, e.Priced), 0) {
			e.shiftCost(arc, -e.reducedCost(arc))
		}
	}
}

// depth returns a flow's distance from its nearer bound.
func (e *Engine) depth(f arcform.Flow) float64 {
	return min(f.Amount-e.LowerOf(f.Arc), e.Upper[f.Arc]-f.Amount)
}

// roundOff puts an arc on the bound that is nearer its flow.
func (e *Engine) roundOff(f arcform.Flow) {
	e.restAt(f.Arc, e.Upper[f.Arc]-f.Amount < f.Amount-e.LowerOf(f.Arc))
}

// installDeepest makes a basis of the arcs whose flows are farthest from their bounds.
// The others keep their signs.
func (e *Engine) installDeepest(flows []arcform.Flow) {
	basic := e.independent(e.deepestFirst(flows))
	resting := mem.Make[int8](len(basic))
	for k, arc := range basic {
		resting[k] = e.Sign[arc]
	}
	e.install(basic)
	for k, arc := range basic {
		if e.Sign[arc] != 0 {
			e.Sign[arc] = resting[k]
		}
	}
}

// pushInner moves each inner arc that is not basic to its nearer bound, or into the
// basis. Rounding them instead would leave much for the dual to mend, at the price of
// a cut each; a push walks only a cycle.
func (e *Engine) pushInner(inner []arcform.Flow) {
	e.refreshFlows(inner...)
	for _, f := range inner {
		if e.watch.Stopped() {
			break
		}
		e.Sign[f.Arc] = -e.Sign[f.Arc]
		if !e.basis.primalPivot(f.Arc, f.Amount, 0) {
			e.Rest(f.Arc)
		}
		e.watch.Pivot()
	}
	e.staleFlows = true
}

// deepestFirst returns the arcs by falling distance from their bounds, near enough.
func (e *Engine) deepestFirst(flows []arcform.Flow) []int32 {
	rank := func(f arcform.Flow) int32 {
		return queueBuckets - 1 - bucketOf(max(0, e.depth(f)))
	}
	var next [queueBuckets + 1]int32
	for _, f := range flows {
		next[rank(f)+1]++
	}
	for k := range queueBuckets {
		next[k+1] += next[k]
	}
	arcs := mem.Make[int32](len(flows))
	for _, f := range flows {
		at := &next[rank(f)]
		arcs[*at] = f.Arc
		*at++
	}
	return arcs
}

// independent returns those of the arcs, taken in order, that leave no piece with
// more than one way to absorb an imbalance, and an artificial arc for each piece
// with none.
func (e *Engine) independent(arcs []int32) []int32 {
	var pieces tree.Sets
	pieces.Reset(int(e.Ground) + 1)
	closed := mem.Make[bool](e.Ground + 1)
	closed[e.Ground] = true
	chosen := make([]int32, 0, e.Ground)
	for _, arc := range arcs {
		u, v := pieces.Find(e.Tail[arc]), pieces.Find(e.Head[arc])
		if closed[u] && closed[v] || u == v && e.Gain == nil {
			continue
		}
		shut := closed[u] || closed[v] || u == v
		pieces.Join(u, v)
		closed[pieces.Find(u)] = shut
		chosen = append(chosen, arc)
	}
	for v := range e.Ground {
		if piece := pieces.Find(v); !closed[piece] {
			closed[piece] = true
			chosen = append(chosen, e.Priced+v)
		}
	}
	return chosen
}
