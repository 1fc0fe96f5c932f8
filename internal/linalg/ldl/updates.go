package ldl

import (
	"github.com/sideflow/sideflow/internal/linalg/kernel"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/parallel"
)

const (
	// tileWork is the least number of products for which an update repays the vector kernel.
	tileWork = 24
	// An update costs about updateWork products besides its own.
	updateWork = 400
	// The updates of a supernode in the top are shared out among the parts' workers from sharedWork
	// products on, if that is sharedFactor times its panel: each sums its own copy of that.
	sharedWork, sharedFactor = 400_000, 100
)

// update is what a finished supernode takes from a later one. It applies the source's rows from
// done on, of which the first shared are the target's columns.
type update struct{ source, done, shared int32 }

// listUpdates lists them by target, for every source that is not short.
func (f *Factor) listUpdates() {
	// While they are filled, next[t+1] is where t's next update goes, and so ends as the start of t+1's.
	next := mem.Make[int32](len(f.supernodes) + 2)
	f.eachUpdate(func(target int32, _ update) { next[target+2]++ })
	for t := range f.supernodes {
		next[t+2] += next[t+1]
	}
	f.updates = mem.Make[update](next[len(next)-1])
	f.eachUpdate(func(target int32, u update) {
		f.updates[next[target+1]] = u
		next[target+1]++
	})
	f.firstUpdate = next[:len(next)-1]
}

func (f *Factor) eachUpdate(visit func(target int32, u update)) {
	for k := range f.supernodes {
		s := &f.supernodes[k]
		if s.short() {
			continue
		}
		rows := f.rowsOf(s)
		for done := s.width; done < s.height; {
			target := f.supernodeOf[rows[done]]
			end := f.supernodes[target].first + f.supernodes[target].width
			shared := int32(1)
			for done+shared < s.height && rows[done+shared] < end {
				shared++
			}
			visit(target, update{int32(k), done, shared})
			done += shared
		}
	}
}

func (f *Factor) updatesOf(target int32) []update {
	return f.updates[f.firstUpdate[target]:f.firstUpdate[target+1]]
}

func (f *Factor) workOf(u update) int {
	s := &f.supernodes[u.source]
	return updateWork + int(s.width)*int(s.height-u.done)*int(u.shared)
}

// shareUpdates divides a supernode's updates evenly among the parts. It returns nil if they
// are too little work.
func (f *Factor) shareUpdates(target int32) (shares [][]update) {
	s, updates := &f.supernodes[target], f.updatesOf(target)
	left := 0
	for _, u := range updates {
		left += f.workOf(u)
	}
	if left < max(sharedWork, sharedFactor*s.size()) {
		return nil
	}
	for parts := len(f.parts()); parts > 0 && len(updates) > 0; parts-- {
		count, taken := 0, 0
		for ; count < len(updates) && taken*parts < left; count++ {
			taken += f.workOf(updates[count])
		}
		shares = append(shares, updates[:count])
		updates = updates[count:]
		left -= taken
	}
	return shares
}

// gatherUpdates takes the terms of the finished supernodes from a target's panel.
func (w *worker) gatherUpdates(k int32) {
	target := &w.supernodes[k]
	for down, row := range w.rowsOf(target) {
		w.down[row] = int32(down)
	}
	panel := w.Values[target.panelAt:][:target.size()]
	if w.shares == nil || w.shares[k-w.firstSupernode] == nil {
		w.apply(w.updatesOf(k), destination{target, panel, w.down})
		return
	}
	shares, parts := w.shares[k-w.firstSupernode], w.parts()
	parallel.Each(w.threads, len(shares), func(part int) {
		helper := &parts[part]
		helper.panel = mem.Resize(helper.panel, len(panel))
		clear(helper.panel)
		helper.apply(shares[part], destination{target, helper.panel, w.down})
	})
	for part := range shares {
		kernel.Axpy(1, parts[part].panel, panel)
	}
}

// destination is a supernode's panel, or a copy, with the place in it of each of its rows.
type destination struct {
	*supernode
	panel []float64
	down  []int32
}

func (w *worker) apply(updates []update, to destination) {
	for _, u := range updates {
		source := &w.supernodes[u.source]
		rows := w.rowsOf(source)[u.done:]
		if source.width == 1 || int(source.width)*len(rows)*int(u.shared) < tileWork {
			w.updateByColumns(&to, source, u.done, rows, int(u.shared))
		} else {
			w.updateByTiles(&to, source, u.done, rows, int(u.shared))
		}
	}
}

// updateByColumns applies the source's rows, which start at done.
func (w *worker) updateByColumns(to *destination, source *supernode, done int32, rows []int32, shared int) {
	values, down := w.Values, to.down
	for c := range source.width {
		at := source.panelAt + c*source.height
		pivot, column := values[at+c], values[at+done:][:len(rows)]
		for k, row := range rows[:shared] {
			into := to.panel[(row-to.first)*to.height:]
			weight := pivot * column[k]
			for r := k; r < len(rows); r++ {
				into[down[rows[r]]] -= float64(weight * column[r])
			}
		}
	}
}

// updateByTiles is updateByColumns by the vector kernel.
func (w *worker) updateByTiles(to *destination, source *supernode, done int32, rows []int32, shared int) {
	targets := w.targets[:len(rows)]
	for k, row := range rows {
		targets[k] = to.down[row]
	}
	contiguous := int(targets[len(rows)-1]-targets[0]) == len(rows)-1
	for first := 0; first < shared; first += kernel.TileColumns {
		columns := min(kernel.TileColumns, shared-first)
		stride := w.multiply(source, source.width, int(done)+first, columns)
		for c := range columns {
			k := first + c
			into := to.panel[targets[k]*to.height:]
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
