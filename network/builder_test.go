package network

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
)

func build(t *testing.T, b *Builder) *Model {
	t.Helper()
	m, err := b.Build()
	require.NoError(t, err)
	return m
}

func TestZeroBuilderMakesEmptyModel(t *testing.T) {
	m := build(t, new(Builder))
	assert.Equal(t, []int32{0}, m.problem().Start)
	assert.Equal(t, Structure{Pure: true}, m.Structure())
	assert.Equal(t, Structure{Pure: true}, new(Model).Structure())
}

func TestModelReadsBackWhatWasAdded(t *testing.T) {
	var b Builder
	sink := b.AddNode("sink", Demand(5))
	source := b.AddNode("", AtLeast(2))
	plain := b.AddArc(source, sink, 3, Option{})
	crossed := b.AddArc(source, sink, -1, Bounds(4, 9), Capacity(1), Gain(-2))
	b.Maximize()
	b.AddConstant(2)
	b.AddConstant(0.5)
	m := build(t, &b)

	assert.Equal(t, []int{2, 2}, []int{m.Rows(), m.Columns()})
	assert.Equal(t, Range{-5, -5}, m.Range(sink))
	assert.Equal(t, Range{2, math.Inf(1)}, m.Range(source))
	assert.Equal(t, Range{0, math.Inf(1)}, m.Bounds(plain))
	assert.Equal(t, Range{4, 1}, m.Bounds(crossed))
	assert.Equal(t, 3.0, m.Cost(plain))
	assert.Equal(t, []Entry{{source, 1}, {sink, -1}}, m.Entries(plain))
	assert.Equal(t, []Entry{{source, 1}, {sink, 2}}, m.Entries(crossed))
	assert.True(t, m.Maximizes())
	assert.Equal(t, 2.5, m.Constant())
	assert.Nil(t, m.problem().SideRow)
}

func TestArcsThatLoseAnEntryKeepTheirEnds(t *testing.T) {
	var b Builder
	u, v := b.AddNode("", Supply(0)), b.AddNode("", Supply(0))
	idle := b.AddArc(u, u, 0)
	leaky := b.AddArc(v, v, 0, Gain(0.75))
	drain := b.AddArc(v, u, 0, Gain(0))
	altered := b.AddArc(u, u, 0)
	b.AddTerms(v, Term{altered, 1})
	side := b.AddSideRow("", AtMost(1), Term{drain, 3})
	m := build(t, &b)

	assert.Empty(t, m.Entries(idle))
	assert.Equal(t, []Entry{{v, 0.25}}, m.Entries(leaky))
	assert.Equal(t, []Entry{{v, 1}, {side, 3}}, m.Entries(drain))
	assert.Equal(t, []lp.Loop{
		{Column: 0, Tail: 0, Head: 0, Gain: 1},
		{Column: 1, Tail: 1, Head: 1, Gain: 0.75},
		{Column: 2, Tail: 1, Head: 0, Gain: 0},
	}, m.problem().Loops)
	assert.Equal(t, []bool{false, false, true}, m.problem().SideRow)
}

// Every model built along the way must equal a dense copy taken at that moment.
func TestRandomAdditionsMatchDenseMatrix(t *testing.T) {
	const rows = 5
	rng := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		var b Builder
		for range rows {
			b.AddNode("", Supply(0))
		}
		var dense [][rows]float64
		want := map[*Model][][rows]float64{}
		for range 30 {
			r := Row(rng.IntN(rows))
			a := float64(rng.IntN(5) - 2)
			var column [rows]float64
			switch kind := rng.IntN(4); {
			case kind == 0 && len(dense) > 0:
				c := rng.IntN(len(dense))
				b.AddTerms(r, Term{Column(c), a})
				dense[c][r] += a
			case kind == 1:
				head := Row(rng.IntN(rows))
				b.AddArc(r, head, 0, Gain(a))
				column[r]++
				column[head] -= a
				dense = append(dense, column)
			default:
				entries := make([]Entry, rng.IntN(8))
				for k := range entries {
					entries[k] = Entry{Row(rng.IntN(rows)), float64(rng.IntN(5) - 2)}
					column[entries[k].Row] += entries[k].Coefficient
				}
				b.AddColumn(0, entries)
				dense = append(dense, column)
			}
			want[build(t, &b)] = append([][rows]float64{}, dense...)
		}
		for m, dense := range want {
			got := make([][rows]float64, m.Columns())
			for c := range got {
				for _, e := range m.Entries(Column(c)) {
					require.True(t, e.Coefficient != 0 && got[c][e.Row] == 0, "zero or repeated entry")
					got[c][e.Row] = e.Coefficient
				}
			}
			require.Equal(t, dense, got)
		}
	}
}

func TestNames(t *testing.T) {
	var b Builder
	for _, name := range []string{"r2", "", "r_4", "", "x1"} {
		b.AddNode(name, Supply(0))
	}
	b.AddArc(0, 1, 0, Named("x1"))
	b.AddArc(0, 1, 0)
	m := build(t, &b)
	b.AddArc(0, 1, 0, Named("x2"))
	assert.Equal(t, "x_2", build(t, &b).ColumnName(1))

	for i, name := range []string{"r2", "r__2", "r_4", "r__4", "x1"} {
		assert.Equal(t, name, m.RowName(Row(i)))
		r, ok := m.FindRow(name)
		assert.True(t, ok && r == Row(i), name)
	}
	c, ok := m.FindColumn("x2")
	assert.True(t, ok && c == 1)
	for _, name := range []string{"", "r__", "r__0", "r__1", "r__02", "r__+2", "r__6", "2", "r__2x"} {
		_, ok := m.FindRow(name)
		assert.False(t, ok, name)
	}
}

func TestBuildNamesTheMistake(t *testing.T) {
	nan := math.NaN()
	inf := math.Inf(1)
	const huge = math.MaxFloat64
	for want, mistake := range map[string]func(b *Builder){
		`node "n": lower bound is NaN`:                          func(b *Builder) { b.AddNode("n", Supply(nan)) },
		`node 2: lower bound is +Inf`:                           func(b *Builder) { b.AddNode("", Supply(inf)) },
		`side row 2: upper bound is -Inf`:                       func(b *Builder) { b.AddSideRow("", AtMost(-inf)) },
		`column 1: upper bound is NaN`:                          func(b *Builder) { b.AddArc(0, 0, 0, Capacity(nan)) },
		`column "c": cost is +Inf`:                              func(b *Builder) { b.AddArc(0, 0, inf, Named("c")) },
		`column 1: gain is NaN`:                                 func(b *Builder) { b.AddArc(0, 0, 0, Gain(nan)) },
		`column 1: tail is unknown node -1`:                     func(b *Builder) { b.AddArc(-1, 0, 0) },
		`column 1: head is side row "s", not a node`:            func(b *Builder) { b.AddArc(0, 1, 0) },
		`column 1: unknown row 2`:                               func(b *Builder) { b.AddColumn(0, []Entry{{2, 1}}) },
		`column 1: coefficient in node "a" is -Inf`:             func(b *Builder) { b.AddColumn(0, []Entry{{0, -inf}}) },
		`column 1: Gain is for AddArc; put it in the entries`:   func(b *Builder) { b.AddColumn(0, nil, Gain(2)) },
		`column 1: coefficients in node "a" add up to infinity`: func(b *Builder) { b.AddColumn(0, []Entry{{0, huge}, {0, huge}}) },
		`column "x": coefficients in node "a" add up to infinity`: func(b *Builder) {
			b.AddTerms(0, Term{0, huge}, Term{0, huge})
		},
		`cannot add terms to unknown row 9`:              func(b *Builder) { b.AddTerms(9) },
		`side row "s": unknown column 1`:                 func(b *Builder) { b.AddTerms(1, Term{1, 1}) },
		`side row "s": coefficient of column "x" is NaN`: func(b *Builder) { b.AddTerms(1, Term{0, nan}) },
		`the objective's constant is +Inf`:               func(b *Builder) { b.AddConstant(inf) },
		`rows 0 and 2 are both named "a"`:                func(b *Builder) { b.AddSideRow("a", AtMost(0)) },
		`columns 0 and 1 are both named "x"`:             func(b *Builder) { b.AddColumn(0, nil, Named("x")) },
	} {
		var b Builder
		b.AddNode("a", Supply(0))
		b.AddSideRow("s", AtMost(0))
		b.AddArc(0, 0, 0, Named("x"))
		mistake(&b)
		b.AddArc(0, 0, 0)
		m, err := b.Build()
		assert.Nil(t, m)
		assert.EqualError(t, err, "network: "+want)
	}
}

func TestBuildRefusesOversizedModel(t *testing.T) {
	maxSize = 4
	t.Cleanup(func() { maxSize = lp.MaxSize })
	var wide, dense Builder
	for range 5 {
		wide.AddColumn(0, nil)
	}
	_, err := wide.Build()
	assert.ErrorContains(t, err, "more than 4 rows and columns")

	arc := dense.AddArc(dense.AddNode("", Supply(0)), dense.AddNode("", Supply(0)), 0)
	dense.AddTerms(0, Term{arc, 1}, Term{arc, 1}, Term{arc, 1})
	_, err = dense.Build()
	assert.ErrorContains(t, err, "more than 4 coefficients")
}

func TestAddArcAllocatesOnlyToGrow(t *testing.T) {
	var b Builder
	u := b.AddNode("", Supply(0))
	v := b.AddNode("", Supply(0))
	side := b.AddSideRow("", AtMost(0))
	assert.Zero(t, testing.AllocsPerRun(10000, func() {
		arc := b.AddArc(u, v, 1, Capacity(2), Gain(3), Named("a name longer than the buffer kept on the stack"))
		b.AddTerms(side, Term{arc, 1})
		b.AddColumn(1, []Entry{{u, 1}, {side, 2}})
	}))
}
