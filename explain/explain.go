// Package explain puts a solve's outcome in the modeller's terms: what conflicts
// in an infeasible model and the best flow it still allows, what makes money in
// an unbounded one, and the paths and cycles that a flow consists of.
package explain

import (
	"errors"
	"fmt"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/arcs"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// cancellation is the share of its terms under which a sum counts as zero.
const cancellation = 1e-11

var errNoModel = errors.New("explain: the model is nil")

// model is a problem with its side rows marked.
type model struct {
	*lp.Problem
	side []bool
	// negated marks the rows that were turned to read outflow − inflow, or is nil.
	negated []bool
}

// open turns the nodes the way their author meant them, if that makes m a network.
func open(m *network.Model) model {
	p := (*lp.Sealed)(m).Open()
	side := arcs.SideRows(p)
	oriented, negated := arcs.Orient(p, side)
	if turned := (model{oriented, side, negated}); negated != nil && turned.readsAsNetwork() {
		return turned
	}
	return model{Problem: p, side: side}
}

// label names column j by its own name, or else by its ends.
func (m model) label(j int) string {
	a, _ := arcs.Of(m.Problem, m.side, j)
	if len(m.ColNames.Given(j)) > 0 || a.Tail == arcs.None || a.Head == arcs.None || !m.readsAsArc(j) {
		return m.ColName(j)
	}
	return m.RowName(int(a.Tail)) + " -> " + m.RowName(int(a.Head))
}

// openProven opens m if s holds a certificate that proves the wanted status.
func openProven(m *network.Model, s *network.Solution, want network.Status) (model, error) {
	if s == nil || s.Status != want {
		return model{}, fmt.Errorf("explain: the solution's status is not %v", want)
	}
	if err := solver.Check(m, s); err != nil {
		return model{}, fmt.Errorf("explain: %w", err)
	}
	return open(m), nil
}

// readsAsArc reports whether words such as "delivers" suit column j: it has at
// most one tail and one head, and its value is the amount at one of them.
func (m model) readsAsArc(j int) bool {
	a, ok := arcs.Of(m.Problem, m.side, j)
	if a.Tail == arcs.None || a.Head == arcs.None {
		return ok
	}
	return a.Takes > 0 && a.Delivers >= 0 && (a.Takes == 1 || a.Delivers == 1)
}

// readsAsNetwork reports whether the model has an arc from one node to another,
// and few columns that are no arcs. Other models are spoken of in rows and columns.
func (m model) readsAsNetwork() bool {
	joining := 0
	others := 0
	for j := range m.Cols() {
		if !m.readsAsArc(j) {
			others++
		} else if a, _ := arcs.Of(m.Problem, m.side, j); a.Tail != arcs.None && a.Head != arcs.None {
			joining++
		}
	}
	return joining > others || m.SideRow != nil && others == 0
}
