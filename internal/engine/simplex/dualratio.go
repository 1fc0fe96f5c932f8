package simplex

import "math"

// breakpoint is a variable whose reduced cost, now at slack from zero, moves
// towards it at rate as the dual step grows.
type breakpoint struct {
	variable    int32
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
	// Widening steps cheaply set aside the breakpoints that are out of reach.
	reachable := 0
	for step, used := 10*firstStep+1e-7, 0.0; used < excess && reachable < len(breaks); step *= 10 {
		if math.IsInf(step, 0) {
			reachable = len(breaks)
			break
		}
		count, change := e.gatherWithin(breaks[reachable:], step)
		reachable, used = reachable+count, used+change
	}
	breaks = breaks[:reachable]

	groups := append(e.groups[:0], 0)
	for end, used := 0, 0.0; used < excess && end < len(breaks); {
		step := math.Inf(1)
		for _, b := range breaks[end:] {
			if b.slack+e.tolerance < step*b.rate {
				step = (b.slack + e.tolerance) / b.rate
			}
		}
		count, change := e.gatherWithin(breaks[end:], step+math.Abs(step)*1e-15)
		end, used = end+max(count, 1), used+change
		groups = append(groups, end)
	}
	e.groups = groups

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
				e.flips = append(e.flips, b.variable)
			}
			return best.variable
		}
	}
}

// findBreakpoints also returns the longest step that keeps all within tolerance.
func (e *engine) findBreakpoints(sign float64) ([]breakpoint, float64) {
	breaks, step := e.breaks[:0], math.Inf(1)
	for _, j := range e.alpha.Index {
		rate, move := sign*e.alpha.Value[j], direction[e.state[j]&7]
		if move == 0 {
			move = math.Copysign(1, rate)
		}
		if rate *= move; rate > e.minPivot {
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
			change += b.rate * (e.upper[b.variable] - e.lower[b.variable])
			if e.state[b.variable] == between {
				change = math.Inf(1)
			}
		}
	}
	return count, change
}
