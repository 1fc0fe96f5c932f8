package main

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/plan"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/arcs"
	"github.com/sideflow/sideflow/network"
)

// plan returns the answer in a planner's terms. The solution must be final.
func (a *answer) plan() *plan.Plan {
	if a.planned != nil {
		return a.planned
	}
	p := plan.New(a.model, a.solution)
	p.Title = a.title
	p.Cause = a.causeAndAdvice()
	if c := a.conflict; c != nil {
		for _, i := range slices.Concat(c.Nodes, c.SideRows) {
			p.Conflict.Rows = append(p.Conflict.Rows, int(i))
		}
		for _, j := range c.Columns {
			p.Conflict.Columns = append(p.Conflict.Columns, int(j))
		}
	}
	a.planned = p
	return p
}

func (a *answer) causeAndAdvice() string {
	if a.advice == "" {
		return a.cause
	}
	return a.cause + "; " + a.advice
}

// advise says what to change in tables whose conflict has been found. Only they
// declare their side rows.
func (a *answer) advise() {
	p := (*lp.Sealed)(a.model).Open()
	if a.conflict == nil || p.SideRow == nil {
		return
	}
	var exactSupply, demand float64
	for _, i := range a.conflict.Nodes {
		exactSupply += max(0, p.RowLower[i])
		demand += max(0, -p.RowUpper[i])
	}
	switch {
	case a.conflict.Wholeness:
		a.advice = "let a demand be exceeded or a supply go unused, or see with --shortage how near whole amounts come"
	case a.solution.Certificate.Rows == nil:
		a.advice = "lower the minimum or raise the maximum"
	case len(a.conflict.SideRows) > 0:
		a.advice = fmt.Sprintf("ease the limit %s, or see with --shortage how far it is missed", p.RowName(int(a.conflict.SideRows[0])))
	case exactSupply > demand:
		a.advice = `a supply must be sent in full; to let some go unused, give it the sense <= in a "sense" column of the node table`
	default:
		a.advice = "add supply or capacity, or see with --shortage which demands can be met"
	}
}

// warnOfPlan tells of an answer that is right for the model, but hardly what its
// author wanted.
func warnOfPlan(m *network.Model, s *network.Solution) {
	if s.Values == nil || s.Status == network.Infeasible {
		return
	}
	p := (*lp.Sealed)(m).Open()
	warnOfDebugLinks(p, s.Values)
	for i, side := range p.SideRow {
		hasNoFloor := math.IsInf(p.RowLower[i], -1) && p.RowUpper[i] > 0 && !math.IsInf(p.RowUpper[i], 1)
		if !side && hasNoFloor && s.Activities[i] < -1e-9*p.RowUpper[i] {
			warn(fmt.Sprintf(`the plan leaves %s at the supply %q, as a signed supply of "at most" has no floor; `+
				`a "demand" column in the node table makes it run from 0`, formatNumber(-s.Activities[i], 8), p.RowName(i)))
			return
		}
	}
}

// warnOfDebugLinks tells of flow on the links by which CALVIN adds or removes
// water, at a high cost, to keep its models feasible.
func warnOfDebugLinks(p *lp.Problem, values []float64) {
	isSource := func(i int32) bool { return bytes.HasPrefix(p.RowNames.Given(int(i)), []byte("DBUGSRC")) }
	isSink := func(i int32) bool { return bytes.HasPrefix(p.RowNames.Given(int(i)), []byte("DBUGSNK")) }
	if !bytes.Contains(p.RowNames.Text, []byte("DBUGS")) {
		return
	}
	values = arcs.WithoutDust(values)
	var added, removed float64
	used, all := plan.Largest(p.Cols(), 3, func(j int) float64 {
		rows, coefficients := p.Column(j)
		for k, i := range rows {
			switch {
			case isSource(i) && coefficients[k] > 0:
				added += values[j]
				return values[j]
			case isSink(i) && coefficients[k] < 0:
				removed += values[j]
				return values[j]
			}
		}
		return 0
	})
	var names []string
	for _, j := range used {
		names = append(names, p.ColName(j))
	}
	if all > 0 {
		warn(fmt.Sprintf("the plan uses %s, which add %s and remove %s, so the real network cannot carry it; the largest: %s",
			count(all, "debug link"), formatNumber(added, 8), formatNumber(removed, 8), strings.Join(names, ", ")))
	}
}
