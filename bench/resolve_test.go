package main

import (
	"flag"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/bench/internal/family"
	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

var resolveFile = flag.String("file", "", "a further model for BenchmarkResolve")

// BenchmarkResolve changes ten arcs in use through one Solver, fifteen times over: by turns
// their costs by up to a tenth, and their flows cut by a tenth. It gives the re-solves' times
// as percentages of a fresh solve's.
func BenchmarkResolve(b *testing.B) {
	for _, name := range []string{"gain-sparse", "rows-10", "columns-10", "mixed-20"} {
		b.Run(name, func(b *testing.B) {
			f, err := family.Find(name)
			require.NoError(b, err)
			instance, err := f.Generate(b.Context(), 1, 1)
			require.NoError(b, err)
			measureResolves(b, instance.Model)
		})
	}
	if *resolveFile != "" {
		b.Run(filepath.Base(*resolveFile), func(b *testing.B) {
			m, err := encoding.ReadFile(*resolveFile, encoding.Options{})
			require.NoError(b, err)
			measureResolves(b, m)
		})
	}
}

func measureResolves(b *testing.B, m *network.Model) {
	var shares, pivots []float64
	fresh := math.Inf(1)
	for rng := rand.New(rand.NewPCG(1, 1)); b.Loop(); {
		s := solver.New(m, solver.Options{Threads: 1})
		plan, seconds := timedSolve(b, s)
		fresh = min(fresh, seconds)
		for turn := range 15 {
			undo := changeArcsInUse(b, rng, s, plan, turn%2 == 0)
			again, seconds := timedSolve(b, s)
			shares = append(shares, 100*seconds)
			pivots = append(pivots, float64(again.Iterations))
			if again.Status == network.Optimal {
				plan = again
			} else {
				undo()
			}
		}
	}
	slices.Sort(shares)
	slices.Sort(pivots)
	b.ReportMetric(fresh, "fresh-s")
	b.ReportMetric(shares[len(shares)/2]/fresh, "median-%")
	b.ReportMetric(shares[len(shares)-1]/fresh, "longest-%")
	b.ReportMetric(pivots[len(pivots)/2], "median-pivots")
}

func timedSolve(b *testing.B, s *solver.Solver) (*network.Solution, float64) {
	began := time.Now()
	plan, _ := s.Solve(b.Context())
	seconds := time.Since(began).Seconds()
	require.Contains(b, []network.Status{network.Optimal, network.Infeasible}, plan.Status)
	return plan, seconds
}

// changeArcsInUse returns a function that puts the bounds back.
func changeArcsInUse(b *testing.B, rng *rand.Rand, s *solver.Solver, plan *network.Solution, costs bool) (undo func()) {
	m, err := s.Build()
	require.NoError(b, err)
	var changed []network.Column
	for len(changed) < 10 {
		c := network.Column(rng.IntN(m.Columns()))
		lower := m.Bounds(c).Lower
		if plan.Values[c] <= max(0, lower)+1e-6 || costs && m.Cost(c) == 0 {
			continue
		}
		changed = append(changed, c)
		if costs {
			s.SetCost(c, m.Cost(c)*(0.9+0.2*rng.Float64()))
		} else {
			s.SetCapacity(c, max(lower, 0.9*plan.Values[c]))
		}
	}
	return func() {
		for _, c := range changed {
			s.SetBounds(c, m.Bounds(c))
		}
	}
}
