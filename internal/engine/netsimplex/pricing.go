package netsimplex

import (
	"math"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/lp"
)

const (
	// keptCandidates is how many of the best arcs are remembered between scans.
	keptCandidates = 8
	// fineTolerance is within what verification allows a reduced cost.
	fineTolerance = 2e-10
	scanChunk     = arcform.ScanChunk
)

// pricer is the state of the primal's search for an entering arc.
type pricer struct {
	next int32 // where the next block starts
	// kept holds the best arcs seen, the best last.
	kept []candidate
	// fineLeft is how many more pivots may gain less than costTolerance. Beside one
	// huge potential such gains are real, but elsewhere they may be rounding error.
	fineLeft int
	chosen   []int32 // the latest arcs to join the working set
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
	refreshAt := e.pivotsLeft - int(e.Ground)
	pivots := int32(0)
	for e.mayPivot() {
		arc := e.chooseEntering()
		if arc == none {
			if e.growWorkingSet() || e.turnFreeArcs() {
				continue
			}
			return lp.Optimal
		}
		e.staleCosts = true
		e.staleFlows = true
		// The stars are kept up only while that is cheaper than building them again.
		pivots++
		if pivots > e.Priced/16 {
			e.stars.current = false
		}
		if !e.basis.primalPivot(arc, e.RestingFlow(arc), e.reducedCost(arc)) {
			e.blocked = obstacle{arc, float64(e.Sign[arc])}
			return lp.Unbounded
		}
		e.watch.Pivot()
		e.pivotsLeft--
		if e.pivotsLeft < refreshAt {
			e.refreshPotentials()
			refreshAt = e.pivotsLeft - int(e.Ground)
		}
	}
	return lp.Unfinished
}

// turnFreeArcs reverses each arc that rests at zero with no bounds, if it is worth
// entering the other way, and reports whether there was any.
func (e *Engine) turnFreeArcs() (turned bool) {
	for arc := int32(0); e.Lower != nil && arc < e.Priced; arc++ {
		if math.IsInf(e.Lower[arc], 0) && math.IsInf(e.Upper[arc], 0) && e.rate(arc) > e.costTolerance {
			e.flip(arc)
			turned = true
		}
	}
	return turned
}

func (e *Engine) scan(first, end int32, threshold float64) []int32 {
	return e.Scan(e.potential, first, end, threshold)
}

func (e *Engine) rate(arc int32) float64 { return float64(e.Sign[arc]) * e.reducedCost(arc) }

// chooseEntering returns the best of the kept arcs and of the next block of the
// working set, going on through more blocks only while it has none.
func (e *Engine) chooseEntering() int32 {
	p := &e.pricing
	old := p.kept
	least := -e.costTolerance
	if p.fineLeft > 0 {
		least = max(least, -fineTolerance*min(1, e.TypicalCost))
	}
	p.kept = p.kept[:0]
	for _, c := range old {
		if rate := e.rate(c.arc); rate < least && e.credible(c.arc, rate) {
			p.keep(c.arc, rate)
		}
	}
	block := int32(min(scanChunk, 16+0.75*math.Sqrt(float64(e.Active))))
	for left := e.Active; left > 0; {
		if p.next >= e.Active {
			p.next = 0
		}
		end := min(p.next+block, e.Active)
		threshold := least
		if len(p.kept) >= keptCandidates/2 {
			threshold = p.kept[0].rate
		}
		for _, arc := range e.scan(p.next, end, threshold) {
			if rate := e.rate(arc); e.credible(arc, rate) {
				p.keep(arc, rate)
			}
		}
		e.work += int(end-p.next) / 4
		left -= end - p.next
		p.next = end
		if len(p.kept) > 0 {
			break
		}
	}
	if len(p.kept) == 0 {
		return none
	}
	best := p.kept[len(p.kept)-1]
	p.kept = p.kept[:len(p.kept)-1]
	if best.rate >= -e.costTolerance {
		p.fineLeft--
	}
	return best.arc
}

// credible reports whether a rate is more than the rounding error of its own terms.
func (e *Engine) credible(arc int32, rate float64) bool {
	return rate < -e.costTolerance || rate < -1e-14*(math.Abs(e.potential[e.Tail[arc]])+math.Abs(e.GainOf(arc)*e.potential[e.Head[arc]]))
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
		kept[k] = candidate{arc, rate}
		p.kept = kept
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
