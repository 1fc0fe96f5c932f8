package shape

import (
	"math"
	"slices"
)

const (
	// gainPenalty is how much dearer a split counts for not being pure.
	gainPenalty = 1.25
	// polishRounds caps the exchanges of side columns for side rows.
	polishRounds = 3
)

// search returns the best of several splits, one of which starts from the side
// rows dense.
func (f *finder) search(dense []bool, conflicts []int32) *Shape {
	if f.stopped {
		return nil
	}
	long := f.indexLongColumns(conflicts)
	ranks := f.rankByEvidence(conflicts)
	order := sortByRank(ranks)
	suspect, _ := f.cut(ranks)
	if f.stopped {
		return nil
	}

	var best *Shape
	bestCost := math.Inf(1)
	for _, sideRow := range [][]bool{suspect, dense, f.cover(long, order)} {
		f.polish(sideRow, long, order)
		if best != nil && slices.Equal(sideRow, best.SideRow) {
			continue
		}
		s := f.complete(sideRow)
		if cost := f.cost(s); cost < bestCost {
			best, bestCost = s, cost
		}
	}
	return best
}

func (f *finder) cost(s *Shape) float64 {
	cost := columnCost * float64(s.SideCols)
	for i, side := range s.SideRow {
		if side {
			cost += float64(f.rowCost(i))
		}
	}
	if !s.Pure {
		cost *= gainPenalty
	}
	return cost
}

// rowIndex lists the long columns that each row meets.
type rowIndex struct{ start, columns []int32 }

func (x *rowIndex) row(i int32) []int32 { return x.columns[x.start[i]:x.start[i+1]] }

func (f *finder) indexLongColumns(conflicts []int32) *rowIndex {
	start := make([]int32, len(conflicts)+2)
	for i, n := range conflicts {
		start[i+2] = start[i+1] + n
	}
	columns := make([]int32, start[len(conflicts)+1])
	for from, to := range f.blocks(f.p.Cols()) {
		for j := from; j < to; j++ {
			if rows, _ := f.p.Column(j); len(rows) > 2 {
				for _, i := range rows {
					columns[start[i+1]] = int32(j)
					start[i+1]++
				}
			}
		}
	}
	return &rowIndex{start, columns}
}

// rankByEvidence ranks the rows by how little they resemble a flow balance: an
// equality whose entries have one size and both signs. Conflicts break ties.
func (f *finder) rankByEvidence(conflicts []int32) []rank {
	type traits struct {
		first            float64
		uneven, twoSided bool
	}
	seen := make([]traits, len(conflicts))
	for from, to := range f.blocks(len(f.p.Index)) {
		for k := from; k < to; k++ {
			t, a := &seen[f.p.Index[k]], f.p.Value[k]
			if t.first == 0 {
				t.first = a
			}
			t.uneven = t.uneven || math.Abs(a) != math.Abs(t.first)
			t.twoSided = t.twoSided || (a < 0) != (t.first < 0)
		}
	}
	ranks := rankByConflicts(conflicts)
	for i, t := range seen {
		if conflicts[i] == 0 {
			continue
		}
		switch f.rowCost(i) {
		case inequalityCost:
			ranks[i] += 2 * levels
		case freeRowCost:
			ranks[i] += 6 * levels
		}
		if t.uneven {
			ranks[i] += 2 * levels
		}
		if !t.twoSided {
			ranks[i] += levels
		}
	}
	return ranks
}

// sortByRank returns the rows in rising order of rank.
func sortByRank(ranks []rank) []int32 {
	next := make([]int32, int(slices.Max(ranks))+2)
	for _, r := range ranks {
		next[r+1]++
	}
	for r := 1; r < len(next); r++ {
		next[r] += next[r-1]
	}
	order := make([]int32, len(ranks))
	for i, r := range ranks {
		order[next[r]] = int32(i)
		next[r]++
	}
	return order
}

// cover picks side rows greedily. Each long column spreads its cost over the
// entries that it must lose, and withdraws the offer once it is an arc. The row
// with the best offers for its cost goes next, while any is worth its cost;
// among equals, the last in order.
func (f *finder) cover(long *rowIndex, order []int32) []bool {
	sideRow := make([]bool, len(order))
	nodes := f.nodesPerColumn(sideRow)
	offers := make([]float64, len(order))
	offer := func(j int, sign float64) {
		rows, _ := f.p.Column(j)
		share := sign * columnCost / float64(len(rows)-2)
		for _, i := range rows {
			offers[i] += share
		}
	}
	for from, to := range f.blocks(len(nodes)) {
		for j := from; j < to; j++ {
			if nodes[j] > 2 {
				offer(j, 1)
			}
		}
	}

	const breakEven = 8 // the priority of a row whose offers equal its cost
	priority := func(i int32) rank {
		worth := breakEven * offers[i] / float64(f.rowCost(int(i)))
		return level(int32(min(max(math.Round(worth), 0), math.MaxInt32)))
	}
	// Offers only fall, so a row waits in a bucket at or above its priority.
	var buckets [levels][]int32
	for _, i := range slices.Backward(order) {
		r := priority(i)
		buckets[r] = append(buckets[r], i)
	}
	for r := rank(levels - 1); r > breakEven; r-- {
		for _, i := range buckets[r] {
			if now := priority(i); now < r {
				buckets[now] = append(buckets[now], i)
				continue
			}
			if f.spend(len(long.row(i))) {
				return sideRow
			}
			sideRow[i] = true
			for _, j := range long.row(i) {
				if nodes[j]--; nodes[j] == 2 {
					offer(int(j), -1)
				}
			}
		}
	}
	return sideRow
}

func (f *finder) nodesPerColumn(sideRow []bool) []int32 {
	nodes := make([]int32, f.p.Cols())
	for from, to := range f.blocks(len(nodes)) {
		for j := from; j < to; j++ {
			rows, _ := f.p.Column(j)
			nodes[j] = int32(countNodes(rows, sideRow))
		}
	}
	return nodes
}

// polish gives back every side row that can return, first in order first, and
// takes any node that costs less than the side columns that its going frees.
func (f *finder) polish(sideRow []bool, long *rowIndex, order []int32) {
	nodes := f.nodesPerColumn(sideRow)
	// meets counts row i's long columns that have n nodes.
	meets := func(i, n int32) (count int) {
		for _, j := range long.row(i) {
			if nodes[j] == n {
				count++
			}
		}
		return count
	}
	move := func(i, change int32) {
		sideRow[i] = change < 0
		for _, j := range long.row(i) {
			nodes[j] += change
		}
	}
	for round, changed := 0, true; changed && !f.stopped; round++ {
		for _, i := range order {
			if sideRow[i] && !f.spend(len(long.row(i))) && meets(i, 2) == 0 {
				move(i, 1)
			}
		}
		if round == polishRounds {
			return
		}
		changed = false
		for _, i := range slices.Backward(order) {
			if !sideRow[i] && !f.spend(len(long.row(i))) && meets(i, 3) > f.rowCost(int(i))/columnCost {
				move(i, -1)
				changed = true
			}
		}
	}
}
