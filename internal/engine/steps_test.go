package engine

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/engine/finish"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

// trace is a job with the steps that it has taken.
type trace struct {
	*Job
	steps []watch.Step
}

func newTrace(t *testing.T, p *lp.Problem) *trace {
	w, _ := watch.New(t.Context())
	tr := &trace{Job: &Job{Watch: w, Problem: p, Shape: shape.Find(p, nil), NoPresolve: true, Memory: new(Memory)}}
	w.OnStep = func(s watch.Step) { tr.steps = append(tr.steps, s) }
	tr.Verify = func(a *lp.Answer) error {
		switch {
		case a == nil:
			return errors.New("no answer")
		case a.Outcome == lp.Infeasible:
			return verify.New(p, nil).Infeasible(a.Ray)
		}
		_, err := verified(p, a)
		return err
	}
	return tr
}

func solved(t *testing.T, p *lp.Problem) *trace {
	tr := newTrace(t, p)
	require.True(t, tr.Solve(), "%v", tr.Fault)
	return tr
}

// names leaves out the check of the balance, which every network gets.
func (tr *trace) names() (names []string) {
	for _, s := range tr.steps {
		if s.Name != stepBalance || s.Result != "nothing found" {
			names = append(names, s.Name)
		}
	}
	return names
}

func (tr *trace) iterations() (total int) {
	for _, s := range tr.steps {
		total += s.Iterations
	}
	return total
}

func newRandom() *rand.Rand { return rand.New(rand.NewPCG(1, 9)) }

// A repair would show among the steps, so each route must reach the answer by itself.
func TestEachKindOfModelTakesItsRoute(t *testing.T) {
	viaBarrier := []string{stepOrdering, stepBarrier, stepCrossover}
	for _, c := range []struct {
		name  string
		model func() *network.Builder
		steps []string
	}{
		{"small", func() *network.Builder { return randomNetwork(newRandom(), 100, 5) }, []string{stepNetwork}},
		{"small with a side row", func() *network.Builder {
			return withBudget(newRandom(), randomNetwork(newRandom(), 100, 5), 500, 100)
		}, []string{stepNetwork, stepSimplex}},
		{"through time", func() *network.Builder { return powerSystem(newRandom(), 1500, 1e4) }, viaBarrier},
		{"random with a side row", func() *network.Builder {
			return withBudget(newRandom(), randomNetwork(newRandom(), 2000, 8), 16000, 3000)
		}, []string{stepMultipliers, stepNetwork, stepFinish}},
		{"a side row that dwarfs the costs", func() *network.Builder { return rationed(newRandom(), 1e4) }, []string{stepMultipliers, stepNetwork, stepFinish}},
		{"a side row that cannot be met", func() *network.Builder { return rationed(newRandom(), 0) }, []string{stepMultipliers, stepNetwork}},
		{"no network, and dear pivots", func() *network.Builder { return blending(newRandom(), 400) }, []string{stepOrdering, stepSimplex, stepBarrier, stepCrossover}},
		{"a dear shortage that is paid", func() *network.Builder { return shortOfSupply(newRandom()) }, []string{stepMultipliers, stepNetwork, stepMultipliers, stepNetwork, stepFinish}},
		{"commodities", func() *network.Builder { return commodities(newRandom(), 8, 40, 1) }, []string{stepPaths, stepCrossover}},
		{"random and pure", func() *network.Builder { return randomNetwork(newRandom(), 1000, 8) }, []string{stepNetwork}},
		{"grid", func() *network.Builder { return gridNetwork(newRandom(), 130) }, []string{stepNetwork, stepNetwork, stepOrdering, stepBarrier, stepNetwork}},
		{"dense layers", func() *network.Builder { return layeredTransport(48) }, []string{stepNetwork, stepMultipliers, stepPreflow, stepNetwork}},
		{"maximum flow", func() *network.Builder { return maximumFlow(newRandom(), 2000) }, []string{stepPreflow, stepNetwork}},
		{"supplies that do not add up", func() *network.Builder {
			b := randomNetwork(newRandom(), 1000, 8)
			b.SetRange(0, network.Supply(1000))
			return b
		}, []string{stepBalance}},
		{"grid with a narrow cut", func() *network.Builder {
			const side = 130
			b := gridNetwork(newRandom(), side)
			m, _ := b.Build()
			for c := range network.Column(m.Columns()) {
				if ends := m.Entries(c); (ends[0].Row < side*side/2) != (ends[1].Row < side*side/2) {
					b.SetCapacity(c, 1e-3)
				}
			}
			return b
		}, []string{stepNetwork, stepNetwork, stepOrdering, stepBarrier, stepNetwork, stepPreflow}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			assert.Equal(t, c.steps, solved(t, problemOf(t, c.model())).names())
		})
	}
}

func TestAPriceThatIsNeverPaidOrAnotherOrderChangesLittle(t *testing.T) {
	plain := solved(t, problemOf(t, powerSystem(newRandom(), 1500, 3e3)))
	for _, price := range []float64{3e3, 1e4, 1e6, 1e8} {
		tr := solved(t, lptest.Permute(newRandom(), problemOf(t, powerSystem(newRandom(), 1500, price))))
		assert.Equal(t, plain.names(), tr.names(), price)
		assert.Less(t, tr.iterations(), 2*plain.iterations(), price)
		assert.Less(t, tr.Watch.Pivots(), 2*plain.Watch.Pivots(), price)
	}
}

func TestAChosenMethodMakesNoEstimate(t *testing.T) {
	tr := newTrace(t, problemOf(t, withBudget(newRandom(), randomNetwork(newRandom(), 1000, 8), 8000, 2000)))
	tr.Method = lp.Dual
	require.True(t, tr.Solve())
	assert.Equal(t, []string{stepNetwork, stepSimplex}, tr.names())
}

func TestPresolveHandsTheRouteWhatIsLeft(t *testing.T) {
	p := lptest.SplitArcs(newRandom(), problemOf(t, randomNetwork(newRandom(), 100, 5)))
	tr := newTrace(t, p)
	tr.NoPresolve = false
	require.True(t, tr.Solve())
	require.Equal(t, []string{stepPresolve, stepNetwork}, tr.names())
	var rows, columns int
	_, err := fmt.Sscanf(tr.steps[0].Result, "%d rows and %d columns", &rows, &columns)
	require.NoError(t, err)
	assert.Less(t, columns, p.Cols())
}

func TestRefusedAnswersAreRepairedUntilOneIsAccepted(t *testing.T) {
	p := problemOf(t, randomNetwork(newRandom(), 50, 4))
	for _, refusals := range []int{1, 4, 1000} {
		tr, left := newTrace(t, p), refusals
		check := tr.Verify
		tr.Verify = func(a *lp.Answer) error {
			require.NoError(t, check(a), "every remedy solves an easy model")
			left--
			if left >= 0 {
				return errors.New("refused")
			}
			return nil
		}
		accepted := tr.Solve()
		repairs := len(slices.DeleteFunc(tr.names(), func(name string) bool { return name != stepRepair }))
		assert.Equal(t, refusals < 1000, accepted)
		if accepted {
			assert.Equal(t, refusals, repairs)
		} else {
			assert.Greater(t, repairs, len(remedies))
		}
	}
}

func TestAReSolveWithSidesStaysOnAWorkingSet(t *testing.T) {
	p := problemOf(t, withBudget(newRandom(), randomNetwork(newRandom(), 2000, 8), 16000, 3000))
	first := solved(t, p).Last
	inUse := slices.IndexFunc(first.X, func(x float64) bool { return x != float64(int(x)) })
	for name, change := range map[string]func(q *lp.Problem){
		"cost":  func(q *lp.Problem) { q.Cost[inUse] += 30 },
		"bound": func(q *lp.Problem) { q.Upper[inUse] = first.X[inUse] / 2 },
	} {
		q := *p
		q.Cost, q.Upper = slices.Clone(p.Cost), slices.Clone(p.Upper)
		change(&q)
		tr := newTrace(t, &q)
		start := &lp.Answer{X: slices.Clone(first.X), Y: slices.Clone(first.Y), Cols: slices.Clone(first.Cols), Rows: slices.Clone(first.Rows)}
		finish.Evaluate(tr.Watch, &q, tr.Shape, start)
		require.True(t, tr.Resume(start), name)
		assert.Equal(t, []string{stepFinish}, tr.names(), name)
	}
}

func TestReSolvesThatKeepFailingGiveUpEverSooner(t *testing.T) {
	p := problemOf(t, randomNetwork(newRandom(), 2000, 8))
	tr := solved(t, p)
	spentOn := func(needed float64) float64 {
		before := tr.Watch.Spent()
		tr.Memory.within(tr.route(), func() *lp.Answer {
			for !tr.Watch.Exhausted() {
				if tr.Watch.Spent()-before >= needed {
					return &lp.Answer{Outcome: lp.Optimal}
				}
				tr.Watch.Spend(1000)
			}
			return &lp.Answer{}
		})
		return (tr.Watch.Spent() - before) / tr.Memory.freshWork
	}
	spentOn(0)
	for _, share := range []float64{1, 0.5, 0.25, 0.125, 0.125} {
		assert.InDelta(t, share, spentOn(math.Inf(1)), 0.01)
	}
	spentOn(0)
	assert.InDelta(t, 1, spentOn(math.Inf(1)), 0.01, "one that finishes restores the patience")
}
