package multipliers

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
	"github.com/sideflow/sideflow/internal/testing/lptest"
)

// planted is a problem built around an optimum that is its only one.
type planted struct {
	problem *lp.Problem
	x, y    []float64
}

const plantedNodes = 300

// plant draws duals and a flow, and then the costs and supplies that make them optimal.
// The side rows come last and are tight, and the side columns come last and are basic.
func plant(rng *rand.Rand, gains bool, sideRows, sideCols int) planted {
	const arcs = 6 * plantedNodes
	rows := plantedNodes + sideRows
	p := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}, SideRow: make([]bool, rows)}
	y := make([]float64, rows)
	for i := range y {
		p.SideRow[i] = i >= plantedNodes
		y[i] = -10 - 40*rng.Float64()
	}
	put := func(i int, value float64) {
		p.Index = append(p.Index, int32(i))
		p.Value = append(p.Value, value)
	}
	var x []float64
	for j := range arcs + sideCols {
		gain := 1.0
		if gains {
			gain = 0.8 + 0.4*rng.Float64()
		}
		switch {
		case j == 0: // the basis is a tree that hangs from the ground by this arc
			put(0, 1)
		case j < plantedNodes:
			put(j, 1)
			put(rng.IntN(j), -gain)
		default:
			ends := rng.Perm(plantedNodes)
			put(ends[0], 1)
			put(ends[1], -gain)
			for k := 2; j >= arcs && k < 12; k++ {
				put(ends[k], rng.Float64()-0.5)
			}
		}
		for i := plantedNodes; i < rows; i++ {
			if rng.IntN(4*(1+i%2*7)) == 0 { // dense and sparse rows are stored differently
				put(i, rng.Float64())
			}
		}
		p.Start = append(p.Start, int32(len(p.Index)))
		flow, reduced := 0.0, 5+40*rng.Float64()
		switch {
		case j < rows || j >= arcs:
			flow, reduced = 2+6*rng.Float64(), 0
		case j%5 == 0:
			flow, reduced = 10, -reduced
		}
		negatedWorth, _ := p.ReducedCost(j, 0, y)
		p.Cost = append(p.Cost, reduced-negatedWorth)
		x = append(x, flow)
	}
	p.Lower = make([]float64, len(x))
	p.Upper = slices.Repeat([]float64{10}, len(x))
	for _, activity := range p.RowSums(rows, x) {
		p.RowUpper = append(p.RowUpper, activity.Value())
	}
	p.RowLower = append(slices.Clone(p.RowUpper[:plantedNodes]), slices.Repeat([]float64{math.Inf(-1)}, sideRows)...)
	return planted{p, x, y}
}

// estimate returns the estimate as values and duals of p.
func estimate(p *lp.Problem) (x, y []float64, live []arcform.Flow) {
	w, _ := watch.New(context.Background())
	g := arcform.New(w, p, shape.Find(p, nil))
	potential, live, _ := Estimate(w, g, nil, false)
	x = slices.Clone(p.Lower)
	set := func(arc int32, flow float64) {
		if j := g.Column(arc); j >= 0 {
			x[j] = flow / g.ScaleOf(arc)
		}
	}
	for arc := range g.Priced {
		set(arc, g.RestingFlow(arc))
	}
	for _, f := range live {
		set(f.Arc, f.Amount)
	}
	for side, j := range g.SideCols {
		x[j] = g.Value[side]
	}
	y = make([]float64, p.Rows())
	for i, v := range g.NodeOf {
		if v != arcform.None {
			y[i] = potential[v] * g.ScaleOfRow(int32(i))
		}
	}
	for side, i := range g.SideRows {
		y[i] = g.Price[side]
	}
	return x, y, live
}

// miss returns the distance from want to got, as a share of want's size.
func miss(want, got []float64) float64 {
	distance, size := 0.0, 1e-300
	for k, x := range want {
		distance += math.Abs(got[k] - x)
		size += math.Abs(x)
	}
	return distance / size
}

func TestTheEstimateNearsAPlantedOptimum(t *testing.T) {
	for _, gains := range []bool{false, true} {
		for _, sides := range [][2]int{{0, 0}, {4, 0}, {0, 4}, {4, 4}} {
			label := fmt.Sprintf("gains %t, side rows and columns %v", gains, sides)
			want := plant(rand.New(rand.NewPCG(1, 1)), gains, sides[0], sides[1])
			p := want.problem
			x, y, live := estimate(p)
			reduced := func(duals []float64) (costs []float64) {
				for j, cost := range p.Cost {
					d, _ := p.ReducedCost(j, cost, duals)
					costs = append(costs, d)
				}
				return costs
			}
			arcs := p.Cols() - sides[1]
			require.Less(t, miss(want.x, x), 0.05, label)
			require.Less(t, miss(reduced(want.y), reduced(y)), 0.2, label)
			require.Less(t, miss(want.x[arcs:], x[arcs:]), 0.7, label)
			require.Less(t, miss(want.y[plantedNodes:], y[plantedNodes:]), 0.3, label)
			require.Less(t, len(live), 2*plantedNodes, "%s: arcs pressed against a bound go to rest", label)
		}
	}
}

func TestTheEstimateIsFiniteAndWithinBoundsOnAnyProblem(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 2))
		p := lptest.Random(rng, 1+rng.IntN(30), rng.IntN(90))
		for j := range p.Upper {
			p.Upper[j] = max(p.Upper[j], p.Lower[j])
		}
		for i := range p.RowUpper {
			p.RowUpper[i] = max(p.RowUpper[i], p.RowLower[i])
		}
		x, y, _ := estimate(p)
		for _, number := range slices.Concat(x, y) {
			require.Less(t, math.Abs(number), math.MaxFloat64, "seed %d", seed)
			require.False(t, math.IsNaN(number), "seed %d", seed)
		}
		for j, value := range x {
			require.InDelta(t, max(p.Lower[j], min(p.Upper[j], value)), value, 1e-4, "seed %d", seed)
		}
	}
}
