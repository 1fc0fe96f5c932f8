package ldl

import (
	"slices"

	"github.com/sideflow/sideflow/internal/sys/mem"
)

// Most columns of a network's factor are short, and finding where their terms go would cost
// more than the arithmetic. So a supernode of one column and at most maxShort rows has those
// slots listed, and applies all its terms as soon as it is finished.
const maxShort = 20

func (s *supernode) short() bool { return s.width == 1 && s.height <= maxShort }

// listSlots lists the slots of the short supernodes' terms, in the order of their use.
func (w *worker) listSlots() {
	count := 0
	for _, s := range w.supernodes[w.firstSupernode:w.endSupernode] {
		if s.short() {
			count += int(s.height * (s.height - 1) / 2)
		}
	}
	w.slots = mem.Make[int32](count)[:0]
	for _, s := range w.supernodes[w.firstSupernode:w.endSupernode] {
		if !s.short() {
			continue
		}
		for rows := w.rowsOf(&s)[1:]; len(rows) > 0; rows = rows[1:] {
			w.appendSlots(rows)
		}
	}
}

// appendSlots appends those of some rows, in the column of the first.
func (w *worker) appendSlots(rows []int32) {
	const nearby = 8
	target := &w.supernodes[w.supernodeOf[rows[0]]]
	all, down := w.rowsOf(target), int(rows[0]-target.first)
	top := target.panelAt + int32(down)*target.height
	for _, row := range rows {
		if down+nearby < len(all) && all[down+nearby] <= row {
			skipped, _ := slices.BinarySearch(all[down:], row)
			down += skipped
		}
		for all[down] != row {
			down++
		}
		w.slots = append(w.slots, top+int32(down))
	}
}

// eliminateShort finishes a short supernode, and returns the slots after its own.
func (f *Factor) eliminateShort(s *supernode, least []float64, slots []int32) []int32 {
	values := f.Values
	column := values[s.panelAt:][:s.height]
	inverse := f.takePivot(&column[0], s.first, least)
	for below := column[1:]; len(below) > 0; below = below[1:] {
		weight := below[0] * inverse
		for r, slot := range slots[:len(below)] {
			values[slot] -= float64(weight * below[r])
		}
		below[0] = weight
		slots = slots[len(below):]
	}
	return slots
}
