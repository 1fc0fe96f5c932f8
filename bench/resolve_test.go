package main

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/bench/internal/family"
	"github.com/sideflow/sideflow/encoding/mps"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// whatIf is a kind of change to one column of a solved model.
type whatIf struct {
	name string
	// inUse keeps to the columns that carry flow, without which few changes matter.
	inUse  bool
	change func(b *network.Builder, c network.Column, cost, upper, flow, chance float64)
}

func scaleCost(low, high float64) func(*network.Builder, network.Column, float64, float64, float64, float64) {
	return func(b *network.Builder, c network.Column, cost, _, _, chance float64) {
		b.SetCost(c, cost*(low+(high-low)*chance))
	}
}

func cutFlow(share float64) func(*network.Builder, network.Column, float64, float64, float64, float64) {
	return func(b *network.Builder, c network.Column, _, _, flow, _ float64) {
		b.SetBounds(c, network.Between(0, share*flow))
	}
}

var whatIfs = []whatIf{
	{"any-cost", false, scaleCost(0.5, 2)},
	{"any-bound", false, func(b *network.Builder, c network.Column, _, upper, _, _ float64) {
		b.SetBounds(c, network.Between(0, upper/2))
	}},
	{"used-cost", true, scaleCost(0.9, 1.1)},
	{"used-bound", true, cutFlow(0.9)},
	{"large-cost", true, scaleCost(0.5, 2)},
	{"large-bound", true, cutFlow(0.5)},
}

// BenchmarkResolve changes ten columns of a full-size model, others in each iteration, and
// gives the re-solve's pivots and time as percentages of the first solve's.
func BenchmarkResolve(b *testing.B) {
	for _, name := range []string{"gain-sparse", "rows-10", "columns-10", "mixed-20"} {
		b.Run(name, func(b *testing.B) {
			f, err := family.Find(name)
			require.NoError(b, err)
			instance, err := f.Generate(b.Context(), 1, 1)
			require.NoError(b, err)
			for _, w := range whatIfs {
				b.Run(w.name, func(b *testing.B) { w.measure(b, instance.Model) })
			}
		})
	}
}

func (w whatIf) measure(b *testing.B, m *network.Model) {
	began := time.Now()
	first, err := solver.Solve(b.Context(), m, solver.Options{Threads: 1})
	require.NoError(b, err)
	fresh := time.Since(began)
	var file bytes.Buffer
	require.NoError(b, mps.WriteBasis(&file, m, first.Basis, mps.Options{}))
	basis, err := mps.ReadBasis(&file, m, mps.Options{})
	require.NoError(b, err)

	var pivots, times []float64
	for rng := rand.New(rand.NewPCG(1, 1)); b.Loop(); {
		b.StopTimer()
		edited := m.Edit()
		for changed := 0; changed < 10; {
			if c := network.Column(rng.IntN(m.Columns())); !w.inUse || first.Values[c] > 1e-6 {
				w.change(edited, c, m.Cost(c), m.Bounds(c).Upper, first.Values[c], rng.Float64())
				changed++
			}
		}
		changed, err := edited.Build()
		require.NoError(b, err)
		b.StartTimer()
		began := time.Now()
		again, _ := solver.Solve(b.Context(), changed, solver.Options{Threads: 1, Start: basis})
		require.Contains(b, []network.Status{network.Optimal, network.Infeasible}, again.Status)
		pivots = append(pivots, 100*float64(again.Iterations)/float64(first.Iterations))
		times = append(times, 100*time.Since(began).Seconds()/fresh.Seconds())
	}
	slices.Sort(pivots)
	slices.Sort(times)
	b.ReportMetric(pivots[len(pivots)/2], "median-pivots-%")
	b.ReportMetric(pivots[len(pivots)-1], "most-pivots-%")
	b.ReportMetric(times[len(times)/2], "median-time-%")
}
