package simplex

import "math"

// breakpoint is a quantity, now at slack from its limit, that moves towards it at rate
// as the step grows: a variable's reduced cost in the dual, and the value at a
// position in the primal.
type breakpoint struct {
	index       int32 // of the variable or the position
	rate, slack float64
}

// dualRatio returns the variable to enter, or −1, for a leaving variable with the
// given excess. It passes the breakpoints whose flips do not use up the excess,
// and leaves those in e.flips. Among ties within the tolerance it takes the
// largest pivot, and it steps back rather than take a poor one.
func (e *engine) dualRatio(excess float64) int32 {
	breaks, firstStep := e.findBreakpoints(math.Copysign(1, excess))
	if len(breaks) == 0 {
		return -1
	}
	excess = math.Abs(excess)
	breaks = e.withinReach(breaks, firstStep, excess)
	e.groupTies(breaks, excess)
	return e.chooseFromGroups(breaks)
}

// withinReach cheaply sets aside, by widening steps, the breakpoints that lie beyond
// the point where the excess is used up. It returns the others.
func (e *engine) withinReach(breaks []breakpoint, firstStep, excess float64) []breakpoint {
	reachable := 0
	used := 0.0
	for step := 10*firstStep + 1e-7; used < excess && reachable < len(breaks); step *= 10 {
		if math.IsInf(step, 0) {
			return breaks
		}
		count, change := e.gatherWithin(breaks[reachable:], step)
		reachable += count
		used += change
	}
	return breaks[:reachable]
}

// groupTies orders the breakpoints into groups that tie within the tolerance, until
// they use up the excess. Group g is from e.groups[g-1] up to e.groups[g].
func (e *engine) groupTies(breaks []breakpoint, excess float64) {
	groups := append(e.groups[:0], 0)
	used := 0.0
	for end := 0; used < excess && end < len(breaks); {
		step := math.Inf(1)
		for _, b := range breaks[end:] {
			if b.slack+e.tolerance < step*b.rate {
				step = (b.slack + e.tolerance) / b.rate
			}
		}
		count, change := e.gatherWithin(breaks[end:], step+math.Abs(step)*1e-15)
		end += max(count, 1)
		used += change
		groups = append(groups, end)
	}
	e.groups = groups
}

// chooseFromGroups returns the largest pivot of the last group that has a good one,
// and leaves the groups before it in e.flips.
func (e *engine) chooseFromGroups(breaks []breakpoint) int32 {
	groups := e.groups
	largest := 0.0
	for _, b := range breaks[:groups[len(groups)-1]] {
		largest = max(largest, b.rate)
	}
	for g := len(groups) - 1; ; g-- {
		best := breaks[groups[g-1]]
		for _, b := range breaks[groups[g-1]:groups[g]] {
			if b.rate > best.rate {
				best = b
			}
		}
		if best.rate >= min(0.1*largest, 1) || g == 1 {
			e.flips = e.flips[:0]
			for _, b := range breaks[:groups[g-1]] {
				e.flips = append(e.flips, b.index)
			}
			return best.index
		}
	}
}

// findBreakpoints also returns the longest step that keeps all within tolerance.
func (e *engine) findBreakpoints(sign float64) ([]breakpoint, float64) {
	breaks := e.breaks[:0]
	step := math.Inf(1)
	for _, j := range e.alpha.Index {
		rate := sign * e.alpha.Value[j]
		move := direction[e.state[j]&7]
		if move == 0 {
			move = math.Copysign(1, rate)
		}
		rate *= move
		if rate > e.minPivot {
			slack := move * e.reduced[j]
			breaks = append(breaks, breakpoint{j, rate, slack})
			if slack+e.tolerance < step*rate {
				step = (slack + e.tolerance) / rate
			}
		}
	}
	e.breaks = breaks
	return breaks, max(step, 0)
}

// gatherWithin moves to the front the breakpoints that a step reaches. It returns
// their number, and how much of the excess flipping them all would remove.
func (e *engine) gatherWithin(breaks []breakpoint, step float64) (count int, change float64) {
	for k, b := range breaks {
		if b.slack <= step*b.rate {
			breaks[k], breaks[count] = breaks[count], b
			count++
			change += b.rate * (e.upper[b.index] - e.lower[b.index])
			if e.state[b.index] == between {
				change = math.Inf(1)
			}
		}
	}
	return count, change
}
