package solver

import (
	"context"
	"errors"

	"github.com/sideflow/sideflow/internal/engine"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/network"
)

// Solver solves a model again and again as it changes, each time from where it
// left off. Change the model through the Builder's methods; its Build returns
// the model as it stands. A Solver must not be shared between goroutines.
type Solver struct {
	*network.Builder

	opts Options
	// shape is that of solved, the last problem.
	solved *lp.Problem
	shape  *shape.Shape
	// earlier is the basis of the last optimum or, until there is one, of the last answer.
	earlier *lp.Answer
	memory  engine.Memory
}

// New returns a solver for a copy of m, or for an empty model if m is nil. The
// options hold for every solve, except that Start serves only the first.
func New(m *network.Model, opts Options) *Solver {
	if m == nil {
		return &Solver{Builder: new(network.Builder), opts: opts}
	}
	return &Solver{Builder: m.Edit(), opts: opts}
}

// Solve solves the model as it stands, with the results of the function [Solve].
// A mistake in a change is reported as by [network.Builder.Build], with no
// solution. Earlier solutions are never touched.
func (s *Solver) Solve(ctx context.Context) (*network.Solution, error) {
	if s.Builder == nil {
		return nil, errors.New("solver: the Solver has no model; make it with New")
	}
	m, err := s.Build()
	if err != nil {
		return nil, err
	}
	r := newRun((*lp.Sealed)(m).Open(), s.opts)
	r.earlier = s.earlier
	r.memory, r.earlierShape = &s.memory, s.shape
	if s.solved != nil && s.solved.SharesMatrix(r.given) {
		r.shape = s.shape
	}
	solution, err := r.execute(ctx)
	s.solved, s.shape = r.given, r.shape
	// A change that leaves no optimum is often undone, so the last optimum stays.
	if r.last != nil && (err == nil || s.earlier == nil || s.earlier.Outcome != lp.Optimal) {
		s.earlier = &lp.Answer{Cols: r.last.Cols, Rows: r.last.Rows}
		if err == nil {
			s.earlier.Outcome = lp.Optimal
		}
	}
	return solution, err
}
