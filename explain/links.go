package explain

import (
	"context"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/bigm"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

func markLinks(p *lp.Problem) []bool {
	isLink := make([]bool, p.Rows())
	for _, link := range p.Links {
		isLink[link.Row] = true
	}
	return isLink
}

// idleLinks returns the links that have no say in whether there is a plan, since nothing
// keeps their switch from being 1.
func idleLinks(p *lp.Problem) []lp.Link {
	isLink := markLinks(p)
	return slices.DeleteFunc(slices.Clone(p.Links), func(link lp.Link) bool {
		rows, _ := p.Column(int(link.Switch))
		return p.Upper[link.Switch] < 1 || slices.ContainsFunc(rows, func(i int32) bool { return !isLink[i] })
	})
}

// withoutIdleLinks returns m with only its author's limits, as far as that keeps it feasible
// or infeasible. A link's M only repeats what those imply, and would hide which it is.
func withoutIdleLinks(m *network.Model) *network.Model {
	p := (*lp.Sealed)(m).Open()
	idle := idleLinks(p)
	if len(idle) == 0 {
		return m
	}
	return (*network.Model)(lp.Seal(p.WithoutLinks(idle)))
}

// leansOnLinks reports whether the multipliers y draw on a link.
func (m model) leansOnLinks(y []float64) bool {
	return slices.ContainsFunc(m.Links, func(link lp.Link) bool { return y[link.Row] != 0 })
}

// unlinkedConflict looks for the conflict of an infeasible model without its idle links.
// It returns nil if ctx ends first.
func unlinkedConflict(ctx context.Context, m *network.Model) *Conflict {
	unlinked := withoutIdleLinks(m)
	s, _ := solver.Solve(ctx, unlinked.Relaxed(), solver.Options{})
	switch {
	case s == nil:
	case s.Status == network.Infeasible:
		return open(unlinked).conflictOf(ctx, s.Certificate)
	case s.Values != nil && m.WholeColumns() > 0:
		return open(unlinked).wholeness(s.Values) // an M was rounded down to a whole number
	}
	return nil
}

// relinked returns a copy of q with each link's M worked out anew, since rows that may be
// missed allow more than the model's own did. M is at least what the flow x, if any, needs.
func relinked(q *lp.Problem, x []float64) *lp.Problem {
	if len(q.Links) == 0 {
		return q
	}
	limits := bigm.Find(q)
	byRow := q.Transpose(q.Rows())
	nodeOf := map[int32]int32{}
	for _, c := range q.NodeCharges {
		nodeOf[c.Switch] = c.Owner
	}
	newEntries := map[int32][]network.Entry{} // by switch
	for _, link := range q.Links {
		var terms []bigm.Term
		var old, most, needed float64
		columns, weights := byRow.Column(int(link.Row))
		for k, j := range columns {
			if j == link.Switch {
				old = -weights[k]
				continue
			}
			term := bigm.Term{Column: j, Weight: weights[k]}
			terms = append(terms, term)
			most += limits.OfColumn(term)
			if x != nil {
				needed += weights[k] * x[j]
			}
		}
		if node, isNode := nodeOf[link.Switch]; isNode && link.Column == lp.MainLink {
			most = limits.OfNode(node, terms)
		}
		if math.IsInf(most, 1) {
			most = old
		}
		entry := network.Entry{Row: network.Row(link.Row), Coefficient: -max(most, needed)}
		newEntries[link.Switch] = append(newEntries[link.Switch], entry)
	}
	return withEntries(q, newEntries)
}

// withEntries returns a copy of p in which the entries, listed by column, replace any in
// their places.
func withEntries(p *lp.Problem, entries map[int32][]network.Entry) *lp.Problem {
	q := *p
	q.Matrix = lp.Matrix{Start: []int32{0}}
	add := func(i int32, coefficient float64) {
		if coefficient != 0 {
			q.Index = append(q.Index, i)
			q.Value = append(q.Value, coefficient)
		}
	}
	for j := range p.Cols() {
		own := entries[int32(j)]
		rows, coefficients := p.Column(j)
		for k, i := range rows {
			if !slices.ContainsFunc(own, func(e network.Entry) bool { return int32(e.Row) == i }) {
				add(i, coefficients[k])
			}
		}
		for _, e := range own {
			add(int32(e.Row), e.Coefficient)
		}
		q.Start = append(q.Start, int32(len(q.Index)))
	}
	return &q
}
