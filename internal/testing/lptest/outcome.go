package lptest

import "math"

// plantPrices draws costs for which some prices are dual feasible, so that the
// problem cannot be unbounded.
func (g *generator) plantPrices() {
	p := g.p
	prices := make([]float64, p.Rows())
	if !g.oneIn(4) {
		for i := range prices {
			prices[i] = g.multiplier(p.RowLower[i], p.RowUpper[i])
		}
	}
	p.Cost = make([]float64, len(g.point))
	for j := range p.Cost {
		p.Cost[j] = g.multiplier(p.Lower[j], p.Upper[j])
		if math.IsInf(p.Upper[j]-p.Lower[j], 0) {
			p.Cost[j] += g.dot(j, prices)
		}
	}
}

// multiplier returns a number whose product with the range is bounded below.
func (g *generator) multiplier(lower, upper float64) float64 {
	low, high := -g.spread, g.spread
	if math.IsInf(upper, 1) {
		low = 0
	}
	if math.IsInf(lower, -1) {
		high = 0
	}
	return g.between(low, high)
}

func (g *generator) dot(j int, y []float64) float64 {
	sum := 0.0
	index, value := g.p.Column(j)
	for k, i := range index {
		sum += value[k] * y[i]
	}
	return sum
}

// plantConflict makes the problem infeasible: it picks some rows, and asks more
// of their sum than the columns can give. It may leave an improving ray too.
func (g *generator) plantConflict() {
	p := g.p
	if p.Rows() == 0 {
		g.crossBounds()
		return
	}
	if g.oneIn(4) {
		g.plantRay()
	}
	sign := g.pick(1, -1)
	share := g.pick(0, 0.3, 0.6, 1)
	y := make([]float64, p.Rows())
	for i := range y {
		if g.Float64() < share {
			y[i] = sign
		}
	}
	culprit := g.IntN(len(y))
	y[culprit] = sign

	excess := g.pick(0.25, 1, 3)
	for j, x := range g.point {
		switch weight := g.dot(j, y); {
		case weight > 0:
			p.Upper[j] = min(p.Upper[j], x+g.gap())
			excess += weight * (p.Upper[j] - x)
		case weight < 0:
			p.Lower[j] = max(p.Lower[j], x-g.gap())
			excess += weight * (p.Lower[j] - x)
		}
	}
	for i, need := range g.activity {
		if i == culprit {
			need += sign * excess
		}
		if y[i] > 0 {
			p.RowLower[i], p.RowUpper[i] = need, max(need, p.RowUpper[i])
		} else if y[i] < 0 {
			p.RowLower[i], p.RowUpper[i] = min(need, p.RowLower[i]), need
		}
	}
}

func (g *generator) crossBounds() {
	p := g.p
	if p.Rows() > 0 && g.oneIn(3) {
		i := g.IntN(p.Rows())
		p.RowLower[i], p.RowUpper[i] = g.activity[i]+1, g.activity[i]
	} else if p.Cols() > 0 {
		j := g.IntN(p.Cols())
		p.Lower[j], p.Upper[j] = g.point[j]+1, g.point[j]
	}
}

// plantRay makes the problem unbounded: it picks a direction in a few columns,
// removes the bounds in its way, and makes it pay.
func (g *generator) plantRay() {
	p := g.p
	if p.Cols() == 0 {
		return
	}
	drift := make([]float64, p.Rows())
	slope := 0.0
	for n, j := range g.Perm(p.Cols())[:1+g.IntN(min(p.Cols(), 4))] {
		step := g.pick(1, 1, 1, -1)
		open(&p.Lower[j], &p.Upper[j], step)
		index, value := p.Column(j)
		for k, i := range index {
			drift[i] += step * value[k]
		}
		slope += step * p.Cost[j]
		if n == 0 || slope >= 0 {
			p.Cost[j] -= step * (slope + 1)
			slope = -1
		}
	}
	for i, d := range drift {
		open(&p.RowLower[i], &p.RowUpper[i], d)
	}
}

// open removes the bound that lies in this direction, if it is not 0.
func open(lower, upper *float64, direction float64) {
	if direction > 0 {
		*upper = math.Inf(1)
	} else if direction < 0 {
		*lower = math.Inf(-1)
	}
}

// scramble leaves the outcome to chance, which finds rays and conflicts of
// shapes that planting does not.
func (g *generator) scramble() {
	p := g.p
	for j := range p.Cost {
		p.Cost[j] = g.between(-g.spread, g.spread)
		if g.oneIn(3) {
			p.Upper[j] = math.Inf(1)
		}
	}
	if p.Rows() > 0 && g.oneIn(2) {
		i := g.IntN(p.Rows())
		shift := g.between(-4, 4)
		p.RowLower[i] += shift
		p.RowUpper[i] += shift
	}
}
