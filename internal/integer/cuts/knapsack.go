package cuts

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
)

// knapsack is a sum of rows as Σ weight·item ≤ limit + Σ weight·spill. Every item is whole,
// and it and every spill is a variable's distance from a bound.
type knapsack struct {
	items, spills []term
	limit         float64
	// size is that of the terms from which limit was summed.
	size float64
	// spilt is the spills' total at the point, and spillSquares that of their squared weights.
	spilt, spillSquares float64
	// weights gathers the whole columns' coefficients, by column. It is zero between uses.
	weights []float64

	// Scratch of the roundings: a cut's coefficient for each item, and lists.
	trial    []float64
	divisors []float64
	order    []int32
	lightest []float64
}

// term is way·(variable − from): a distance that is never negative.
type term struct {
	variable  int32
	way, from float64
	// switched, if not nil, takes the place of from.
	switched *switched
	// value is the distance at the point, and span the most that it can be.
	weight, value, span float64
}

// complement measures an item from its other bound.
func (k *knapsack) complement(t *term) {
	k.limit -= t.weight * t.span
	k.size += math.Abs(t.weight * t.span)
	t.from += t.way * t.span
	t.way, t.weight, t.value = -t.way, -t.weight, t.span-t.value
}

// round looks for a cut from each side of the equation in sum, and reports whether it found one.
func (s *Separator) round(signs ...float64) (found bool) {
	for _, sign := range signs {
		if s.formKnapsack(sign) {
			found = s.cutKnapsack() || found
		}
	}
	return found
}

// formKnapsack sets base from sign·sum ≤ 0. It reports false if that can give no cut.
func (s *Separator) formKnapsack(sign float64) bool {
	k := &s.base
	*k = knapsack{
		items: k.items[:0], spills: k.spills[:0],
		weights: k.weights, trial: k.trial, divisors: k.divisors, order: k.order, lightest: k.lightest,
	}
	if k.weights == nil {
		k.weights = make([]float64, s.cols)
	}
	s.Work += 4 * len(s.sum.Index)
	bounded := true
	for _, v := range s.sum.Index {
		a := sign * s.sum.Value[v]
		switch {
		case math.Abs(a) < 1e-200:
		case v < s.cols && s.model.Whole[v]:
			k.weigh(v, a)
		default:
			bounded = s.addFlow(v, a) && bounded
		}
	}
	anyFraction := false
	listed := k.items
	k.items = k.items[:0]
	for _, t := range listed {
		a := k.weights[t.variable]
		k.weights[t.variable] = 0
		if a != 0 {
			bounded = s.addItem(t.variable, a) && bounded
			anyFraction = anyFraction || fractional(s.X[t.variable])
		}
	}
	return bounded && anyFraction
}

func (k *knapsack) weigh(j int32, a float64) {
	if k.weights[j] == 0 {
		k.items = append(k.items, term{variable: j})
	}
	k.weights[j] += a
}

// shift measures a variable with coefficient a from the nearer of its own bounds. If both
// are as near, it takes the one that gives it a positive weight.
func (s *Separator) shift(v int32, a float64) term {
	lower, value, upper := s.variable(v)
	if value-lower < upper-value || value-lower == upper-value && a > 0 {
		return term{variable: v, way: 1, from: lower, weight: a, value: value - lower, span: upper - lower}
	}
	return term{variable: v, way: -1, from: upper, weight: -a, value: upper - value, span: upper - lower}
}

func (k *knapsack) moveConstant(amount float64) {
	k.limit -= amount
	k.size += math.Abs(amount)
}

func (s *Separator) addItem(j int32, a float64) bool {
	t := s.shift(j, a)
	s.base.moveConstant(a * t.from)
	if t.span > 0 {
		s.base.items = append(s.base.items, t)
	}
	return lp.Finite(t.from)
}

// addFlow takes a variable that need not be whole from its nearest bound, which may be a
// switched one. What is left of it is dropped if its weight is positive, and otherwise spills.
func (s *Separator) addFlow(v int32, a float64) bool {
	k := &s.base
	t := s.shift(v, a)
	if v < s.cols && t.span > 0 && s.nearest[v] != nil {
		bound := s.nearest[v]
		distance := bound.at(s.X) - s.X[v]
		margin := 1e-9 * math.Abs(bound.slope)
		if distance < t.value-margin || distance <= t.value+margin && (a < 0 || t.way < 0) {
			t = term{variable: v, way: -1, from: bound.base, switched: bound, weight: -a, value: max(0, distance), span: t.span}
			k.weigh(bound.by, a*bound.slope)
		}
	}
	if !lp.Finite(t.from) {
		return math.Abs(a) < 1e-13
	}
	k.moveConstant(a * t.from)
	if t.weight < 0 && t.span > 0 {
		t.weight = -t.weight
		k.spills = append(k.spills, t)
		k.spilt += t.weight * t.value
		k.spillSquares += t.weight * t.weight
	}
	return true
}

// cutKnapsack emits base's rounding and its cover.
func (s *Separator) cutKnapsack() (found bool) {
	k := &s.base
	s.Work += 10 * len(k.items)
	if cut, ok := k.roundMixed(); ok {
		found = s.emitKnapsack(cut)
	}
	if s.tableau > 0 {
		return found
	}
	if cut, ok := k.cover(); ok {
		found = s.emitKnapsack(cut) || found
	}
	return found
}

// emitKnapsack emits Σ trial·item ≤ limit + spill·Σ weight·spill.
func (s *Separator) emitKnapsack(c rounded) bool {
	k := &s.base
	limit, size := c.limit, math.Abs(c.limit)+c.spill*k.size
	write := func(t *term, coefficient float64) {
		a := coefficient * t.way
		s.draft.Add(t.variable, a)
		limit += a * t.from
		size += math.Abs(a * t.from)
		if t.switched != nil {
			s.draft.Add(t.switched.by, -a*t.switched.slope)
		}
	}
	for n, coefficient := range k.trial {
		if coefficient != 0 {
			write(&k.items[n], coefficient)
		}
	}
	for n := range k.spills {
		write(&k.spills[n], -c.spill*k.spills[n].weight)
	}
	return s.emit(limit, size)
}

// rounded is the rest of a cut whose items' coefficients are in trial.
type rounded struct{ limit, spill float64 }
