package blocks_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/blocks"
	"github.com/sideflow/sideflow/partition"
	"github.com/sideflow/sideflow/partition/partitiontest"
)

func TestDiagonalIsAStructure(t *testing.T) {
	components := []float64{1, -1, 2, -0.75}
	partitiontest.Run(t, func(order int) (partition.Structure, func(*rand.Rand) partition.Column) {
		var firsts, sizes []int
		for first := 0; first < order; {
			size := min(order-first, []int{4, 1, 6, 3}[len(sizes)%4])
			firsts = append(firsts, first)
			sizes = append(sizes, size)
			first += size
		}
		return newDiagonal(t, sizes...), func(rng *rand.Rand) (c partition.Column) {
			block := rng.IntN(len(sizes))
			for _, i := range rng.Perm(sizes[block])[:1+rng.IntN(sizes[block])] {
				c.Index = append(c.Index, int32(firsts[block]+i))
				c.Value = append(c.Value, components[rng.IntN(len(components))])
			}
			return c
		}
	})
}

// column has the given values in consecutive coordinates.
func column(first int32, values ...float64) partition.Column {
	c := partition.Column{Value: values}
	for k := range values {
		c.Index = append(c.Index, first+int32(k))
	}
	return c
}

func newDiagonal(t *testing.T, sizes ...int) *blocks.Diagonal {
	d, err := blocks.New(sizes)
	require.NoError(t, err)
	return d
}

func expand(d *blocks.Diagonal, c partition.Column) *partition.Vector {
	rhs := partition.NewVector(d.Order())
	z := partition.NewVector(d.Order())
	for k, i := range c.Index {
		rhs.Add(i, c.Value[k])
	}
	d.Solve(rhs, z)
	return z
}

func TestNewRefusesBadSizes(t *testing.T) {
	_, err := blocks.New([]int{2, 0})
	assert.ErrorContains(t, err, "block 1")
	_, err = blocks.New([]int{1, math.MaxInt})
	assert.ErrorContains(t, err, "too many")
	assert.Zero(t, newDiagonal(t).Order())
}

func TestAcceptsOnlyVectorsWithinABlock(t *testing.T) {
	d := newDiagonal(t, 2, 3)
	assert.True(t, d.Accepts(column(2, 1, 1, 1)))
	for _, c := range []partition.Column{{}, column(1, 1, 1), column(4, 1, 1), column(-1, 1)} {
		assert.False(t, d.Accepts(c), c)
	}
}

func TestFailedExchangeChangesNothing(t *testing.T) {
	d := newDiagonal(t, 2, 2)
	require.NoError(t, d.Exchange(0, column(0, 2, 4)))
	for _, c := range []partition.Column{
		column(0, 1, 2), column(0, 1, 2+1e-12), column(2, 1, 1), column(0, 0), column(0, math.NaN(), 1),
	} {
		assert.ErrorIs(t, d.Exchange(1, c), partition.ErrSingular, c)
	}
	assert.Error(t, d.Exchange(1, column(1, 1, 1)))
	assert.Error(t, d.Exchange(4, column(0, 1)))

	z := expand(d, column(0, 2, 7))
	assert.Equal(t, []float64{1, 3, 0, 0}, z.Value)
	assert.ElementsMatch(t, []int32{0, 1}, z.Index)
}

func TestResetPassesOverNearlyDependentCandidates(t *testing.T) {
	d := newDiagonal(t, 1, 2)
	twins := []partition.Column{column(1, 1, 1), column(1, 1, 1+1e-9)}
	origins := d.Reset(twins)
	assert.EqualValues(t, ^0, origins[0])
	assert.GreaterOrEqual(t, origins[1], int32(0))
	assert.Negative(t, origins[2])

	origins = d.Reset(append(twins, column(1, 1, -1), column(0, 1, 1)))
	assert.Contains(t, origins, int32(2))
	assert.NotContains(t, origins, int32(3))
}

func TestSizeOfAVectorDoesNotMatter(t *testing.T) {
	d := newDiagonal(t, 2)
	require.Equal(t, []int32{0, 1}, d.Reset([]partition.Column{column(0, 1e-20, 1e-20), column(0, 1e20, -1e20)}))
	assert.InEpsilonSlice(t, []float64{2e20, 1e-20}, expand(d, column(0, 3, 1)).Value, 1e-14)
}
