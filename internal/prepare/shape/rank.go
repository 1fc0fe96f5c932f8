package shape

import (
	"math"
	"math/bits"
	"slices"

	"github.com/sideflow/sideflow/internal/sys/mem"
)

// A rank orders the rows: the higher, the more a row looks like a side row.
type rank = uint16

// levels bounds the result of level.
const levels = 256

// level compresses a count, keeping its order: exactly below 32, and in eight
// steps to the octave above. Sorting by it needs only a small histogram.
func level(n int32) rank {
	if n < 32 {
		return rank(n)
	}
	shift := bits.Len32(uint32(n)) - 4
	return rank(8 + 8*shift + int(n>>shift))
}

// countConflicts returns how many long columns, those of three or more entries,
// each row meets. The other columns are arcs in any split.
func (f *finder) countConflicts() []int32 {
	conflicts := mem.Make[int32](f.p.Rows())
	start := f.p.Start
	index := f.p.Index
	for from, to := range f.blocks(f.p.Cols()) {
		for j := from; j < to; j++ {
			if rows := index[start[j]:start[j+1]]; len(rows) > 2 {
				for _, i := range rows {
					conflicts[i]++
				}
			}
		}
	}
	return conflicts
}

func rankByConflicts(conflicts []int32) []rank {
	ranks := mem.Make[rank](len(conflicts))
	for i, n := range conflicts {
		ranks[i] = level(n)
	}
	return ranks
}

// rankByEvidence ranks the rows by how little they resemble a flow balance: an
// equality whose entries have one size and both signs. Conflicts break ties.
func (f *finder) rankByEvidence(conflicts []int32) []rank {
	type traits struct {
		first            float64
		uneven, twoSided bool
	}
	seen := mem.Make[traits](len(conflicts))
	for from, to := range f.blocks(len(f.p.Index)) {
		for k := from; k < to; k++ {
			t := &seen[f.p.Index[k]]
			a := f.p.Value[k]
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
	order := mem.Make[int32](len(ranks))
	for i, r := range ranks {
		order[next[r]] = int32(i)
		next[r]++
	}
	return order
}
