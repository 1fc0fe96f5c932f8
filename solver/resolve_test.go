package solver_test

import (
	"bytes"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/mps"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// changer makes random changes to a solver's model.
type changer struct {
	*rand.Rand
	solver *solver.Solver
	model  *network.Model
	// optimum is the last one, near which most new limits are set.
	optimum *network.Solution
}

func (c *changer) number() float64        { return float64(c.IntN(17)-4) / 2 }
func (c *changer) row() network.Row       { return network.Row(c.IntN(c.model.Rows())) }
func (c *changer) column() network.Column { return network.Column(c.IntN(c.model.Columns())) }

// near returns a range of any kind, close to entry k of values if there is one.
func (c *changer) near(values []float64, k int) network.Range {
	x := c.number() / 4
	if k < len(values) {
		x += math.Round(values[k])
	}
	return []network.Range{
		network.AtMost(x), network.AtLeast(x), network.Exactly(x), network.Between(x-3, x), network.Between(x-1, x+2),
		network.AtMost(math.Inf(1)),
	}[c.IntN(6)]
}

func (c *changer) change() {
	s, i, j := c.solver, c.row(), c.column()
	capacity := network.Capacity([]float64{2, 5, 9, math.Inf(1)}[c.IntN(4)])
	switch c.IntN(12) {
	case 0, 1, 2, 3:
		s.SetCost(j, c.model.Cost(j)+c.number())
	case 4, 5, 6:
		s.SetBounds(j, c.near(c.optimum.Values, int(j)))
	case 7:
		s.SetRange(i, c.near(c.optimum.Activities, int(i)))
	case 8:
		s.AddColumn(c.number(), []network.Entry{{Row: i, Coefficient: 1}, {Row: c.row(), Coefficient: -1}}, capacity)
	case 9:
		s.AddColumn(c.number(), []network.Entry{{Row: i, Coefficient: 2}, {Row: c.row(), Coefficient: -1}, {Row: c.row(), Coefficient: -0.5}}, capacity)
	case 10:
		s.AddSideRow("", c.near(c.optimum.Values, int(j)), network.Term{Column: j, Coefficient: 1}, network.Term{Column: c.column(), Coefficient: 0.25})
	default:
		if c.IntN(2) == 0 {
			s.AddTerms(i, network.Term{Column: j, Coefficient: 0.5})
		} else {
			from, to := s.AddNode("", network.Between(0, 2)), s.AddNode("", network.Demand(1))
			s.AddArc(from, to, c.number(), network.Gain(0.5))
			s.AddColumn(c.number(), []network.Entry{{Row: i, Coefficient: 1}, {Row: to, Coefficient: -1}}, capacity)
		}
	}
}

// undo puts back the numbers of an earlier model, and idles what was added since.
func (c *changer) undo(earlier *network.Model) {
	for j := range network.Column(c.model.Columns()) {
		if c.solver.SetBounds(j, network.Exactly(0)); int(j) < earlier.Columns() {
			c.solver.SetCost(j, earlier.Cost(j))
			c.solver.SetBounds(j, earlier.Bounds(j))
		}
	}
	for i := range network.Row(c.model.Rows()) {
		if c.solver.SetRange(i, network.AtMost(math.Inf(1))); int(i) < earlier.Rows() {
			c.solver.SetRange(i, earlier.Range(i))
		}
	}
}

// followChanges holds re-solves, and solves from the last basis, against fresh solves.
func followChanges(t *testing.T, rng *rand.Rand, m *network.Model, opts solver.Options, steps int, seen map[network.Status]int) {
	t.Helper()
	c := changer{Rand: rng, solver: solver.New(m, opts), model: m, optimum: new(network.Solution)}
	solvable, fromBasis := m, opts
	for step := range steps {
		c.model = build(t, c.solver.Builder)
		fresh, _ := solver.Solve(t.Context(), c.model, solver.Options{})
		again, _ := c.solver.Solve(t.Context())
		started, _ := solver.Solve(t.Context(), c.model, fromBasis)
		for _, s := range []*network.Solution{again, started} {
			require.Equal(t, fresh.Status, s.Status, "step %d", step)
			require.NoError(t, solver.Check(c.model, s), "step %d", step)
			if s.Status == network.Optimal {
				require.InDelta(t, fresh.Objective, s.Objective, 1e-8*max(1, math.Abs(fresh.Objective)), "step %d", step)
			}
		}
		seen[fresh.Status]++
		if fromBasis.Start = again.Basis; fresh.Status == network.Optimal {
			c.optimum, solvable = again, c.model
		} else if rng.IntN(4) > 0 {
			c.undo(solvable)
		}
		for range 1 + rng.IntN(3) {
			c.change()
		}
	}
}

func TestResolvesAgreeWithFreshSolves(t *testing.T) {
	seen := map[network.Status]int{}
	for seed := range *models / 10 {
		rng := rand.New(rand.NewPCG(uint64(seed), 11))
		rows := 1 + rng.IntN(40)
		m := modelOf(lptest.Random(rng, rows, rows+rng.IntN(4*rows)))
		followChanges(t, rng, m, solver.Options{Method: methods[seed%3]}, 10, seen)
	}
	require.Len(t, seen, 3, "all three outcomes occur")
}

// mesh returns a network large enough for the routes that mend flows at the old prices.
// Odd seeds give it gains, and the next two bits side rows and side columns.
func mesh(t *testing.T, seed int) *network.Model {
	const nodes, arcs = 800, 6400
	rng := rand.New(rand.NewPCG(uint64(seed), 12))
	node := func() network.Row { return network.Row(rng.IntN(nodes)) }
	var b network.Builder
	for v := range nodes {
		b.AddNode("", []network.Range{network.Between(0, 40), network.Demand(5), network.Demand(9), {}, {}, {}}[v%6])
	}
	var terms []network.Term
	for k := range arcs {
		gain := 1 - float64(seed&1*rng.IntN(8))/64
		arc := b.AddArc(node(), network.Row(k%nodes), float64(1+rng.IntN(99)), network.Gain(gain), network.Capacity(float64(5+rng.IntN(20))))
		if k%7 == 0 {
			terms = append(terms, network.Term{Column: arc, Coefficient: float64(1 + rng.IntN(3))})
		}
	}
	for k := range seed & 2 {
		b.AddSideRow("", network.AtMost(250), terms[k*len(terms)/2:(k+1)*len(terms)/2]...)
	}
	for range seed & 4 {
		b.AddColumn(30, []network.Entry{{Row: node(), Coefficient: 2}, {Row: node(), Coefficient: -1}, {Row: node(), Coefficient: -1}}, network.Capacity(50))
	}
	return build(t, &b)
}

func TestResolvesOfLargeModelsAgreeWithFreshSolves(t *testing.T) {
	for seed := range *models / 250 {
		followChanges(t, rand.New(rand.NewPCG(uint64(seed), 13)), mesh(t, seed), solver.Options{}, 8, map[network.Status]int{})
	}
}

func TestSmallChangesTakeFewPivots(t *testing.T) {
	for seed := range 8 {
		m := mesh(t, seed)
		s := solver.New(m, solver.Options{})
		plan, err := s.Solve(t.Context())
		require.NoError(t, err)
		for _, change := range []func(network.Column){
			func(network.Column) {},
			func(j network.Column) { s.SetCost(j, m.Cost(j)*3) },
			func(j network.Column) { s.SetBounds(j, network.Between(0, plan.Values[j]*0.9)) },
		} {
			for j, changed := network.Column(0), 0; changed < 10; j++ {
				if plan.Values[j] > 1 {
					change(j)
					changed++
				}
			}
			m = build(t, s.Builder)
			started, err := solver.Solve(t.Context(), m, solver.Options{Start: plan.Basis})
			require.NoError(t, err)
			fresh, err := solver.Solve(t.Context(), m, solver.Options{Method: solver.Dual})
			require.NoError(t, err)
			plan, err = s.Solve(t.Context())
			require.NoError(t, err)
			assert.Empty(t, started.Warnings)
			assert.InEpsilon(t, fresh.Objective, plan.Objective, 1e-9)
			assert.Less(t, max(plan.Iterations, started.Iterations), fresh.Iterations/8, "seed %d", seed)
		}
	}
}

func TestABasisFileNeedsNoPivots(t *testing.T) {
	for seed := range 8 {
		m := mesh(t, seed)
		first, err := solver.Solve(t.Context(), m, solver.Options{})
		require.NoError(t, err)
		var file bytes.Buffer
		require.NoError(t, mps.WriteBasis(&file, m, first.Basis, mps.Options{}))
		basis, err := mps.ReadBasis(&file, m, mps.Options{})
		require.NoError(t, err)
		second, err := solver.Solve(t.Context(), m, solver.Options{Start: basis})
		require.NoError(t, err)
		assert.Zero(t, second.Iterations, "seed %d", seed)
		assert.Empty(t, second.Warnings)
	}
}

func TestStaleBasesAreRepaired(t *testing.T) {
	var b network.Builder
	from, to := b.AddNode("", network.Between(0, 9)), b.AddNode("", network.Demand(5))
	b.AddArc(from, to, 1, network.Capacity(3))
	b.AddArc(from, to, 2)
	const lower, basic = network.AtLower, network.Basic
	type list = []network.Standing
	for warning, start := range map[string]*network.Basis{
		"is singular":           {Columns: list{basic, basic}, Rows: list{lower, lower}},
		"has 4 basic variables": {Columns: list{basic, basic}},
		"has 0 basic variables": {Columns: list{-3, 99}, Rows: list{lower, network.AtUpper}},
		"is for a larger model": {Columns: list{lower, basic, basic}, Rows: list{basic, lower, lower}},
	} {
		s, err := solver.Solve(t.Context(), build(t, &b), solver.Options{Start: start})
		require.NoError(t, err)
		assert.InDelta(t, 7, s.Objective, 1e-12)
		require.Len(t, s.Warnings, 1)
		assert.Contains(t, s.Warnings[0], warning)
	}
}

func TestAnyStartGivesTheOptimum(t *testing.T) {
	for seed := range 8 {
		rng, m := rand.New(rand.NewPCG(uint64(seed), 14)), mesh(t, seed)
		first, err := solver.Solve(t.Context(), m, solver.Options{})
		require.NoError(t, err)
		start := first.Basis
		for range 20 {
			j, k := rng.IntN(m.Columns()), rng.IntN(m.Columns())
			start.Columns[j], start.Columns[k] = start.Columns[k], start.Columns[j]
		}
		s, err := solver.Solve(t.Context(), m, solver.Options{Start: start})
		require.NoError(t, err)
		assert.InEpsilon(t, first.Objective, s.Objective, 1e-9)
	}
}

func TestSolverKeepsApartFromItsSolutions(t *testing.T) {
	s := solver.New(mesh(t, 7), solver.Options{})
	first, err := s.Solve(t.Context())
	require.NoError(t, err)
	values := slices.Clone(first.Values)
	clear(first.Duals)
	clear(first.Basis.Columns)
	second, err := s.Solve(t.Context())
	require.NoError(t, err)
	assert.Zero(t, second.Iterations)

	s.SetRange(1, network.Demand(6))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = s.Solve(cancelled)
	require.ErrorIs(t, err, solver.ErrStopped)
	_, err = s.Solve(t.Context())
	require.NoError(t, err)
	assert.Equal(t, values, first.Values)
}

func TestSolverReportsMistakes(t *testing.T) {
	_, err := new(solver.Solver).Solve(t.Context())
	require.ErrorContains(t, err, "no model")
	s := solver.New(nil, solver.Options{Ranges: true})
	for range 2 {
		_, err = s.Solve(t.Context())
		require.NoError(t, err)
	}
	s.SetCost(0, 1)
	_, err = s.Solve(t.Context())
	require.ErrorContains(t, err, "unknown column 0")
}

func TestProgressEndsWithTheSolve(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var calls atomic.Int32
	opts := solver.Options{Ranges: true, Progress: func(p solver.Progress) {
		assert.Positive(t, p.Elapsed)
		cancel()
		time.Sleep(50 * time.Millisecond) // the solve must wait for this
		calls.Add(1)
	}}
	// The ranges of a long path take quadratic time.
	var b network.Builder
	last := b.AddNode("", network.Supply(1))
	for range 100_000 {
		next := b.AddNode("", network.Supply(0))
		b.AddArc(last, next, 1)
		last = next
	}
	b.SetRange(last, network.Demand(1))
	s, _ := solver.Solve(ctx, build(t, &b), opts)
	assert.Positive(t, calls.Load())
	assert.Nil(t, s.CostRanges)
}

// The reason of the simplex step shows that the engine was kept.
func TestNewColumnsAndSideRowsKeepTheEngine(t *testing.T) {
	var b network.Builder
	plant, shop := b.AddNode("plant", network.AtMost(10)), b.AddNode("shop", network.Demand(6))
	b.AddArc(plant, shop, 5)
	var reasons []string
	s := solver.New(build(t, &b), solver.Options{Trace: func(step solver.Step) { reasons = append(reasons, step.Reason) }})
	_, err := s.Solve(t.Context())
	require.NoError(t, err)
	var rail network.Column
	for _, c := range []struct {
		change    func()
		objective float64
	}{
		{func() { rail = s.AddArc(plant, shop, 2) }, 6 * 2},
		{func() { s.AddSideRow("wagons", network.AtMost(8), network.Term{Column: rail, Coefficient: 2}) }, 4*2 + 2*5},
		{func() { s.AddArc(plant, shop, 3) }, 4*2 + 2*3},
	} {
		reasons = nil
		c.change()
		plan, err := s.Solve(t.Context())
		require.NoError(t, err)
		assert.InDelta(t, c.objective, plan.Objective, 1e-9)
		assert.Contains(t, reasons, "from where the last solve ended")
		assert.Equal(t, 1, plan.Iterations)
	}
}
