package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/sideflow/sideflow/encoding/solution"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

func newCheckCommand(in *input) *cobra.Command {
	return &cobra.Command{
		Use:   "check MODEL SOLUTION.json",
		Short: "Verify a solution or a certificate, without solving",
		Long: `Verify a solution or a certificate against a model, without solving.

Of a plan with integer variables it verifies that it is feasible and whole and has its
objective, but not its bound. To confirm that there is no whole plan, it solves the model.

The exit code is 0 if it holds and 1 if it does not.`,
		Example: `  sideflow solve model.mps -o solution.json
  sideflow check model.mps solution.json`,
		Args: arguments("MODEL", "SOLUTION.json"),
		RunE: action(func(ctx context.Context, stdout io.Writer, args []string) error {
			if err := oneStandardInput(args[0], args[1], in.nodes, in.limits); err != nil {
				return err
			}
			model, err := in.read(ctx, args[0])
			if err != nil {
				return err
			}
			s, err := await(ctx, func() (*network.Solution, error) { return checkFile(model, args[1]) })
			if err != nil {
				return err
			}
			_, err = fmt.Fprintln(stdout, "Verified:", verdict(model, s))
			return fileError("standard output", err)
		}),
	}
}

func checkFile(model *network.Model, path string) (*network.Solution, error) {
	file, err := openInput(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	s, err := solution.ReadJSON(file, model)
	if err == nil {
		err = solver.Check(model, s)
	}
	if err == nil && isPartial(s) {
		err = checkPartial(model, s)
	}
	return s, fileError(file.name, err)
}

func isPartial(s *network.Solution) bool { return s.Status == network.Infeasible && s.Values != nil }

// checkPartial checks a partial flow as a flow of the model without its rows' ranges.
func checkPartial(model *network.Model, s *network.Solution) error {
	free := *(*lp.Sealed)(model).Open()
	free.RowLower = slices.Repeat([]float64{math.Inf(-1)}, free.Rows())
	free.RowUpper = slices.Repeat([]float64{math.Inf(1)}, free.Rows())
	flow := *s
	flow.Status = network.Stopped
	flow.Search = nil
	flow.Certificate = nil
	return solver.Check((*network.Model)(lp.Seal(&free)), &flow)
}

// verdict says what a solution that passed has shown.
func verdict(model *network.Model, s *network.Solution) string {
	if isPartial(s) {
		return "the model is infeasible, and the partial flow is within its bounds; it is not claimed to be the best."
	}
	switch {
	case s.Status == network.Infeasible && s.Certificate.Wholeness:
		return "the model is infeasible. That has no short proof, so it was solved afresh: no plan is whole."
	case s.Status == network.Infeasible, s.Status == network.Unbounded:
		return fmt.Sprintf("the model is %v.", s.Status)
	case model.WholeColumns() > 0:
		return "the plan is feasible and whole, and has its objective. The bound is not verified, so a better plan is not ruled out."
	case s.Status == network.Optimal:
		return "the solution is optimal."
	}
	return "the flow is feasible; it is not claimed to be optimal."
}
