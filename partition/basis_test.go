package partition_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sideflow/sideflow/blocks"
	"github.com/sideflow/sideflow/partition"
	"github.com/sideflow/sideflow/twocomp"
)

// family is a kind of easy vector: its structure, and a way to draw one.
type family struct {
	name      string
	structure func(order int) (partition.Structure, error)
	easyRows  func(rng *rand.Rand, order int) []int
}

var families = []family{{
	name:      "two components",
	structure: func(order int) (partition.Structure, error) { return twocomp.New(order), nil },
	easyRows:  func(rng *rand.Rand, order int) []int { return rng.Perm(order)[:min(order, 1+rng.IntN(8), 2)] },
}, {
	name:      "blocks",
	structure: func(order int) (partition.Structure, error) { return blocks.New(blockSizes(order)) },
	easyRows:  rowsInOneBlock,
}}

// blockSizes cuts the coordinates into blocks of uneven sizes.
func blockSizes(order int) (sizes []int) {
	for order > 0 {
		size := min(order, []int{4, 1, 6, 3}[len(sizes)%4])
		sizes = append(sizes, size)
		order -= size
	}
	return sizes
}

func rowsInOneBlock(rng *rand.Rand, order int) []int {
	first := 0
	within := rng.IntN(order)
	sizes := blockSizes(order)
	for first+sizes[0] <= within {
		first += sizes[0]
		sizes = sizes[1:]
	}
	rows := rng.Perm(sizes[0])[:1+rng.IntN(sizes[0])]
	for k := range rows {
		rows[k] += first
	}
	return rows
}

// counter counts the easy systems that a structure solves.
type counter struct {
	partition.Structure
	systems int
}

func (c *counter) Solve(rhs, z *partition.Vector) {
	c.systems++
	c.Structure.Solve(rhs, z)
}

func (c *counter) SolveTransposed(rhs, y *partition.Vector) {
	c.systems++
	c.Structure.SolveTransposed(rhs, y)
}

// trial is a basis beside the dense matrix that it should equal.
type trial struct {
	*partition.Basis
	t       *testing.T
	rng     *rand.Rand
	easy    *counter
	columns []partition.Column // and then the unit vectors
	rows    int
}

func newTrial(t *testing.T, f family, seed uint64, order, sideRows, hard int) *trial {
	rng := rand.New(rand.NewPCG(seed, 0))
	structure, err := f.structure(order)
	require.NoError(t, err)
	x := &trial{t: t, rng: rng, easy: &counter{Structure: structure}, rows: order + sideRows}
	for j := range 4*order + hard {
		rows := f.easyRows(rng, order)
		if j < hard {
			rows = rng.Perm(order)[:min(order, 3+rng.IntN(5))]
		}
		for _, i := range rng.Perm(sideRows)[:min(sideRows, rng.IntN(4))] {
			rows = append(rows, order+i)
		}
		var c partition.Column
		for _, i := range rows {
			c.Index = append(c.Index, int32(i))
			c.Value = append(c.Value, []float64{1, -1, 1, -1, 1.5, -0.75}[rng.IntN(6)])
		}
		x.columns = append(x.columns, c)
	}
	x.Basis, err = partition.New(x.easy, x.rows, x.columns)
	require.NoError(t, err)
	for i := range int32(x.rows) {
		x.columns = append(x.columns, partition.Column{Index: []int32{i}, Value: []float64{1}})
	}
	return x
}

// exchange brings in a random vector on a sound pivot, if it finds one.
func (x *trial) exchange(withRow bool) (entered, left int, ok bool) {
	entered = x.rng.IntN(len(x.columns))
	g := partition.NewVector(x.rows)
	if slices.Contains(x.Members(), int32(entered)) {
		return 0, 0, false
	}
	x.Enter(entered, g)
	largest := mat.Norm(mat.NewVecDense(x.rows, g.Value), math.Inf(1))
	sound := slices.DeleteFunc(slices.Clone(g.Index), func(k int32) bool { return math.Abs(g.Value[k]) < 0.4*largest })
	position := int(sound[x.rng.IntN(len(sound))])
	left = int(x.Members()[position])
	if withRow {
		x.Row(position, partition.NewVector(x.rows))
	}
	require.NoError(x.t, x.Exchange(position, g))
	require.EqualValues(x.t, entered, x.Members()[position])
	return entered, left, true
}

func (x *trial) requireDenseSolves() {
	b := mat.NewDense(x.rows, x.rows, nil)
	for position, j := range x.Members() {
		for k, i := range x.columns[j].Index {
			b.Set(int(i), position, x.columns[j].Value[k])
		}
	}
	for transposed, solve := range []func(rhs, out *partition.Vector){x.Solve, x.SolveTransposed} {
		rhs := partition.NewVector(x.rows)
		out := partition.NewVector(x.rows)
		for range 1 + x.rng.IntN(1+x.rng.IntN(x.rows)) {
			rhs.Add(x.rng.Int32N(int32(x.rows)), x.rng.NormFloat64())
		}
		var want mat.VecDense
		require.NoError(x.t, want.SolveVec([]mat.Matrix{b, b.T()}[transposed], mat.NewVecDense(x.rows, rhs.Value)))
		solve(rhs, out)
		require.InDeltaSlice(x.t, want.RawVector().Data, out.Value, 1e-7*(1+mat.Norm(&want, math.Inf(1))))
		require.Equal(x.t, make([]float64, x.rows), rhs.Value)
	}
}

func forEachFamily(t *testing.T, test func(*testing.T, family)) {
	for _, f := range families {
		t.Run(f.name, func(t *testing.T) { test(t, f) })
	}
}

func TestExchangesAgreeWithDenseSolves(t *testing.T) {
	forEachFamily(t, func(t *testing.T, f family) {
		for seed := range 48 {
			x := newTrial(t, f, uint64(seed), 1+seed%16, seed%4*2, seed%3*4)
			for step := range 200 {
				x.exchange(step%2 == 0)
				if step%70 == 69 {
					require.NoError(t, x.Rebuild(context.Background(), x.Members()))
				}
				x.requireDenseSolves()
				require.Equal(t, x.Outside()*x.Outside(), x.Stored())
			}
		}
	})
}

// The paper's claims: five easy systems a step, and |K|² stored coefficients.
func TestPrimalStepTakesFiveSystems(t *testing.T) {
	forEachFamily(t, func(t *testing.T, f family) {
		const order, hard = 24, 30
		most := 0
		cases := map[[2]bool]int{}
		x := newTrial(t, f, 1, order, 0, hard)
		for range 1500 {
			x.easy.systems = 0
			costs := partition.NewVector(order)
			for position := range int32(order) {
				costs.Add(position, 1+x.rng.Float64())
			}
			x.SolveTransposed(costs, partition.NewVector(order))
			if entered, left, ok := x.exchange(false); ok {
				cases[[2]bool{entered < hard, left < hard}]++
			}
			most = max(most, x.easy.systems)
			require.Equal(t, x.Outside()*x.Outside(), x.Stored())
			if x.Stale() {
				require.NoError(t, x.Rebuild(context.Background(), x.Members()))
			}
		}
		require.Equal(t, 5, most)
		require.Len(t, cases, 4, "all four exchange cases occur")
	})
}

// With the fifth move, K follows the tight side rows instead of growing.
func TestOutsideFollowsTightRows(t *testing.T) {
	forEachFamily(t, func(t *testing.T, f family) {
		const order, sideRows = 60, 3
		x := newTrial(t, f, 2, order, sideRows, 0)
		total := 0
		for range 2000 {
			x.exchange(true)
			total += x.Outside()
		}
		require.Less(t, total, 2000*(sideRows+1))
	})
}

func TestLargeKIsKeptSparse(t *testing.T) {
	forEachFamily(t, func(t *testing.T, f family) {
		x := newTrial(t, f, 3, 200, 240, 200)
		sparse := 0
		for step := range 3000 {
			x.exchange(step%2 == 0)
			if step%100 == 0 {
				require.NoError(t, x.Rebuild(context.Background(), x.Members()))
			}
			if step%300 == 299 {
				x.requireDenseSolves()
				if x.Stored() != x.Outside()*x.Outside() {
					sparse++
				}
			}
		}
		require.Greater(t, sparse, 3)
	})
}

func TestRebuildRepairsASingularBasis(t *testing.T) {
	forEachFamily(t, func(t *testing.T, f family) {
		for seed := range 100 {
			x := newTrial(t, f, uint64(seed), 2+seed%12, seed%4, seed%5)
			members := make([]int32, x.rows)
			for k := range members {
				members[k] = x.rng.Int32N(int32(len(x.columns)))
			}
			require.NoError(t, x.Rebuild(context.Background(), members))
			x.requireDenseSolves()
		}
	})
}

func TestMisuseIsAnError(t *testing.T) {
	_, err := partition.New(twocomp.New(2), 2, []partition.Column{{Index: []int32{0, 0}, Value: []float64{1, 1}}})
	require.ErrorContains(t, err, "column 0")
	b, err := partition.New(twocomp.New(2), 2, []partition.Column{{Index: []int32{0}, Value: []float64{1}}})
	require.NoError(t, err)
	g := partition.NewVector(2)
	require.Error(t, b.Exchange(0, g))
	b.Enter(0, g)
	require.ErrorIs(t, b.Exchange(1, g), partition.ErrSingular)
	require.Error(t, b.Rebuild(context.Background(), []int32{0, 9}))
	require.Error(t, b.Exchange(0, nil))
	require.Error(t, b.Exchange(1, partition.NewVector(1)))
	_, err = partition.New(nil, 2, nil)
	require.ErrorContains(t, err, "nil")
	_, err = partition.New(twocomp.New(2), math.MaxInt, nil)
	require.ErrorContains(t, err, "too many")
}

func TestABadIndexPanicsAndChangesNothing(t *testing.T) {
	b, err := partition.New(twocomp.New(2), 2, []partition.Column{{Index: []int32{0}, Value: []float64{4}}})
	require.NoError(t, err)
	g := partition.NewVector(2)
	b.Enter(0, g)
	for _, bad := range []int{-1, 3, math.MinInt} {
		require.Panics(t, func() { b.Enter(bad, partition.NewVector(2)) })
		require.Panics(t, func() { b.Row(bad, partition.NewVector(2)) })
	}
	require.NoError(t, b.Exchange(0, g))
	require.Equal(t, []int32{0, 2}, b.Members())
}
