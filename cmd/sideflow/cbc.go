package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/sideflow/sideflow/network"
)

// answerCbc serves "MODEL … solution FILE". The file has no way to say that a model
// was refused, so that is an error, which PuLP raises.
func answerCbc(ctx context.Context, stdout io.Writer, args []string) error {
	c, err := parseCbcCall(args)
	if err != nil {
		return err
	}
	if err := refuseToReplace(c.solution, c.model); err != nil {
		return err
	}
	var files outputs
	if err := files.add(c.solution); err != nil {
		return err
	}
	a, err := c.solveFile(ctx, c.model)
	if err != nil {
		return err
	}
	if c.minimize && a.model != nil && a.model.Maximizes() {
		return fileError(c.model, errors.New("the file says to maximise, and the command line to minimise"))
	}
	return deliver(files, stdout, signed(outcome(a)), func(w io.Writer) error { return writeCbcSolution(w, a, c.printRows) })
}

// cbcStatus returns the first line of the solution file, up to the objective.
func cbcStatus(s *network.Solution) string {
	switch {
	case s.Status == network.Optimal:
		return "Optimal"
	case s.Status == network.Infeasible && s.Certificate != nil && s.Certificate.Wholeness:
		return "Integer infeasible"
	case s.Status == network.Infeasible:
		return "Infeasible"
	case s.Status == network.Unbounded:
		return "Unbounded"
	case s.Status != network.Stopped:
		return "Stopped on difficulties (no verified solution)"
	case s.Values != nil:
		// PuLP reports a bare "Stopped on time" as optimal.
		return "Stopped on time (feasible, but not proved optimal)"
	}
	return "Stopped on time (no solution)"
}

// writeCbcSolution writes a status line, and then a line for each row, if asked, and
// for each column: its number, name, value and price.
func writeCbcSolution(w io.Writer, a *answer, printRows bool) error {
	s := a.solution
	objective := 0.0
	if s.Values != nil {
		objective = s.Objective
	}
	out := bufio.NewWriter(w) // it keeps its first error for Flush
	_, _ = fmt.Fprintf(out, "%s - objective value %v\n", cbcStatus(s), objective)
	list := func(values, prices []float64, name func(int) string) {
		for i, value := range values {
			price := 0.0
			if prices != nil {
				price = prices[i]
			}
			oneWord := strings.Join(strings.Fields(name(i)), "_")
			_, _ = fmt.Fprintf(out, "%7d %-8s %23v %23v\n", i, oneWord, value, price)
		}
	}
	if printRows {
		list(s.Activities, s.Duals, func(i int) string { return a.model.RowName(network.Row(i)) })
	}
	list(s.Values, s.ReducedCosts, func(j int) string { return a.model.ColumnName(network.Column(j)) })
	return out.Flush()
}
