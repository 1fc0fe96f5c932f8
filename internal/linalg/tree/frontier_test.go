package tree_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/linalg/tree"
)

func TestFrontierPopsTheNearest(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var frontier tree.Frontier
	var distances []float64
	for step := range 4000 {
		if len(distances) == 0 || rng.IntN(4000) > step {
			distance := float64(rng.IntN(200))
			frontier.Push(tree.Label{Node: int32(distance), Distance: distance})
			distances = append(distances, distance)
			continue
		}
		slices.Sort(distances)
		require.Equal(t, tree.Label{Node: int32(distances[0]), Distance: distances[0]}, frontier.Pop())
		distances = distances[1:]
	}
}
