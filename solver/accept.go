package solver

import (
	"errors"
	"fmt"
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

var errUnfinished = errors.New("the simplex method did not finish")

// accept verifies an engine's answer, which may be nil. If it holds, it becomes the
// solution; if not, the solution stays as it was.
func (r *run) accept(a *lp.Answer) error {
	r.watch.Begin(stepVerify, "")
	var err error
	switch {
	case a == nil:
		err = errUnfinished
	case a.Outcome == lp.Optimal:
		err = r.acceptOptimal(a)
	case a.Outcome == lp.Infeasible && a.Ray != nil:
		err = r.acceptInfeasible(a)
	case a.Outcome == lp.Unbounded && a.Ray != nil:
		err = r.acceptUnbounded(a)
	default:
		err = errUnfinished
	}
	if err != nil {
		r.watch.End("refused: " + err.Error())
		return err
	}
	r.solution.Basis = basisOf(a)
	r.watch.End("proved " + r.solution.Status.String())
	return nil
}

// replaceSolution empties the solution, which an earlier answer may have filled.
func (r *run) replaceSolution(status network.Status) {
	r.solution = &network.Solution{Status: status, Objective: math.NaN(), Structure: r.solution.Structure}
}

// feasible moves basic values that rounding left just outside onto their bounds,
// and verifies the result.
func (r *run) feasible(a *lp.Answer) (*verify.Point, error) {
	for j, standing := range a.Cols {
		if standing == lp.Basic {
			a.X[j] = max(r.given.Lower[j], min(r.given.Upper[j], a.X[j])) + 0 // no negative zero
		}
	}
	return r.checker.Feasible(a.X)
}

func (r *run) acceptOptimal(a *lp.Answer) error {
	point, err := r.feasible(a)
	if err != nil {
		return err
	}
	duals := make([]float64, len(a.Y))
	for i, y := range a.Y {
		if r.given.Maximize {
			y = -y
		}
		if y != 0 {
			duals[i] = y
		}
	}
	reduced, err := r.checker.Optimal(point, duals)
	if err != nil {
		return err
	}
	r.replaceSolution(network.Optimal)
	r.setPoint(point)
	r.solution.Duals = duals
	r.solution.ReducedCosts = reduced
	r.loose = point.Loose
	return nil
}

func (r *run) setPoint(point *verify.Point) {
	s := r.solution
	s.Values, s.Activities, s.Objective = point.Values, point.Activities, point.Objective
	if point.Turnover > 0x1p54 || point.Largest > 0x1p53 {
		s.Warnings = append(s.Warnings, "some flows are beyond 2^53, where whole numbers are rounded to 16 digits")
	} else if math.Abs(point.Objective) > 0x1p53 {
		s.Warnings = append(s.Warnings, "the objective is beyond 2^53, where whole numbers are rounded to 16 digits")
	}
}

func (r *run) acceptInfeasible(a *lp.Answer) error {
	p := r.given
	err := withoutNoise(a.Ray, r.checker.Infeasible, func(i int, y float64) bool {
		return y > 0 && math.IsInf(p.RowLower[i], 0) || y < 0 && math.IsInf(p.RowUpper[i], 0)
	})
	if err == nil {
		r.replaceSolution(network.Infeasible)
		r.solution.Certificate = &network.Certificate{Rows: a.Ray}
	}
	return err
}

func (r *run) acceptUnbounded(a *lp.Answer) error {
	p := r.given
	point, err := r.feasible(a)
	if err != nil {
		return err
	}
	err = withoutNoise(a.Ray, r.checker.Ray, func(j int, move float64) bool {
		return move > 0 && !math.IsInf(p.Upper[j], 0) || move < 0 && !math.IsInf(p.Lower[j], 0)
	})
	if err == nil {
		r.replaceSolution(network.Unbounded)
		r.setPoint(point)
		r.solution.Certificate = &network.Certificate{Columns: a.Ray}
	}
	return err
}

// withoutNoise clears a certificate's forbidden entries, and then ever larger
// ones of its smallest, until it passes the check.
func withoutNoise(ray []float64, check func([]float64) error, forbidden func(int, float64) bool) (err error) {
	largest := 0.0
	for _, x := range ray {
		largest = max(largest, math.Abs(x))
	}
	for round, share := range [...]float64{0, 1e-22, 1e-15, 1e-12, 1e-9} {
		changed := round == 0
		for k, x := range ray {
			if math.Abs(x) <= share*largest || forbidden(k, x) {
				changed = changed || x != 0
				ray[k] = 0
			}
		}
		if !changed {
			continue
		}
		err = check(ray)
		if err == nil {
			break
		}
	}
	return err
}

// crossedBounds ends the solve if any lower bound is above its upper one.
func (r *run) crossedBounds() (err error) {
	p, proof := r.given, new(network.Certificate)
	describe := func(kind, name string, lower, upper float64) {
		if err == nil {
			err = fmt.Errorf("%w: %s %s has the lower bound %g, above its upper bound %g", ErrInfeasible, kind, name, lower, upper)
			r.solution.Status, r.solution.Certificate = network.Infeasible, proof
		}
	}
	for j, lower := range p.Lower {
		if lower > p.Upper[j] {
			proof.CrossedColumns = append(proof.CrossedColumns, network.Column(j))
			describe("column", p.ColName(j), lower, p.Upper[j])
		}
	}
	for i, lower := range p.RowLower {
		if lower > p.RowUpper[i] {
			proof.CrossedRows = append(proof.CrossedRows, network.Row(i))
			describe("row", p.RowName(i), lower, p.RowUpper[i])
		}
	}
	return err
}

// verdict returns the error that goes with an accepted solution.
func (r *run) verdict() error {
	switch r.solution.Status {
	case network.Infeasible:
		return ErrInfeasible
	case network.Unbounded:
		return ErrUnbounded
	default:
		return nil
	}
}

func basisOf(a *lp.Answer) *network.Basis {
	convert := func(from []lp.Standing) []network.Standing {
		to := make([]network.Standing, len(from))
		for k, standing := range from {
			if standing != lp.Between {
				to[k] = network.Standing(standing)
			}
		}
		return to
	}
	return &network.Basis{Columns: convert(a.Cols), Rows: convert(a.Rows)}
}
