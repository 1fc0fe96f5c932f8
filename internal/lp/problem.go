// Package lp holds a linear program as flat arrays: the one form that readers
// fill and that the verifier and the engines read.
package lp

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/accurate"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// MaxSize is the most rows plus columns, and the most nonzeros, that int32
// indices can serve with room left for slacks and padding.
const MaxSize = math.MaxInt32 - 1<<16

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return x-x == 0 }

// Matrix is a sparse matrix stored by column. Column j is the entries
// Start[j] to Start[j+1], so Start is never empty. A column names no row twice
// and holds no zero; its entries come in any order.
type Matrix struct {
	Start []int32
	Index []int32
	Value []float64
}

// Column returns column j's rows and coefficients, without copying.
func (a *Matrix) Column(j int) ([]int32, []float64) {
	from, to := a.Start[j], a.Start[j+1]
	return a.Index[from:to], a.Value[from:to]
}

// ReducedCost returns cost less column j's product with the duals, and the sum of the
// sizes of those terms, by which to judge its rounding error.
func (a *Matrix) ReducedCost(j int, cost float64, duals []float64) (reduced, terms float64) {
	reduced = cost
	terms = math.Abs(cost)
	index, value := a.Column(j)
	for k, i := range index {
		term := value[k] * duals[i]
		reduced -= term
		terms += math.Abs(term)
	}
	return reduced, terms
}

// NodeEntries fills entries with the places of column j's first entries outside the side
// rows, and returns how many it found.
func (a *Matrix) NodeEntries(sideRow []bool, j int, entries []int32) (count int) {
	for k := a.Start[j]; k < a.Start[j+1] && count < len(entries); k++ {
		if !sideRow[a.Index[k]] {
			entries[count] = k
			count++
		}
	}
	return count
}

// RowSums returns each row's total for the given values of the columns.
func (a *Matrix) RowSums(rows int, values []float64) []accurate.Sum {
	sums := mem.Make[accurate.Sum](rows)
	for j, x := range values {
		if x != 0 {
			a.AddColumn(j, x, sums)
		}
	}
	return sums
}

// AddColumn adds x times column j to the rows' sums.
func (a *Matrix) AddColumn(j int, x float64, sums []accurate.Sum) {
	index, value := a.Column(j)
	for k, i := range index {
		sums[i].AddProduct(value[k], x)
	}
}

// Problem is: optimise Cost·x + Offset with RowLower ≤ Ax ≤ RowUpper and
// Lower ≤ x ≤ Upper.
//
// No number is NaN. Only bounds may be infinite, and then a lower one is −∞ and
// an upper one +∞. Bounds may cross, which makes the problem infeasible.
type Problem struct {
	Matrix
	Cost, Lower, Upper []float64
	RowLower, RowUpper []float64
	Offset             float64
	Maximize           bool
	// Whole, where not nil, marks the columns that must take whole values: at least one.
	// The engines pass over it.
	Whole []bool

	Name, ObjectiveName string
	RowNames, ColNames  Names

	// SideRow, where not nil, marks the rows that the author declared to be
	// side rows; the others are then nodes.
	SideRow []bool
	// Loops lists, in column order, the arcs whose ends the matrix cannot show.
	Loops []Loop
	// ArcCharges and NodeCharges, each sorted by owner, and Links say which columns
	// and rows stand for fixed costs. The problem means the same without them.
	ArcCharges, NodeCharges []Charge
	Links                   []Link
}

// Row is a row on its own: Lower ≤ Σ Value[k]·x[Index[k]] ≤ Upper.
type Row struct {
	Index        []int32
	Value        []float64
	Lower, Upper float64
}

// Activity returns the row's total for the given values of the columns.
func (r *Row) Activity(x []float64) (total float64) {
	for k, j := range r.Index {
		total += r.Value[k] * x[j]
	}
	return total
}

// Loop records the ends of an arc that lost an entry: one that returns to its
// tail, or whose gain is zero.
type Loop struct {
	Column, Tail, Head int32
	Gain               float64
}

// Rows returns the number of rows.
func (p *Problem) Rows() int { return len(p.RowLower) }

// Cols returns the number of columns.
func (p *Problem) Cols() int { return len(p.Cost) }

// IsWhole reports whether column j must take a whole value.
func (p *Problem) IsWhole(j int) bool { return p.Whole != nil && p.Whole[j] }

// MarkWhole makes column j whole, in a problem that has all its columns.
func (p *Problem) MarkWhole(j int) {
	if p.Whole == nil {
		p.Whole = make([]bool, p.Cols())
	}
	p.Whole[j] = true
}

// SharesMatrix reports whether two problems have one and the same matrix, as those of a
// builder do until an entry, a row or a column is added or changed.
func (p *Problem) SharesMatrix(q *Problem) bool {
	return p.Rows() == q.Rows() && p.Cols() == q.Cols() && &p.Start[0] == &q.Start[0]
}

// RowName returns row i's name, or its default name.
func (p *Problem) RowName(i int) string { return p.RowNames.Get(i) }

// ColName returns column j's name, or its default name.
func (p *Problem) ColName(j int) string { return p.ColNames.Get(j) }

// Sealed is the underlying type of network.Model. A pointer conversion lets
// this module's packages reach the arrays, which users cannot.
type Sealed struct{ problem Problem }

// Seal wraps p, which must not change afterwards.
func Seal(p *Problem) *Sealed { return &Sealed{problem: *p} }

// Open returns the wrapped problem, for reading only.
func (s *Sealed) Open() *Problem { return &s.problem }
