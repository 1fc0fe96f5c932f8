package finish

import (
	"context"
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
	"github.com/sideflow/sideflow/network"
)

// solved is a problem with an optimal basis, which a test may then put out of date.
type solved struct {
	*rand.Rand
	watch   *watch.Watch
	problem *lp.Problem
	shape   *shape.Shape
	answer  *lp.Answer
}

func solve(rng *rand.Rand, p *lp.Problem) (s solved, ok bool) {
	for j, lower := range p.Lower {
		p.Upper[j] = max(lower, p.Upper[j])
	}
	for i, lower := range p.RowLower {
		p.RowUpper[i] = max(lower, p.RowUpper[i])
	}
	w, _ := watch.New(context.Background())
	s = solved{Rand: rng, watch: w, problem: p, shape: shape.Find(p, nil)}
	s.answer = simplex.Solve(w, p, s.shape.SideRow, nil, lp.Auto, simplex.Options{})
	return s, !p.Maximize && s.answer.Outcome == lp.Optimal
}

// quietNetwork has few nodes that send or receive, so that most are idle. Its gains
// and its costs can make cycles that earn money.
func quietNetwork(rng *rand.Rand, nodes int, gains bool) *lp.Problem {
	p := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}, RowLower: make([]float64, nodes), RowUpper: make([]float64, nodes)}
	p.RowUpper[0], p.RowLower[1], p.RowUpper[1] = 99, -3, -3
	for range 5 * nodes {
		tail, gain := rng.IntN(nodes), 1.0
		if gains {
			gain = float64(6+rng.IntN(4)) / 8
		}
		p.Index, p.Value = append(p.Index, int32(tail), int32((tail+1+rng.IntN(nodes-1))%nodes)), append(p.Value, 1, -gain)
		p.Start, p.Cost = append(p.Start, int32(len(p.Index))), append(p.Cost, float64(1+rng.IntN(99)))
		p.Lower, p.Upper = append(p.Lower, 0), append(p.Upper, float64(1+rng.IntN(4)))
	}
	return p
}

func (s solved) evaluate(t *testing.T, a *lp.Answer) {
	t.Helper()
	repaired, ok := Evaluate(s.watch, s.problem, s.shape, a)
	require.True(t, ok)
	require.False(t, repaired)
}

func (s solved) finisher() *finisher {
	return newFinisher(s.watch, s.problem, s.shape, s.answer, new(Stars))
}

func (s solved) hang() *pathSearch {
	f := s.finisher()
	f.price()
	f.peel()
	f.paths.hangIdleNodes()
	return &f.paths
}

func (s solved) resume() *lp.Answer { return Resume(s.watch, s.problem, s.shape, s.answer, new(Stars)) }

func (s solved) requireProof(t *testing.T, a *lp.Answer, seed uint64) {
	t.Helper()
	checker := verify.New(s.problem, nil)
	if a.Outcome == lp.Infeasible {
		require.NoError(t, checker.Infeasible(a.Ray), "seed %d", seed)
		return
	}
	point, err := checker.Feasible(a.X)
	require.NoError(t, err, "seed %d", seed)
	_, err = checker.Optimal(point, a.Y)
	require.NoError(t, err, "seed %d", seed)
}

// requireOwnSolution holds the answer against the general engine's solution of its basis.
func (s solved) requireOwnSolution(t *testing.T, seed uint64) {
	t.Helper()
	own, repaired := simplex.Evaluate(s.watch, s.problem, s.shape.SideRow, s.answer)
	require.False(t, repaired, "seed %d", seed)
	for k, want := range slices.Concat(own.X, own.Y) {
		got := slices.Concat(s.answer.X, s.answer.Y)[k]
		require.InDelta(t, want, got, 1e-7*(1+math.Abs(want)), "seed %d, entry %d", seed, k)
	}
}

func TestHangingKeepsTheFlowAndABasis(t *testing.T) {
	moved := 0
	for seed := range uint64(900) {
		rng := rand.New(rand.NewPCG(seed, 1))
		p := lptest.Random(rng, 1+rng.IntN(30), rng.IntN(120))
		if seed%3 == 0 {
			p = quietNetwork(rng, 40, seed%2 == 0)
		}
		s, ok := solve(rng, p)
		if !ok {
			continue
		}
		for range min(8, p.Cols()) {
			p.Cost[s.IntN(p.Cols())] -= float64(s.IntN(200))
		}
		s.evaluate(t, s.answer)
		s.requireOwnSolution(t, seed)
		flow, before := slices.Clone(s.answer.X), slices.Clone(s.answer.Cols)
		s.hang()
		require.Equal(t, flow, s.answer.X, "seed %d", seed)
		s.requireOwnSolution(t, seed)
		if !slices.Equal(before, s.answer.Cols) {
			moved++
		}
	}
	require.Greater(t, moved, 200)
}

func TestHangingFindsTheCheapestPaths(t *testing.T) {
	inArcs := 0
	for seed := range uint64(50) {
		rng := rand.New(rand.NewPCG(seed, 2))
		p := quietNetwork(rng, 100, false)
		for j := range p.Upper {
			p.Upper[j] = math.Inf(1) // no arc is full, so no cycle earns
		}
		s, ok := solve(rng, p)
		if !ok {
			continue
		}
		a := s.answer
		for j := range p.Cost {
			p.Cost[j] = float64(s.IntN(99))
		}
		s.evaluate(t, a)
		paths := s.hang()
		for j := range a.Cols {
			index, _ := p.Column(j)
			tail := paths.labels[index[0]]
			if rests(a.Cols[j]) && paths.entersIdle(int32(j)) && !(tail.idle && math.IsInf(tail.distance, 1)) {
				reduced, _ := p.ReducedCost(j, p.Cost[j], a.Y)
				require.GreaterOrEqual(t, reduced, 0.0, "seed %d, arc %d, whose tail flow can reach", seed, j)
				inArcs++
			}
		}
	}
	require.Greater(t, inArcs, 2000)
}

// No repair runs here, so a fault cannot hide behind one.
func TestResumingAgreesWithExactArithmetic(t *testing.T) {
	seen := map[network.Status]int{}
	for seed := range uint64(3000) {
		rng := rand.New(rand.NewPCG(seed, 3))
		s, ok := solve(rng, lptest.Random(rng, 1+rng.IntN(8), 1+rng.IntN(16)))
		if !ok {
			continue
		}
		p := s.problem
		for j, standing := range s.answer.Cols {
			if standing == lp.Basic && s.IntN(3) == 0 {
				p.Upper[j] = max(p.Lower[j], math.Floor(s.answer.X[j]-0.5))
			}
		}
		p.Cost[s.IntN(p.Cols())] += float64(s.IntN(3))
		s.evaluate(t, s.answer)
		status, _ := lptest.Exact(p)
		seen[status]++

		f := s.finisher()
		f.size = 1 // so that even these columns are too many for one working set
		a := f.resume()
		require.Equal(t, status == network.Optimal, a.Outcome == lp.Optimal, "seed %d", seed)
		require.Equal(t, status == network.Infeasible, a.Outcome == lp.Infeasible, "seed %d", seed)
		if status == network.Optimal {
			s.requireProof(t, a, seed)
		}
	}
	require.Greater(t, min(seen[network.Optimal], seen[network.Infeasible]), 100)
}

func TestImprovingLargeNetworksEndsAtAnOptimum(t *testing.T) {
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 4))
		s, ok := solve(rng, quietNetwork(rng, 1000, seed%2 == 0))
		if !ok {
			continue
		}
		p := s.problem
		for range 300 {
			p.Cost[s.IntN(p.Cols())] = float64(s.IntN(30) - 2)
		}
		s.evaluate(t, s.answer)
		a := s.resume()
		require.NotNil(t, a, "seed %d", seed)
		s.requireProof(t, a, seed)
	}
}

// cutFlows halves the flow that some arcs may carry.
func (s solved) cutFlows(t *testing.T, count int) {
	t.Helper()
	for _, j := range s.Perm(s.problem.Cols()) {
		if x := s.answer.X[j]; x > 0 && count > 0 {
			s.problem.Upper[j] = x / 2
			s.answer.X[j] = x / 2
			count--
		}
	}
	s.evaluate(t, s.answer)
}

func TestCutsInLargeNetworksEndAtAProof(t *testing.T) {
	seen := map[lp.Outcome]int{}
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 6))
		p := quietNetwork(rng, 1000, seed%2 == 0)
		p.RowLower[1], p.RowUpper[1] = -7, -7
		s, ok := solve(rng, p)
		if !ok {
			continue
		}
		s.cutFlows(t, 12)
		a := s.resume()
		require.NotNil(t, a, "seed %d", seed)
		s.requireProof(t, a, seed)
		seen[a.Outcome]++
	}
	require.Greater(t, min(seen[lp.Optimal], seen[lp.Infeasible]), 3)
}

// A working set without the detours is infeasible, since the few arcs around a cut are dear.
func TestDetoursMakeTheFirstWorkingSetFeasible(t *testing.T) {
	feasibleCores := map[bool]int{}
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 7))
		s, ok := solve(rng, quietNetwork(rng, 1000, false))
		if !ok {
			continue
		}
		s.cutFlows(t, 3)
		for _, detours := range []bool{false, true} {
			f := s.hang().finisher
			f.admit(10)
			if detours {
				f.admitDetours()
			}
			c := f.extract()
			if simplex.Solve(s.watch, c.problem, c.sideRow, c.start, lp.Auto, simplex.Options{}).Outcome == lp.Optimal {
				feasibleCores[detours]++
			}
		}
	}
	require.Greater(t, feasibleCores[true], feasibleCores[false]+10)
}

func TestAWorkingSetCostsLessThanTheWholeProblem(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 5))
	p := quietNetwork(rng, 3000, false)
	p.RowLower[0] = math.Inf(-1)
	s, ok := solve(rng, p)
	require.True(t, ok)
	for j := range p.Cost {
		p.Cost[j] = float64(1 + s.IntN(99))
	}
	s.evaluate(t, s.answer)
	work := func(run func() *lp.Answer) (spent, objective float64) {
		before := s.watch.Spent()
		for j, x := range run().X {
			objective += p.Cost[j] * x
		}
		return s.watch.Spent() - before, objective
	}
	whole, want := work(func() *lp.Answer {
		return simplex.Solve(s.watch, p, s.shape.SideRow, s.answer, lp.Auto, simplex.Options{})
	})
	sifted, got := work(func() *lp.Answer { return Solve(s.watch, p, s.shape, s.answer) })
	require.InDelta(t, want, got, 1e-9)
	require.Less(t, sifted, whole/2)
}
