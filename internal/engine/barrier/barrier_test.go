package barrier

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/watch"
	"github.com/sideflow/sideflow/network"
)

const hours = 200

func load(hour int) float64 { return float64(1 + hour) }

// peaker buys a plant's capacity at 10.5 and runs it at 1, or else imports at 2 through two
// hubs. A unit of capacity pays if it runs for eleven hours, so it covers all but ten.
func peaker() (b *network.Builder, capacity network.Column) {
	b = new(network.Builder)
	abroad, border := b.AddNode("", network.Supply(0)), b.AddNode("", network.Supply(0))
	b.AddColumn(2, []network.Entry{{Row: abroad, Coefficient: -1}}, network.Capacity(1e12))
	b.AddArc(abroad, border, 0)
	var limits []network.Entry
	for hour := range hours {
		bus, limit := b.AddNode("", network.Demand(load(hour))), b.AddNode("", network.AtMost(0))
		b.AddArc(limit, bus, 1)
		b.AddArc(border, bus, 0)
		limits = append(limits, network.Entry{Row: limit, Coefficient: -1})
	}
	return b, b.AddColumn(10.5, limits)
}

func barrierFor(ctx context.Context, t *testing.T, b *network.Builder) *Barrier {
	m, err := b.Build()
	require.NoError(t, err)
	w, _ := watch.New(ctx)
	return New(w, (*lp.Sealed)(m).Open(), math.Inf(1))
}

func TestTheEstimateHasTheKnownOptimum(t *testing.T) {
	model, capacity := peaker()
	b := barrierFor(t.Context(), t, model)
	assert.Len(t, b.border, 1, "the capacity borders the matrix")
	assert.Len(t, b.hubLayers, 2, "each hub is priced out")
	e := b.Estimate(0, 1)
	require.NotNil(t, e)
	assert.InDelta(t, load(hours-11), e.X[capacity], 1e-2)
	assert.InDelta(t, 55, e.X[0], 1e-1, "the imports")
	assert.InDelta(t, -2, e.Y[1], 1e-9)
	for hour := range hours {
		imports, bus := e.Cols[3+2*hour], e.Y[2+2*hour]
		assert.Equal(t, hour >= hours-10, imports == lp.Between, hour)
		if hour < hours-11 {
			assert.InDelta(t, -1, bus, 1e-2, hour)
		}
	}
	at := b.watch.Position()
	assert.InEpsilon(t, at.Objective, at.Bound, 1e-4)
}

func TestAModelWithoutAnOptimumEndsSoon(t *testing.T) {
	for name, change := range map[string]func(*network.Builder){
		"infeasible": func(b *network.Builder) { b.SetRange(2, network.Supply(5)) },
		"unbounded":  func(b *network.Builder) { b.AddColumn(-3, []network.Entry{{Row: 2, Coefficient: 1}}) },
	} {
		model, _ := peaker()
		model.SetCapacity(0, math.Inf(1))
		change(model)
		b := barrierFor(t.Context(), t, model)
		iterations := 0
		b.watch.OnStep = func(s watch.Step) { iterations = s.Iterations }
		b.Estimate(0, 1)
		b.watch.End("")
		assert.InDelta(t, 25, iterations, 24, name)
	}
}

func TestAStoppedWatchGivesNothing(t *testing.T) {
	model, _ := peaker()
	ctx, cancel := context.WithCancel(t.Context())
	b := barrierFor(ctx, t, model)
	cancel()
	b.watch, _ = watch.New(ctx)
	assert.Nil(t, b.Estimate(0, 1))
	assert.Nil(t, barrierFor(ctx, t, model))
}

// Even a zero added to another crew's row can undo that crew's own sum.
func TestEveryLaneKeepsToItsCrew(t *testing.T) {
	const side = 151
	p := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}, RowLower: make([]float64, side*side), RowUpper: make([]float64, side*side)}
	for v := range int32(side * side) {
		for _, u := range []int32{v + 1, v + side} {
			if u < side*side {
				p.Index, p.Value = append(p.Index, v, u), append(p.Value, 1, -1)
				p.Start, p.Cost = append(p.Start, int32(len(p.Index))), append(p.Cost, 1)
				p.Lower, p.Upper = append(p.Lower, 0), append(p.Upper, 1)
			}
		}
	}
	w, release := watch.New(t.Context())
	defer release()
	b := New(w, p, math.Inf(1))
	b.allocate()
	b.layOut()
	require.NotEmpty(t, b.parts())
	for _, c := range b.parts() {
		for _, u := range c.bundles {
			for _, rows := range u.rows {
				for _, row := range rows[:u.len()] {
					own, copied := c.First <= row && row < c.End, c.copyAt <= row && row < c.copyAt+b.top().End-b.top().First
					require.True(t, own || copied, "crew %d has row %d", c.number, row)
				}
			}
		}
	}
}
