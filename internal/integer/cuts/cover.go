package cuts

import (
	"cmp"
	"math"
	"slices"
)

// maxProfit bounds the table by which a cover is lifted.
const maxProfit = 2000

// cover finds items that cannot all be taken, and lifts the others into that cut. It needs
// every item to be 0 or 1. It sets trial, and reports whether the point violates the cut.
func (k *knapsack) cover() (rounded, bool) {
	if slices.ContainsFunc(k.items, func(t term) bool { return t.span != 1 }) {
		return rounded{}, false
	}
	k.order = k.order[:0]
	for n := range k.items {
		if k.items[n].weight < 0 {
			k.complement(&k.items[n])
		}
		if k.items[n].value > tiny {
			k.order = append(k.order, int32(n))
		}
	}
	slices.SortFunc(k.order, func(a, b int32) int {
		s, t := &k.items[a], &k.items[b]
		return cmp.Or(cmp.Compare(int32(t.value/tiny+0.5), int32(s.value/tiny+0.5)), cmp.Compare(t.weight, s.weight), cmp.Compare(a, b))
	})
	doubt := 1e-9 * k.size
	count, excess := 0, -k.limit
	for ; count < len(k.order) && excess <= 1000*doubt; count++ {
		excess += k.items[k.order[count]].weight
	}
	if count == 0 || excess <= 1000*doubt {
		return rounded{}, false
	}
	k.trial = append(k.trial[:0], make([]float64, len(k.items))...)
	var cut rounded
	if len(k.spills) > 0 {
		cut = k.liftWithSpills(k.order[:count], excess)
	} else {
		cut = k.liftInTurn(count, excess-doubt, k.limit+doubt)
	}
	beyond := -cut.limit - cut.spill*k.spilt
	for _, n := range k.order {
		beyond += k.trial[n] * k.items[n].value
	}
	return cut, beyond > tiny
}

// liftWithSpills is the continuous cover of Marchand and Wolsey (1999). Where the spills come
// from switched bounds, it is a lifted flow cover.
func (k *knapsack) liftWithSpills(cover []int32, excess float64) rounded {
	heavy := k.divisors[:0]
	for _, n := range cover {
		if weight := k.items[n].weight; weight > excess {
			heavy = append(heavy, weight)
		}
	}
	k.divisors = heavy
	slices.Sort(heavy)
	for n := range k.items {
		k.trial[n] = liftedWeight(k.items[n].weight, heavy, excess)
	}
	limit := -excess
	for _, n := range cover {
		k.trial[n] = min(k.items[n].weight, excess)
		limit += k.trial[n]
	}
	return rounded{limit, 1}
}

// liftedWeight rises by excess over the last stretch of each heavy item that the weight
// would push out, heaviest first, and without end in the last of them.
func liftedWeight(weight float64, heavy []float64, excess float64) (lifted float64) {
	for n, pushed := range slices.Backward(heavy) {
		if weight <= pushed || n == 0 {
			return lifted + max(0, weight-(pushed-excess))
		}
		weight -= pushed
		lifted += excess
	}
	return 0
}

// liftInTurn lifts the cover of the first count items in order exactly, one item at a time,
// as Gu, Nemhauser and Savelsbergh (1998) do: the fractional items, then those of the cover
// that are taken in full, and then the rest.
func (k *knapsack) liftInTurn(count int, excess, capacity float64) rounded {
	full := 0
	for ; full < count-1 && k.items[k.order[full]].value > 1-tiny; full++ {
		capacity -= k.items[k.order[full]].weight
	}
	// lightest[p] is the least weight of lifted items whose coefficients sum to p or more.
	k.lightest = append(k.lightest[:0], 0)
	limit := -1
	for _, n := range slices.Backward(k.order[full:count]) {
		if weight := k.items[n].weight; weight < excess {
			excess -= weight
		} else {
			k.take(n, 1, maxProfit)
			limit++
		}
	}
	liftUp := func(n int32, most int) {
		if k.trial[n] == 0 {
			k.take(n, limit-max(0, k.profitWithin(capacity-k.items[n].weight)), most)
		}
	}
	for _, n := range k.order[full:] {
		liftUp(n, maxProfit)
	}
	for _, n := range k.order[:full] {
		capacity += k.items[n].weight
		profit := max(limit, k.profitWithin(capacity))
		if profit >= maxProfit {
			return rounded{limit: math.Inf(1)}
		}
		k.take(n, profit-limit, maxProfit)
		limit = profit
	}
	k.lightest = k.lightest[:min(len(k.lightest), limit+1)]
	for n := range k.items {
		if k.items[n].value <= tiny {
			liftUp(int32(n), limit)
		}
	}
	return rounded{limit: float64(limit)}
}

// profitWithin returns the most that the lifted items can sum to within a capacity, or −1.
func (k *knapsack) profitWithin(capacity float64) int {
	first, _ := slices.BinarySearchFunc(k.lightest, capacity, func(weight, capacity float64) int {
		if weight <= capacity {
			return -1
		}
		return 1
	})
	return first - 1
}

// take gives an item its coefficient, and keeps lightest up to the given profit.
func (k *knapsack) take(n int32, coefficient, most int) {
	if coefficient <= 0 {
		return
	}
	k.trial[n] = float64(coefficient)
	for range min(coefficient, most+1-len(k.lightest)) {
		k.lightest = append(k.lightest, math.Inf(1))
	}
	weight := k.items[n].weight
	for p := len(k.lightest) - 1; p > 0; p-- {
		if with := k.lightest[max(0, p-coefficient)] + weight; with < k.lightest[p] {
			k.lightest[p] = with
		}
	}
}
