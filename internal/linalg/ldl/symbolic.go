package ldl

import (
	"math"

	"github.com/sideflow/sideflow/internal/sys/mem"
)

const (
	// maxWidth keeps a panel's columns in the cache together.
	maxWidth = 48
	// A supernode may hold this share of zeros, since wide panels need fewer indices.
	zeroShare = 0.1
	// A run of columns of up to maxSingle rows is quicker one by one.
	maxSingle = 12
)

// countColumns returns the length of each column of L, with its diagonal, and sets Flops
// and Entries. It returns nil if stopped, or once the flops pass maxFlops.
func (f *Factor) countColumns(t *eliminationTree, maxFlops float64, stop func() bool) []int32 {
	n := t.graph.order()
	lengths, lastRow := mem.Make[int32](n), mem.Make[int32](n)
	flops := 0
	for row := range n {
		// A row of L is the paths up the tree from its entries in the matrix.
		lengths[row], lastRow[row] = 1, row
		for _, u := range t.graph.neighbours(t.order[row]) {
			for column := t.place[u]; column < row && lastRow[column] != row; column = t.parent[column] {
				lastRow[column] = row
				flops += 2*int(lengths[column]) + 1
				lengths[column]++
			}
		}
		if float64(flops) > maxFlops || row%1024 == 0 && stop() {
			return nil
		}
	}
	f.Flops = float64(flops)
	for _, length := range lengths {
		f.Entries += int(length)
	}
	return lengths
}

// findSupernodes divides the columns into runs, and returns the size of all their panels
// and whether an int32 can index that.
func (f *Factor) findSupernodes(parent, lengths []int32) (size int, fits bool) {
	n := int32(len(parent))
	f.supernodeOf = mem.Make[int32](n)
	f.supernodes = mem.Make[supernode](n)[:0]
	rows, top := 0, f.Spans[len(f.Spans)-1].First
	for first := int32(0); first < n; {
		last, entries := first, int(lengths[first])
		for last+1 < n && parent[last] == last+1 && last+1-first < maxWidth && last+1 != top {
			width, grown := int(last+2-first), entries+int(lengths[last+1])
			stored := width*int(lengths[last+1]) + width*(width-1)/2
			if float64(stored-grown) > zeroShare*float64(stored) {
				break
			}
			last++
			entries = grown
		}
		if lengths[first] <= maxSingle {
			last = first
		}
		s := supernode{first: first, width: last + 1 - first, rowsAt: int32(rows), panelAt: int32(size)}
		s.height = s.width - 1 + lengths[last]
		for ; first <= last; first++ {
			f.supernodeOf[first] = int32(len(f.supernodes))
		}
		f.supernodes = append(f.supernodes, s)
		rows += int(s.height)
		size += s.size()
		if size > math.MaxInt32/2 {
			return 0, false
		}
	}
	f.rows = mem.Make[int32](rows)
	return size, true
}

// listRows adds each row to the supernodes on its paths, so that every list rises.
func (f *Factor) listRows(t *eliminationTree) {
	type filling struct{ next, lastRow, above int32 }
	lists := mem.Make[filling](len(f.supernodes))
	for k, s := range f.supernodes {
		lists[k] = filling{next: s.rowsAt, lastRow: none, above: none}
		if parent := t.parent[s.first+s.width-1]; parent < t.graph.order() {
			lists[k].above = f.supernodeOf[parent]
		}
	}
	add := func(list *filling, row int32) {
		f.rows[list.next] = row
		list.next++
		list.lastRow = row
	}
	for row := range t.graph.order() {
		add(&lists[f.supernodeOf[row]], row)
		for _, u := range t.graph.neighbours(t.order[row]) {
			column := t.place[u]
			if column > row {
				continue
			}
			for list := &lists[f.supernodeOf[column]]; list.lastRow != row; list = &lists[list.above] {
				add(list, row)
			}
		}
	}
}
