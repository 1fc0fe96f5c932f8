package graph

import (
	"math/bits"

	"github.com/sideflow/sideflow/internal/kernel"
	"github.com/sideflow/sideflow/internal/mem"
	"github.com/sideflow/sideflow/internal/watch"
)

// ScanChunk is the most arcs that one Scan takes.
const ScanChunk = 2048

// ReducedCost returns an arc's reduced cost at the given potentials.
func (g *Graph) ReducedCost(potential []float64, arc int32) float64 {
	return g.Cost[arc] - potential[g.Tail[arc]] + g.GainOf(arc)*potential[g.Head[arc]]
}

// Scan returns the arcs from first up to end whose rate, the reduced cost times the
// sign, is below threshold. The list is valid until the next call.
func (g *Graph) Scan(potential []float64, first, end int32, threshold float64) []int32 {
	if g.found == nil {
		g.found = make([]int32, ScanChunk+kernel.Padding)
	}
	tail, head, cost, sign := g.Tail[first:end], g.Head[first:end], g.Cost[first:end], g.Sign[first:end]
	if g.Gain == nil {
		return g.found[:kernel.PricePure(tail, head, cost, sign, potential, threshold, g.found, first)]
	}
	return g.found[:kernel.PriceGain(tail, head, cost, g.Gain[first:end], sign, potential, threshold, g.found, first)]
}

type rated struct {
	arc  int32
	rate float32
}

// BestAtEachNode returns, in rising order, the resting arcs from first on that have
// the least rate at one of their ends, if that is below threshold. It reuses chosen.
func (g *Graph) BestAtEachNode(w *watch.Watch, potential []float64, first int32, threshold float64, chosen []int32) []int32 {
	if g.best == nil {
		g.best = mem.Make[rated](g.Ground + 1)
	}
	// A node's rate is kept as its distance below the threshold, so zero means no arc.
	best := g.best
	for ; first < g.Priced && !w.Stopped(); first += ScanChunk {
		for _, arc := range g.Scan(potential, first, min(first+ScanChunk, g.Priced), threshold) {
			if g.Sign[arc] == 0 {
				continue
			}
			rate := float32(float64(g.Sign[arc])*g.ReducedCost(potential, arc)-threshold) - 1e-37
			if at := &best[g.Tail[arc]]; rate < at.rate {
				*at = rated{arc, rate}
			}
			if at := &best[g.Head[arc]]; rate < at.rate {
				*at = rated{arc, rate}
			}
		}
	}
	marks := make([]uint64, g.Priced/64+1)
	for v, at := range best {
		if at.rate < 0 {
			marks[at.arc/64] |= 1 << uint(at.arc%64)
			best[v].rate = 0
		}
	}
	chosen = chosen[:0]
	for k, word := range marks {
		for ; word != 0; word &= word - 1 {
			chosen = append(chosen, int32(64*k+bits.TrailingZeros64(word)))
		}
	}
	return chosen
}
