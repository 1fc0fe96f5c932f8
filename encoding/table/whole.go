package table

import (
	"math"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

// wholeParts is what the tables ask for that takes integer variables.
type wholeParts struct {
	arcs []int // whose flow is a whole number
	// arcCharges and nodeCharges hold the fixed costs, each paid if its arc carries
	// anything or its node sends out anything.
	arcCharges, nodeCharges map[int]float64
	// refusal names the first cell that asks for any of this.
	refusal error
}

func (w *wholeParts) noteArc(r *row, j, whole, fixedCost int) {
	if r.yes(whole) {
		w.arcs = append(w.arcs, j)
		w.note(r, whole, "whole amounts need integer variables, which are not supported; --relax allows fractions")
	}
	w.noteCharge(r, &w.arcCharges, j, fixedCost)
}

func (w *wholeParts) noteNode(r *row, i, fixedCost int) {
	w.noteCharge(r, &w.nodeCharges, i, fixedCost)
}

func (w *wholeParts) noteCharge(r *row, charges *map[int]float64, owner, c int) {
	charge := r.number(c, 0)
	if charge < 0 {
		r.failf(c, "a fixed cost cannot be negative")
	}
	if charge <= 0 {
		return
	}
	if *charges == nil {
		*charges = map[int]float64{}
	}
	(*charges)[owner] = charge
	w.note(r, c, "a fixed cost needs integer variables, which are not supported; --relax spreads it over the capacity")
}

func (w *wholeParts) note(r *row, c int, cause string) {
	if w.refusal == nil && r.err == nil {
		place := *r
		place.failf(c, "%s", cause)
		w.refusal = place.err
	}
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

// settleWholeParts refuses them, or gives their linear relaxation: a unit of flow
// pays its share of a fixed cost, which is nothing where there is no capacity.
func (t *reader) settleWholeParts() error {
	w := &t.whole
	if !t.opts.Relax || w.refusal == nil {
		return w.refusal
	}
	dropped := false
	share := func(charge, capacity float64) float64 {
		if capacity > 0 && !math.IsInf(charge/capacity, 0) && !math.IsInf(capacity, 0) {
			return charge / capacity
		}
		dropped = dropped || (charge > 0 && capacity > 0)
		return 0
	}
	for j, tail := range t.tails {
		t.p.Cost[j] += share(w.arcCharges[j], t.p.Upper[j])
		if charge, ok := w.nodeCharges[int(tail)]; ok {
			t.p.Cost[j] += share(charge, t.mostSent(int(tail)))
		}
	}
	if dropped {
		t.arcs[0].warnf(0, "relaxed, a fixed cost with no capacity to spread it over counts for nothing")
	}
	return nil
}

// mostSent returns the most that listed node i can send out, by the node table alone.
func (t *reader) mostSent(i int) float64 {
	most := math.Inf(1)
	if t.ends[i]&entered == 0 {
		most = t.p.RowUpper[i]
	}
	if capacity := t.listed[i].capacity; capacity < most {
		most = capacity
	}
	return most
}
