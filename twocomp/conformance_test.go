package twocomp_test

import (
	"math/rand/v2"
	"testing"

	"github.com/sideflow/sideflow/partition"
	"github.com/sideflow/sideflow/partition/partitiontest"
	"github.com/sideflow/sideflow/twocomp"
)

func TestForestIsAStructure(t *testing.T) {
	components := []float64{1, -1, 1, -1, 1.5, -0.75}
	partitiontest.Run(t, func(order int) (partition.Structure, func(*rand.Rand) partition.Column) {
		return twocomp.New(order), func(rng *rand.Rand) (c partition.Column) {
			for _, v := range rng.Perm(order)[:min(order, 1+rng.IntN(8), 2)] {
				c.Index = append(c.Index, int32(v))
				c.Value = append(c.Value, components[rng.IntN(len(components))])
			}
			return c
		}
	})
}
