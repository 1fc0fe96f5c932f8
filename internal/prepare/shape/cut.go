package shape

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/sys/mem"
)

// cut returns the cheapest split whose side rows are all those from some rank
// up. A column is an arc if the side rows include its third lowest row, so one
// pass prices every threshold.
func (f *finder) cut(ranks []rank) (sideRow, sideCol []bool) {
	const short = math.MaxUint16
	// saving[r] is what making side rows of rank r saves, given those above it.
	saving := make([]int64, int(slices.Max(ranks))+1)
	for i, r := range ranks {
		saving[r] -= int64(f.rowCost(i))
	}
	third := mem.Make[rank](f.p.Cols())
	start := f.p.Start
	index := f.p.Index
	for from, to := range f.blocks(len(third)) {
		for j := from; j < to; j++ {
			third[j] = short
			if rows := index[start[j]:start[j+1]]; len(rows) > 2 {
				third[j] = thirdLowest(rows, ranks)
				saving[third[j]] += columnCost
			}
		}
	}

	threshold := rank(len(saving))
	var total, best int64
	for r, s := range slices.Backward(saving) {
		total += s
		if total > best {
			threshold = rank(r)
			best = total
		}
	}
	sideRow, sideCol = mem.Make[bool](len(ranks)), mem.Make[bool](len(third))
	for i, r := range ranks {
		sideRow[i] = r >= threshold
	}
	for j, r := range third {
		sideCol[j] = r < threshold
	}
	return sideRow, sideCol
}

func thirdLowest(rows []int32, ranks []rank) rank {
	var a, b, c uint32 = math.MaxUint16, math.MaxUint16, math.MaxUint16
	for _, i := range rows {
		r := uint32(ranks[i])
		c = min(c, max(b, r))
		b = min(b, max(a, r))
		a = min(a, r)
	}
	return rank(c)
}

// isClear reports whether a split stands out so far that a search would be
// wasted.
func (f *finder) isClear(sideRow, sideCol []bool, conflicts []int32) bool {
	return sideRowsStandOut(sideRow, conflicts) && f.sideColumnsStandOut(sideRow, sideCol) &&
		f.needsEverySideRow(sideRow, sideCol)
}

// sideRowsStandOut reports whether the side rows are a minority, each with at
// least twice the conflicts of any node.
func sideRowsStandOut(sideRow []bool, conflicts []int32) bool {
	var mostInNode, leastInSide int32 = 0, math.MaxInt32
	for i, n := range conflicts {
		if sideRow[i] {
			leastInSide = min(leastInSide, n)
		} else {
			mostInNode = max(mostInNode, n)
		}
	}
	return leastInSide/2 >= mostInNode && 2*countTrue(sideRow) < len(sideRow)
}

// sideColumnsStandOut reports whether no further side rows could pay for
// themselves. It spreads each side column's cost over the entries that it must
// lose to become an arc, and looks for a node that collects more than its own.
func (f *finder) sideColumnsStandOut(sideRow, sideCol []bool) bool {
	if !slices.Contains(sideCol, true) {
		return true
	}
	collected := mem.Make[float32](len(sideRow))
	for from, to := range f.blocks(len(sideCol)) {
		for j := from; j < to; j++ {
			if !sideCol[j] {
				continue
			}
			rows, _ := f.p.Column(j)
			share := columnCost / float32(countNodes(rows, sideRow)-2)
			for _, i := range rows {
				collected[i] += share
				if !sideRow[i] && collected[i] > float32(f.rowCost(int(i))) {
					return false
				}
			}
		}
	}
	return true
}

// needsEverySideRow reports whether each side row meets an arc that already has
// two nodes. With dense side rows, the first few columns settle that.
func (f *finder) needsEverySideRow(sideRow, sideCol []bool) bool {
	inDoubt := slices.Clone(sideRow)
	left := countTrue(sideRow)
	for from, to := range f.blocks(len(sideCol)) {
		for j := from; j < to && left > 0; j++ {
			rows, _ := f.p.Column(j)
			if len(rows) <= 2 || countNodes(rows, sideRow) != 2 {
				continue
			}
			for _, i := range rows {
				if inDoubt[i] {
					inDoubt[i] = false
					left--
				}
			}
		}
	}
	return left == 0
}
