package explain

import (
	"context"
	"fmt"

	"github.com/sideflow/sideflow/internal/lp/arcs"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/network"
)

// Conflict is a part of a model that is infeasible by itself: no flow meets the
// ranges of these rows and the bounds of these columns, even if the model's
// other rows and bounds are dropped.
type Conflict struct {
	Nodes, SideRows []network.Row
	Columns         []network.Column
	// Wholeness reports that the model would be feasible if its whole columns could take
	// fractions. The lists are then empty, unless a column's bounds hold no whole number.
	Wholeness bool
	text      string
}

// String states the conflict in a sentence, with long lists cut short.
func (c *Conflict) String() string { return c.text }

// Infeasibility finds a small conflict in m, starting from the certificate in s.
// It need not be the smallest, nor the only one. If ctx ends, the conflict is
// still valid, but may be larger.
func Infeasibility(ctx context.Context, m *network.Model, s *network.Solution) (*Conflict, error) {
	if blamesWholeness(m, s) {
		return wholenessConflict(ctx, m)
	}
	opened, err := openProven(m, s, network.Infeasible)
	if err != nil {
		return nil, err
	}
	if y := s.Certificate.Rows; len(y) == opened.Rows() && opened.leansOnLinks(y) {
		if c := unlinkedConflict(ctx, m); c != nil {
			return c, nil
		}
	}
	return opened.conflictOf(ctx, s.Certificate), nil
}

func (m model) conflictOf(ctx context.Context, proof *network.Certificate) *Conflict {
	if len(proof.CrossedColumns)+len(proof.CrossedRows) > 0 {
		return m.crossed(proof)
	}
	if y := m.imbalance(); y != nil {
		return m.conflict(y)
	}
	return m.conflict(m.shrink(ctx, arcs.Negate(proof.Rows, m.negated)))
}

func (m model) crossed(proof *network.Certificate) *Conflict {
	c := &Conflict{}
	var subject string
	var lower, upper float64
	if len(proof.CrossedColumns) > 0 {
		j := proof.CrossedColumns[0]
		c.Columns = []network.Column{j}
		subject = either(m.readsAsNetwork() && m.readsAsArc(int(j)), "arc ", "column ") + m.label(int(j))
		lower, upper = m.Lower[j], m.Upper[j]
	} else {
		i := int(proof.CrossedRows[0])
		c.addRow(m, i)
		subject = "row " + m.RowName(i)
		lower = m.RowLower[i]
		upper = m.RowUpper[i]
	}
	if len(c.Columns) == 0 && m.negated != nil && m.negated[proof.CrossedRows[0]] {
		lower, upper = -upper, -lower // as they were written
	}
	low, high := numbersApart(lower, upper)
	c.text = fmt.Sprintf("%s has a lower bound of %s, above its upper bound of %s", subject, low, high)
	if others := len(proof.CrossedColumns) + len(proof.CrossedRows) - 1; others > 0 {
		c.text += fmt.Sprintf("; the bounds of %d more cross too", others)
	}
	return c
}

func (c *Conflict) addRow(m model, i int) {
	if m.side[i] {
		c.SideRows = append(c.SideRows, network.Row(i))
	} else {
		c.Nodes = append(c.Nodes, network.Row(i))
	}
}

// conflict lists and describes what the multipliers y draw on.
func (m model) conflict(y []float64) *Conflict {
	c := &Conflict{}
	for i, multiplier := range y {
		if multiplier != 0 {
			c.addRow(m, i)
		}
	}
	for j := range m.Cols() {
		if weightOf(m.Problem, y, j) != 0 {
			c.Columns = append(c.Columns, network.Column(j))
		}
	}
	c.text = sentence{m, c, y}.String()
	return c
}

// imbalance returns the multipliers that show the nodes' supplies not to add up,
// if they do not. No smaller conflict would name that cause as well.
func (m model) imbalance() []float64 {
	nodes := shape.Shape{SideRow: m.side}
	y := nodes.Imbalance(m.Problem, shape.Doubt{Weight: cancellation})
	if y == nil || !proves(m.Problem, y) {
		return nil
	}
	for j := range m.Cols() {
		if weightOf(m.Problem, y, j) != 0 {
			return nil // a column's bound has a part in it
		}
	}
	return y
}
