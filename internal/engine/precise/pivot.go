package precise

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// chooseEntering returns the variable with the best reduced cost, or none. Float64 tells most
// signs; the others are worked out only if no variable is plainly worth entering.
func (s *solver) chooseEntering(passed []int) (entering int, reduced number) {
	duals := s.roundedDuals()
	s.work -= len(duals) + (len(s.p.Index)+len(s.basic))/plainSteps
	var unclear []int
	entering = none
	best := 0.0
	for j, basic := range s.basic {
		if basic || s.lower[j] == s.upper[j] || slices.Contains(passed, j) {
			continue
		}
		estimate, terms := s.estimate(j, duals)
		switch size := math.Abs(estimate); {
		case s.degenerate > stallPivots, !(size > 1e-10*terms):
			unclear = append(unclear, j)
		case size > best && s.mayMove(j, -estimate):
			entering, best = j, size
		}
	}
	if entering != none {
		return entering, s.reducedCost(entering)
	}
	for _, j := range unclear {
		reduced = s.reducedCost(j)
		if reduced != nil && s.mayMove(j, -float64(reduced.Sign())) && !s.mendsByRounding(j, reduced, duals) {
			return j, reduced
		}
	}
	return none, nil
}

func (s *solver) mayMove(j int, way float64) bool {
	return way > 0 && s.resting[j] < s.upper[j] || way < 0 && s.resting[j] > s.lower[j]
}

// mendsByRounding reports a column without limit that lessens the violations only by the
// data's rounding, as on a cycle whose gains were meant to multiply to 1.
func (s *solver) mendsByRounding(j int, reduced number, duals []float64) bool {
	far := s.upper[j]
	if reduced.Sign() > 0 {
		far = s.lower[j]
	}
	_, terms := s.estimate(j, duals)
	return s.infeasible && !lp.Finite(far) && math.Abs(rounded(reduced)) < dataRounding*terms
}

func (s *solver) costInForce(j int) float64 {
	if s.infeasible {
		return 0
	}
	return s.cost[j]
}

// estimate returns a reduced cost in float64, and the sum of the sizes of its terms.
func (s *solver) estimate(j int, duals []float64) (reduced, terms float64) {
	if i := j - s.p.Cols(); i >= 0 {
		return duals[i], math.Abs(duals[i])
	}
	return s.p.ReducedCost(j, s.costInForce(j), duals)
}

func (s *solver) reducedCost(j int) number {
	reduced := exactly(s.costInForce(j))
	for _, e := range s.column(j) {
		reduced = lessProduct(reduced, e.value, s.duals[e.row])
		s.work--
	}
	return reduced
}

// block is where a step ends: a row's basic variable meets a bound, or the entering
// variable its own if the row is none.
type block struct {
	row   int32
	bound float64
	step  number
}

// pivot moves a variable the given way as far as it can go. It reports false if that is for ever.
func (s *solver) pivot(entering, way int, expansion []entry) bool {
	b := s.firstBlock(entering, way, expansion)
	if !lp.Finite(b.bound) {
		return false
	}
	s.watch.Pivot()
	s.degenerate++
	if b.step != nil {
		s.degenerate = 0
	}
	change := b.step
	if way < 0 {
		change = negated(change)
	}
	for _, e := range expansion {
		s.values[e.row] = lessProduct(s.values[e.row], e.value, change)
	}
	if b.row == none {
		s.resting[entering] = b.bound
		return true
	}
	leaving := s.member[b.row]
	s.basic[leaving] = false
	s.resting[leaving] = b.bound
	s.values[b.row] = beyond(change, -s.resting[entering])
	s.seat(entering, b.row, expansion)
	s.updates++
	if s.updates >= maxUpdates {
		s.refresh()
	}
	return true
}

// firstBlock is the ratio test. A variable out of bounds blocks when it comes within them.
func (s *solver) firstBlock(entering, way int, expansion []entry) block {
	first := block{row: none, bound: s.upper[entering]}
	if way < 0 {
		first.bound = s.lower[entering]
	}
	first.step = beyond(exactly(s.resting[entering]), first.bound)
	if way > 0 {
		first.step = negated(first.step)
	}
	s.work -= 3 * len(expansion)
	for _, e := range expansion {
		j := s.member[e.row]
		motion := -way * e.value.Sign()
		violation := s.violation(e.row)
		bound := s.lower[j]
		if violation > 0 || violation == 0 && motion > 0 {
			bound = s.upper[j]
		}
		if motion == violation || !lp.Finite(bound) {
			continue
		}
		step := quotient(beyond(s.values[e.row], bound), e.value)
		if step != nil {
			step.Abs(step)
		}
		tied := !smaller(first.step, step) && first.row != none && j < s.member[first.row]
		if tied || smaller(step, first.step) {
			first = block{e.row, bound, step}
		}
	}
	return first
}
