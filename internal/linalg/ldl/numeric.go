package ldl

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/kernel"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/parallel"
)

// tileWork is the least number of products for which an update repays the vector kernel.
const tileWork = 24

// scratch is the work space of factoring and solving.
type scratch struct {
	// down is each row's place in the panel in hand, and targets that for an update's rows.
	down, targets []int32
	weights       [maxWidth][kernel.TileColumns]float64
	products      []float64
}

// waiter is a supernode whose rows from done on have yet to update their columns.
type waiter struct{ next, done int32 }

func newScratch(supernodes []supernode, order int) scratch {
	tallest := 0
	for _, s := range supernodes {
		tallest = max(tallest, int(s.height))
	}
	return scratch{
		down: mem.Make[int32](order), targets: make([]int32, tallest),
		products: make([]float64, kernel.TileColumns*(tallest+kernel.TileRows)),
	}
}

// Factorise replaces the matrix in Values by its factors. least gives each pivot's sign
// and least size, which it takes if rounding or a dependent row leaves it short. It
// reports false if stop returned true.
func (f *Factor) Factorise(least []float64, stop func() bool) bool {
	for k := range f.waiting {
		f.waiting[k] = none
	}
	parts := f.parts()
	parallel.Each(f.Threads, len(parts), func(k int) { parts[k].factorise(least, stop) })
	for k := range parts {
		parts[k].handOver()
	}
	f.top().factorise(least, stop)
	return !stop()
}

func (w *worker) factorise(least []float64, stop func() bool) {
	clear(w.Values[w.spareAt:][:len(w.topSlots)])
	w.deferred = w.deferred[:0]
	slots := w.slots
	for k := w.firstSupernode; k < w.endSupernode; k++ {
		s := &w.supernodes[k]
		if (s.width > 8 || k%4096 == 0) && stop() {
			return
		}
		if w.waiting[k] != none {
			w.gatherUpdates(s, w.waiting[k])
		}
		if s.short() {
			slots = w.eliminateShort(s, least, slots)
			continue
		}
		w.factorPanel(s, least)
		w.wait(k, s.width)
	}
}

// handOver gives the top what a finished part has for it.
func (w *worker) handOver() {
	for k, slot := range w.topSlots {
		w.Values[slot] += w.Values[int(w.spareAt)+k]
	}
	for _, k := range w.deferred {
		w.top().wait(k, w.queue[k].done)
	}
}

// wait queues a supernode for the column of its row at done, if it has one.
func (w *worker) wait(k, done int32) {
	s := &w.supernodes[k]
	if done == s.height {
		return
	}
	w.queue[k].done = done
	if row := w.rows[s.rowsAt+done]; row >= w.End {
		w.deferred = append(w.deferred, k)
	} else {
		first := &w.waiting[w.supernodeOf[row]]
		w.queue[k].next, *first = *first, k
	}
}

// gatherUpdates takes from the target's panel the terms of the supernodes that wait for it.
func (w *worker) gatherUpdates(target *supernode, first int32) {
	for down, row := range w.rowsOf(target) {
		w.down[row] = int32(down)
	}
	end := target.first + target.width
	for k := first; k != none; {
		source, queued := &w.supernodes[k], w.queue[k]
		rows := w.rowsOf(source)[queued.done:]
		shared := 1
		for shared < len(rows) && rows[shared] < end {
			shared++
		}
		if source.width == 1 || int(source.width)*len(rows)*shared < tileWork {
			w.updateByColumns(target, source, queued.done, rows, shared)
		} else {
			w.updateByTiles(target, source, queued.done, rows, shared)
		}
		w.wait(k, queued.done+int32(shared))
		k = queued.next
	}
}

// updateByColumns applies the source's rows, which start at done. The first shared of
// them are columns of the target.
func (w *worker) updateByColumns(target, source *supernode, done int32, rows []int32, shared int) {
	values, down := w.Values, w.down
	for c := range source.width {
		at := source.panelAt + c*source.height
		pivot, column := values[at+c], values[at+done:][:len(rows)]
		for k, row := range rows[:shared] {
			into := values[target.panelAt+(row-target.first)*target.height:]
			weight := pivot * column[k]
			for r := k; r < len(rows); r++ {
				into[down[rows[r]]] -= float64(weight * column[r])
			}
		}
	}
}

// updateByTiles is updateByColumns by the vector kernel.
func (w *worker) updateByTiles(target, source *supernode, done int32, rows []int32, shared int) {
	targets := w.targets[:len(rows)]
	for k, row := range rows {
		targets[k] = w.down[row]
	}
	contiguous := int(targets[len(rows)-1]-targets[0]) == len(rows)-1
	for first := 0; first < shared; first += kernel.TileColumns {
		columns := min(kernel.TileColumns, shared-first)
		stride := w.multiply(source, source.width, int(done)+first, columns)
		for c := range columns {
			k := first + c
			into := w.Values[target.panelAt+targets[k]*target.height:]
			products := w.products[c*stride+c:][:len(rows)-k]
			if contiguous && len(products) >= kernel.TileRows {
				kernel.Axpy(-1, products, into[targets[k]:])
				continue
			}
			for r, down := range targets[k:][:len(products)] {
				into[down] -= products[r]
			}
		}
	}
}

// multiply sets products to some columns of L·D·Lᵀ over the first depth columns of a
// panel: those of its rows from top on, and down from there. It returns their stride.
func (w *worker) multiply(s *supernode, depth int32, top, columns int) int {
	panel, height := w.Values[s.panelAt:], int(s.height)
	weights := w.weights[:depth]
	for c := range weights {
		pivot := panel[c*height+c]
		for k, value := range panel[c*height+top:][:columns] {
			weights[c][k] = pivot * value
		}
	}
	return kernel.MultiplyTiles(panel[top:], height, height-top, weights, w.products)
}

// factorPanel finishes a supernode that has had all its updates. D stays on the diagonal.
func (w *worker) factorPanel(s *supernode, least []float64) {
	height, width := int(s.height), int(s.width)
	panel := w.Values[s.panelAt:][:width*height]
	for c := range width {
		tileStart := c &^ (kernel.TileColumns - 1)
		if c == tileStart && c > 0 {
			w.updateWithin(s, c)
		}
		column := panel[c*height+c : (c+1)*height]
		for earlier := tileStart; earlier < c; earlier++ {
			from := panel[earlier*height+c:][:len(column)]
			kernel.Axpy(-from[0]*panel[earlier*height+earlier], from, column)
		}
		inverse := w.takePivot(&column[0], s.first+int32(c), least)
		for r := 1; r < len(column); r++ {
			column[r] *= inverse
		}
	}
}

// takePivot makes the pivot at a place large enough, and returns its inverse.
func (f *Factor) takePivot(pivot *float64, place int32, least []float64) float64 {
	if floor := least[place]; !(*pivot*floor >= floor*floor) {
		*pivot = math.Copysign(max(math.Abs(*pivot), math.Abs(floor)), floor)
	}
	f.inverse[place] = 1 / *pivot
	return f.inverse[place]
}

// updateWithin applies a panel's finished columns to the next tile of them.
func (w *worker) updateWithin(s *supernode, finished int) {
	height := int(s.height)
	columns := min(kernel.TileColumns, int(s.width)-finished)
	stride := w.multiply(s, int32(finished), finished, columns)
	for c := range columns {
		top := finished + c
		kernel.Axpy(-1, w.products[c*stride+c:][:height-top], w.Values[int(s.panelAt)+top*height+top:])
	}
}
