package explain

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/accurate"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/verify"
)

// proves reports whether the row multipliers y prove p infeasible.
func proves(p *lp.Problem, y []float64) bool { return verify.New(p, nil).Infeasible(y) == nil }

// weightOf returns column j's coefficient in the sum of the rows times y.
func weightOf(p *lp.Problem, y []float64, j int) float64 {
	var weight accurate.Sum
	size := 0.0
	rows, coefficients := p.Column(j)
	for k, i := range rows {
		weight.AddProduct(y[i], coefficients[k])
		size += math.Abs(y[i] * coefficients[k])
	}
	if math.Abs(weight.Value()) <= cancellation*size {
		return 0
	}
	return weight.Value()
}

// leastOf returns the least value of factor·x for x within the bounds.
func leastOf(factor, lower, upper float64) float64 {
	switch {
	case factor > 0:
		return factor * lower
	case factor < 0:
		return factor * upper
	}
	return 0
}

// rowNeed is the least that row i, times multiplier, may total.
func rowNeed(p *lp.Problem, i int, multiplier float64) float64 {
	return leastOf(multiplier, p.RowLower[i], p.RowUpper[i])
}

// columnReach is the most that column j, times weight, can give.
func columnReach(p *lp.Problem, j int, weight float64) float64 {
	return -leastOf(-weight, p.Lower[j], p.Upper[j])
}

// ledger keeps the margin of a proof, the rows' need less the columns' reach,
// while multipliers change one at a time. It only proposes: its sums drift, so
// what it finds must pass proves.
type ledger struct {
	p     *lp.Problem
	byRow lp.Matrix
	y     []float64
	// weights holds each column's weight, and sizes the largest term it has had.
	weights, sizes []float64
	margin         accurate.Sum
	largest        float64 // of the margin's terms
	infinite       int     // terms that are left out of margin
}

func newLedger(p *lp.Problem) *ledger {
	return &ledger{
		p: p, byRow: p.Transpose(p.Rows()), y: make([]float64, p.Rows()),
		weights: make([]float64, p.Cols()), sizes: make([]float64, p.Cols()),
	}
}

func (l *ledger) reset() {
	clear(l.y)
	clear(l.weights)
	clear(l.sizes)
	l.margin = accurate.Sum{}
	l.largest = 0
	l.infinite = 0
}

func (l *ledger) set(i int, multiplier float64) {
	l.replace(rowNeed(l.p, i, l.y[i]), rowNeed(l.p, i, multiplier))
	columns, coefficients := l.byRow.Column(i)
	for k, j := range columns {
		change := (multiplier - l.y[i]) * coefficients[k]
		weight := l.weights[j] + change
		l.sizes[j] = max(l.sizes[j], math.Abs(change))
		if math.Abs(weight) <= cancellation*l.sizes[j] {
			weight = 0
		}
		l.replace(-columnReach(l.p, int(j), l.weights[j]), -columnReach(l.p, int(j), weight))
		l.weights[j] = weight
	}
	l.y[i] = multiplier
}

func (l *ledger) replace(old, term float64) {
	if lp.Finite(old) {
		l.margin.Add(-old)
	} else {
		l.infinite--
	}
	if lp.Finite(term) {
		l.margin.Add(term)
		l.largest = max(l.largest, math.Abs(term))
	} else {
		l.infinite++
	}
}

func (l *ledger) conflicts() bool { return l.infinite == 0 && l.margin.Value() > 1e-14*l.largest }
