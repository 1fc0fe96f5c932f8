package lu

import (
	"testing"

	"github.com/sideflow/sideflow/internal/linalg/sparse"
)

func BenchmarkFactor(b *testing.B) {
	for _, family := range families {
		b.Run(family.name, func(b *testing.B) {
			rng := seeded(1)
			m := family.build(rng, family.large).shuffled(rng)
			a := m.packed()
			var f Factors
			factor(b, &f, m)
			b.ReportAllocs()
			for b.Loop() {
				f.Factor(m.rows, a, nil)
			}
			b.ReportMetric(float64(f.Nonzeros()), "nonzeros")
		})
	}
}

func BenchmarkSolveUnitVector(b *testing.B) {
	for _, family := range families {
		rng := seeded(1)
		m := family.build(rng, family.large).shuffled(rng)
		var f Factors
		factor(b, &f, m)
		rhs := sparse.NewVector(m.rows)
		out := sparse.NewVector(m.rows)
		run := func(name string, solve func(rhs, out *sparse.Vector)) {
			b.Run(family.name+name, func(b *testing.B) {
				results := 0
				for b.Loop() {
					rhs.Put(rng.Int32N(int32(m.rows)), 1)
					solve(rhs, out)
					results += len(out.Index)
					out.Clear()
				}
				b.ReportMetric(float64(results)/float64(b.N), "nonzeros/op")
			})
		}
		run("", f.Solve)
		run("-transposed", f.SolveTransposed)
	}
}
