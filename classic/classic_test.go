package classic_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/mat"

	"github.com/sideflow/sideflow/classic"
	"github.com/sideflow/sideflow/solver"
)

var inf = math.Inf(1)

// randomCosts has many ties, and some forbidden pairs.
func randomCosts(rng *rand.Rand) *mat.Dense {
	costs := mat.NewDense(1+rng.IntN(5), 1+rng.IntN(5), nil)
	costs.Apply(func(_, _ int, _ float64) float64 { return []float64{-1.5, 0, 1, 1, 2, 7, inf, inf}[rng.IntN(8)] }, costs)
	return costs
}

// cheapestByTrial tries every way to give the rows from row on their own columns.
func cheapestByTrial(costs mat.Matrix, row int, taken uint) float64 {
	rows, columns := costs.Dims()
	if rows > columns {
		return cheapestByTrial(costs.T(), 0, 0)
	}
	if row == rows {
		return 0
	}
	least := inf
	for j := range columns {
		if taken&(1<<j) == 0 {
			least = min(least, costs.At(row, j)+cheapestByTrial(costs, row+1, taken|1<<j))
		}
	}
	return least
}

func TestAssignmentIsTheCheapestOfAll(t *testing.T) {
	for seed := range uint64(500) {
		costs := randomCosts(rand.New(rand.NewPCG(seed, 1)))
		want := cheapestByTrial(costs, 0, 0)
		got, err := classic.Assignment(t.Context(), costs)
		if want == inf {
			require.ErrorIs(t, err, solver.ErrInfeasible)
			continue
		}
		require.NoError(t, err)
		taken := map[int]bool{}
		total := 0.0
		for i, j := range got.Columns {
			if j >= 0 {
				taken[j] = true
				total += costs.At(i, j)
			}
		}
		require.Len(t, taken, min(costs.RawMatrix().Rows, costs.RawMatrix().Cols))
		require.Equal(t, want, total)
		require.Equal(t, want, got.Cost)
	}
}

func TestTransportsPricesProveIt(t *testing.T) {
	solved := 0
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 2))
		costs := randomCosts(rng)
		rows, columns := costs.Dims()
		amounts := make([]float64, rows+columns)
		for k := range amounts {
			amounts[k] = float64(rng.IntN(9)) / 2
		}
		supplies, demands := amounts[:rows], amounts[rows:]
		got, err := classic.Transport(t.Context(), costs, supplies, demands)
		if err != nil {
			require.ErrorIs(t, err, solver.ErrInfeasible)
			continue
		}
		solved++
		total := 0.0
		for i, supply := range supplies {
			require.LessOrEqual(t, mat.Sum(got.Amounts.RowView(i)), supply)
			require.LessOrEqual(t, got.SupplyPrices[i], 0.0)
			for j, demand := range demands {
				require.Equal(t, demand, mat.Sum(got.Amounts.ColView(j)))
				require.LessOrEqual(t, got.SupplyPrices[i]+got.DemandPrices[j], costs.At(i, j))
				if amount := got.Amounts.At(i, j); amount != 0 {
					require.Positive(t, amount)
					total += amount * costs.At(i, j)
				}
			}
		}
		require.Equal(t, total, got.Cost)
		require.Equal(t, total, floats.Dot(supplies, got.SupplyPrices)+floats.Dot(demands, got.DemandPrices))
	}
	assert.Greater(t, solved, 100)
}

func TestMaxFlowFillsItsCut(t *testing.T) {
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 3))
		g := multi.NewWeightedDirectedGraph()
		const source, sink = 0, 10
		g.AddNode(multi.Node(source))
		g.AddNode(multi.Node(sink))
		for range rng.IntN(30) {
			g.SetWeightedLine(g.NewWeightedLine(multi.Node(10*rng.IntN(7)), multi.Node(10*rng.IntN(7)), float64(rng.IntN(9))/10))
		}
		got, err := classic.MaxFlow(t.Context(), g, source, sink)
		require.NoError(t, err)
		require.Contains(t, got.SourceSide, int64(source))
		require.NotContains(t, got.SourceSide, int64(sink))

		excess := map[int64]float64{source: got.Value, sink: -got.Value}
		leaving := 0.0
		for edges := g.WeightedEdges(); edges.Next(); {
			e := edges.WeightedEdge()
			from, to := e.From().ID(), e.To().ID()
			require.InDelta(t, e.Weight()/2, got.On(from, to), e.Weight()/2+1e-12)
			excess[from] -= got.On(from, to)
			excess[to] += got.On(from, to)
			if slices.Contains(got.SourceSide, from) && !slices.Contains(got.SourceSide, to) {
				leaving += e.Weight()
			}
		}
		for _, amount := range excess {
			require.InDelta(t, 0, amount, 1e-12)
		}
		cut := 0.0
		for _, e := range got.Cut {
			cut += e.Weight()
		}
		require.InDelta(t, got.Value, leaving, 1e-12)
		require.InDelta(t, got.Value, cut, 1e-12)
	}
}

func TestEdgeCases(t *testing.T) {
	ctx := t.Context()
	one := func(cost float64) mat.Matrix { return mat.NewDense(1, 1, []float64{cost}) }
	pipe := func(capacity float64) *multi.WeightedDirectedGraph {
		g := multi.NewWeightedDirectedGraph()
		g.SetWeightedLine(g.NewWeightedLine(multi.Node(1), multi.Node(2), capacity))
		return g
	}
	failure := func(_ any, err error) error { return err }
	for cause, err := range map[string]error{
		"is nil":                  failure(classic.Assignment(ctx, nil)),
		"row 0, column 0 is NaN":  failure(classic.Assignment(ctx, one(math.NaN()))),
		"row 0, column 0 is -Inf": failure(classic.Assignment(ctx, one(-inf))),
		"do not suit 1×1":         failure(classic.Transport(ctx, one(1), nil, []float64{1})),
		"supply 0 is -1":          failure(classic.Transport(ctx, one(1), []float64{-1}, []float64{1})),
		"demand 0 is +Inf":        failure(classic.Transport(ctx, one(1), []float64{inf}, []float64{inf})),
		"not two nodes":           failure(classic.MaxFlow(ctx, pipe(1), 1, 3)),
		"from 1 to 2 is -1":       failure(classic.MaxFlow(ctx, pipe(-1), 1, 2)),
		"unbounded":               failure(classic.MaxFlow(ctx, pipe(inf), 1, 2)),
	} {
		assert.ErrorContains(t, err, cause)
	}
	assert.NoError(t, failure(classic.Assignment(ctx, &mat.Dense{})))
	assert.NoError(t, failure(classic.Transport(ctx, &mat.Dense{}, nil, nil)))
	assert.NoError(t, failure(classic.Transport(ctx, one(1), []float64{inf}, []float64{1})))
}
