package arcform

import (
	"math/bits"

	"github.com/sideflow/sideflow/internal/linalg/kernel"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/parallel"
	"github.com/sideflow/sideflow/internal/sys/watch"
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
	return g.scanners[0].scan(g, potential, first, end, threshold)
}

// scanner is one thread's scratch.
type scanner struct {
	found [ScanChunk + kernel.Padding]int32
	// best is each node's best arc. Its rate is kept as the distance below the
	// threshold, so that zero means none.
	best []rated
}

func (s *scanner) scan(g *Graph, potential []float64, first, end int32, threshold float64) []int32 {
	tail, head := g.Tail[first:end], g.Head[first:end]
	cost := g.Cost[first:end]
	sign := g.Sign[first:end]
	found := s.found[:]
	if g.Gain == nil {
		return found[:kernel.PricePure(tail, head, cost, sign, potential, threshold, found, first)]
	}
	return found[:kernel.PriceGain(tail, head, cost, g.Gain[first:end], sign, potential, threshold, found, first)]
}

func (s *scanner) findBest(w *watch.Watch, g *Graph, potential []float64, first, end int32, threshold float64) {
	best := s.best
	for ; first < end && !w.Stopped(); first += ScanChunk {
		for _, arc := range s.scan(g, potential, first, min(first+ScanChunk, end), threshold) {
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
}

type rated struct {
	arc  int32
	rate float32
}

// BestAtEachNode returns, in rising order, the resting arcs from first on that have
// the least rate at one of their ends, if that is below threshold. It reuses chosen.
func (g *Graph) BestAtEachNode(w *watch.Watch, potential []float64, first int32, threshold float64, chosen []int32) []int32 {
	// A thread needs its own list by node, which only a share of many arcs repays.
	count := int(g.Priced - first)
	parts := parallel.Parts(min(w.Threads, count/(2*int(g.Ground)+1)), count)
	for len(g.scanners) < parts {
		g.scanners = append(g.scanners, new(scanner))
	}
	parallel.Run(parts, count, func(part, from, to int) {
		s := g.scanners[part]
		if s.best == nil {
			s.best = mem.Make[rated](g.Ground + 1)
		}
		s.findBest(w, g, potential, first+int32(from), first+int32(to), threshold)
	})
	marks := make([]uint64, g.Priced/64+1)
	for v := range g.Ground + 1 {
		var best rated
		for _, s := range g.scanners[:parts] {
			if s.best[v].rate < best.rate {
				best = s.best[v]
			}
			s.best[v].rate = 0
		}
		if best.rate < 0 {
			marks[best.arc/64] |= 1 << uint(best.arc%64)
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
