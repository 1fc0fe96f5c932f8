package netsimplex

// chooseWorkingSet starts the working set with the slacks and each node's
// cheapest arc. There must be no basis yet.
func (e *Engine) chooseWorkingSet() {
	e.Active = 0
	for _, arc := range e.Slack {
		if arc < e.Priced {
			e.Activate(arc)
		}
	}
	e.activateBest(e.TypicalCost * 1e3)
}

// growWorkingSet prices the arcs outside the working set, and reports whether
// any was worth adding.
func (e *Engine) growWorkingSet() bool {
	return e.Active < e.Priced && e.activateBest(-e.costTolerance)
}

// activateBest adds to the working set each node's best arc among those with a
// rate below threshold.
func (e *Engine) activateBest(threshold float64) bool {
	p := &e.pricing
	p.chosen = e.BestAtEachNode(e.watch, e.potential, e.Active, threshold, p.chosen)
	// In rising order, no swap displaces an arc that is still to come.
	p.next = e.Active
	for _, arc := range p.chosen {
		e.Activate(arc)
	}
	e.stars.current = e.stars.current && len(p.chosen) == 0
	return len(p.chosen) > 0
}
