package presolve

import (
	"iter"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// store holds the rows or the columns of a matrix, and lets them grow.
type store struct {
	// A line's entries are those from start up to end, and its room goes on to limit.
	start, end, limit []int32
	index             []int32
	value             []float64
}

// newStore shares m's entries, which it leaves alone until a line is extended.
func newStore(m *lp.Matrix) store {
	last := len(m.Start) - 1
	return store{
		start: slices.Clone(m.Start[:last]), end: slices.Clone(m.Start[1:]), limit: slices.Clone(m.Start[1:]),
		index: slices.Clip(m.Index), value: slices.Clip(m.Value),
	}
}

// entries yields those of a line that are not marked as gone.
func (s *store) entries(line int32, gone []bool) iter.Seq2[int32, float64] {
	return func(yield func(int32, float64) bool) {
		for k := s.start[line]; k < s.end[line]; k++ {
			if !gone[s.index[k]] && !yield(s.index[k], s.value[k]) {
				return
			}
		}
	}
}

// reserve makes room for so many more entries.
func (s *store) reserve(entries int) {
	s.index = mem.Grow(s.index, entries)
	s.value = mem.Grow(s.value, entries)
}

// addLine adds a line with no room to grow.
func (s *store) addLine(entries []joinedEntry) {
	s.reserve(len(entries))
	s.start = append(s.start, int32(len(s.index)))
	for _, e := range entries {
		s.index = append(s.index, e.row)
		s.value = append(s.value, e.value)
	}
	s.end = append(s.end, int32(len(s.index)))
	s.limit = append(s.limit, int32(len(s.index)))
}

// extend adds an entry to a line. It may forget those that have gone.
func (s *store) extend(line, index int32, value float64, gone []bool) {
	if s.end[line] == s.limit[line] {
		s.move(line, gone)
	}
	s.index[s.end[line]], s.value[s.end[line]] = index, value
	s.end[line]++
}

// move copies a line to the end of the store, with room for half as many again.
func (s *store) move(line int32, gone []bool) {
	s.reserve(2 + 2*int(s.end[line]-s.start[line]))
	start := len(s.index)
	for index, value := range s.entries(line, gone) {
		s.index = append(s.index, index)
		s.value = append(s.value, value)
	}
	end := len(s.index)
	spare := 2 + (end-start)/2
	s.index = append(s.index, make([]int32, spare)...)
	s.value = append(s.value, make([]float64, spare)...)
	s.start[line], s.end[line], s.limit[line] = int32(start), int32(end), int32(end+spare)
}
