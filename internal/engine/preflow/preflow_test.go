package preflow_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/engine/preflow"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/watch"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

// circulation has free arcs at random, and some that earn 3 as they leave or enter node 0.
func circulation(rng *rand.Rand, nodes, rewarded int, leaving bool) *network.Builder {
	b := new(network.Builder)
	for range nodes {
		b.AddNode("", network.Supply(0))
	}
	node := func() network.Row { return network.Row(rng.IntN(nodes)) }
	for range rng.IntN(6 * nodes) {
		b.AddArc(node(), node(), 0, network.Capacity(float64(1+rng.IntN(20))))
	}
	for range rewarded {
		from, to := network.Row(0), network.Row(1+rng.IntN(nodes-1))
		if !leaving {
			from, to = to, from
		}
		b.AddArc(from, to, -3, network.Capacity([]float64{7, math.Inf(1)}[rng.IntN(2)]))
	}
	return b
}

func graphOf(t *testing.T, b *network.Builder) (*watch.Watch, *arcform.Graph) {
	m, err := b.Build()
	require.NoError(t, err)
	p := (*lp.Sealed)(m).Open()
	w, _ := watch.New(t.Context())
	return w, arcform.New(w, p, shape.Find(p, nil))
}

func TestTheFlowAndTheCutMeetTheOptimalityConditions(t *testing.T) {
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 1))
		w, g := graphOf(t, circulation(rng, 2+rng.IntN(200), 1+rng.IntN(5), seed%2 == 0))
		potential, flows := preflow.Recognise(g).Estimate(w)
		balance := make([]float64, g.Ground+1)
		for _, f := range flows {
			reduced := g.ReducedCost(potential, f.Arc)
			require.True(t, f.Amount >= 0 && f.Amount <= g.Upper[f.Arc], "seed %d", seed)
			require.True(t, reduced <= 0 || f.Amount == 0, "seed %d", seed)
			require.True(t, reduced >= 0 || f.Amount == g.Upper[f.Arc], "seed %d", seed)
			balance[g.Tail[f.Arc]] += f.Amount
			balance[g.Head[f.Arc]] -= f.Amount
		}
		require.Equal(t, make([]float64, len(balance)), balance, "seed %d", seed)
	}
}

func TestAConflictIsFoundJustWhenThereIsOne(t *testing.T) {
	found := 0
	for seed := range uint64(1000) {
		rng := rand.New(rand.NewPCG(seed, 2))
		between := func() network.Range {
			low := float64(rng.IntN(9) - 5)
			return []network.Range{network.Exactly(low), network.Between(low, low+6), network.AtLeast(low), network.AtMost(low + 4)}[rng.IntN(4)]
		}
		b, nodes := new(network.Builder), 2+rng.IntN(6)
		for range nodes {
			b.AddNode("", between())
		}
		for range rng.IntN(12) {
			b.SetBounds(b.AddArc(network.Row(rng.IntN(nodes)), network.Row(rng.IntN(nodes)), 0), between())
		}
		w, g := graphOf(t, b)
		status, _ := lptest.Exact(g.Problem)
		y := preflow.Conflict(w, g, 1e-9)
		require.Equal(t, status == network.Infeasible, y != nil, "seed %d", seed)
		if y != nil {
			found++
			require.NoError(t, verify.New(g.Problem, nil).Infeasible(y), "seed %d", seed)
		}
	}
	assert.InDelta(t, 500, found, 400)
}

func TestOtherNetworksAreNoMaximumFlows(t *testing.T) {
	for name, change := range map[string]func(*network.Builder){
		"a cost":             func(b *network.Builder) { b.AddArc(1, 2, 1) },
		"another reward":     func(b *network.Builder) { b.AddArc(0, 2, -4) },
		"a reward elsewhere": func(b *network.Builder) { b.AddArc(1, 0, -3) },
		"a gain":             func(b *network.Builder) { b.AddArc(1, 2, 0, network.Gain(0.5)); b.AddArc(1, 2, 0) },
		"a lower bound":      func(b *network.Builder) { b.SetBounds(b.AddArc(1, 2, 0), network.Between(1, 2)) },
		"a supply":           func(b *network.Builder) { b.SetRange(1, network.Supply(1)) },
	} {
		b := circulation(rand.New(rand.NewPCG(1, 1)), 9, 2, true)
		change(b)
		_, g := graphOf(t, b)
		assert.Nil(t, preflow.Recognise(g), name)
	}
}
