package plan

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/network"
)

// SearchOf returns the solution's Search, if it has one, with a gap that is only rounding
// error closed.
func SearchOf(s *network.Solution) *network.Search {
	if s.Search == nil || s.Search.Gap > tolerance {
		return s.Search
	}
	return &network.Search{Bound: s.Objective, Branches: s.Search.Branches}
}

// dropIdlePrices takes away the price of each row whose total the whole columns settle.
// With those fixed, nothing could answer a change there, so its dual is arbitrary.
func (p *Plan) dropIdlePrices() {
	met := make([]bool, p.Rows())
	for j := range p.Cols() {
		rows, _ := p.Column(j)
		for _, i := range rows {
			met[i] = met[i] || !p.IsWhole(j)
		}
	}
	for _, c := range p.NodeCharges {
		met[c.Owner] = met[c.Owner] && (p.Values[c.Switch] != 0 || p.received[c.Owner] != 0)
	}
	for i := range p.Prices {
		if !met[i] {
			p.Prices[i] = math.NaN()
		}
	}
	if !slices.Contains(met, true) {
		p.Prices = nil
	}
}

// Proved says how near the best a whole plan is known to be, or is empty.
func (p *Plan) Proved() string {
	switch {
	case p.Search == nil || math.IsInf(p.Search.Bound, 0):
		return ""
	case p.Values == nil:
		return "No whole plan can beat " + Number(p.Search.Bound, 12) + "."
	case p.Search.Gap == 0:
		return "No whole plan is better."
	}
	return "No whole plan can beat " + Number(p.Search.Bound, 12) + ", a gap of " + Percent(p.Search.Gap) + "."
}

// AboutPrices says what the prices of a whole plan mean, or why it has none. It is empty
// for other plans.
func (p *Plan) AboutPrices() string {
	switch {
	case p.Search == nil || !p.hasDuals:
		return ""
	case p.Prices == nil:
		return "There are no prices or bottlenecks, since every amount is whole and none can change by a little. --relax gives those of the relaxation."
	}
	return "Prices and bottlenecks hold with the whole choices fixed as they are here."
}

// Percent writes a share in per cent.
func Percent(share float64) string { return Number(100*share, 3) + "%" }
