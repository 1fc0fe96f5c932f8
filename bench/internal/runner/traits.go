package runner

import (
	"math"

	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/network"
)

// Traits are the features of a model that some peer cannot hold.
type Traits struct {
	Empty, Constant, CrossedBounds bool
	// The rest mean something only in a pure network.
	Fractional, Unbalanced, Huge bool
	NegativeLower, Uncapacitated bool
	// PaidWithoutLimit is an arc with a negative cost and no capacity.
	PaidWithoutLimit bool
}

// LEMON's sums must fit 64 bits, and its cost scaling multiplies each cost by 16 times
// the number of nodes.
const (
	lemonLargest = 0x1p62
	lemonScaling = 16
)

func traitsOf(m *network.Model) Traits {
	t := Traits{Empty: m.Rows() == 0 || m.Columns() == 0, Constant: m.Constant() != 0}
	var balance, amounts, dearest float64
	note := func(x float64) (size float64) {
		if math.IsInf(x, 0) {
			return 0
		}
		t.Fractional = t.Fractional || x != math.Trunc(x)
		return math.Abs(x)
	}
	for r := range network.Row(m.Rows()) {
		supply := m.Range(r).Lower
		balance += supply
		amounts += note(supply)
	}
	for c := range network.Column(m.Columns()) {
		bounds := m.Bounds(c)
		amounts += note(bounds.Lower) + note(bounds.Upper)
		dearest = max(dearest, note(m.Cost(c)))
		t.CrossedBounds = t.CrossedBounds || bounds.Lower > bounds.Upper
		t.NegativeLower = t.NegativeLower || bounds.Lower < 0
		if math.IsInf(bounds.Upper, 1) {
			t.Uncapacitated = true
			t.PaidWithoutLimit = t.PaidWithoutLimit || m.Cost(c) < 0
		}
		t.Huge = t.Huge || math.IsInf(bounds.Lower, -1)
	}
	t.Unbalanced = balance != 0
	t.Huge = t.Huge || max(amounts, dearest*lemonScaling*float64(m.Rows()+1)) >= lemonLargest
	return t
}

func lemonObjection(t Traits, method string) string {
	switch {
	case t.Empty:
		return "it needs a node and an arc"
	case t.Fractional:
		return "it takes only whole numbers"
	case t.Huge:
		return "the numbers could overflow its 64 bits"
	case t.Unbalanced:
		return "it reads supplies that do not add up as inequalities"
	case t.CrossedBounds:
		return "it does not take a lower bound above a capacity"
	case t.PaidWithoutLimit && method == "scaling":
		return "it calls any arc with a negative cost and no capacity unbounded"
	}
	return ""
}

func glpkObjection(in Input) string {
	t := in.Traits
	switch {
	case t.Constant:
		return "it reads the objective's constant with the other sign"
	case t.CrossedBounds:
		return "it does not take a lower bound above an upper one"
	case in.Format == encoding.MinCostFlow && (t.Uncapacitated || t.NegativeLower):
		return "it needs a capacity, and a lower bound of 0 or more, on every arc"
	}
	return ""
}
