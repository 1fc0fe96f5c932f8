package main

import (
	"context"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// reprice takes the big Ms out of the prices of a plan with fixed costs. An open switch's M
// only repeats a supply, a demand or a capacity, yet may get the price that belongs to that.
// The model without those links has the same optimum, so its prices suit the plan too.
func reprice(ctx context.Context, m *network.Model, s *network.Solution, opts solver.Options) {
	p := (*lp.Sealed)(m).Open()
	if s.Search == nil || s.Duals == nil {
		return
	}
	open := slices.DeleteFunc(slices.Clone(p.Links), func(link lp.Link) bool { return s.Values[link.Switch] == 0 })
	priced := slices.ContainsFunc(open, func(link lp.Link) bool { return s.Duals[link.Row] != 0 })
	if len(open) == 0 || (!priced && s.CostRanges == nil) {
		return
	}
	settled := p.WithoutLinks(open)
	settled.Whole = nil
	settled.Lower, settled.Upper = slices.Clone(p.Lower), slices.Clone(p.Upper)
	for j, whole := range p.Whole {
		if whole {
			settled.Lower[j], settled.Upper[j] = s.Values[j], s.Values[j]
		}
	}
	opts.Start = s.Basis
	opts.Progress = nil
	plain, err := solver.Solve(ctx, (*network.Model)(lp.Seal(settled)), opts)
	if err != nil {
		return
	}
	repriced := *s
	repriced.Duals, repriced.ReducedCosts = plain.Duals, plain.ReducedCosts
	repriced.CostRanges, repriced.RHSRanges = plain.CostRanges, plain.RHSRanges
	repriced.Iterations += plain.Iterations
	if solver.Check(m, &repriced) == nil {
		*s = repriced
	}
}
