package explain

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// leastFraction is how far from a whole number a value must be to be worth naming.
const leastFraction = 1e-9

// blamesWholeness reports whether s says that only wholeness makes m infeasible.
func blamesWholeness(m *network.Model, s *network.Solution) bool {
	return m != nil && m.WholeColumns() > 0 &&
		s != nil && s.Status == network.Infeasible && s.Certificate != nil && s.Certificate.Wholeness
}

// wholenessConflict takes the search's word that there is no whole plan, as a check would
// repeat the search.
func wholenessConflict(ctx context.Context, m *network.Model) (*Conflict, error) {
	relaxed, err := solver.Solve(ctx, withoutIdleLinks(m).Relaxed(), solver.Options{})
	if relaxed == nil {
		return nil, err
	}
	if relaxed.Status == network.Infeasible {
		return nil, errors.New("explain: wholeness is not the cause, as the relaxation is infeasible too")
	}
	return open(m).wholeness(relaxed.Values), nil
}

// wholeness names a column with no whole value, or else the fractions in the relaxation's
// values, which may be nil.
func (m model) wholeness(values []float64) *Conflict {
	c := &Conflict{Wholeness: true}
	if j, found := m.withoutWholeValue(); found {
		c.Columns = []network.Column{network.Column(j)}
		low, high := numbersApart(m.Lower[j], m.Upper[j])
		c.text = fmt.Sprintf("wholeness is the cause: %s must be whole, and there is no whole number from %s to %s", m.label(j), low, high)
		return c
	}
	example := ""
	if fractions := m.fractions(values); len(fractions) > 0 {
		example = " (" + listed(fractions, func(j int) string { return m.label(j) + " = " + number(values[j]) }) + ")"
	}
	c.text = "wholeness is the cause: there is a plan in fractions" + example + ", but none in whole numbers"
	return c
}

// withoutWholeValue finds a whole column whose bounds hold no whole number.
func (m model) withoutWholeValue() (j int, found bool) {
	for j, whole := range m.Whole {
		if whole && math.Ceil(m.Lower[j]-leastFraction) > m.Upper[j]+leastFraction {
			return j, true
		}
	}
	return 0, false
}

// fractions lists the whole columns whose values are not.
func (m model) fractions(values []float64) (columns []int) {
	for j, x := range values {
		if m.Whole[j] && math.Abs(x-math.Round(x)) > leastFraction {
			columns = append(columns, j)
		}
	}
	return columns
}
