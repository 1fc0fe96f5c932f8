package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

// Check verifies a solution against a model, by the tests that
// [Solve] applies to its own answers. The error says what is violated and by how
// much. Of a stopped solve it checks only that the flow is feasible.
//
// Check solves the model only if the proof leaves a doubt: if it passes by the size
// of its own numbers, and would not by the model's. The two answers must then agree.
//
// Of a model with whole columns it checks that the plan is feasible and whole, and that any
// prices prove it the best with those columns fixed. It does not check the bound. A claim that
// there is no whole plan has no short proof, and is checked by solving.
func Check(m *network.Model, s *network.Solution) error {
	if m == nil || s == nil {
		return errors.New("there is no model or no solution to check")
	}
	p := (*lp.Sealed)(m).Open()
	if p.Whole != nil {
		return checkPlan(m, s)
	}
	checker := verify.New(p, nil)
	switch s.Status {
	case network.Optimal, network.Unbounded:
	case network.Infeasible:
		if err := checkInfeasible(p, checker, s.Certificate); err != nil {
			return err
		}
		return settle(m, s.Status, nil, checker.Doubt())
	case network.Stopped:
		if s.Values != nil {
			break
		}
		fallthrough
	default:
		return fmt.Errorf("a solution with the status %v proves nothing", s.Status)
	}
	point, err := checker.Feasible(s.Values)
	if err != nil {
		return err
	}
	var duals []float64
	switch {
	case s.Status == network.Optimal:
		duals = s.Duals
		_, err = checker.Optimal(point, duals)
	case s.Status == network.Unbounded && s.Certificate == nil:
		err = errNoCertificate
	case s.Status == network.Unbounded:
		err = checker.Ray(s.Certificate.Columns)
	}
	if err != nil && !errors.Is(err, verify.ErrGap) {
		return err
	}
	doubt := cmp.Or(err, checker.Doubt())
	err = checker.Claims(point, s.Objective, s.Activities, duals, s.ReducedCosts)
	if err != nil || s.Status == network.Stopped {
		return err
	}
	return settle(m, s.Status, point, doubt)
}

// settle decides a doubt, if there is one, by solving the model. point is nil if the
// status has no flow.
func settle(m *network.Model, status network.Status, point *verify.Point, doubt error) error {
	if doubt == nil {
		return nil
	}
	known, err := Solve(context.Background(), m, Options{})
	switch {
	case known == nil:
		return err
	case known.Status != status:
		return fmt.Errorf("%w; solved afresh, the model is %v", doubt, known.Status)
	case point == nil:
		return nil
	}
	checker := verify.New((*lp.Sealed)(m).Open(), nil)
	reference, err := checker.Feasible(known.Values)
	if err == nil {
		err = checker.Agree(point, reference, status == network.Optimal)
	}
	if err != nil {
		return fmt.Errorf("%w; %w", doubt, err)
	}
	return nil
}

var errNoCertificate = errors.New("the solution has no certificate")

func checkInfeasible(p *lp.Problem, checker *verify.Checker, proof *network.Certificate) error {
	if proof == nil {
		return errNoCertificate
	}
	for _, j := range proof.CrossedColumns {
		if j < 0 || int(j) >= p.Cols() || p.Lower[j] <= p.Upper[j] {
			return fmt.Errorf("the bounds of column %s do not cross", p.ColName(max(0, int(j))))
		}
	}
	for _, i := range proof.CrossedRows {
		if i < 0 || int(i) >= p.Rows() || p.RowLower[i] <= p.RowUpper[i] {
			return fmt.Errorf("the bounds of row %s do not cross", p.RowName(max(0, int(i))))
		}
	}
	if len(proof.CrossedColumns)+len(proof.CrossedRows) > 0 {
		return nil
	}
	return checker.Infeasible(proof.Rows)
}

// checkPlan is [Check] for a model with whole columns.
func checkPlan(m *network.Model, s *network.Solution) error {
	p := (*lp.Sealed)(m).Open()
	if s.Status == network.Infeasible && s.Certificate != nil && s.Certificate.Wholeness {
		return settle(m, s.Status, nil, errors.New("the claim that no plan is whole comes with no proof"))
	}
	if s.Status == network.Infeasible || len(s.Values) != p.Cols() {
		return Check(m.Relaxed(), s)
	}
	for j, x := range s.Values {
		if p.Whole[j] && x != math.Round(x) {
			return fmt.Errorf("column %s must be whole, and is %v", p.ColName(j), x)
		}
	}
	if s.Status != network.Optimal {
		return Check(m.Relaxed(), s)
	}
	flow := *s
	flow.Status = network.Stopped
	if err := Check(m.Relaxed(), &flow); err != nil || s.Duals == nil {
		return err
	}
	return Check((*network.Model)(lp.Seal(withWholeFixed(p, s.Values))), s)
}
