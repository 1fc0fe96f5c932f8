package arcform

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// randomArcs returns a network with the given gains, and costs from 1 to 100.
func randomArcs(rng *rand.Rand, nodes, arcs int, gain func(tail, head int32) float64) *lp.Problem {
	p := &lp.Problem{
		Matrix:   lp.Matrix{Start: []int32{0}},
		Lower:    make([]float64, arcs),
		Upper:    slices.Repeat([]float64{5}, arcs),
		RowLower: make([]float64, nodes),
		RowUpper: make([]float64, nodes),
		SideRow:  make([]bool, nodes),
	}
	for j := range arcs {
		tail := int32(rng.IntN(nodes))
		head := (tail + 1 + int32(rng.IntN(nodes-1))) % int32(nodes)
		p.Index = append(p.Index, tail, head)
		p.Value = append(p.Value, 1, -gain(tail, head))
		p.Start = append(p.Start, int32(2*j+2))
		p.Cost = append(p.Cost, 1+99*rng.Float64())
	}
	return p
}

func noGain(_, _ int32) float64 { return 1 }

func TestScansFindWhatTheProblemsOwnPricesShow(t *testing.T) {
	const nodes, threshold = 4000, -3
	rng := rand.New(rand.NewPCG(1, 4))
	for _, gain := range []func(_, _ int32) float64{noGain, func(_, _ int32) float64 { return 0.9 + rng.Float64()/5 }} {
		p := randomArcs(rng, nodes, 140_000, gain)
		g := graphOf(p, 4)
		potential := make([]float64, nodes+1)
		for v := range nodes {
			potential[v] = 100 * rng.Float64()
		}
		var worthwhile []int32
		bestRate := slices.Repeat([]float64{threshold}, nodes)
		best := slices.Repeat([]int32{None}, nodes)
		for j, cost := range p.Cost {
			g.Sign[j] = int8(rng.IntN(3) - 1)
			reduced, _ := p.ReducedCost(j, cost, potential)
			rate := float64(g.Sign[j]) * reduced
			if j < 7 {
				continue
			}
			if rate < threshold && j < ScanChunk {
				worthwhile = append(worthwhile, int32(j))
			}
			for _, v := range p.Index[2*j : 2*j+2] {
				if rate < bestRate[v] {
					bestRate[v], best[v] = rate, int32(j)
				}
			}
		}
		require.Equal(t, worthwhile, g.Scan(potential, 7, ScanChunk, threshold))

		slices.Sort(best)
		w, _ := watch.New(context.Background())
		for _, w.Threads = range []int{4, 1} {
			require.Equal(t, slices.Compact(slices.Clone(best)), g.BestAtEachNode(w, potential, 7, threshold, nil))
		}
		require.Greater(t, len(g.scanners), 1)
	}
}

func TestThreadsBuildTheSameGraph(t *testing.T) {
	p := randomArcs(rand.New(rand.NewPCG(1, 5)), 50, 140_000, noGain)
	p.Upper[1000] = 0 // fixed, so that every later arc has another number than its column
	one, many := graphOf(p, 1), graphOf(p, 4)
	require.EqualValues(t, p.Cols()-1, one.Priced)
	require.Equal(t, one, many)
}

func TestGainsThatComeFromUnitsAreLevelled(t *testing.T) {
	const nodes, arcs = 400, 20_000
	rng := rand.New(rand.NewPCG(1, 6))
	unit := make([]float64, nodes)
	for v := range unit {
		unit[v] = math.Exp2(20 * rng.Float64())
	}
	g := graphOf(randomArcs(rng, nodes, arcs, func(tail, head int32) float64 { return 0.95 * unit[head] / unit[tail] }), 1)
	require.Less(t, slices.Max(g.Gain[:g.Priced]), 4.0)
	require.Greater(t, slices.Min(g.Gain[:g.Priced]), 0.25)

	g = graphOf(randomArcs(rng, nodes, arcs, func(_, _ int32) float64 { return math.Exp2(20*rng.Float64() - 10) }), 1)
	require.Nil(t, g.RowScale, "no units explain these gains")
}

func TestTheTypicalCostIgnoresClosedArcsButNotRewards(t *testing.T) {
	p := randomArcs(rand.New(rand.NewPCG(1, 7)), 20, 500, noGain)
	for _, huge := range []float64{1e12, -1e12} {
		for j := range 50 {
			p.Cost[j] = huge
		}
		g := graphOf(p, 1)
		require.Equal(t, huge > 0, 16 <= g.TypicalCost && g.TypicalCost <= 64)
	}
}
