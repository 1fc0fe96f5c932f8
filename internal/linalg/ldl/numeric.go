package ldl

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/kernel"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/parallel"
)

// scratch is the work space of factoring and solving.
type scratch struct {
	// down is each row's place in the panel in hand, and targets that for an update's rows.
	down, targets []int32
	weights       [maxWidth][kernel.TileColumns]float64
	products      []float64
	// panel sums a share of the updates of a supernode in the top.
	panel []float64
}

func newScratch(tallest int32, order int) scratch {
	return scratch{
		down: mem.Make[int32](order), targets: make([]int32, tallest),
		products: make([]float64, kernel.TileColumns*(tallest+kernel.TileRows)),
	}
}

// Factorise replaces the matrix in Values by its factors. least gives each pivot's sign
// and least size, which it takes if rounding or a dependent row leaves it short. It
// reports false if stop returned true.
func (f *Factor) Factorise(least []float64, stop func() bool) bool {
	parts := f.parts()
	parallel.Each(f.threads, len(parts), func(k int) { parts[k].factorise(least, stop) })
	for k := range parts {
		parts[k].handOver()
	}
	f.top().factorise(least, stop)
	return !stop()
}

func (w *worker) factorise(least []float64, stop func() bool) {
	clear(w.Values[w.spareAt:][:len(w.topSlots)])
	slots := w.slots
	for k := w.firstSupernode; k < w.endSupernode; k++ {
		s := &w.supernodes[k]
		if (s.width > 8 || k%4096 == 0) && stop() {
			return
		}
		if w.firstUpdate[k] < w.firstUpdate[k+1] {
			w.gatherUpdates(k)
		}
		if s.short() {
			slots = w.eliminateShort(s, least, slots)
			continue
		}
		w.factorPanel(s, least)
	}
}

// handOver gives the top what a finished part has for it.
func (w *worker) handOver() {
	for k, slot := range w.topSlots {
		w.Values[slot] += w.Values[int(w.spareAt)+k]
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
