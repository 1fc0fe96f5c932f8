package paths

import (
	"cmp"
	"math"
	"slices"
)

const (
	// The first penalty makes a demand's excess cost firstPenalty of a link's length.
	firstPenalty = 0.1
	// Each round moves the penalty by this power of the way to where flows and tolls change alike.
	penaltyStep = 0.3
	// A limit with no toll resists a shift by this share of the penalty, since the shift may reach it.
	idleStiffness = 0.3
	// A path is dropped after so many rounds without flow.
	idleRounds = 5
	// The estimate ends once a round moves the multipliers by less than settledMove of their size.
	settledMove          = 0.005
	maxRounds, maxSweeps = 40, 30
	// tiny keeps a divisor from zero.
	tiny = 1e-30
)

// shifter estimates the tolls by the method of multipliers. It shifts each demand's flow
// towards its shortest path, as traffic assignment does (Jayakrishnan et al., 1994), while a
// limit's toll rises with its excess.
type shifter struct {
	*generator
	// multipliers and loads are by limit. A toll is the multiplier, plus the penalty for each
	// unit of load beyond the limit, if that has the right sign.
	multipliers, loads []float64
	penalty            float64
	// difference is scratch: what a shift adds to the loads.
	difference []use
}

func (s *shifter) addLoad(uses []use, amount float64) {
	for _, u := range uses {
		s.loads[u.limit] += u.value * amount
		s.setToll(u.limit)
	}
}

func (s *shifter) setToll(k int32) {
	l, load, multiplier := &s.limits[k], s.loads[k], s.multipliers[k]
	toll := 0.0
	if over := multiplier + s.penalty*(load-l.upper); over > 0 {
		toll = over
	} else if under := multiplier + s.penalty*(load-l.lower); under < 0 {
		toll = under
	}
	s.tolls[k] = toll
}

// sweep moves the flows of each demand and direct column once, and then the multipliers.
func (s *shifter) sweep(split []int32) {
	for _, demand := range split {
		s.shift(s.paths[demand])
	}
	for k := range s.directs {
		c := &s.directs[k]
		value := max(c.lower, min(c.upper, c.value-s.length(c)/s.stiffness(c.uses)))
		s.addLoad(c.uses, value-c.value)
		c.value = value
	}
	for k, toll := range s.tolls {
		if toll != s.multipliers[k] {
			s.multipliers[k] = toll
			s.setToll(int32(k))
		}
	}
}

// stiffness returns how fast the length of these uses grows with their flow.
func (s *shifter) stiffness(uses []use) float64 {
	squares := tiny
	for _, u := range uses {
		if s.tolls[u.limit] != 0 {
			squares += u.value * u.value
		} else {
			squares += idleStiffness * u.value * u.value
		}
	}
	return s.penalty * squares
}

// shift moves flow from each of a demand's paths to the shortest.
func (s *shifter) shift(paths []column) {
	best, least := &paths[0], math.Inf(1)
	for k := range paths {
		if length := s.length(&paths[k]); length < least {
			best, least = &paths[k], length
		}
	}
	for k := range paths {
		from := &paths[k]
		if from == best || from.value == 0 {
			continue
		}
		s.subtract(best.uses, from.uses)
		saving := from.cost - best.cost
		for _, u := range s.difference {
			saving -= u.value * s.tolls[u.limit]
		}
		if amount := min(from.value, saving/s.stiffness(s.difference)); amount > 0 {
			from.value -= amount
			best.value += amount
			s.addLoad(s.difference, amount)
		}
	}
}

// subtract sets difference to a − b, which are sorted by limit.
func (s *shifter) subtract(a, b []use) {
	d := s.difference[:0]
	for len(a) > 0 || len(b) > 0 {
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].limit < b[0].limit:
			d = append(d, a[0])
			a = a[1:]
		case len(a) == 0 || b[0].limit < a[0].limit:
			d = append(d, use{b[0].limit, -b[0].value})
			b = b[1:]
		default:
			if a[0].value != b[0].value {
				d = append(d, use{a[0].limit, a[0].value - b[0].value})
			}
			a, b = a[1:], b[1:]
		}
	}
	s.difference = d
}

// estimateTolls leaves g with paths, flows and tolls that are nearly optimal. Each demand must
// have one path.
func (g *generator) estimateTolls() {
	s := newShifter(g)
	for round := 0; round < maxRounds && !g.watch.Stopped(); round++ {
		g.watch.Iterate()
		g.addShorterPaths(roughSaving)
		oldMultipliers, oldFlows := slices.Clone(s.multipliers), s.flows()
		split := s.splitDemands()
		for range min(maxSweeps, 2+2*round) {
			s.sweep(split)
		}
		tollMove, tollSize := squaredMove(oldMultipliers, s.multipliers)
		flowMove, _ := squaredMove(oldFlows, s.flows())
		s.dropIdle()
		if tollMove <= settledMove*settledMove*tollSize {
			break
		}
		s.approach(math.Sqrt(tollMove / (flowMove + tiny)))
	}
	copy(g.tolls, s.multipliers)
}

// newShifter sends each demand along its one path.
func newShifter(g *generator) *shifter {
	s := &shifter{generator: g, multipliers: make([]float64, len(g.limits)), loads: make([]float64, len(g.limits))}
	amounts, costs, links := 0.0, 0.0, 0
	for demand, amount := range g.amounts {
		c := &g.paths[demand][0]
		c.value = amount
		amounts += amount
		costs += c.cost
		links += len(c.links)
	}
	linkCost := cmp.Or(costs/float64(links), g.typicalCost)
	s.penalty = firstPenalty * linkCost / (amounts / float64(len(g.amounts)))
	for _, c := range g.columns {
		s.addLoad(c.uses, c.value)
	}
	return s
}

// splitDemands returns those with a choice of paths.
func (s *shifter) splitDemands() (split []int32) {
	for demand, paths := range s.paths {
		if len(paths) > 1 {
			split = append(split, int32(demand))
		}
	}
	return split
}

// flows returns the columns' values, each weighted by the number of limits that it uses.
func (s *shifter) flows() (flows []float64) {
	for _, c := range s.columns {
		flows = append(flows, c.value*math.Sqrt(float64(len(c.uses))))
	}
	return flows
}

func squaredMove(from, to []float64) (move, size float64) {
	for k, value := range to {
		move += (value - from[k]) * (value - from[k])
		size += value * value
	}
	return move, size
}

// approach moves the penalty towards a target.
func (s *shifter) approach(target float64) {
	s.penalty *= math.Pow(max(0.1, min(10, target/s.penalty)), penaltyStep)
	for k := range s.limits {
		s.setToll(int32(k))
	}
}

// dropIdle removes the paths that have long had no flow.
func (s *shifter) dropIdle() {
	for demand, paths := range s.paths {
		for k := range paths {
			paths[k].idle++
			if paths[k].value > 0 {
				paths[k].idle = 0
			}
		}
		s.paths[demand] = slices.DeleteFunc(paths, func(c column) bool { return c.idle > idleRounds })
	}
}
