package netsimplex

import (
	"math"

	"github.com/sideflow/sideflow/internal/sys/mem"
)

// After liftInterval dual pivots that each drive an artificial arc from under more than
// one node in liftShare, the pieces that hang by such arcs are lifted.
const liftInterval, liftShare = 16, 8

// holdsLargePiece reports an artificial arc with that many nodes under it.
func (b *pureBasis) holdsLargePiece(slot int32) bool {
	return b.slotArc[slot] >= b.Priced && b.Size[slot] > b.Ground/liftShare
}

// lift moves the potentials of all the pieces that hang by artificial arcs together, as
// far as the other nodes allow. Where those pieces as a whole lack flow or have too much,
// and only a dear arc to the ground can help, they all have that far to go. The dual would
// move the largest piece alone, and scan its cut again for each node without flow that it met.
func (b *pureBasis) lift() {
	lifted := mem.Make[bool](b.Ground + 1)
	surplus := 0.0
	for v := b.Next[b.Ground]; v != b.Ground; v = b.Next[v] {
		lifted[v] = lifted[b.Parent[v]]
		if b.slotArc[v] >= b.Priced {
			lifted[v] = true
			surplus += b.room[v][down]
		}
	}
	if math.Abs(surplus) <= b.flowTolerance {
		return
	}
	step := math.Inf(1)
	for arc, sign := range b.Sign[:b.Priced] {
		if from, to := b.ends(int32(arc)); lifted[from] != lifted[to] && lifted[from] == (surplus > 0) && sign != 0 {
			step = min(step, max(0, float64(sign)*b.reducedCost(int32(arc))))
		}
	}
	if math.IsInf(step, 1) {
		return
	}
	step = math.Copysign(step, surplus)
	b.costlyArtificials = true
	b.Level += step
	for v, arc := range b.slotArc {
		if lifted[v] {
			b.potential[v] += step
		}
		if arc >= b.Priced {
			b.Cost[arc] += step
		}
	}
}
