package barrier

import (
	"math"

	"github.com/sideflow/sideflow/internal/sys/mem"
)

// maxFamily keeps one long family from making many layers that are nearly empty.
const maxFamily = 48

// family is variables whose columns are multiples of one another: the pieces of a cost
// curve, the plants at a bus, or the two ways along a line. They meet the rows as one.
type family struct {
	// first and last index the variables, which sibling chains.
	first, last       int32
	crew, width, size uint8
}

// findFamilies returns the families by crew and width, then by falling size, and then by place, so
// that a pass over them reads the rows nearly in sequence. Only arcs have siblings.
func (b *Barrier) findFamilies() (families []family, sibling []int32) {
	f, place := b.form, b.factor.Place
	// signature tells apart the families that have one lowest place.
	type signature struct {
		low, high int32
		ratio     float64
		// previous is the family before, with the same higher place.
		previous int32
	}
	signatures := mem.Make[signature](len(f.variables))[:0]
	families = mem.Make[family](len(f.variables))[:0]
	sibling = mem.Make[int32](len(f.variables))
	lastAt := mem.Make[int32](len(place) + 1) // by higher place, plus 1
	for _, k := range f.orderByPlace(place) {
		rows, values := f.entries(f.variables[k])
		s := signature{high: int32(len(place)), ratio: math.NaN()}
		switch {
		case len(rows) == 1:
			s = signature{low: place[rows[0]], high: place[rows[0]]}
		case len(rows) == 2 && place[rows[0]] < place[rows[1]]:
			s = signature{low: place[rows[0]], high: place[rows[1]], ratio: values[1] / values[0]}
		case len(rows) == 2:
			s = signature{low: place[rows[1]], high: place[rows[0]], ratio: values[0] / values[1]}
		}
		s.previous = lastAt[s.high] - 1
		found := int32(none)
		for at, tries := s.previous, 0; at != none && signatures[at].low == s.low && tries < 4; tries++ {
			if signatures[at].ratio == s.ratio && families[at].size < maxFamily {
				found = at
				break
			}
			at = signatures[at].previous
		}
		if found == none {
			signatures = append(signatures, s)
			families = append(families, family{first: k, last: k, crew: uint8(b.crewFor(rows).number), width: uint8(len(rows)), size: 1})
			lastAt[s.high] = int32(len(families))
			continue
		}
		sibling[families[found].last] = k
		families[found].last = k
		families[found].size++
	}
	return sortedBy(families, len(b.crews)*(longestInner+1)*maxFamily, func(y family) int32 {
		return (int32(y.crew)*(longestInner+1)+int32(y.width))*maxFamily + maxFamily - int32(y.size)
	}), sibling
}

// orderByPlace returns the variables' indices by the lowest place of their rows.
func (f *form) orderByPlace(place []int32) []int32 {
	order, lowest := mem.Make[int32](len(f.variables)), mem.Make[int32](len(f.variables))
	for k, v := range f.variables {
		order[k], lowest[k] = int32(k), int32(len(place))
		rows, _ := f.entries(v)
		for _, i := range rows {
			lowest[k] = min(lowest[k], place[i])
		}
	}
	return sortedBy(order, len(place)+1, func(k int32) int32 { return lowest[k] })
}

// sortedBy returns the items in a stable order of their keys, which are below limit.
func sortedBy[T any](items []T, limit int, key func(T) int32) []T {
	next := mem.Make[int32](limit)
	for _, item := range items {
		next[key(item)]++
	}
	startsOf(next)
	sorted := mem.Make[T](len(items))
	for _, item := range items {
		at := &next[key(item)]
		sorted[*at] = item
		*at++
	}
	return sorted
}

// startsOf turns counts into the starts of their runs.
func startsOf(counts []int32) {
	total := int32(0)
	for k, count := range counts {
		counts[k] = total
		total += count
	}
}
