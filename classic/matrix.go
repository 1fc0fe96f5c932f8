package classic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

var errNoCosts = errors.New("classic: the matrix of costs is nil")

// Matching is the answer of [Assignment].
type Matching struct {
	// Columns holds each row's column, or -1 for a row that is left over.
	Columns []int
	// Cost is the sum of the chosen cells.
	Cost float64
}

// Assignment pairs rows with columns at the least total cost. Each row gets its own
// column or, if the columns are fewer, each column its own row. A cost of +Inf
// forbids a pair. To maximise, negate the other costs.
func Assignment(ctx context.Context, costs mat.Matrix) (*Matching, error) {
	if costs == nil {
		return nil, errNoCosts
	}
	rows, columns := costs.Dims()
	sends := network.Supply(1)
	receives := network.Demand(1)
	switch {
	case rows > columns:
		sends = network.Between(0, 1)
	case rows < columns:
		receives = network.Between(-1, 0)
	}
	s, cells, err := solveMatrix(ctx, costs, slices.Repeat([]network.Range{sends}, rows), slices.Repeat([]network.Range{receives}, columns))
	if err != nil {
		return nil, err
	}
	matching := &Matching{Columns: slices.Repeat([]int{-1}, rows)}
	for k, c := range cells {
		share := s.Values[k]
		if math.Abs(share-math.Round(share)) > 1e-6 {
			return nil, fmt.Errorf("classic: the optimum splits row %d: %w", c.row, solver.ErrInaccurate)
		}
		if share > 0.5 {
			matching.Columns[c.row] = int(c.column)
			matching.Cost += costs.At(int(c.row), int(c.column))
		}
	}
	return matching, nil
}

// Shipment is the answer of [Transport].
type Shipment struct {
	// Amounts holds what each row sends to each column.
	Amounts *mat.Dense
	// Cost is the sum of the amounts times their costs.
	Cost float64
	// SupplyPrices and DemandPrices hold the cost's rate of change with each
	// supply and each demand.
	SupplyPrices, DemandPrices []float64
}

// Transport meets each column's demand from the rows' supplies at the least total
// cost. Demands are met exactly. A supply is an upper limit, and may be +Inf. A cost
// of +Inf forbids a pair.
func Transport(ctx context.Context, costs mat.Matrix, supplies, demands []float64) (*Shipment, error) {
	if costs == nil {
		return nil, errNoCosts
	}
	rows, columns := costs.Dims()
	if len(supplies) != rows || len(demands) != columns {
		return nil, fmt.Errorf("classic: %d supplies and %d demands do not suit %d×%d costs", len(supplies), len(demands), rows, columns)
	}
	sends := make([]network.Range, rows)
	for i, supply := range supplies {
		if supply < 0 || math.IsNaN(supply) {
			return nil, fmt.Errorf("classic: supply %d is %v", i, supply)
		}
		sends[i] = network.AtMost(supply) // no floor, whose price could pass for the limit's
	}
	receives := make([]network.Range, columns)
	for j, demand := range demands {
		if demand < 0 || math.IsNaN(demand) || math.IsInf(demand, 1) {
			return nil, fmt.Errorf("classic: demand %d is %v", j, demand)
		}
		receives[j] = network.Demand(demand)
	}
	s, cells, err := solveMatrix(ctx, costs, sends, receives)
	if err != nil {
		return nil, err
	}
	shipment := &Shipment{Amounts: &mat.Dense{}, Cost: s.Objective, SupplyPrices: s.Duals[:rows:rows], DemandPrices: make([]float64, columns)}
	if rows > 0 && columns > 0 {
		shipment.Amounts.ReuseAs(rows, columns)
	}
	for k, c := range cells {
		shipment.Amounts.Set(int(c.row), int(c.column), s.Values[k])
	}
	for j := range shipment.DemandPrices {
		shipment.DemandPrices[j] -= s.Duals[rows+j]
	}
	return shipment, nil
}

type cell struct{ row, column int32 }

// solveMatrix solves the network whose nodes are the rows and then the columns,
// and returns the cell of each arc.
func solveMatrix(ctx context.Context, costs mat.Matrix, sends, receives []network.Range) (*network.Solution, []cell, error) {
	var b network.Builder
	for _, balance := range slices.Concat(sends, receives) {
		b.AddNode("", balance)
	}
	var cells []cell
	for i := range sends {
		for j := range receives {
			cost := costs.At(i, j)
			if math.IsNaN(cost) || math.IsInf(cost, -1) {
				return nil, nil, fmt.Errorf("classic: the cost in row %d, column %d is %v", i, j, cost)
			}
			if !math.IsInf(cost, 1) {
				b.AddArc(network.Row(i), network.Row(len(sends)+j), cost)
				cells = append(cells, cell{int32(i), int32(j)})
			}
		}
	}
	s, err := solve(ctx, &b)
	return s, cells, err
}
