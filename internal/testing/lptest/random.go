package lptest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// Random returns a problem of exactly this size: a pure or generalized network,
// perhaps in blocks, with or without side rows and side columns, and with every
// kind of bound and degeneracy. About 60% are optimal, and the rest divide
// between infeasible and unbounded. All numbers are small dyadic fractions, so
// that no outcome hangs on rounding.
func Random(rng *rand.Rand, rows, cols int) *lp.Problem {
	g := generator{Rand: rng, p: newProblem()}
	g.drawMatrix(rows, cols)
	g.plantFeasiblePoint(rows, cols)
	g.plantPrices()
	switch outcome := g.IntN(100); {
	case outcome < 55:
	case outcome < 72:
		g.plantConflict()
	case outcome < 74:
		g.crossBounds()
	case outcome < 90:
		g.plantRay()
	default:
		g.scramble()
	}

	p := g.p
	p.Maximize = g.oneIn(3)
	if p.Maximize {
		for j, c := range p.Cost {
			p.Cost[j] = 0 - c
		}
	}
	if g.oneIn(3) {
		p.Offset = g.between(-20, 20) / 2
	}
	return p
}

func newProblem() *lp.Problem {
	return &lp.Problem{
		Matrix:   lp.Matrix{Start: []int32{0}},
		RowNames: lp.Names{Prefix: "r"},
		ColNames: lp.Names{Prefix: "x"},
	}
}

// generator builds a problem that minimises.
type generator struct {
	*rand.Rand
	p     *lp.Problem
	nodes int // the rows from here on are side rows
	// point is within the columns' bounds, and gives the rows these activities.
	point, activity []float64
	// spread is the largest gap between a planted value and a bound, or a
	// planted price and zero. A small one makes for heavy degeneracy.
	spread int
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

// between returns a whole number from low to high inclusive.
func (g *generator) between(low, high int) float64 { return float64(low + g.IntN(high-low+1)) }

func (g *generator) pick(choices ...float64) float64 { return choices[g.IntN(len(choices))] }

func (g *generator) coefficient() float64 { return g.pick(1, 1, 1, 2, 3, 0.5, 1.5) * g.pick(1, 1, -1) }

// layout is the plan of a random matrix. The nodes come before the side rows.
type layout struct {
	nodes, blocks, sideRows int
	// gains is whether arcs may have any coefficients. The others are those of a
	// pure network after scaling by nodeScale, so their cycles have a gain of 1.
	gains     bool
	nodeScale []float64
	// A kind of column turns up once in so many, or never for 0.
	sideColumnsOneIn, oddColumnsOneIn int
	// sharedRows makes the side rows shared capacities, of which a column meets
	// one at most. Otherwise it meets half of them.
	sharedRows bool
}

func (g *generator) drawLayout(rows, cols int) layout {
	l := layout{blocks: 1, gains: g.oneIn(2), sharedRows: g.oneIn(3), oddColumnsOneIn: g.IntN(3) * 5}
	if rows > 1 && g.oneIn(2) {
		most := min(rows/2, 3+rows/20)
		if l.sharedRows {
			most = max(1, rows/3)
		}
		l.sideRows = 1 + g.IntN(most)
	}
	l.nodes = rows - l.sideRows
	if l.nodes >= 4 && (l.sharedRows || g.oneIn(6)) {
		l.blocks = 2 + g.IntN(min(l.nodes/2-1, 4))
	}
	if g.oneIn(3) {
		l.sideColumnsOneIn = 3 + cols/8
	}
	l.nodeScale = slices.Repeat([]float64{1}, l.nodes)
	if g.oneIn(4) {
		for i := range l.nodeScale {
			l.nodeScale[i] = g.pick(1, 1, -1, 2, 0.5)
		}
	}
	return l
}

func (g *generator) drawMatrix(rows, cols int) {
	p := g.p
	l := g.drawLayout(rows, cols)
	g.nodes = l.nodes
	// One row may be held back, to stay empty or to repeat another.
	spare := int32(-1)
	original := int32(-1)
	if rows > 1 && g.oneIn(5) {
		spare = g.Int32N(int32(rows))
		if other := g.Int32N(int32(rows)); other != spare && !g.oneIn(3) {
			original = other
		}
	}
	multiple := g.pick(1, 1, -1, 2)

	for j := range cols {
		index, value := g.drawColumn(&l, j)
		for k, i := range index {
			if i != spare {
				p.Index = append(p.Index, i)
				p.Value = append(p.Value, value[k])
			}
		}
		if k := slices.Index(index, original); k >= 0 {
			p.Index = append(p.Index, spare)
			p.Value = append(p.Value, multiple*value[k])
		}
		p.Start = append(p.Start, int32(len(p.Index)))
	}
	if l.sideRows > 0 && g.oneIn(3) {
		p.SideRow = append(make([]bool, l.nodes), slices.Repeat([]bool{true}, l.sideRows)...)
	}
}

// drawColumn returns the entries of column j, with no row twice.
func (g *generator) drawColumn(l *layout, j int) (index []int32, value []float64) {
	add := func(i int, a float64) {
		if !slices.Contains(index, int32(i)) {
			index = append(index, int32(i))
			value = append(value, a)
		}
	}
	odd := l.oddColumnsOneIn > 0 && g.oneIn(l.oddColumnsOneIn)
	switch {
	case l.nodes == 0 || odd && g.oneIn(6):
	case odd && j > 0 && g.oneIn(3):
		return g.p.Column(g.IntN(j))
	case odd || l.nodes == 1:
		add(g.IntN(l.nodes), g.coefficient())
	case l.sideColumnsOneIn > 0 && g.oneIn(l.sideColumnsOneIn):
		for range 3 + g.IntN(3+min(l.nodes/4, 30)) {
			add(g.IntN(l.nodes), g.coefficient())
		}
	default:
		block := g.IntN(l.blocks)
		first := block * l.nodes / l.blocks
		size := (block+1)*l.nodes/l.blocks - first
		u := g.IntN(size)
		tail, head := first+u, first+(u+1+g.IntN(size-1))%size
		a := l.nodeScale[tail]
		b := -l.nodeScale[head]
		if l.gains && g.oneIn(5) {
			a = g.coefficient()
			b = g.coefficient()
		} else if l.gains {
			b *= g.pick(1, 1, 0.5, 2, 0.75, 1.25)
		}
		add(tail, a)
		add(head, b)
	}

	if !l.sharedRows {
		for i := range l.sideRows {
			if g.oneIn(2) {
				add(l.nodes+i, g.coefficient())
			}
		}
	} else if l.sideRows > 0 && !g.oneIn(3) {
		add(l.nodes+g.IntN(l.sideRows), 1)
	}
	return index, value
}

// plantFeasiblePoint draws a point, then bounds and ranges that it meets.
func (g *generator) plantFeasiblePoint(rows, cols int) {
	p := g.p
	g.spread = []int{1, 1, 3, 9}[g.IntN(4)]
	plainColumns := g.oneIn(3)
	plainRows := g.oneIn(2)
	g.activity = make([]float64, rows)
	for j := range cols {
		var x, lower, upper float64
		if plainColumns || g.oneIn(2) {
			x = g.pick(0, 1) * g.gap()
			upper = x + g.pick(g.gap(), g.gap(), math.Inf(1))
		} else {
			x = g.between(-g.spread, g.spread) * g.pick(1, 1, 0.5)
			lower, upper = g.rangeAround(x)
		}
		g.point = append(g.point, x)
		p.Lower = append(p.Lower, lower)
		p.Upper = append(p.Upper, upper)
		index, value := p.Column(j)
		for k, i := range index {
			g.activity[i] += value[k] * x
		}
	}
	for i, a := range g.activity {
		lower, upper := a, a
		if !plainRows && g.oneIn(2) || i >= g.nodes && !g.oneIn(4) {
			lower, upper = g.rangeAround(a)
		}
		p.RowLower = append(p.RowLower, lower)
		p.RowUpper = append(p.RowUpper, upper)
	}
}

func (g *generator) gap() float64 { return g.between(0, g.spread) }

// rangeAround returns a free, one-sided, two-sided or fixed range that holds x.
func (g *generator) rangeAround(x float64) (lower, upper float64) {
	lower, upper = x-g.gap(), x+g.gap()
	switch g.IntN(10) {
	case 0:
		return math.Inf(-1), math.Inf(1)
	case 1, 2, 3:
		return math.Inf(-1), upper
	case 4, 5:
		return lower, math.Inf(1)
	case 6:
		return x, x
	}
	return lower, upper
}
