package solver

import (
	"errors"
	"fmt"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

// Check verifies a solution against a model without solving, by the tests that
// [Solve] applies to its own answers. The error says what is violated and by how
// much. Of a stopped solve it checks only that the flow is feasible.
func Check(m *network.Model, s *network.Solution) error {
	if m == nil || s == nil {
		return errors.New("there is no model or no solution to check")
	}
	p := (*lp.Sealed)(m).Open()
	checker := verify.New(p, nil)
	switch s.Status {
	case network.Optimal, network.Unbounded:
	case network.Infeasible:
		return checkInfeasible(p, checker, s.Certificate)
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
	if err != nil {
		return err
	}
	return checker.Claims(point, s.Objective, s.Activities, duals, s.ReducedCosts)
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
