package table

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/arcs"
)

// plan says how a problem is laid out as tables.
type plan struct {
	p      *lp.Problem
	side   []bool
	calvin bool // the columns count what arrives
	// unsigned gives the node table a demand column, under which "at most" runs from 0.
	unsigned bool
	fixedCosts
}

// newPlan finds a layout under which every number reads back exactly.
func newPlan(p *lp.Problem) (*plan, error) {
	switch {
	case p.Maximize:
		return nil, errors.New("it maximises")
	case p.Offset != 0:
		return nil, errors.New("its objective has a constant")
	case p.Rows() == 0:
		return nil, errors.New("it has no rows")
	}
	p, costs := foldCharges(p)
	t := &plan{p: p, side: arcs.SideRows(p), fixedCosts: costs}
	for i, lower := range p.RowLower {
		upper := p.RowUpper[i]
		if lower == upper || math.IsInf(lower, 0) || math.IsInf(upper, 0) {
			continue
		}
		if t.side[i] || lower > upper || (lower != 0 && upper != 0) {
			return nil, fmt.Errorf("row %s has a limit on both sides", p.RowName(i))
		}
		t.unsigned = true
	}
	// Where every amplitude is 1 both layouts fit, and the open nodes tell.
	t.calvin = t.hasCalvinNodes()
	err := t.check()
	if err == nil {
		return t, nil
	}
	t.calvin = !t.calvin
	if t.check() == nil {
		return t, nil
	}
	return nil, err
}

// hasCalvinNodes reports whether there is a SOURCE or a SINK without a balance.
func (t *plan) hasCalvinNodes() bool {
	for i, side := range t.side {
		if !side && math.IsInf(t.p.RowLower[i], -1) && math.IsInf(t.p.RowUpper[i], 1) && slices.Contains(calvinOpenNodes, t.p.RowName(i)) {
			return true
		}
	}
	return false
}

func (t *plan) check() error {
	if t.calvin && (t.p.Whole != nil || t.ofArcs != nil) {
		return errors.New("a CALVIN table has no whole arcs, and none with a fixed cost")
	}
	for j := range t.p.Cols() {
		if _, _, _, err := t.arc(j); err != nil {
			return fmt.Errorf("column %s %w", t.p.ColName(j), err)
		}
	}
	return nil
}

// arc returns column j's ends, and its gain or, in a CALVIN table, its amplitude.
// A column that meets fewer than two nodes becomes a loop.
func (t *plan) arc(j int) (tail, head int32, factor float64, err error) {
	a, ok := arcs.Of(t.p, t.side, j)
	if !ok {
		return 0, 0, 0, errors.New("meets more than two nodes")
	}
	switch {
	case a.Tail == arcs.None && a.Head == arcs.None:
		node := int32(slices.Index(t.side, false))
		if node < 0 {
			return 0, 0, 0, errors.New("meets no node")
		}
		return node, node, 1, nil
	case a.Tail == arcs.None || a.Head == arcs.None || a.Tail == a.Head:
		return t.loop(j, a)
	case !t.calvin && a.Takes == 1:
		return a.Tail, a.Head, a.Delivers, nil
	case t.calvin && a.Delivers == 1:
		if amplitude, ok := solveFor(1/a.Takes, func(x float64) bool { return x > 0 && 1/x == a.Takes }); ok {
			return a.Tail, a.Head, amplitude, nil
		}
	}
	return 0, 0, 0, errors.New("does not take exactly its own value from a node")
}

// loop finds the factor of a loop that has column j's coefficient at its node.
func (t *plan) loop(j int, a arcs.Arc) (tail, head int32, factor float64, err error) {
	node := max(a.Tail, a.Head)
	net := 0.0
	rows, values := t.p.Column(j)
	if k := slices.Index(rows, node); k >= 0 {
		net = values[k]
	}
	guess := 1 - net
	fits := func(gain float64) bool { return 1-gain == net }
	if t.calvin {
		guess = 1 / (1 + net)
		fits = func(amplitude float64) bool { return amplitude > 0 && 1/amplitude-1 == net }
	}
	if a.Tail == a.Head && fits(a.Delivers) {
		guess = a.Delivers
	}
	factor, ok := solveFor(guess, fits)
	if !ok {
		err = errors.New("meets one node, with a coefficient that no loop gives exactly")
	}
	return node, node, factor, err
}

// solveFor returns the first that fits of guess as a person would have typed it,
// guess itself, and its two neighbours.
func solveFor(guess float64, fits func(float64) bool) (float64, bool) {
	for _, x := range [...]float64{asTyped(guess), guess, math.Nextafter(guess, math.Inf(1)), math.Nextafter(guess, math.Inf(-1))} {
		if !math.IsInf(x, 0) && fits(x) {
			return x, true
		}
	}
	return 0, false
}
