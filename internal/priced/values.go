package priced

import (
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// values is the saddle function as a function of the side columns' values.
type values struct{ *search }

func (f *search) valueSearch() *descent {
	d, p := newDescent(values{f}, len(f.cols)), f.problem
	copy(d.at, f.value)
	// The guess at the curvature: a typical flow more at a node moves its price by
	// a typical cost.
	cost, flow := f.typicalUse()
	for side, j := range f.cols {
		d.lower[side], d.upper[side] = p.Lower[j], p.Upper[j]
		index, value := p.Column(int(j))
		squares := 0.0
		for k, i := range index {
			if f.sideOf[i] < 0 {
				squares += value[k] * value[k]
			}
		}
		d.metric[side] = 1 * flow / (cost * squares)
	}
	return d
}

func (f values) evaluate(value, gradient []float64) (float64, bool) {
	if f.outcome != lp.Optimal || !slices.Equal(value, f.value) {
		for side, j := range f.cols {
			if change := value[side] - f.value[side]; change != 0 {
				f.network.Withdraw(int(j), change)
			}
		}
		if copy(f.value, value); !f.solve() {
			return 0, false
		}
	}
	for side, j := range f.cols {
		gradient[side] = f.cost[j]
		index, coefficient := f.problem.Column(int(j))
		for k, i := range index {
			gradient[side] -= coefficient[k] * f.network.Dual(i)
		}
	}
	return f.total, true
}

func (f values) enough(pivots int) bool { return float64(pivots) < 20 }
