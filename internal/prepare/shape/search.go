package shape

import (
	"math"
	"slices"
)

const (
	// gainPenalty is how much dearer a split counts for not being pure.
	gainPenalty = 1.25
	// limitsDiscount is how much cheaper a split counts if it is a pure network
	// under inequalities alone, as a multicommodity model is. Few of those are
	// tight, and a shorter list is often had only by cutting through balances
	// and fusing the commodities into one piece.
	limitsDiscount = 0.4
)

// search returns the cheapest of three splits, each polished: by how rows look,
// from the side rows that are dense, and by a greedy cover.
func (f *finder) search(dense []bool, conflicts []int32) *Shape {
	if f.stopped {
		return nil
	}
	long := f.indexLongColumns(conflicts)
	ranks := f.rankByEvidence(conflicts)
	order := sortByRank(ranks)
	suspect, _ := f.cut(ranks)

	var best *Shape
	bestCost := math.Inf(1)
	consider := func(s *Shape) {
		if cost := f.cost(s); cost < bestCost {
			best, bestCost = s, cost
		}
	}
	starts := [][]bool{suspect, dense, f.cover(long, order)}
	for k, start := range starts {
		if f.stopped || slices.ContainsFunc(starts[:k], func(tried []bool) bool { return slices.Equal(tried, start) }) {
			continue
		}
		d := f.newDraft(start, long, order)
		d.giveBack()
		returned := slices.Clone(d.sideRow)
		d.exchange()
		polished := f.complete(d.sideRow)
		consider(polished)
		if !polished.Pure && !slices.Equal(start, d.sideRow) {
			if rough := f.complete(start); rough.Pure {
				consider(f.keepPure(rough, returned))
			}
		}
	}
	return best
}

func (f *finder) cost(s *Shape) float64 {
	cost := columnCost * float64(s.SideCols)
	onlyLimits := s.SideCols == 0
	for i, side := range s.SideRow {
		if side {
			cost += float64(f.rowCost(i))
			onlyLimits = onlyLimits && f.rowCost(i) != equalityCost
		}
	}
	switch {
	case !s.Pure:
		return cost * gainPenalty
	case onlyLimits:
		return cost * limitsDiscount
	}
	return cost
}

// keepPure shrinks the side rows of a pure shape towards fewer, which it
// overwrites, but holds back the rows that would bring in a gain.
func (f *finder) keepPure(pure *Shape, fewer []bool) *Shape {
	forest := newScaleForest(len(fewer))
	f.everyArc(pure, forest.join)
	f.everyArc(&Shape{SideRow: fewer, SideCol: pure.SideCol}, func(u, v int32, a, b float64) bool {
		if !forest.join(u, v, a, b) {
			if pure.SideRow[u] {
				v = u
			}
			fewer[v] = true
		}
		return true
	})
	return f.complete(fewer)
}
