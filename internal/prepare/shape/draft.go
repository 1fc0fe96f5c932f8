package shape

import (
	"slices"

	"github.com/sideflow/sideflow/internal/sys/mem"
)

// rowIndex lists the long columns that each row meets.
type rowIndex struct{ start, columns []int32 }

func (x *rowIndex) row(i int32) []int32 { return x.columns[x.start[i]:x.start[i+1]] }

func (f *finder) indexLongColumns(conflicts []int32) *rowIndex {
	start := mem.Make[int32](len(conflicts) + 2)
	for i, n := range conflicts {
		start[i+2] = start[i+1] + n
	}
	columns := mem.Make[int32](start[len(conflicts)+1])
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

// draft is a split being improved a row at a time. Its side columns are those
// with more than two nodes.
type draft struct {
	*finder
	long    *rowIndex
	order   []int32 // the rows, likeliest node first
	sideRow []bool
	nodes   []int32 // by column; kept current for long columns only
}

func (f *finder) newDraft(sideRow []bool, long *rowIndex, order []int32) *draft {
	d := &draft{f, long, order, slices.Clone(sideRow), mem.Make[int32](f.p.Cols())}
	for from, to := range f.blocks(len(d.nodes)) {
		for j := from; j < to; j++ {
			rows, _ := f.p.Column(j)
			d.nodes[j] = int32(countNodes(rows, sideRow))
		}
	}
	return d
}

// giveBack makes a node of every side row that would turn no arc into a side column.
func (d *draft) giveBack() {
	for _, i := range d.order {
		if d.sideRow[i] && !d.spend(len(d.long.row(i))) && d.meets(i, 2) == 0 {
			d.toggle(i)
		}
	}
}

// exchange makes a side row of every node that costs less than the side columns
// it would free, then gives back. Later rounds gain little, so it stops at three.
func (d *draft) exchange() {
	for range 3 {
		changed := false
		for _, i := range slices.Backward(d.order) {
			if !d.sideRow[i] && !d.spend(len(d.long.row(i))) && d.meets(i, 3) > d.rowCost(int(i))/columnCost {
				d.toggle(i)
				changed = true
			}
		}
		if !changed {
			return
		}
		d.giveBack()
	}
}

// meets counts the long columns of row i that have this many nodes.
func (d *draft) meets(i, nodes int32) int {
	count := 0
	for _, j := range d.long.row(i) {
		if d.nodes[j] == nodes {
			count++
		}
	}
	return count
}

// toggle turns a node into a side row, or back.
func (d *draft) toggle(i int32) {
	change := int32(-1)
	if d.sideRow[i] {
		change = 1
	}
	d.sideRow[i] = !d.sideRow[i]
	for _, j := range d.long.row(i) {
		d.nodes[j] += change
	}
}
