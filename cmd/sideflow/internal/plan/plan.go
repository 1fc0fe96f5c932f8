// Package plan puts a solution in a planner's terms, for the report, the workbook,
// the page and the picture: arcs run the way their author meant, demands and
// prices are positive, and rounding dust is gone.
package plan

import (
	"cmp"
	"math"
	"runtime"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/arcs"
	"github.com/sideflow/sideflow/internal/lp/miss"
	"github.com/sideflow/sideflow/internal/sys/parallel"
	"github.com/sideflow/sideflow/network"
)

const (
	// tolerance is how near a limit, relatively, an amount is at it.
	tolerance = 1e-9
	// cancellation is the share of its terms under which a total is 0.
	cancellation = 1e-13
)

// Plan is a solution, with or without a flow, and its model.
type Plan struct {
	// Problem is the model with each node reading outflow − inflow.
	*lp.Problem
	Side      []bool
	Status    network.Status
	Objective float64
	// Values is nil without a flow, and Prices without an optimum. A node's price is
	// what one more unit there is worth, and a side row's what one more of its limit is.
	// It is NaN for a row that only whole columns meet, and for a closed node.
	Values, Prices []float64
	// Proof holds the multipliers of the rows that make the model infeasible, or nil.
	Proof []float64
	// Search is nil unless the model has whole columns.
	Search *network.Search

	// Title names the model, and Cause says why it has no optimum. Conflict lists the
	// rows and columns of that cause. The caller may set them.
	Title, Cause string
	Conflict     struct{ Rows, Columns []int }

	owners         map[int]owner // by switch
	isLink         []bool
	hasDuals       bool
	reducedCosts   []float64
	totals, misses []float64 // by row
	sent, received []float64 // by row
}

// New returns the plan of s, which must be a solution of m.
func New(m *network.Model, s *network.Solution) *Plan {
	p := &Plan{Problem: (*lp.Sealed)(m).Open(), Status: s.Status, Objective: s.Objective, Search: SearchOf(s), hasDuals: s.Duals != nil}
	p.Side = arcs.SideRows(p.Problem)
	var negated []bool
	p.Problem, negated = arcs.Orient(p.Problem, p.Side)
	p.markAdded()
	if s.Certificate != nil {
		p.Proof = arcs.Negate(s.Certificate.Rows, negated)
	}
	parallel.All(parallel.Parts(runtime.GOMAXPROCS(0), p.Cols()), func() {
		if s.Values != nil {
			p.Values = arcs.WithoutDust(s.Values)
			p.addUp()
		}
	}, func() {
		if s.Duals != nil {
			p.setPrices(arcs.Negate(s.Duals, negated), s.ReducedCosts)
		}
	})
	if s.Duals != nil && p.Whole != nil {
		p.dropIdlePrices()
	}
	return p
}

func (p *Plan) addUp() {
	p.sent = make([]float64, p.Rows())
	p.received = make([]float64, p.Rows())
	for j, x := range p.Values {
		if x == 0 {
			continue
		}
		rows, coefficients := p.Column(j)
		for k, i := range rows {
			p.sent[i] += max(0, x*coefficients[k])
			p.received[i] += max(0, -x*coefficients[k])
		}
	}
	p.totals, p.misses = miss.Measure(p.Problem, p.Values)
	for i, total := range p.totals {
		if math.Abs(total) <= cancellation*(p.sent[i]+p.received[i]) {
			p.totals[i] = 0
		}
	}
	if p.Status != network.Infeasible {
		clear(p.misses) // they are within the verifier's tolerance
	}
}

func (p *Plan) setPrices(duals, reducedCosts []float64) {
	p.Prices = make([]float64, len(duals))
	largest := 0.0
	for i, dual := range duals {
		p.Prices[i] = p.gain(dual)
		largest = max(largest, math.Abs(dual))
	}
	p.liftFloatingPrices()
	p.Prices = arcs.WithoutDustBeside(p.Prices, largest)
	p.reducedCosts = arcs.WithoutDustBeside(reducedCosts, largest)
}

// gain returns how much a change in the objective improves it.
func (p *Plan) gain(change float64) float64 {
	if p.Maximize {
		return change
	}
	return 0 - change
}

// liftFloatingPrices makes 0 the lowest price in each closed, balanced network
// without gains. Only the differences of such prices mean anything.
func (p *Plan) liftFloatingPrices() {
	roots := arcs.Roots(p.Problem, p.Side)
	lowest := slices.Repeat([]float64{math.Inf(1)}, p.Rows()) // by root; NaN where prices are fixed
	for i, price := range p.Prices {
		root := roots[i]
		if p.Side[i] || p.RowLower[i] != p.RowUpper[i] {
			price = math.NaN()
		}
		lowest[root] = min(lowest[root], price)
	}
	for j := range p.Cols() {
		if a, ok := arcs.Of(p.Problem, p.Side, j); ok && a.Takes == a.Delivers {
			continue
		}
		rows, _ := p.Column(j)
		for _, i := range rows {
			lowest[roots[i]] = math.NaN()
		}
	}
	for i := range p.Prices {
		if root := roots[i]; !math.IsNaN(lowest[root]) {
			p.Prices[i] -= lowest[root]
		}
	}
}

// CostWord is what the objective and its terms are called.
func (p *Plan) CostWord() string {
	if p.Maximize {
		return "value"
	}
	return "cost"
}

// Largest returns the indices below n whose size is positive: the largest first,
// the earliest among equals, and at most limit of them. It also counts them all.
func Largest(n, limit int, size func(int) float64) (kept []int, all int) {
	type entry struct {
		index int
		size  float64
	}
	var entries []entry
	floor := 0.0
	prune := func() {
		slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(b.size, a.size) })
		if len(entries) >= limit && limit > 0 {
			entries = entries[:limit]
			floor = entries[limit-1].size
		}
	}
	for i := range n {
		own := size(i)
		if own > 0 {
			all++
		}
		if own > floor && limit > 0 {
			entries = append(entries, entry{i, own})
		}
		if len(entries)/2 > limit {
			prune()
		}
	}
	prune()
	for _, e := range entries {
		kept = append(kept, e.index)
	}
	return kept, all
}

// Choose is Largest, but keeps the model's order if nothing has to be left out.
func Choose(n, limit int, size func(int) float64) (kept []int, all int) {
	kept, all = Largest(n, limit, size)
	if all <= limit {
		slices.Sort(kept)
	}
	return kept, all
}
