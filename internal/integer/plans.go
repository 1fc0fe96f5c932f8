package integer

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/integer/domain"
	"github.com/sideflow/sideflow/internal/lp"
)

// effort is the account by which a search shares out its work.
type effort struct {
	// solved counts the branches of this search.
	solved int
	// The pivots of the branches themselves, of probes, and of looking for plans.
	branchPivots, probePivots, planPivots int
	// tries counts the looks for a plan, and wins those that found a better one.
	tries, wins int
	// fixing is the share of the whole columns that a neighbourhood should fix.
	fixing   float64
	snapshot simplex.Snapshot
}

// roundToPlan rounds each fraction a way that no row forbids, such as opening a used arc.
func (s *search) roundToPlan() {
	for _, j := range s.fractions {
		if down, up := s.model.Locks(j); down > 0 && up > 0 {
			return
		}
	}
	rounded := slices.Clone(s.x)
	for _, j := range s.fractions {
		down, up := s.model.Locks(j)
		if down == 0 && (up > 0 || s.model.Cost[j] >= 0) {
			rounded[j] = math.Floor(rounded[j])
		} else {
			rounded[j] = math.Ceil(rounded[j])
		}
	}
	s.offer(rounded, false)
}

// look runs a heuristic, and keeps its account.
func (s *search) look(heuristic func()) {
	pivots, objective := s.Watch.Pivots(), s.objective
	heuristic()
	s.planPivots += s.Watch.Pivots() - pivots
	s.tries++
	if s.objective < objective {
		s.wins++
	}
}

// lookForPlans runs the next heuristic from a branch's optimum, if their share allows. It
// reports whether it did, and the relaxation must then be solved again.
func (s *search) lookForPlans() bool {
	share := planShare * float64(1+2*s.wins) / float64(3+s.tries)
	if s.plan == nil {
		share = 1
	}
	if float64(s.planPivots) > (leastPlanShare+share)*float64(s.branchPivots+s.probePivots) {
		return false
	}
	switch {
	case s.plan == nil || s.nesting > 0:
		s.look(func() { s.dive(diveRules[s.tries%len(diveRules)]) })
	case s.tries%3 == 2:
		s.look(s.searchNearRelaxation)
	default:
		s.look(s.searchNearPlan)
	}
	s.planPivots += 50 // one that took no pivots still took time
	return true
}

// diveRule scores a fraction, lowest first, and says whether to round it up.
type diveRule func(s *search, j int32) (score float64, up bool)

var diveRules = [...]diveRule{
	func(s *search, j int32) (float64, bool) { return math.Ceil(s.x[j]) - s.x[j], true },
	func(s *search, j int32) (float64, bool) {
		nearest := math.Round(s.x[j])
		return math.Abs(s.x[j]-nearest) * (1 + s.random.Float64()), nearest > s.x[j]
	},
	func(s *search, j int32) (float64, bool) {
		down, up := s.expectedGains(j)
		return min(down, up) / max(down, up), up < down
	},
}

func (s *search) diveAtRoot() {
	s.dive(diveRules[0])
	if s.plan == nil && s.relaxRoot() == lp.Optimal {
		s.dive(diveRules[1])
	}
}

// dive rounds one fraction after another, and takes the other side where one fails. It puts
// the bounds and the basis back.
func (s *search) dive(rule diveRule) {
	if s.relax() != lp.Optimal {
		return
	}
	proving, mark := s.proving, s.local.Mark()
	engine := s.engine
	engine.Save(&s.snapshot)
	s.proving = false // what a dive drops, the tree must still see
	lastPivot := s.Watch.Pivots() + divePivots + 4*len(s.rows)
	for len(s.fractions) > 0 && s.Watch.Pivots() < lastPivot && !s.Watch.Stopped() {
		if !s.descend(rule) {
			break
		}
		s.roundToPlan()
	}
	s.proving = proving
	s.local.Undo(mark)
	if s.engine == engine {
		engine.Restore(&s.snapshot)
	}
}

func (s *search) descend(rule diveRule) bool {
	var change domain.Change
	least := math.Inf(1)
	for k, j := range s.fractions {
		if score, up := rule(s, j); score < least || k == 0 {
			least, change = score, s.split(j, up)
		}
	}
	s.limitLocally()
	if !s.local.Propagate() {
		return false
	}
	mark := s.local.Mark()
	s.local.Tighten(change)
	if s.relax() == lp.Optimal {
		return true
	}
	s.local.Undo(mark)
	s.local.Tighten(change.Opposite())
	return s.relax() == lp.Optimal
}
