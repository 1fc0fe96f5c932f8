package network

import (
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// SetWhole says whether an arc or column must take a whole value.
func (b *Builder) SetWhole(c Column, whole bool) {
	if b.canChange(c, "set the wholeness of") {
		b.setWhole(c, whole)
	}
}

func (b *Builder) setWhole(c Column, whole bool) {
	if b.whole == nil && whole {
		b.whole = make([]bool, len(b.cost))
	}
	if b.whole != nil {
		set(&b.whole, b.built.Whole, int(c), whole)
	}
}

// sealWhole returns the marks as a model holds them: nil if no column is whole.
func (b *Builder) sealWhole() []bool {
	if !slices.Contains(b.whole, true) {
		b.whole = nil
	}
	return slices.Clip(b.whole)
}

// IsWhole reports whether the column must take a whole value.
func (m *Model) IsWhole(c Column) bool {
	p := m.problem()
	_ = p.Cost[c] // an unknown column panics in every model alike
	return p.IsWhole(int(c))
}

// WholeColumns counts the columns that must take whole values.
func (m *Model) WholeColumns() int {
	count := 0
	for _, whole := range m.problem().Whole {
		if whole {
			count++
		}
	}
	return count
}

// Relaxed returns the linear relaxation: the same model with no column whole.
// It copies none of the arrays.
func (m *Model) Relaxed() *Model {
	p := *m.problem()
	if p.Whole == nil {
		return m
	}
	p.Whole = nil
	return (*Model)(lp.Seal(&p))
}
