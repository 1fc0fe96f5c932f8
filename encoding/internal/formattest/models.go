package formattest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/sideflow/sideflow/internal/lp"
)

func empty() *lp.Problem {
	return &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}, RowNames: lp.Names{Prefix: "r"}, ColNames: lp.Names{Prefix: "x"}}
}

// Network returns a seeded circulation problem, which is feasible and bounded.
func Network(nodes, arcs int) *lp.Problem {
	rng := rand.New(rand.NewPCG(1, 2))
	p := empty()
	p.RowLower = make([]float64, nodes)
	p.RowUpper = make([]float64, nodes)
	for range arcs {
		tail := rng.IntN(nodes)
		head := (tail + 1 + rng.IntN(nodes-1)) % nodes
		p.Index = append(p.Index, int32(tail), int32(head))
		p.Value = append(p.Value, 1, -1)
		p.Start = append(p.Start, int32(len(p.Index)))
		p.Cost = append(p.Cost, float64(rng.IntN(2000)-1000))
		p.Lower = append(p.Lower, 0)
		p.Upper = append(p.Upper, float64(1+rng.IntN(500)))
	}
	return p
}

// Random returns a small model with every kind of bound, numbers that need all
// their digits, and often whole columns, and empty rows and columns.
func Random(rng *rand.Rand) *lp.Problem {
	number := func() float64 {
		switch rng.IntN(4) {
		case 0:
			return float64(rng.IntN(5) - 2)
		case 1:
			return rng.NormFloat64() * math.Pow(10, float64(rng.IntN(48)-30))
		}
		return rng.NormFloat64()
	}
	interval := func() (lower, upper float64) {
		a, b := number(), number()
		lowers := []float64{min(a, b), min(a, b), max(a, b), math.Inf(-1)}
		uppers := []float64{max(a, b), max(a, b), math.Inf(1)}
		return lowers[rng.IntN(len(lowers))], uppers[rng.IntN(len(uppers))]
	}
	p := empty()
	p.Offset = number()
	p.Maximize = rng.IntN(2) == 0
	for range rng.IntN(8) {
		lower, upper := interval()
		p.RowLower = append(p.RowLower, lower)
		p.RowUpper = append(p.RowUpper, upper)
	}
	for range rng.IntN(8) {
		for _, i := range rng.Perm(p.Rows()) {
			if value := number(); value != 0 && rng.IntN(3) == 0 {
				p.Index = append(p.Index, int32(i))
				p.Value = append(p.Value, value)
			}
		}
		lower, upper := interval()
		if rng.IntN(4) == 0 {
			lower = 0 // which may cross the upper bound
		}
		p.Start = append(p.Start, int32(len(p.Index)))
		p.Cost = append(p.Cost, number())
		p.Lower = append(p.Lower, lower)
		p.Upper = append(p.Upper, upper)
	}
	for j := range p.Cols() {
		if rng.IntN(4) == 0 {
			p.MarkWhole(j)
		}
	}
	return p
}

// Describe returns a model on one line, for comparing with one worked out by
// hand: "min 2 x +5; a: 1 x in [1,+Inf]; x in [0,4]". Bounds of [0,+Inf] are left out.
func Describe(p *lp.Problem) string {
	text := []byte("min")
	if p.Maximize {
		text = []byte("max")
	}
	for j, cost := range p.Cost {
		text = fmt.Appendf(text, " %v %s", cost, p.ColName(j))
	}
	if p.Offset != 0 {
		text = fmt.Appendf(text, " %+g", p.Offset)
	}
	byRow := p.Transpose(p.Rows())
	for i := range p.Rows() {
		text = fmt.Appendf(text, "; %s:", p.RowName(i))
		columns, values := byRow.Column(i)
		for k, j := range columns {
			text = fmt.Appendf(text, " %v %s", values[k], p.ColName(int(j)))
		}
		text = fmt.Appendf(text, " in [%v,%v]", p.RowLower[i]+0, p.RowUpper[i]+0)
	}
	for j := range p.Cols() {
		if p.Lower[j] != 0 || !math.IsInf(p.Upper[j], 1) {
			text = fmt.Appendf(text, "; %s in [%v,%v]", p.ColName(j), p.Lower[j], p.Upper[j])
		}
	}
	return string(text)
}
