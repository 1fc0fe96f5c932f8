package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

// roundingError is how far from a whole number a value may be by arithmetic alone.
const roundingError = 1e-9

// describeRelaxed says whether the optimum s of m's relaxation happens to be whole.
func describeRelaxed(m *network.Model, s *network.Solution) string {
	p := (*lp.Sealed)(m).Open()
	rounded := slices.Clone(s.Values)
	var fractions, nearlyWhole []int
	for j, whole := range p.Whole {
		if !whole {
			continue
		}
		rounded[j] = math.Round(s.Values[j])
		switch distance := math.Abs(s.Values[j] - rounded[j]); {
		case distance > roundingError:
			fractions = append(fractions, j)
		case distance > 0:
			nearlyWhole = append(nearlyWhole, j)
		}
	}
	if len(fractions) == 0 && len(nearlyWhole) > 0 {
		// Times a large coefficient, even a tiny fraction lets flow through.
		if _, err := verify.New(p, nil).Feasible(rounded); err != nil {
			fractions = nearlyWhole
		}
	}
	if len(fractions) == 0 {
		return "the answer happens to be whole, so it is also the best whole plan"
	}
	first := fractions[0]
	return fmt.Sprintf("the answer is not whole in %d of %s: %s is %s; no whole plan can beat its objective",
		len(fractions), count(m.WholeColumns(), "whole column"), p.ColName(first), formatNumber(s.Values[first], 12))
}
