package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/engine"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

// noticeableMiss is the share of a row above which a miss is more than rounding.
const noticeableMiss = 1e-11

var errUnfinished = errors.New("the simplex method did not finish")

// accept verifies an engine's answer, which may be nil. If it holds, it becomes the
// solution; if not, the solution stays as it was.
func (r *run) accept(a *lp.Answer) error {
	r.watch.Begin(stepVerify, "")
	var adopt func()
	var err error
	switch {
	case a == nil:
		err = errUnfinished
	case a.Outcome == lp.Optimal:
		adopt, err = r.checkOptimal(a)
	case a.Outcome == lp.Infeasible && a.Ray != nil:
		adopt, err = r.checkInfeasible(a)
	case a.Outcome == lp.Unbounded && a.Ray != nil:
		adopt, err = r.checkUnbounded(a)
	default:
		err = errUnfinished
	}
	if err != nil && !errors.Is(err, verify.ErrGap) {
		r.watch.End("refused: " + err.Error())
		return err
	}
	if reason := cmp.Or(err, r.checker.Doubt()); reason != nil {
		r.watch.End("in doubt: " + reason.Error())
		return r.doubt(a, adopt, reason, err == nil)
	}
	adopt()
	r.solution.Basis = basisOf(a)
	r.watch.End("proved " + r.solution.Status.String())
	return nil
}

// doubt leaves it to the engines whether an answer becomes the solution.
func (r *run) doubt(a *lp.Answer, adopt func(), reason error, tolerable bool) error {
	return &engine.Doubt{Reason: reason, Tolerable: tolerable, Accept: func(settled bool) {
		adopt()
		r.solution.Basis = basisOf(a)
		r.loose = r.loose && !settled
		if !settled {
			warning := "the answer is within the tolerances, but higher precision could not confirm it: " + reason.Error()
			r.solution.Warnings = append(r.solution.Warnings, warning)
		}
	}}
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

// checkOptimal, like the other two checks, returns a function that makes the answer the solution.
func (r *run) checkOptimal(a *lp.Answer) (adopt func(), err error) {
	point, err := r.feasible(a)
	if err != nil {
		return nil, err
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
	return func() {
		r.replaceSolution(network.Optimal)
		r.setPoint(point)
		r.solution.Duals = duals
		r.solution.ReducedCosts = reduced
		r.loose = point.Loose
	}, err
}

func (r *run) setPoint(point *verify.Point) {
	s := r.solution
	s.Values, s.Activities, s.Objective = point.Values, point.Activities, point.Objective
	if point.Miss > noticeableMiss {
		s.Warnings = append(s.Warnings, fmt.Sprintf("the flow misses a row by %.2g of its size, which is within the tolerance", point.Miss))
	}
	if point.Turnover > 0x1p54 || point.Largest > 0x1p53 {
		s.Warnings = append(s.Warnings, "some flows are beyond 2^53, where whole numbers are rounded to 16 digits")
	} else if math.Abs(point.Objective) > 0x1p53 {
		s.Warnings = append(s.Warnings, "the objective is beyond 2^53, where whole numbers are rounded to 16 digits")
	}
}

func (r *run) checkInfeasible(a *lp.Answer) (adopt func(), err error) {
	p := r.given
	ray, err := withoutNoise(a.Ray, r.checker.Infeasible, func(i int, y float64) bool {
		return y > 0 && math.IsInf(p.RowLower[i], 0) || y < 0 && math.IsInf(p.RowUpper[i], 0)
	})
	return func() {
		r.replaceSolution(network.Infeasible)
		r.solution.Certificate = &network.Certificate{Rows: ray}
	}, err
}

func (r *run) checkUnbounded(a *lp.Answer) (adopt func(), err error) {
	p := r.given
	point, err := r.feasible(a)
	if err != nil {
		return nil, err
	}
	ray, err := withoutNoise(a.Ray, r.checker.Ray, func(j int, move float64) bool {
		return move > 0 && !math.IsInf(p.Upper[j], 0) || move < 0 && !math.IsInf(p.Lower[j], 0)
	})
	return func() {
		r.replaceSolution(network.Unbounded)
		r.setPoint(point)
		r.solution.Certificate = &network.Certificate{Columns: ray}
	}, err
}

// withoutNoise returns a certificate without its forbidden entries, and then without
// ever larger ones of its smallest, until it passes the check.
func withoutNoise(noisy []float64, check func([]float64) error, forbidden func(int, float64) bool) (ray []float64, err error) {
	ray = slices.Clone(noisy)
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
	return ray, err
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
