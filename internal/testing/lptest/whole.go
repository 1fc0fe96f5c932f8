package lptest

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// RandomWhole returns a small problem whose whole columns can take at most so many sets of
// values: a network with fixed charges, lot sizing, an assignment with knapsacks, or anything
// that [Random] makes. It may have gains, sides, negative bounds and huge Ms.
func RandomWhole(rng *rand.Rand, assignments int) *lp.Problem {
	for {
		var p *lp.Problem
		switch kind := rng.IntN(6); kind {
		case 0:
			p = withWholeColumns(rng, Random(rng, 1+rng.IntN(6), 2+rng.IntN(10)))
		case 1:
			p = knapsacks(rng)
		default:
			p = fixedCharges(rng, kind == 2)
		}
		count := 1.0
		for j, whole := range p.Whole {
			if whole {
				count *= max(1, math.Floor(p.Upper[j])-math.Ceil(p.Lower[j])+1)
			}
		}
		if count <= float64(assignments) && slices.Contains(p.Whole, true) {
			return p
		}
	}
}

// Fixings yields p as a linear program for each set of values of its whole columns. The
// problem is the same one each time, changed.
func Fixings(p *lp.Problem) iter.Seq[*lp.Problem] {
	fixed := *p
	fixed.Whole = nil
	fixed.Lower, fixed.Upper = slices.Clone(p.Lower), slices.Clone(p.Upper)
	var from func(j int, yield func(*lp.Problem) bool) bool
	from = func(j int, yield func(*lp.Problem) bool) bool {
		if j == p.Cols() {
			return yield(&fixed)
		}
		if !p.Whole[j] {
			return from(j+1, yield)
		}
		for x := math.Ceil(p.Lower[j]); x <= p.Upper[j]; x++ {
			fixed.Lower[j], fixed.Upper[j] = x, x
			if !from(j+1, yield) {
				return false
			}
		}
		return true
	}
	return func(yield func(*lp.Problem) bool) { from(0, yield) }
}

func withWholeColumns(rng *rand.Rand, p *lp.Problem) *lp.Problem {
	p.Whole = make([]bool, p.Cols())
	for j := range p.Whole {
		p.Whole[j] = rng.IntN(2) == 0
		if p.Whole[j] {
			p.Lower[j] = max(p.Lower[j], min(p.Upper[j], 2)-float64(2+rng.IntN(4)))
			p.Upper[j] = min(p.Upper[j], p.Lower[j]+float64(2+rng.IntN(8))/2)
		}
	}
	return p
}

// sketch is a problem that is being written column by column.
type sketch struct{ lp.Problem }

func newSketch() *sketch { return &sketch{lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}}} }

func (s *sketch) row(lower, upper float64) int32 {
	s.RowLower, s.RowUpper = append(s.RowLower, lower), append(s.RowUpper, upper)
	return int32(s.Rows() - 1)
}

func (s *sketch) column(cost, lower, upper float64, whole bool, entries map[int32]float64) {
	for i := range int32(s.Rows()) {
		if entries[i] != 0 {
			s.Index, s.Value = append(s.Index, i), append(s.Value, entries[i])
		}
	}
	s.Start = append(s.Start, int32(len(s.Index)))
	s.Cost, s.Whole = append(s.Cost, cost), append(s.Whole, whole)
	s.Lower, s.Upper = append(s.Lower, lower), append(s.Upper, upper)
}

func knapsacks(rng *rand.Rand) *lp.Problem {
	s := newSketch()
	for range 1 + rng.IntN(3) {
		s.row(math.Inf(-1), float64(15+rng.IntN(40)))
	}
	sacks := int32(s.Rows())
	choice := s.row(1, float64(1+rng.IntN(3)))
	for range 5 + rng.IntN(6) {
		entries := map[int32]float64{choice: float64(rng.IntN(2))}
		for i := range sacks {
			entries[i] = float64(rng.IntN(26) - 3)
		}
		s.column(-float64(1+rng.IntN(40))/4, 0, float64(1+rng.IntN(8)/7), rng.IntN(10) > 0, entries)
	}
	return &s.Problem
}

// fixedCharges makes a chain of periods, or else a random network. Node 0 is the supply.
func fixedCharges(rng *rand.Rand, chain bool) *lp.Problem {
	s := newSketch()
	nodes := int32(3 + rng.IntN(5))
	s.row(0, float64(60+rng.IntN(100)))
	for range nodes - 1 {
		demand := float64(rng.IntN(25)-3) / float64(1+rng.IntN(2))
		s.row(-demand-float64(10*(rng.IntN(6)/5)), -demand)
	}
	budget := s.row(math.Inf(-1), float64(20+rng.IntN(200)))
	lossy, huge := rng.IntN(3) == 0, rng.IntN(3) == 0
	arc := func(tail, head int32, cost float64, entries map[int32]float64) {
		gain, lower := 1.0, 0.0
		if lossy {
			gain = float64(6+rng.IntN(4)) / 8
		}
		if rng.IntN(15) == 0 {
			lower = -2
		}
		entries[tail], entries[head] = 1, -gain
		entries[budget] = float64(rng.IntN(8) / 6)
		s.column(cost, lower, []float64{math.Inf(1), math.Inf(1), 18}[rng.IntN(3)], false, entries)
	}
	for k := range nodes - 1 + int32(rng.IntN(4)) {
		head := 1 + k%(nodes-1)
		capacity, most := float64(8+rng.IntN(50)), 1.0
		if huge {
			capacity = math.Pow(10, float64(4+rng.IntN(8)))
		} else if rng.IntN(6) == 0 {
			capacity, most = 7, 3
		}
		link := s.row(math.Inf(-1), 0)
		for range 1 + rng.IntN(5)/4 {
			tail := int32(0)
			if !chain && rng.IntN(2) == 0 {
				tail = (head + 1 + rng.Int32N(nodes-1)) % nodes
			}
			arc(tail, head, float64(rng.IntN(6)), map[int32]float64{link: 1})
		}
		s.column(float64(5+rng.IntN(80)), 0, most, true, map[int32]float64{link: -capacity})
	}
	for tail := int32(1); tail+1 < nodes; tail++ {
		if chain || rng.IntN(2) == 0 {
			arc(tail, tail+1, float64(1+rng.IntN(3)), map[int32]float64{})
		}
		if rng.IntN(4) == 0 {
			arc(tail+1, tail, float64(2+rng.IntN(6)), map[int32]float64{})
		}
	}
	return &s.Problem
}
