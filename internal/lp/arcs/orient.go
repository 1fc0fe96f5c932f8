package arcs

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// Orient returns p with each node reading outflow − inflow, and marks the rows
// that it negated. A textbook writes "inflow ≥ demand", and an energy model
// "generation + imports − exports = load". If p declares its nodes, or none needs
// negating, Orient returns p itself and nil.
func Orient(p *lp.Problem, side []bool) (oriented *lp.Problem, negated []bool) {
	if p.SideRow != nil {
		return p, nil
	}
	parts := joinNodes(p, side)
	negated = make([]bool, p.Rows())
	evidence := gather(p, side, parts)
	for i := range negated {
		root, opposite := parts.find(int32(i))
		// A model built from arcs has no named objective, and already runs forwards.
		mayTurn := evidence[root].mixed || p.ObjectiveName != ""
		negated[i] = !side[i] && opposite != (mayTurn && evidence[root].backwards())
	}
	if !slices.Contains(negated, true) {
		return p, nil
	}
	q := *p
	q.Value = slices.Clone(p.Value)
	q.RowLower, q.RowUpper = slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	for k, i := range p.Index {
		if negated[i] {
			q.Value[k] = -p.Value[k]
		}
	}
	for i := range negated {
		if negated[i] {
			q.RowLower[i], q.RowUpper[i] = 0-p.RowUpper[i], 0-p.RowLower[i]
		}
	}
	return &q, negated
}

// Negate returns the rows' values as the oriented problem has them.
func Negate(values []float64, negated []bool) []float64 {
	if values == nil || negated == nil {
		return values
	}
	values = slices.Clone(values)
	for i := range values {
		if negated[i] {
			values[i] = 0 - values[i]
		}
	}
	return values
}

// Roots returns, for each row, the first of the nodes that arcs join it to.
func Roots(p *lp.Problem, side []bool) []int32 {
	f := joinNodes(p, side)
	roots := make([]int32, p.Rows())
	for i := range roots {
		roots[i], _ = f.find(int32(i))
	}
	return roots
}

// parts is a forest of the nodes that arcs join. A part's root is its first row.
type parts struct {
	parent   []int32
	opposite []bool // the row's sign must differ from its parent's
}

func newParts(rows int) *parts {
	f := &parts{parent: make([]int32, rows), opposite: make([]bool, rows)}
	for i := range f.parent {
		f.parent[i] = int32(i)
	}
	return f
}

// find returns row i's root, and whether their signs must differ.
func (f *parts) find(i int32) (root int32, opposite bool) {
	for f.parent[i] != i {
		parent := f.parent[i]
		f.opposite[i] = f.opposite[i] != f.opposite[parent]
		f.parent[i] = f.parent[parent]
		opposite = opposite != f.opposite[i]
		i = f.parent[i]
	}
	return i, opposite
}

// joinNodes signs the nodes so that each arc takes from one and delivers to the
// other. Where arcs disagree, the first wins.
func joinNodes(p *lp.Problem, side []bool) *parts {
	f := newParts(p.Rows())
	var entries [3]int32
	for j := range p.Cols() {
		if p.NodeEntries(side, j, entries[:]) != 2 {
			continue
		}
		a, aOpposite := f.find(p.Index[entries[0]])
		b, bOpposite := f.find(p.Index[entries[1]])
		if a != b {
			sameSign := (p.Value[entries[0]] > 0) == (p.Value[entries[1]] > 0)
			f.parent[max(a, b)] = min(a, b)
			f.opposite[max(a, b)] = sameSign != (aOpposite != bOpposite)
		}
	}
	return f
}

// tally counts the signs that a part runs forwards, as its root is written, or backwards.
type tally struct{ forwards, backwards int32 }

func (t *tally) add(forwards bool) {
	if forwards {
		t.forwards++
	} else {
		t.backwards++
	}
}

// evidence is what shows which way a part runs, the most telling first.
type evidence struct {
	names  tally // a row called a supply has one
	senses tally // supply may go unused, and demand be exceeded
	trades tally // a column at one node costs if it brings, and earns if it takes
	losses tally // an arc delivers less than it takes
	// mixed says that some rows must be negated either way. Without it the author
	// had a direction in mind, and gains above 1 do not overrule it.
	mixed bool
}

func (e *evidence) backwards() bool {
	for _, t := range []tally{e.names, e.senses} {
		if (t.forwards == 0) != (t.backwards == 0) {
			return t.backwards > 0
		}
	}
	if e.trades != (tally{}) {
		return e.trades.backwards > 2*e.trades.forwards
	}
	return e.mixed && e.losses.backwards > e.losses.forwards
}

// gather returns the evidence of each part, at its root.
func gather(p *lp.Problem, side []bool, f *parts) []evidence {
	all := make([]evidence, p.Rows())
	for i := range all {
		if side[i] {
			continue
		}
		root, opposite := f.find(int32(i))
		e := &all[root]
		e.mixed = e.mixed || opposite
		lower, upper := p.RowLower[i], p.RowUpper[i]
		amount := upper
		if math.IsInf(upper, 1) {
			amount = lower
		}
		if amount == 0 || math.IsInf(amount, 0) {
			continue
		}
		// "At least −1" is also how a node that may take up to 1 is written forwards.
		if math.IsInf(lower, -1) || (math.IsInf(upper, 1) && lower > 0) {
			e.senses.add(math.IsInf(lower, -1) != opposite)
		}
		if supply, ok := nameSays(p.RowNames.Given(i)); ok {
			e.names.add(((amount > 0) != opposite) == supply)
		}
	}
	var entries [3]int32
	for j := range p.Cols() {
		count := p.NodeEntries(side, j, entries[:])
		if count == 0 {
			continue
		}
		value := p.Value[entries[0]]
		root, opposite := f.find(p.Index[entries[0]])
		takes := (value > 0) != opposite
		switch {
		case count == 1 && p.Cost[j] != 0 && len(p.Loops) == 0:
			earns := (p.Cost[j] > 0) == p.Maximize
			all[root].trades.add(takes == earns)
		case count == 2 && math.Abs(value) != math.Abs(p.Value[entries[1]]):
			all[root].losses.add(takes == (math.Abs(value) > math.Abs(p.Value[entries[1]])))
		}
	}
	return all
}
