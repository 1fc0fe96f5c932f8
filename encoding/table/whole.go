package table

import (
	"errors"
	"fmt"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/bigm"
	"github.com/sideflow/sideflow/network"
)

// wholeParts is what the tables ask for that takes integer variables.
type wholeParts struct {
	arcs []int // whose flow is a whole number
	// arcCharges and nodeCharges hold the fixed costs, each paid if its arc carries
	// anything or its node sends out anything.
	arcCharges, nodeCharges map[int]charge
}

// charge is a fixed cost, and the cell that gives it.
type charge struct {
	cost         float64
	sheet        *sheet
	line, column int
}

func (w *wholeParts) noteArc(r *row, j, whole, fixedCost int) {
	if r.yes(whole) {
		w.arcs = append(w.arcs, j)
	}
	noteCharge(r, &w.arcCharges, j, fixedCost)
}

func (w *wholeParts) noteNode(r *row, i, fixedCost int) {
	noteCharge(r, &w.nodeCharges, i, fixedCost)
}

func noteCharge(r *row, charges *map[int]charge, owner, c int) {
	cost := r.number(c, 0)
	if cost < 0 {
		r.failf(c, "a fixed cost cannot be negative")
	}
	if cost <= 0 {
		return
	}
	if *charges == nil {
		*charges = map[int]charge{}
	}
	(*charges)[owner] = charge{cost, r.sheet, r.line, c}
}

// yes returns the answer in column c, which is no if the cell is empty.
func (r *row) yes(c int) bool {
	if !isFilled(r.text(c)) {
		return false
	}
	word := fold(string(r.text(c)))
	if hasWord("yes y true 1 x ✓ ✔ ja oui si sí whole integer", word) {
		return true
	}
	if word != "" && !hasWord("no n false 0 nein non continuous", word) {
		r.failf(c, "%s is not yes or no", textio.Quote(r.text(c)))
	}
	return false
}

// settleWholeParts returns the model, with its whole arcs and its fixed costs.
func (t *reader) settleWholeParts() (*network.Model, error) {
	for _, j := range t.whole.arcs {
		t.p.MarkWhole(j)
	}
	m, err := t.withCharges((*network.Model)(lp.Seal(&t.p)))
	if err != nil || !t.opts.Relax {
		return m, err
	}
	return m.Relaxed(), nil
}

func (t *reader) withCharges(m *network.Model) (*network.Model, error) {
	w := &t.whole
	if len(w.arcCharges)+len(w.nodeCharges) == 0 {
		return m, nil
	}
	b := m.Edit()
	for j, c := range w.arcCharges {
		b.SetFixedCost(network.Column(j), c.cost)
	}
	for i, c := range w.nodeCharges {
		b.SetNodeFixedCost(network.Row(i), c.cost)
	}
	m, err := b.Build()
	if unlimited, ok := errors.AsType[*bigm.Unlimited](err); ok {
		first, cause := t.firstUnlimited(unlimited)
		if !t.opts.Relax {
			return nil, first.sheet.errorf(first.line, "%s; give it a capacity", cause)
		}
		// Under an endless M a switch can be as near to 0 as it likes.
		first.sheet.warnf(first.line, "%s; relaxed, it and any like it count for nothing", cause)
		for _, j := range unlimited.Arcs {
			b.SetFixedCost(network.Column(j), 0)
		}
		for _, i := range unlimited.Nodes {
			b.SetNodeFixedCost(network.Row(i), 0)
		}
		m, err = b.Build()
	}
	if err != nil {
		return nil, t.arcs[0].errorf(0, "%v", err)
	}
	return m, nil
}

func (t *reader) firstUnlimited(u *bigm.Unlimited) (first charge, cause string) {
	var flow string
	if len(u.Arcs) > 0 {
		first = t.whole.arcCharges[u.Arcs[0]]
		flow = fmt.Sprintf("this arc from %q carries", t.p.RowName(int(t.tails[u.Arcs[0]])))
	} else {
		first = t.whole.nodeCharges[u.Nodes[0]]
		flow = fmt.Sprintf("%q sends out", t.p.RowName(u.Nodes[0]))
	}
	return first, fmt.Sprintf("the fixed cost in cell %s needs a limit on what %s, and none follows from the tables",
		cellName(first.column, first.line), flow)
}
