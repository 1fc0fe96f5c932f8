package arcform

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/network"
)

func graphOf(p *lp.Problem, threads int) *Graph {
	w, _ := watch.New(context.Background())
	w.Threads = threads
	return New(w, p, shape.Find(p, nil))
}

// uncrossed draws problems until one is a minimisation with no crossed bounds.
func uncrossed(rng *rand.Rand, rows, cols int) *lp.Problem {
	for {
		p := lptest.Random(rng, rows, cols)
		atMost := func(lower, upper float64) bool { return lower <= upper }
		if !p.Maximize && slices.EqualFunc(p.Lower, p.Upper, atMost) && slices.EqualFunc(p.RowLower, p.RowUpper, atMost) {
			return p
		}
	}
}

// asProblem writes g's nodes and arcs as the equations and columns that they stand for.
func asProblem(g *Graph) *lp.Problem {
	p := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}, RowLower: g.Supply[:g.Ground], RowUpper: g.Supply[:g.Ground]}
	for arc := range g.Priced {
		for k, v := range []int32{g.Tail[arc], g.Head[arc]} {
			if v != g.Ground {
				p.Index = append(p.Index, v)
				p.Value = append(p.Value, []float64{1, -g.GainOf(arc)}[k])
			}
		}
		p.Start = append(p.Start, int32(len(p.Index)))
		p.Lower = append(p.Lower, g.LowerOf(arc))
	}
	p.Cost = g.Cost[:g.Priced]
	p.Upper = g.Upper[:g.Priced]
	return p
}

// The graph must be the problem with its side rows priced and its side columns held.
func TestTheGraphHasTheOptimumOfItsProblem(t *testing.T) {
	optimal := 0
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 1))
		p := uncrossed(rng, 1+rng.IntN(7), 1+rng.IntN(12))
		if slices.ContainsFunc(p.Value, func(a float64) bool { return math.Mod(8*a, 3) == 0 }) {
			continue // a division by 3 would round
		}
		g := graphOf(p, 1)
		prices := make([]float64, p.Rows())
		for side, i := range g.SideRows {
			prices[i] = float64(rng.IntN(3) - 1)
			g.Price[side] = prices[i]
		}
		g.ApplyPrices()
		for side, j := range g.SideCols {
			x := max(p.Lower[j], min(p.Upper[j], 1))
			g.SetValue(side, x)
			p.Lower[j], p.Upper[j] = x, x
		}
		for _, i := range g.SideRows {
			p.RowLower[i], p.RowUpper[i] = math.Inf(-1), math.Inf(1)
		}
		p.Offset = 0
		for j, cost := range p.Cost {
			p.Cost[j], _ = p.ReducedCost(j, cost, prices)
			if p.Lower[j] == p.Upper[j] {
				p.Cost[j] = 0 // the graph leaves out constants
			}
		}
		wantStatus, want := lptest.Exact(p)
		status, objective := lptest.Exact(asProblem(g))
		require.Equal(t, wantStatus, status, "seed %d", seed)
		if status == network.Optimal {
			require.Equal(t, want, objective, "seed %d", seed)
			optimal++
		}
	}
	require.Greater(t, optimal, 100)
}

func TestFixedUseIsWhatTheOmittedArcsPutInSideRows(t *testing.T) {
	used := 0
	for seed := range uint64(100) {
		p := uncrossed(rand.New(rand.NewPCG(seed, 2)), 12, 60)
		g := graphOf(p, 1)
		omitted := make([]float64, p.Cols())
		for j := range omitted {
			if !hasArc(g, int32(j)) && !slices.Contains(g.SideCols, int32(j)) {
				omitted[j] = p.Lower[j]
			}
		}
		sums := p.RowSums(p.Rows(), omitted)
		for side, i := range g.SideRows {
			require.Equal(t, sums[i].Value(), g.FixedUse[side], "seed %d", seed)
			if g.FixedUse[side] != 0 {
				used++
			}
		}
	}
	require.Greater(t, used, 10)
}

func TestActivatingOnlyRenumbers(t *testing.T) {
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 3))
		g := graphOf(uncrossed(rng, 8, 30), 1)
		describe := func(arc int32) string {
			return fmt.Sprint(g.Column(arc), g.Tail[arc], g.Head[arc], g.Sign[arc],
				g.Cost[arc], g.LowerOf(arc), g.Upper[arc], g.GainOf(arc), g.ScaleOf(arc))
		}
		slacks := func() (all []string) {
			for _, arc := range g.Slack {
				all = append(all, describe(arc))
			}
			return all
		}
		before := slacks()
		for g.Active = 0; g.Active < g.Priced; {
			first := g.Active
			arc := first + rng.Int32N(g.Priced-first)
			chosen, displaced := describe(arc), describe(first)
			g.Activate(arc)
			require.Equal(t, chosen, describe(first), "seed %d", seed)
			require.Equal(t, displaced, describe(arc), "seed %d", seed)
		}
		require.Equal(t, before, slacks(), "seed %d", seed)
	}
}

func hasArc(g *Graph, j int32) bool {
	for arc := range g.Priced {
		if g.Column(arc) == j {
			return true
		}
	}
	return false
}
