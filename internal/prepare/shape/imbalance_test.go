package shape

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sideflow/sideflow/internal/lp"
)

func TestImbalance(t *testing.T) {
	for name, c := range map[string]struct {
		supply, demand, gain float64
		scale                []float64
		doubt                Doubt
		want                 []float64
	}{
		"balanced":                {supply: 5, demand: 5, gain: 1},
		"too much":                {supply: 6, demand: 5, gain: 1, want: []float64{1, 1, 0}},
		"too little":              {supply: 4, demand: 5, gain: 1, want: []float64{-1, -1, 0}},
		"a gap in doubt":          {supply: 5 + 1e-9, demand: 5, gain: 1, doubt: Doubt{Gap: 1e-7}},
		"a loss takes the excess": {supply: 6, demand: 5, gain: 1 - 1e-15},
		"a loss in doubt":         {supply: 6, demand: 5, gain: 1 - 1e-15, doubt: Doubt{Weight: 1e-11}, want: []float64{1, 1, 0}},
		"unlike units":            {supply: 5, demand: 9, gain: 2, scale: []float64{2, 1, 1}, want: []float64{2, 1, 0}},
	} {
		// One arc without a capacity, which a side row counts.
		p := &lp.Problem{
			Matrix: lp.Matrix{Start: []int32{0, 3}, Index: []int32{0, 1, 2}, Value: []float64{1, -c.gain, 1}},
			Cost:   []float64{0}, Lower: []float64{0}, Upper: []float64{math.Inf(1)},
			RowLower: []float64{c.supply, -c.demand, 0}, RowUpper: []float64{c.supply, -c.demand, 100},
		}
		s := Shape{SideRow: []bool{false, false, true}, RowScale: c.scale}
		assert.Equal(t, c.want, s.Imbalance(p, c.doubt), name)
	}
}
