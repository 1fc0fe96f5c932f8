package lu

import "math/bits"

// bitset is a set of positions that can be walked in order while it grows.
// A summary lets the walk skip 4,096 absent positions at a time.
type bitset struct {
	words   []uint64
	summary []uint64 // bit w is set when words[w] is not zero
}

// reset makes the set empty, for members below n and searches from up to n.
func (s *bitset) reset(n int) {
	s.words = zeroed(s.words, n>>6+1)
	s.summary = zeroed(s.summary, n>>12+1)
}

func (s *bitset) add(k int32) {
	s.words[k>>6] |= 1 << (k & 63)
	s.summary[k>>12] |= 1 << (k >> 6 & 63)
}

// next returns the least member that is at least k, or none.
func (s *bitset) next(k int) int {
	w := k >> 6
	if rest := s.words[w] >> (k & 63); rest != 0 {
		return k + bits.TrailingZeros64(rest)
	}
	group := w >> 6
	later := s.summary[group] & (^uint64(1) << (w & 63))
	for later == 0 {
		group++
		if group == len(s.summary) {
			return none
		}
		later = s.summary[group]
	}
	w = group<<6 + bits.TrailingZeros64(later)
	return w<<6 + bits.TrailingZeros64(s.words[w])
}

// previous returns the greatest member below k, or none.
func (s *bitset) previous(k int) int {
	w := k >> 6
	if rest := s.words[w] & (1<<(k&63) - 1); rest != 0 {
		return w<<6 + bits.Len64(rest) - 1
	}
	group := w >> 6
	earlier := s.summary[group] & (1<<(w&63) - 1)
	for earlier == 0 {
		group--
		if group < 0 {
			return none
		}
		earlier = s.summary[group]
	}
	w = group<<6 + bits.Len64(earlier) - 1
	return w<<6 + bits.Len64(s.words[w]) - 1
}

func (s *bitset) clear() {
	for group, occupied := range s.summary {
		for ; occupied != 0; occupied &= occupied - 1 {
			s.words[group<<6+bits.TrailingZeros64(occupied)] = 0
		}
		s.summary[group] = 0
	}
}
