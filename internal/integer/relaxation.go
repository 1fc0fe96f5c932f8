package integer

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/integer/cuts"
	"github.com/sideflow/sideflow/internal/integer/domain"
	"github.com/sideflow/sideflow/internal/lp"
)

// relaxation is the linear program of a search: its model, and the cuts that are active.
type relaxation struct {
	// engine is nil until the first solve, which is from start.
	engine *simplex.Live
	start  *lp.Answer
	// rows holds the model's rows, and then those of active.
	rows         []lp.Row
	active, pool []*pooled
	separator    *cuts.Separator
	// x is the last optimum, within the local bounds, and value its objective's bound.
	x     []float64
	value float64
	// fractions lists the whole columns that x does not give whole values.
	fractions []int32
	scratch   outline
}

// attempts are the ways to make an engine, ever slower and more careful.
var attempts = [...]simplex.Options{
	{Tolerance: engineTolerance},
	{NoForest: true, Seed: 1},
	{NoForest: true, Scaling: simplex.Unscaled, TinyPivots: true, Seed: 2},
}

// relax solves the relaxation within the local bounds. Its outcome is Optimal, CutOff, which
// covers an infeasible branch too, or Unfinished.
func (s *search) relax() lp.Outcome {
	if !s.local.Propagate() {
		return lp.CutOff
	}
	outcome := lp.Unfinished
	if s.engine != nil {
		s.engine.SetBounds(s.local.Lower, s.local.Upper)
		outcome = s.engine.Solve(simplex.Limits{Cutoff: s.cutoff - s.model.Offset})
	}
	for _, opts := range attempts {
		if outcome == lp.Unfinished || outcome == lp.Unbounded {
			outcome = s.newEngine(opts)
		}
	}
	if outcome == lp.Unfinished || outcome == lp.Unbounded {
		return lp.Unfinished
	}
	s.value = s.engine.Bound() + s.model.Offset
	if s.prunes(s.value) || outcome != lp.Optimal {
		return lp.CutOff
	}
	s.readValues()
	return lp.Optimal
}

func (s *search) newEngine(opts simplex.Options) lp.Outcome {
	if s.Watch.Stopped() {
		return lp.Unfinished
	}
	p := domain.WithRows(s.model.Problem, s.rows)
	p.Lower, p.Upper = s.local.Lower, s.local.Upper
	sideRow := slices.Concat(s.sideRow, slices.Repeat([]bool{true}, len(s.active)))
	engine, outcome := simplex.NewLive(s.Watch, p, sideRow, s.start, opts)
	s.start = nil
	if engine != nil {
		s.engine = engine
	}
	return outcome
}

func (s *search) basis() *lp.Answer { return s.engine.Basis() }

func (s *search) readValues() {
	s.engine.Values(s.x)
	s.fractions = s.fractions[:0]
	for _, j := range s.model.Wholes {
		x := s.x[j]
		switch {
		case x <= s.local.Lower[j]:
			s.x[j] = s.local.Lower[j]
		case x >= s.local.Upper[j]:
			s.x[j] = s.local.Upper[j]
		case math.Abs(x-math.Round(x)) > nearlyWhole:
			s.fractions = append(s.fractions, j)
		}
	}
}

// limitLocally tightens the branch by the reduced costs of its own optimum.
func (s *search) limitLocally() {
	if s.plan != nil {
		s.limitByReducedCosts(s.local, s.value, s.x, s.engine.ReducedCost)
	}
}
