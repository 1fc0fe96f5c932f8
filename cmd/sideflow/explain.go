package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sideflow/sideflow/explain"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// findCause says why the model has no optimum. The status stands without it, so
// a failure is only a warning.
func (a *answer) findCause(ctx context.Context) {
	var cause fmt.Stringer
	var err error
	defer status.follow(func() string { return "Finding the cause" })()
	switch a.solution.Status {
	case network.Infeasible:
		a.conflict, err = explain.Infeasibility(ctx, a.model, a.solution)
		cause = a.conflict
	case network.Unbounded:
		cause, err = explain.Unboundedness(a.model, a.solution)
	default:
		return
	}
	if err != nil {
		warn(err.Error())
		return
	}
	a.cause = cause.String()
}

// findShortage gives an infeasible model's solution its best partial flow.
func (a *answer) findShortage(ctx context.Context, opts solver.Options) {
	defer followSolve("Finding the best partial flow", a.model, &opts)()
	partial, err := explain.Shortage(ctx, a.model, opts)
	if err != nil {
		warn("there is no partial flow: " + err.Error())
		return
	}
	if partial.Unbounded {
		warn("the objective is unbounded among the flows that miss by the least, so this is just one of them")
	}
	if partial.Stopped {
		warn("the search was stopped, so another partial flow may miss by less, or be cheaper")
	}
	s := a.solution
	s.Values = partial.Values
	s.Activities = partial.Activities
	s.Objective = partial.Objective
	s.Iterations += partial.Iterations
	a.misses = partial.Misses
}

// listMisses lists the rows that a partial flow misses, the worst first.
func listMisses(out *page, a *answer) {
	misses := slices.Clone(a.misses)
	slices.SortStableFunc(misses, func(x, y explain.Miss) int { return cmp.Compare(y.Amount, x.Amount) })
	var rows [][]string
	for _, miss := range misses {
		r := a.plan().Row(int(miss.Row))
		rows = append(rows, []string{r.Name, r.Kind, r.Wanted(), formatNumber(r.Total, 8), formatNumber(miss.Amount, 8)})
	}
	out.list([]string{"Missed row", "Kind", "Wanted", "Total", "Shortage"}, rows)
}

// listRoutes lists all the paths and cycles, since no file holds them.
func listRoutes(ctx context.Context, out *page, a *answer) error {
	routes, err := explain.Decompose(a.model, a.plan().Values)
	if err != nil {
		return err
	}
	first := true
	for r := range routes {
		if err := ctx.Err(); err != nil {
			return err
		}
		if first {
			out.row()
			out.row("Kind", "Sent", "Arrived", "Route")
			first = false
		}
		kind := "path"
		if r.IsCycle() {
			kind = "cycle"
		}
		out.row(kind, formatNumber(r.Sent, 8), formatNumber(r.Arrived, 8), r.Describe(a.model))
	}
	return nil
}
