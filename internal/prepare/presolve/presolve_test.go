package presolve

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/engine/simplex"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/internal/verify"
)

func newWatch() *watch.Watch {
	w, _ := watch.New(context.Background())
	return w
}

func reduce(p *lp.Problem) *Reduction { return Reduce(newWatch(), p, shape.Find(p, nil)) }

func solve(r *Reduction) *lp.Answer {
	return r.Restore(simplex.Solve(newWatch(), r.Problem, r.Shape.SideRow, nil, lp.Auto, simplex.Options{}))
}

func addColumn(p *lp.Problem, cost, lower, upper float64, index []int32, value []float64) {
	p.Index = append(p.Index, index...)
	p.Value = append(p.Value, value...)
	p.Start = append(p.Start, int32(len(p.Index)))
	p.Cost = append(p.Cost, cost)
	p.Lower = append(p.Lower, lower)
	p.Upper = append(p.Upper, upper)
}

// randomProblem returns a small minimisation, or nil if its bounds cross.
func randomProblem(seed int) *lp.Problem {
	rng := rand.New(rand.NewPCG(uint64(seed), 3))
	p := lptest.Random(rng, rng.IntN(12), rng.IntN(20))
	if seed%2 == 0 {
		p = lptest.SplitArcs(rng, p)
	}
	if seed%3 == 0 {
		p = lptest.Rescale(rng, lptest.Permute(rng, p))
	}
	p.Maximize = false
	lower := slices.Concat(p.Lower, p.RowLower)
	upper := slices.Concat(p.Upper, p.RowUpper)
	for k := range lower {
		if lower[k] > upper[k] {
			return nil
		}
	}
	return p
}

func withoutNoise(ray []float64) []float64 {
	for k, x := range ray {
		if math.Abs(x) < 1e-11 {
			ray[k] = 0
		}
	}
	return ray
}

// check verifies an answer, and that an optimal one's basis needs no pivot.
func check(p *lp.Problem, a *lp.Answer) error {
	basics := 0
	for _, standing := range slices.Concat(a.Cols, a.Rows) {
		if standing == lp.Basic {
			basics++
		}
	}
	if basics != p.Rows() {
		return fmt.Errorf("%d basics for %d rows", basics, p.Rows())
	}
	checker := verify.New(p, nil)
	if a.Outcome == lp.Infeasible {
		return checker.Infeasible(withoutNoise(a.Ray))
	}
	point, err := checker.Feasible(a.X)
	if err != nil {
		return err
	}
	if a.Outcome == lp.Unbounded {
		return checker.Ray(withoutNoise(a.Ray))
	}
	if _, err := checker.Optimal(point, a.Y); err != nil {
		return err
	}
	w := newWatch()
	again := simplex.Solve(w, p, shape.Find(p, nil).SideRow, a, lp.Auto, simplex.Options{})
	if w.Pivots() > 0 || again.Outcome != lp.Optimal {
		return fmt.Errorf("the basis needs %d pivots", w.Pivots())
	}
	return nil
}

func requireShape(t *testing.T, p *lp.Problem, s *shape.Shape) {
	t.Helper()
	for j, side := range s.SideCol {
		var ends []float64
		index, value := p.Column(j)
		for k, i := range index {
			switch {
			case side || s.SideRow[i]:
			case s.RowScale != nil:
				ends = append(ends, value[k]*s.RowScale[i])
			default:
				ends = append(ends, value[k])
			}
		}
		require.LessOrEqual(t, len(ends), 2)
		if s.Pure && len(ends) == 2 {
			require.InEpsilon(t, ends[0], -ends[1], 1e-14)
		}
	}
}

func TestRestoredAnswersNeedNoRepair(t *testing.T) {
	rules := map[string]int{}
	outcomes := map[lp.Outcome]int{}
	for seed := range 10_000 {
		p := randomProblem(seed)
		if p == nil {
			continue
		}
		r := reduce(p)
		if r == nil {
			continue
		}
		requireShape(t, r.Problem, r.Shape)
		a := solve(r)
		require.NoError(t, check(p, a), "seed %d, outcome %d", seed, a.Outcome)
		outcomes[a.Outcome]++
		for _, s := range r.from.steps {
			rules[fmt.Sprintf("%T", s)]++
		}
	}
	require.Len(t, outcomes, 3)
	require.Len(t, rules, 9, "every rule fires")
}

// chain returns a path that carries one unit through the nodes, with a side row
// across all its arcs.
func chain(nodes int, gain float64) *lp.Problem {
	p := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}, SideRow: make([]bool, nodes+1)}
	p.RowLower, p.RowUpper = make([]float64, nodes+1), make([]float64, nodes+1)
	p.SideRow[nodes] = true
	p.RowUpper[nodes] = float64(nodes)
	p.RowUpper[0] = 1
	p.RowLower[nodes-1] = math.Inf(-1)
	for v := range int32(nodes - 1) {
		addColumn(p, -1, 0, math.Inf(1), []int32{v, v + 1, int32(nodes)}, []float64{1, -gain, 1})
	}
	return p
}

func TestALongChainCollapses(t *testing.T) {
	const nodes = 200_000
	r := reduce(chain(nodes, 1))
	require.Zero(t, r.Problem.Cols())
	require.Equal(t, slices.Repeat([]float64{1}, nodes-1), solve(r).X)
}

func TestGainsDoNotCompoundWithoutLimit(t *testing.T) {
	r := reduce(chain(200, 0.5))
	require.Less(t, r.Problem.Cols(), 20)
	for _, a := range r.Problem.Value {
		require.True(t, moderate(a), a)
	}
}

func TestRoundingIsToldFromAViolation(t *testing.T) {
	for _, c := range []struct {
		first, second, sum float64
		rowsLeft           int
	}{{0.1, 0.2, 0.3, 0}, {0.1, 0.2, 0.3 + 1e-14, 1}, {9e14, 9e14, 18e14 + 1, 1}} {
		p := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}, RowLower: []float64{c.sum}, RowUpper: []float64{c.sum}, SideRow: []bool{true}}
		addColumn(p, 1, c.first, c.first, []int32{0}, []float64{1})
		addColumn(p, 1, c.second, c.second, []int32{0}, []float64{1})
		require.Equal(t, c.rowsLeft, reduce(p).Problem.Rows(), c)
	}
}

func TestWholeNumbersStayWhole(t *testing.T) {
	p := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}, RowLower: []float64{0}, RowUpper: []float64{7}}
	addColumn(p, -1, 0, 10, []int32{0}, []float64{2})
	require.Nil(t, reduce(p), "the bound would be 3.5")
}

func TestAPlainNetworkIsOnlyGlancedAt(t *testing.T) {
	const nodes = 5000
	p := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}, RowLower: make([]float64, nodes), RowUpper: make([]float64, nodes)}
	for v := range int32(2 * nodes) {
		addColumn(p, 1, 0, 1, []int32{v % nodes, (v + 1) % nodes}, []float64{1, -1})
	}
	w := newWatch()
	s := shape.Find(p, nil)
	require.LessOrEqual(t, testing.AllocsPerRun(1, func() { Reduce(w, p, s) }), 1.0)
}

func TestStops(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	w, release := watch.New(ctx)
	defer release()
	p := chain(10, 1)
	require.Nil(t, Reduce(w, p, shape.Find(p, nil)))
}

// Each node of a binary tree is fed by one arc, and sells what it does not pass on.
func TestFunnelsGoUnlessTheirTrunksMayBind(t *testing.T) {
	const nodes = 63
	for name, c := range map[string]struct {
		capacity  func(v int32) float64
		nodesLeft bool
	}{
		"no capacities":                 {func(int32) float64 { return math.Inf(1) }, false},
		"implied by the arc above":      {func(v int32) float64 { return float64(v) }, false},
		"smaller than of the arc above": {func(v int32) float64 { return float64(nodes - v) }, true},
	} {
		p := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}, RowLower: make([]float64, nodes), RowUpper: make([]float64, nodes)}
		addColumn(p, 1, 0, 500, []int32{0}, []float64{-1})
		for v := int32(1); v < nodes; v++ {
			addColumn(p, 1, 0, c.capacity(v), []int32{(v - 1) / 2, v}, []float64{1, -1})
			addColumn(p, -float64(v), 0, math.Inf(1), []int32{v}, []float64{1})
		}
		r := reduce(p)
		require.Equal(t, c.nodesLeft, r.Problem.Rows() > nodes/4, name)
		require.NoError(t, check(p, solve(r)), name)
	}
}
