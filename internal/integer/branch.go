package integer

import (
	"cmp"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/integer/domain"
	"github.com/sideflow/sideflow/internal/lp"
)

// mean is a running mean.
type mean struct{ total, count float64 }

func (m *mean) add(x float64) {
	m.total += x
	m.count++
}

// history holds pseudocosts: by how much a branch has raised the bound, for each unit that it
// moved its column, down and up.
type history struct {
	gains   [][2]mean
	typical [2]mean
}

// inherit returns the history of some of the columns, which counts as a single trial.
func (h *history) inherit(columns []int32) history {
	if h.gains == nil {
		return history{gains: make([][2]mean, len(columns))}
	}
	heir := history{pick(h.gains, columns), h.typical}
	for j := range heir.gains {
		for way, m := range heir.gains[j] {
			if m.count > 1 {
				heir.gains[j][way] = mean{m.total / m.count, 1}
			}
		}
	}
	return heir
}

// learn records what a change gained, from a relaxation in which its column had the value x.
func (h *history) learn(c domain.Change, x, gain float64) {
	way, distance := 1, math.Abs(c.Value-x)
	if c.Upper {
		way = 0
	}
	if distance > nearlyWhole && lp.Finite(gain) {
		h.gains[c.Column][way].add(max(0, gain) / distance)
		h.typical[way].add(max(0, gain) / distance)
	}
}

func (h *history) trials(j int32) float64 { return min(h.gains[j][0].count, h.gains[j][1].count) }

// expectedGains returns what rounding a fraction down, and up, is likely to add to the bound.
func (s *search) expectedGains(j int32) (down, up float64) {
	rate := func(way int) float64 {
		m := s.gains[j][way]
		if m.count == 0 {
			m = s.typical[way]
		}
		if m.count == 0 {
			return 1
		}
		return m.total / m.count
	}
	fraction := s.x[j] - math.Floor(s.x[j])
	return rate(0) * fraction, rate(1) * (1 - fraction)
}

// split returns one of the two changes that divide a column's values at x.
func (s *search) split(j int32, up bool) domain.Change {
	down := domain.Change{Column: j, Upper: true, Value: min(math.Floor(s.x[j]), s.local.Upper[j]-1)}
	if up {
		return down.Opposite()
	}
	return down
}

// candidate is a column to branch on, with what each side is expected to gain.
type candidate struct {
	column          int32
	down, up, score float64
}

func (s *search) scored(j int32, down, up float64) candidate {
	least := 1e-6 * (s.smallestCost + s.typical[0].total/(1+s.typical[0].count))
	return candidate{j, down, up, max(down, least) * max(up, least)}
}

// chooseBranch is reliability branching (Achterberg, Koch and Martin, 2005): it trusts a
// column's history once there is some, and probes the others. If a probe rules a side out, it
// tightens the branch instead, and reports false.
func (s *search) chooseBranch() (best candidate, ok bool) {
	candidates := make([]candidate, 0, len(s.fractions))
	for _, j := range s.fractions {
		down, up := s.expectedGains(j)
		candidates = append(candidates, s.scored(j, down, up))
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	needed := s.trialsNeeded()
	saved, misses := false, 0
	best.score = -1
	for _, c := range candidates {
		if s.trials(c.column) < needed && !s.Watch.Stopped() {
			if !saved {
				s.engine.Save(&s.snapshot)
				saved = true
			}
			if !s.probe(&c) {
				return c, false
			}
		}
		misses++
		if c.score > best.score {
			best, misses = c, 0
		}
		if misses >= lookahead {
			break
		}
	}
	return best, true
}

// trialsNeeded falls as probes outgrow their share of the work.
func (s *search) trialsNeeded() float64 {
	switch allowed := freeProbePivots + s.branchPivots/2; {
	case s.probePivots > 2*allowed || s.nesting > 0:
		return 0
	case s.probePivots > allowed:
		return 1
	}
	return reliableTrials
}

// probe takes a few pivots on each side of a candidate, and scores it by those. If that rules
// a side out, it takes the other for the branch and reports false.
func (s *search) probe(c *candidate) bool {
	j := c.column
	var gain [2]float64
	for way, up := range [2]bool{false, true} {
		change := s.split(j, up)
		lower, upper := s.local.Lower[j], change.Value
		if up {
			lower, upper = change.Value, s.local.Upper[j]
		}
		pivots := s.Watch.Pivots()
		s.engine.SetBound(j, lower, upper)
		outcome := s.engine.Solve(simplex.Limits{Cutoff: s.cutoff - s.model.Offset, Pivots: probeLength})
		bound := s.engine.Bound() + s.model.Offset
		gain[way] = s.engine.Objective() + s.model.Offset - s.value
		s.engine.Restore(&s.snapshot)
		s.probePivots += s.Watch.Pivots() - pivots + restorePivots
		if outcome != lp.Infeasible {
			s.learn(change, s.x[j], gain[way])
		}
		if outcome != lp.Unfinished && s.prunes(bound) {
			s.local.Tighten(change.Opposite())
			return false
		}
	}
	*c = s.scored(j, gain[0], gain[1])
	return true
}

// chooseLeak returns a column to branch on where the relaxation is whole within the tolerance,
// but its plan is not as good: the least whole one, or else any that is not fixed, or −1.
func (s *search) chooseLeak() int32 {
	leak, farthest := int32(-1), -1.0
	for _, j := range s.model.Wholes {
		if distance := math.Abs(s.x[j] - math.Round(s.x[j])); distance > farthest && !s.local.Fixed(j) {
			leak, farthest = j, distance
		}
	}
	return leak
}
