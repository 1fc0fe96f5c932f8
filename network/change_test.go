package network

import (
	"fmt"
	"math"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
)

func TestSetGainMakesTheArcThatAddArcWould(t *testing.T) {
	gains := []float64{1, 0, 0.3, -1, -2}
	model := func(head Row, gain float64) *Builder {
		b := new(Builder)
		b.AddNode("", Range{})
		b.AddNode("", Range{})
		b.AddArc(0, 0, 1)
		b.AddArc(1, head, 1, Gain(gain))
		b.AddArc(0, 1, 1, Gain(0))
		b.AddSideRow("", AtMost(1), Term{1, 3})
		return b
	}
	for head := range Row(2) {
		for _, from := range gains {
			b := build(t, model(head, from)).Edit()
			for _, to := range append(gains, from) {
				b.SetGain(1, to)
				got, want := build(t, b), build(t, model(head, to))
				assert.ElementsMatch(t, want.Entries(1), got.Entries(1))
				assert.Equal(t, want.problem().Loops, got.problem().Loops)
			}
		}
	}
}

func TestSetGainKeepsTheTailOfAScaledColumn(t *testing.T) {
	var b Builder
	head, tail := b.AddNode("", Range{}), b.AddNode("", Range{})
	c := b.AddColumn(0, []Entry{{head, -1}, {tail, 4}})
	for _, gain := range []float64{-0.25, 0, -1, 2} {
		b.SetGain(c, gain)
		build(t, &b)
	}
	assert.Equal(t, []Entry{{tail, 4}, {head, -8}}, build(t, &b).Entries(c))
}

func TestRemovedColumnKeepsItsPlaceAndFreesItsName(t *testing.T) {
	b := editable()
	before := build(t, b)
	b.RemoveColumn(0)
	b.RemoveColumn(0)
	b.CloseColumn(0)
	again := b.AddArc(1, 0, 5, Named("x2"))
	m := build(t, b)
	found, _ := m.FindColumn("x2")
	assert.Equal(t, again, found)
	assert.Equal(t, "x_1", m.ColumnName(0))
	assert.Equal(t, Range{}, m.Bounds(0))
	assert.Equal(t, before.Entries(0), m.Entries(0))
	assert.Equal(t, build(t, editable()), before)
}

func TestDefaultNamesGiveWayAfterChanges(t *testing.T) {
	for want, change := range map[string]func(*Builder){
		"x_1": func(b *Builder) { b.RemoveColumn(0) },
		"x_4": func(b *Builder) { b.AddColumn(0, nil) },
	} {
		var b Builder
		for _, name := range []string{"a", "x1", "x4"} {
			b.AddColumn(0, nil, Named(name))
		}
		build(t, &b)
		change(&b)
		_, found := build(t, &b).FindColumn(want)
		assert.True(t, found, want)
	}
}

func TestBadNumbersAreReportedUntilPutRight(t *testing.T) {
	const huge = math.MaxFloat64
	for want, steps := range map[string][2]func(*Builder){
		"cost is NaN":        {func(b *Builder) { b.SetCost(0, math.NaN()) }, func(b *Builder) { b.SetCost(0, 2) }},
		"bound is -Inf":      {func(b *Builder) { b.SetCapacity(0, math.Inf(-1)) }, func(b *Builder) { b.SetCapacity(0, math.Inf(1)) }},
		"gain is +Inf":       {func(b *Builder) { b.SetGain(1, math.Inf(1)) }, func(b *Builder) { b.SetGain(1, 0.5) }},
		"add up to infinity": {func(b *Builder) { b.AddTerms(2, Term{0, huge}, Term{0, huge}) }, func(b *Builder) { b.SetCoefficient(2, 0, 2) }},
	} {
		b := editable()
		steps[0](b)
		for range 2 {
			_, err := b.Build()
			require.ErrorContains(t, err, want)
		}
		steps[1](b)
		assert.Equal(t, build(t, editable()), build(t, b), want)
	}
}

func TestVoidChangesAreReportedOnce(t *testing.T) {
	b := editable()
	purchase := b.AddColumn(1, []Entry{{0, -1}})
	before := build(t, b)
	b.SetGain(purchase, 2)
	_, err := b.Build()
	require.ErrorContains(t, err, "column 2: cannot take the gain 2")
	b.CloseColumn(7)
	b.SetCoefficient(9, 0, 1)
	_, err = b.Build()
	require.EqualError(t, err, "network: cannot close unknown column 7 (the first of 2 changes that could not be made)")
	assert.Equal(t, before, build(t, b))

	twin := b.AddNode("from", Range{})
	_, err = b.Build()
	require.ErrorContains(t, err, `both named "from"`)
	assert.Equal(t, "r4", build(t, b).RowName(twin))

	b.RemoveColumn(b.AddArc(0, 99, 1))
	b.RemoveColumn(b.AddArc(0, 1, math.NaN(), Named("x2")))
	assert.True(t, lp.Finite(build(t, b).Cost(4)))
}

func TestBuildCopiesOnlyWhatChanged(t *testing.T) {
	const columns = 50_000
	var b Builder
	from, to, side := b.AddNode("", Range{}), b.AddNode("", Range{}), b.AddSideRow("", AtMost(1))
	add := func() {
		name := fmt.Sprintf("%06d", len(b.cost))
		b.AddTerms(side, Term{b.AddArc(from, to, 1, Named(name), Gain(float64(len(b.cost)%2))), 2})
	}
	for range columns {
		add()
	}
	for _, c := range []struct {
		name   string
		change func(j Column)
		bytes  float64 // for each column, in the arrays that must be copied
	}{
		{"addition", func(Column) { add() }, 0},
		{"same coefficient", func(j Column) { b.SetCoefficient(side, j, 2) }, 0},
		{"cost and addition", func(j Column) { b.SetCost(j, 3); add() }, 8},
		{"capacity", func(j Column) { b.SetCapacity(j, 3) }, 8},
		{"gain", func(j Column) { b.SetGain(j|1, float64(2+j)) }, 4 + 2.5*8},
		{"erased coefficient", func(j Column) { b.SetCoefficient(side, j, 0) }, 4 + 2.5*12},
		{"removal", b.RemoveColumn, 8 + 4 + 6},
	} {
		// An array that is full must grow, so take the best of a few rounds.
		least := math.Inf(1)
		for round := range Column(3) {
			build(t, &b)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for k := range Column(5) {
				c.change(9000*k + round)
			}
			build(t, &b)
			runtime.ReadMemStats(&after)
			least = min(least, float64(after.TotalAlloc-before.TotalAlloc)/columns)
		}
		assert.InDelta(t, c.bytes, least, 0.5+c.bytes/20, c.name)
	}
	m := build(t, &b)
	for j := range Column(m.Columns()) {
		entries := m.Entries(j)
		erased := j < 45_000 && j%9000 < 3
		require.Equal(t, !erased, entries[len(entries)-1] == Entry{side, 2}, "column %d", j)
	}
}
