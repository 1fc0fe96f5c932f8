package table_test

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/internal/formattest"
	"github.com/sideflow/sideflow/encoding/table"
	"github.com/sideflow/sideflow/network"
)

var depots = tables{
	arcs:  lines("from,to,cost,capacity,fixed cost,whole / A,B,1,10,30,yes / B,C,1,,5, / A,C,9,,,no"),
	nodes: lines("node,capacity,demand,fixed cost / A,20,,40 / C,,12,"),
}

func (in tables) readWith(opts table.Options) (*network.Model, error) {
	opts.Nodes = strings.NewReader(in.nodes)
	return table.Read(strings.NewReader(in.arcs), opts)
}

func TestFixedCostsBecomeSwitches(t *testing.T) {
	p := depots.mustRead(t)
	assert.Equal(t, "min 1 a1 1 a2 9 a3 40 open(A) 30 open(a1) 5 open(a2); "+
		"A: 1 a1 1 a3 in [0,20]; C: -1 a2 -1 a3 in [-12,-12]; B: -1 a1 1 a2 in [0,0]; "+
		"only_if_open(A): 1 a1 1 a3 -12 open(A) in [-Inf,0]; only_if_open(a1): 1 a1 -10 open(a1) in [-Inf,0]; "+
		"only_if_open(a2): 1 a2 -10 open(a2) in [-Inf,0]; "+
		"a1 in [0,10]; open(A) in [0,1]; open(a1) in [0,1]; open(a2) in [0,1]", formattest.Describe(p))
	assert.Equal(t, []bool{true, false, false, true, true, true}, p.Whole)

	relaxed, err := depots.readWith(table.Options{Relax: true})
	require.NoError(t, err)
	assert.Equal(t, formattest.Seal(p).Relaxed(), relaxed)

	sheets, err := table.ReadSheets([]io.Reader{strings.NewReader(depots.nodes), strings.NewReader(depots.arcs)}, table.Options{Maximize: true})
	require.NoError(t, err)
	assert.Equal(t, []float64{1, 1, 9, -40, -30, -5}, formattest.Open(sheets).Cost, "fixed costs come off a profit")
}

func TestFixedCostWithoutALimit(t *testing.T) {
	in := tables{arcs: lines("from,to,cost,fixed cost / A,B,1,2 / A,C,-1,3"), nodes: lines("node,supply,sense / A,0,>= / B,-4,= / C,0,<=")}
	_, err := in.readWith(table.Options{})
	require.ErrorContains(t, err, `arc table: line 3: the fixed cost in cell D3 needs a limit on what this arc from "A" carries`)

	var warnings string
	m, err := in.readWith(table.Options{Relax: true, Warn: func(w string) { warnings += w }})
	require.NoError(t, err)
	assert.Contains(t, warnings, "count for nothing")
	assert.Equal(t, []float64{1, -1, 2}, formattest.Open(m).Cost)
}

func TestFixedCostsAreWrittenAsTheyWereGiven(t *testing.T) {
	p := depots.mustRead(t)
	out, _ := write(t, p, false)
	assert.Equal(t, tables{
		arcs:  "from,to,cost,gain,lower,capacity,whole,fixed cost,name\nA,B,1,1,0,10,yes,30,a1\nB,C,1,1,0,,no,5,a2\nA,C,9,1,0,,no,,a3\n",
		nodes: "node,sense,supply,demand,fixed cost\nA,<=,20,,40\nC,=,,12,\nB,=,0,,\n",
	}, out)
	formattest.RequireSame(t, p, out.mustRead(t))
}

func TestSwitchInASideRowIsWrittenAsAColumn(t *testing.T) {
	m := formattest.Seal(depots.mustRead(t))
	lane, _ := m.Switch(0)
	b := m.Edit()
	b.AddSideRow("whole", network.AtMost(0), network.Term{Column: lane, Coefficient: 1})
	m, err := b.Build()
	require.NoError(t, err)
	out, _ := write(t, formattest.Open(m), false)
	again := out.mustRead(t)
	assert.Contains(t, formattest.Describe(again), "whole_limit: 1 open(a1) in [-Inf,0]")
	assert.Contains(t, formattest.Describe(again), "only_if_open(a1): 1 a1 -10 open(a1) in [-Inf,0]")
	assert.Equal(t, []float64{1, 1, 9, 30, 40, 5}, again.Cost)
	assert.Equal(t, []bool{true, false, false, true, true, true}, again.Whole)
}

func TestCALVINRefusesWholeArcs(t *testing.T) {
	p := calvin.mustRead(t)
	p.MarkWhole(0)
	require.ErrorContains(t, table.Write(io.Discard, formattest.Seal(p), table.WriteOptions{Nodes: io.Discard}), "a CALVIN table has no whole arcs")
}

func TestRandomWholeModelsComeBack(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 2))
		sometimes := func() float64 { return float64(rng.IntN(2)) * rng.Float64() }
		var b network.Builder
		nodes := 2 + rng.IntN(4)
		for range nodes {
			b.SetNodeFixedCost(b.AddNode("", network.AtMost(rng.NormFloat64())), sometimes())
		}
		for range 1 + rng.IntN(8) {
			arc := b.AddArc(network.Row(rng.IntN(nodes)), network.Row(rng.IntN(nodes)), rng.NormFloat64(),
				network.Gain(float64(rng.IntN(5))/2), network.Bounds(0-sometimes(), 9*rng.Float64()), network.FixedCost(sometimes()))
			b.SetWhole(arc, rng.IntN(3) == 0)
		}
		m, err := b.Build()
		require.NoError(t, err)
		out, _ := write(t, formattest.Open(m), seed%2 == 0)
		formattest.RequireSame(t, formattest.Open(m), out.mustRead(t))
	}
}
