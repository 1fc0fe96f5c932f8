package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// Scaling is a way to choose the powers of two that multiply rows and columns.
type Scaling int8

// The scalings.
const (
	// Balanced brings the entries of each row and column near 1.
	Balanced Scaling = iota
	// AlongPaths gives the arcs of a spanning forest a gain near 1. It suits
	// gains that compound along a path, which no single row shows.
	AlongPaths
	// Unscaled leaves the numbers as they are.
	Unscaled
)

// scaling maps the problem to the engine's: row i becomes row place[i] times
// row[i], x_j becomes x_j/col[j], and the objective is multiplied by cost.
type scaling struct {
	order
	row, col []float64
	cost     float64
}

func chooseScaling(w *watch.Watch, p *lp.Problem, sideRow []bool, kind Scaling) scaling {
	s := scaling{
		cost: 1,
		row:  slices.Repeat([]float64{1}, p.Rows()), col: slices.Repeat([]float64{1}, p.Cols()),
	}
	switch {
	case kind == Unscaled:
		return s
	case kind == AlongPaths:
		s.levelForest(p, sideRow)
		// A column in no node has no scale of its own until the side rows have theirs.
		clear(s.col)
		s.balanceColumns(p, sideRow, false)
		s.balanceRows(p, sideRow)
		inNodes := slices.Clone(s.col)
		s.balanceColumns(p, nil, false)
		for j, scale := range inNodes {
			s.col[j] = cmp.Or(scale, s.col[j], 1)
		}
	case evenNetwork(p, sideRow):
		s.balanceColumns(p, sideRow, true)
		s.balanceRows(p, sideRow)
	default:
		for pass := 0; pass < 6 && !w.Stopped(); pass++ {
			s.balanceRows(p, nil)
			s.balanceColumns(p, nil, true)
		}
		s.balanceColumns(p, nil, false)
	}
	s.normaliseVectors(p, kind == AlongPaths)
	return s
}

// evenNetwork reports whether nearly all rows are nodes whose arcs need no scaling.
func evenNetwork(p *lp.Problem, sideRow []bool) bool {
	uneven := 0
	lost := 0
	for j := range p.Cols() {
		index, value := p.Column(j)
		inNodes := 0
		odd := false
		for k, i := range index {
			if !sideRow[i] {
				size := math.Abs(value[k])
				inNodes++
				odd = odd || size < 0.25 || size > 4
			}
		}
		if odd && inNodes <= 2 {
			uneven++
		} else if inNodes == 0 || inNodes > 2 {
			lost++
		}
	}
	return uneven == 0 && lost <= p.Cols()/10
}

// balanceRows divides each row, or each marked one, by the geometric mean of
// its extreme entries.
func (s *scaling) balanceRows(p *lp.Problem, only []bool) {
	least, most := slices.Repeat([]float64{math.Inf(1)}, p.Rows()), mem.Make[float64](p.Rows())
	for j, scale := range s.col {
		index, value := p.Column(j)
		for k, i := range index {
			size := math.Abs(value[k]) * scale
			if 0 < size && size < least[i] {
				least[i] = size
			}
			if size > most[i] {
				most[i] = size
			}
		}
	}
	for i := range s.row {
		if most[i] > 0 && (only == nil || only[i]) {
			s.row[i] = powerOfTwo(1 / (math.Sqrt(least[i]) * math.Sqrt(most[i])))
		}
	}
}

// balanceColumns divides each column by the geometric mean of its extreme
// entries, or by its largest, leaving out the ignored rows.
func (s *scaling) balanceColumns(p *lp.Problem, ignored []bool, geometric bool) {
	for j := range s.col {
		least, most := math.Inf(1), 0.0
		index, value := p.Column(j)
		for k, i := range index {
			if ignored == nil || !ignored[i] {
				size := math.Abs(value[k]) * s.row[i]
				least, most = min(least, size), max(most, size)
			}
		}
		if most == 0 {
			continue
		}
		if geometric {
			most = math.Sqrt(least) * math.Sqrt(most)
		}
		s.col[j] = powerOfTwo(1 / most)
	}
}

// Compounds reports whether gains multiply along some path to more than
// tolerances can bridge, but not to more than [AlongPaths] can.
func Compounds(p *lp.Problem, sideRow []bool) bool {
	s := scaling{row: mem.Make[float64](p.Rows())}
	spread := s.levelForest(p, sideRow)
	return spread > 26 && spread < 1020
}

// levelForest scales the nodes so that both entries of each arc of a spanning
// forest are alike, with each tree's scales centred on 1. It returns the widest
// spread of a tree's scales, in powers of two.
func (s *scaling) levelForest(p *lp.Problem, sideRow []bool) (spread float64) {
	forest, arcOf := spanForest(p, sideRow, func(j int32) bool { return p.Lower[j] < p.Upper[j] })
	level := mem.Make[float64](p.Rows())
	for top := forest.Next[forest.Root()]; top != forest.Root(); top = forest.Next[forest.Last[top]] {
		end := forest.Next[forest.Last[top]]
		low, high := 0.0, 0.0
		for v := forest.Next[top]; v != end; v = forest.Next[v] {
			level[v] = level[forest.Parent[v]]
			var ends [2]int32
			p.NodeEntries(sideRow, int(arcOf[v]), ends[:])
			for _, k := range ends {
				size := math.Log2(math.Abs(p.Value[k]))
				if p.Index[k] == v {
					level[v] -= size
				} else {
					level[v] += size
				}
			}
			low, high = min(low, level[v]), max(high, level[v])
		}
		for v := top; v != end; v = forest.Next[v] {
			s.row[v] = powerOfTwo(math.Exp2(level[v] - (low+high)/2))
		}
		spread = max(spread, high-low)
	}
	return spread
}

// normaliseVectors brings typical bounds and costs into the range that the
// tolerances suit. Where paths compound, only the largest of them matter.
func (s *scaling) normaliseVectors(p *lp.Problem, byLargest bool) {
	var amounts, costs sizes
	for i, scale := range s.row {
		amounts.add(p.RowLower[i] * scale)
		amounts.add(p.RowUpper[i] * scale)
	}
	if !byLargest || amounts.count == 0 {
		for j, scale := range s.col {
			amounts.add(p.Lower[j] / scale)
			amounts.add(p.Upper[j] / scale)
		}
	}
	factor := amounts.factor(byLargest, 0)
	for i := range s.row {
		s.row[i] *= factor
	}
	for j := range s.col {
		s.col[j] /= factor
		costs.add(p.Cost[j] * s.col[j])
	}
	s.cost = costs.factor(byLargest, 10)
}

// sizes gathers the binary exponents of some numbers.
type sizes struct{ count, total, largest int }

func (z *sizes) add(x float64) {
	if x == 0 || math.IsInf(x, 0) {
		return
	}
	exponent := int(math.Float64bits(x)>>52&0x7ff) - 1023
	if z.count == 0 || exponent > z.largest {
		z.largest = exponent
	}
	z.count++
	z.total += exponent
}

// factor returns the power of two that lifts the typical exponent to 0 or, if
// there is a ceiling, lowers it to that.
func (z *sizes) factor(byLargest bool, ceiling int) float64 {
	if z.count == 0 {
		return 1
	}
	switch typical := z.total / z.count; {
	case byLargest:
		return math.Ldexp(1, max(-1000, min(1000, 10-z.largest)))
	case typical < 0:
		return math.Ldexp(1, min(1000, -typical))
	case ceiling > 0 && typical > ceiling:
		return math.Ldexp(1, ceiling-typical)
	}
	return 1
}

// powerOfTwo returns the nearest power of two, which scales without rounding.
func powerOfTwo(x float64) float64 {
	x = max(0x1p-510, min(0x1p510, x))
	return math.Float64frombits(math.Float64bits(x*math.Sqrt2) &^ (1<<52 - 1))
}

// copyScaled sets the engine's matrix, costs and bounds.
func (e *engine) copyScaled(p *lp.Problem) {
	s := &e.scale
	total := e.rows + e.cols
	e.matrix = lp.Matrix{Start: p.Start, Index: mem.Make[int32](len(p.Index)), Value: mem.Make[float64](len(p.Index))}
	e.trueCost = mem.Make[float64](total)
	e.trueBounds = bounds{mem.Make[float64](total), mem.Make[float64](total)}
	for j, scale := range s.col {
		for k := p.Start[j]; k < p.Start[j+1]; k++ {
			i := p.Index[k]
			e.matrix.Index[k] = s.place[i]
			e.matrix.Value[k] = p.Value[k] * (s.row[i] * scale)
		}
		e.trueCost[j] = p.Cost[j] * scale * s.cost
		e.trueBounds.lower[j], e.trueBounds.upper[j] = p.Lower[j]/scale, p.Upper[j]/scale
	}
	for i, scale := range s.row {
		slack := e.cols + s.place[i]
		e.trueBounds.lower[slack], e.trueBounds.upper[slack] = -p.RowUpper[i]*scale, -p.RowLower[i]*scale
	}
	e.cost = slices.Clone(e.trueCost)
	e.bounds = bounds{slices.Clone(e.trueBounds.lower), slices.Clone(e.trueBounds.upper)}
}
