package integer

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// solveRoot cuts the model's relaxation and looks for good plans. It reports whether a better
// plan may be left.
func (s *search) solveRoot() (unsettled bool) {
	if s.model.Cols() == 0 {
		s.offer(nil, false)
		s.prunes(s.model.Offset)
		return false
	}
	stages := []func(){s.searchCore, s.cutRoot, s.diveAtRoot, s.searchNearRelaxation, s.polishPlan}
	for _, stage := range stages {
		switch outcome := s.relaxRoot(); {
		case outcome == lp.CutOff:
			return false
		case outcome == lp.Unfinished || len(s.fractions) == 0 || s.ended() || s.fixedShare() >= earlyRestartShare:
			return true
		}
		stage()
	}
	return s.relaxRoot() != lp.CutOff
}

// relaxRoot solves the relaxation of the whole model, and learns from it what it can.
func (s *search) relaxRoot() lp.Outcome {
	if !s.tightenGlobally() {
		return lp.CutOff
	}
	s.local.Copy(s.global)
	outcome := s.relax()
	if outcome != lp.Optimal {
		return outcome
	}
	s.bound, s.rootBound = max(s.bound, s.value), s.value
	s.rootX = append(s.rootX[:0], s.x...)
	s.rootReduced = slices.Grow(s.rootReduced[:0], len(s.x))[:len(s.x)]
	for _, j := range s.model.Wholes {
		s.rootReduced[j] = s.engine.ReducedCost(j)
	}
	s.fixedFor = math.Inf(1)
	s.roundToPlan()
	if s.proving {
		s.report(s.bound)
	}
	if !s.tightenGlobally() {
		return lp.CutOff
	}
	return outcome
}

// cutRoot adds rounds of cuts until they raise the bound by little.
func (s *search) cutRoot() {
	first := s.value
	rounds, patience := maxRounds, stalledRounds
	if !s.proving {
		rounds, patience = nestedRounds, 1
	}
	for stalled := 0; rounds > 0 && stalled < patience && !s.ended(); rounds-- {
		before := s.value
		if !s.cut(true, rootPatience) {
			break
		}
		if s.relaxRoot() != lp.Optimal || len(s.fractions) == 0 {
			return
		}
		if s.value-before > leastGain*(s.value-first)+s.noise(s.value) {
			stalled = 0
		} else {
			stalled++
		}
		if s.fixedShare() >= earlyRestartShare {
			break
		}
	}
	s.retireCuts(0, true)
}
