package tree

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// below follows parents only, so it is independent of the thread and the sizes.
func below(t *Tree, top, v int32) bool {
	for v != None && v != top {
		v = t.Parent[v]
	}
	return v == top
}

func requireConsistent(test *testing.T, t *Tree) {
	for top := range t.Root() + 1 {
		size := int32(0)
		for v := range t.Root() + 1 {
			require.Equal(test, below(t, top, v), t.Contains(top, v))
			if below(t, top, v) {
				size++
			}
		}
		require.Equal(test, size, t.Size[top])
		v := top
		for range size - 1 {
			v = t.Next[v]
			require.True(test, v != top && below(t, top, v))
		}
		require.Equal(test, v, t.Last[top])
		require.Equal(test, top, t.Prev[t.Next[top]])
	}
}

func TestRehangKeepsTheThread(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := int32(1); n < 14; n++ {
		tree := New(int(n))
		var spanner Spanner
		spanner.Reset(&tree)
		for edge := range n {
			spanner.Add(edge, rng.Int32N(n), rng.Int32N(n+1))
		}
		spanner.Build(&tree, make([]int32, n))
		for range 300 {
			top := rng.Int32N(n)
			newTop := rng.Int32N(n)
			newParent := rng.Int32N(n + 1)
			if below(&tree, top, newTop) && !below(&tree, top, newParent) {
				tree.Rehang(top, newTop, newParent)
				require.Equal(t, newParent, tree.Parent[newTop])
			}
			if rng.IntN(10) == 0 {
				requireConsistent(t, &tree)
			}
		}
	}
}
