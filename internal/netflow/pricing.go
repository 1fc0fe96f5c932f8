package netflow

import (
	"math"

	"github.com/sideflow/sideflow/internal/kernel"
	"github.com/sideflow/sideflow/internal/lp"
)

const (
	// keptCandidates is how many of the best arcs are remembered between scans.
	keptCandidates = 16
	scanChunk      = 2048
)

// pricer is the state of the primal's search for an entering arc.
type pricer struct {
	next int32 // where the next block starts
	// kept holds the best arcs seen, the best last.
	kept  []candidate
	found []int32
	// bestAt, by node, serves the choice of arcs for the working set.
	bestAt []candidate
}

// candidate is an arc with the rate at which moving it changes the objective.
type candidate struct {
	arc  int32
	rate float64
}

// runPrimal pivots from a feasible basis with current potentials until no arc is
// worth entering.
func (e *Engine) runPrimal() lp.Outcome {
	e.pricing.kept = e.pricing.kept[:0]
	refreshAt := e.pivotsLeft - int(e.ground)
	for e.pivotsLeft > 0 && !e.watch.Stopped() {
		arc := e.chooseEntering()
		if arc == none {
			if e.growWorkingSet() {
				continue
			}
			return lp.Optimal
		}
		e.staleCosts, e.staleFlows, e.stars.current = true, true, false
		if !e.basis.primalPivot(arc, e.reducedCost(arc)) {
			return lp.Unbounded
		}
		e.watch.Pivot()
		if e.pivotsLeft--; e.pivotsLeft < refreshAt {
			e.refreshPotentials()
			refreshAt = e.pivotsLeft - int(e.ground)
		}
	}
	return lp.Unfinished
}

// scan returns the arcs from first up to end whose rate is below threshold.
func (e *Engine) scan(first, end int32, threshold float64) []int32 {
	p := &e.pricing
	if p.found == nil {
		p.found = make([]int32, scanChunk+kernel.Padding)
	}
	tail, head, cost, sign := e.tail[first:end], e.head[first:end], e.cost[first:end], e.sign[first:end]
	if e.gain == nil {
		return p.found[:kernel.PricePure(tail, head, cost, sign, e.potential, threshold, p.found, first)]
	}
	return p.found[:kernel.PriceGain(tail, head, cost, e.gain[first:end], sign, e.potential, threshold, p.found, first)]
}

func (e *Engine) rate(arc int32) float64 { return float64(e.sign[arc]) * e.reducedCost(arc) }

// chooseEntering returns the best of the kept arcs and of the next block of the
// working set, going on through more blocks only while it has none.
func (e *Engine) chooseEntering() int32 {
	p := &e.pricing
	old := p.kept
	p.kept = p.kept[:0]
	for _, c := range old {
		if rate := e.rate(c.arc); rate < -e.costTolerance {
			p.keep(c.arc, rate)
		}
	}
	block := int32(min(scanChunk, 16+0.5*math.Sqrt(float64(e.active))))
	for left := e.active; left > 0; {
		if p.next >= e.active {
			p.next = 0
		}
		end, threshold := min(p.next+block, e.active), -e.costTolerance
		if len(p.kept) >= keptCandidates/2 {
			threshold = p.kept[0].rate
		}
		for _, arc := range e.scan(p.next, end, threshold) {
			p.keep(arc, e.rate(arc))
		}
		e.work += int(end-p.next) / 4
		left, p.next = left-(end-p.next), end
		if len(p.kept) > 0 {
			break
		}
	}
	if len(p.kept) == 0 {
		return none
	}
	best := p.kept[len(p.kept)-1]
	p.kept = p.kept[:len(p.kept)-1]
	return best.arc
}

// keep inserts an arc into the kept ones, pushing out the worst if they are full.
func (p *pricer) keep(arc int32, rate float64) {
	kept := p.kept
	if len(kept) < keptCandidates {
		kept = append(kept, candidate{})
		k := len(kept) - 1
		for ; k > 0 && kept[k-1].rate < rate; k-- {
			kept[k] = kept[k-1]
		}
		kept[k], p.kept = candidate{arc, rate}, kept
		return
	}
	if rate >= kept[0].rate {
		return
	}
	k := 0
	for ; k+1 < len(kept) && kept[k+1].rate > rate; k++ {
		kept[k] = kept[k+1]
	}
	kept[k] = candidate{arc, rate}
}
