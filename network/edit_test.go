package network

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// editable has something of everything that a builder keeps.
func editable() *Builder {
	b := new(Builder)
	from, to := b.AddNode("from", Supply(4)), b.AddNode("", Demand(4))
	arc := b.AddArc(from, to, 2, Named("x2"))
	b.AddArc(to, to, 1, Gain(0.5))
	b.AddSideRow("limit", AtMost(9), Term{arc, 2})
	b.Maximize()
	b.AddConstant(3)
	return b
}

func changeEverything(b *Builder) {
	b.SetCost(0, 7)
	b.SetBounds(1, Between(1, 2))
	b.SetRange(0, AtMost(5))
	b.AddArc(b.AddNode("new", Range{}), 0, 1, Gain(0), Named("dead end"))
	b.AddTerms(2, Term{1, 1})
}

func TestEditGoesOnWhereTheBuilderLeftOff(t *testing.T) {
	m := build(t, editable())
	direct := editable()
	edited := m.Edit()
	assert.Equal(t, m, build(t, edited))
	changeEverything(edited)
	changeEverything(direct)
	assert.Equal(t, build(t, direct), build(t, edited))
	assert.Equal(t, build(t, editable()), m, "the model is untouched")
	assert.Equal(t, build(t, new(Builder)), build(t, new(Model).Edit()))
}

func TestChangesLeaveEarlierModelsAlone(t *testing.T) {
	b := editable()
	first := build(t, b)
	b.SetCost(0, 8)
	second := build(t, b)
	assert.Same(t, &first.problem().Value[0], &second.problem().Value[0], "the matrix is shared")
	changeEverything(b)
	assert.Equal(t, build(t, editable()), first)
	assert.Equal(t, []float64{8, 1}, second.problem().Cost)
	assert.Equal(t, []float64{7, 1, 1}, build(t, b).problem().Cost)
}

func TestEditLeavesUndeclaredSideRowsToBeFound(t *testing.T) {
	var b Builder
	b.AddColumn(1, []Entry{{b.AddNode("", Range{}), 1}, {b.AddNode("", Range{}), 1}, {b.AddNode("", Range{}), 1}})
	edited := build(t, &b).Edit()
	edited.AddSideRow("", AtMost(1), Term{0, 1})
	assert.Nil(t, build(t, edited).problem().SideRow)
}

func TestMistakesInChanges(t *testing.T) {
	for want, change := range map[string]func(*Builder){
		"cost of unknown column 2":          func(b *Builder) { b.SetCost(2, 1) },
		`column "x2": cost is +Inf`:         func(b *Builder) { b.SetCost(0, math.Inf(1)) },
		"bounds of unknown column -1":       func(b *Builder) { b.SetBounds(-1, Range{}) },
		"column 1: lower bound is NaN":      func(b *Builder) { b.SetBounds(1, Exactly(math.NaN())) },
		"range of unknown row 3":            func(b *Builder) { b.SetRange(3, Range{}) },
		"node 1: upper bound is -Inf":       func(b *Builder) { b.SetRange(1, AtMost(math.Inf(-1))) },
		`rows 0 and 3 are both named "from`: func(b *Builder) { b.AddNode("from", Range{}) },
	} {
		b := build(t, editable()).Edit()
		change(b)
		_, err := b.Build()
		require.ErrorContains(t, err, want)
	}
}
