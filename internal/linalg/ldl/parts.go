package ldl

import (
	"cmp"
	"slices"

	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/parallel"
)

// A large factor is divided into parts, each a set of subtrees, and the top that they hang
// from. The parts meet only in the top, so threads can work on them at once. The division
// does not depend on the number of threads, so neither does any result.
const (
	maxParts = 4
	// A part repays a thread from partWork on, in entries of the factor.
	partWork = 150_000
	// A subtree may have largestPiece of a part's work. Smaller ones even the parts out, and
	// leave more in the top.
	largestPiece = 0.7
)

// Span is the places from First up to End.
type Span struct{ First, End int32 }

// divide renumbers the places, and the columns' lengths with them, so that each part is a
// span and the top comes last. That changes no fill. A small factor is all top.
func (t *eliminationTree) divide(lengths []int32) (spans []Span) {
	n := t.graph.order()
	work := mem.Make[float64](n + 1) // of each subtree
	for v, length := range lengths {
		work[v] += float64(4+length) + float64(length)*float64(length)/100
		work[t.parent[v]] += work[v]
	}
	parts := maxParts
	for parts > 1 && work[n] < float64(parts*partWork) {
		parts /= 2
	}
	if parts == 1 {
		return []Span{{0, n}}
	}
	partOf := t.shareOut(work, parts)
	spans = make([]Span, parts+1)
	for _, part := range partOf {
		for later := int(part) + 1; later <= parts; later++ {
			spans[later].First++
			spans[later].End++
		}
	}
	renamed := mem.Make[int32](n + 1)
	renamed[n] = n
	for v, part := range partOf {
		renamed[v] = spans[part].End
		spans[part].End++
	}
	for v, length := range slices.Clone(lengths) {
		lengths[renamed[v]] = length
	}
	t.rename(renamed)
	return spans
}

// shareOut gives each subtree that is small enough to the part with the least work so far,
// largest first. The other places get the number after the last part's.
func (t *eliminationTree) shareOut(work []float64, parts int) (partOf []int8) {
	n := t.graph.order()
	limit := largestPiece * work[n] / float64(parts)
	var pieces []int32
	for v := range n {
		if work[v] <= limit && work[t.parent[v]] > limit {
			pieces = append(pieces, v)
		}
	}
	slices.SortFunc(pieces, func(a, b int32) int { return cmp.Or(cmp.Compare(work[b], work[a]), cmp.Compare(a, b)) })
	partOf = slices.Repeat([]int8{int8(parts)}, int(n))
	loads := make([]float64, parts)
	for _, v := range pieces {
		lightest := slices.Index(loads, slices.Min(loads))
		partOf[v] = int8(lightest)
		loads[lightest] += work[v]
	}
	for v := n - 1; v >= 0; v-- {
		if parent := t.parent[v]; work[parent] <= limit {
			partOf[v] = partOf[parent]
		}
	}
	return partOf
}

// worker factors and solves one span.
type worker struct {
	*Factor
	Span
	// Its supernodes are those from firstSupernode up to endSupernode.
	firstSupernode, endSupernode int32
	// slots lists those of its short supernodes' terms.
	slots []int32
	// A part's terms for the top go to the values from spareAt on, one for each of these slots.
	topSlots []int32
	spareAt  int32
	// shares holds, for each of the top's supernodes, its updates by part, or nil if the top does them all.
	shares [][][]update
	// own is a part's copy of the right-hand side. It uses only its span and the top.
	own []float64
	scratch
}

// hire makes the workers, and returns how many values they need beyond the panels' size.
func (f *Factor) hire(size int) (spare int) {
	supernodeAt := func(place int32) int32 {
		if int(place) == len(f.Place) {
			return int32(len(f.supernodes))
		}
		return f.supernodeOf[place]
	}
	f.panels = int32(size)
	f.workers = make([]worker, len(f.Spans))
	for k, span := range f.Spans {
		f.workers[k] = worker{Factor: f, Span: span, firstSupernode: supernodeAt(span.First), endSupernode: supernodeAt(span.End)}
	}
	tallest := int32(0)
	for _, s := range f.supernodes {
		tallest = max(tallest, s.height)
	}
	parallel.Each(f.threads, 1+len(f.workers), func(task int) {
		if task == 0 {
			f.listUpdates()
			return
		}
		w := &f.workers[task-1]
		w.scratch = newScratch(tallest, len(f.Place))
		w.listSlots()
	})
	for k := range f.parts() {
		w := &f.workers[k]
		w.spareAt = int32(size + spare)
		w.divertTopSlots()
		w.own = mem.Make[float64](len(f.Place))
		spare += len(w.topSlots)
	}
	if top := f.top(); len(f.parts()) > 0 {
		for k := top.firstSupernode; k < top.endSupernode; k++ {
			top.shares = append(top.shares, f.shareUpdates(k))
		}
	}
	return spare
}

func (f *Factor) top() *worker { return &f.workers[len(f.workers)-1] }

func (f *Factor) parts() []worker { return f.workers[:len(f.workers)-1] }

// panelAt returns where a supernode's values start, or where the last one's end.
func (f *Factor) panelAt(supernode int32) int32 {
	if int(supernode) == len(f.supernodes) {
		return f.panels
	}
	return f.supernodes[supernode].panelAt
}

func (w *worker) divertTopSlots() {
	first := w.panelAt(w.top().firstSupernode)
	spareOf := make([]int32, w.panels-first)
	for k, slot := range w.slots {
		if slot < first {
			continue
		}
		if spareOf[slot-first] == 0 {
			spareOf[slot-first] = w.spareAt + int32(len(w.topSlots))
			w.topSlots = append(w.topSlots, slot)
		}
		w.slots[k] = spareOf[slot-first]
	}
}

// Clear zeroes the matrix's columns in one of Spans.
func (f *Factor) Clear(span int) {
	w := &f.workers[span]
	clear(f.Values[f.panelAt(w.firstSupernode):f.panelAt(w.endSupernode)])
}
