package netflow

import (
	"math"
	"slices"
)

// chooseWorkingSet starts the working set with the slacks and each node's
// cheapest arc. There must be no basis yet.
func (e *Engine) chooseWorkingSet() {
	e.active = 0
	for _, arc := range e.slack {
		if arc < e.priced {
			e.activate(arc)
		}
	}
	e.activateBest(math.Inf(1))
}

// growWorkingSet prices the arcs outside the working set, and reports whether
// any was worth adding.
func (e *Engine) growWorkingSet() bool {
	return e.active < e.priced && e.activateBest(-e.costTolerance)
}

// activateBest adds to the working set each node's best arc among those with a
// rate below threshold.
func (e *Engine) activateBest(threshold float64) bool {
	p := &e.pricing
	if p.bestAt == nil {
		p.bestAt = make([]candidate, e.ground+1)
	}
	best := p.bestAt
	for v := range best {
		best[v] = candidate{none, threshold}
	}
	for first := e.active; first < e.priced && !e.watch.Stopped(); first += scanChunk {
		for _, arc := range e.scan(first, min(first+scanChunk, e.priced), threshold) {
			rate := e.rate(arc)
			if at := &best[e.tail[arc]]; rate < at.rate {
				*at = candidate{arc, rate}
			}
			if at := &best[e.head[arc]]; rate < at.rate {
				*at = candidate{arc, rate}
			}
		}
	}
	var chosen []int32
	for _, c := range best {
		if c.arc != none {
			chosen = append(chosen, c.arc)
		}
	}
	// In rising order, no swap displaces an arc that is still to come.
	slices.Sort(chosen)
	p.next = e.active
	for _, arc := range slices.Compact(chosen) {
		e.activate(arc)
	}
	e.stars.current = e.stars.current && len(chosen) == 0
	return len(chosen) > 0
}
