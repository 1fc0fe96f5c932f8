package simplex

import "github.com/sideflow/sideflow/internal/sys/mem"

// shortlist is a list of indices that holds each at most once. Whoever scans it
// drops the ones that no longer belong.
type shortlist struct {
	items  []int32
	listed []bool
}

func newShortlist(n int) shortlist { return shortlist{listed: mem.Make[bool](n)} }

func (s *shortlist) add(i int32) {
	if !s.listed[i] {
		s.listed[i] = true
		s.items = append(s.items, i)
	}
}

func (s *shortlist) clear() {
	for _, i := range s.items {
		s.listed[i] = false
	}
	s.items = s.items[:0]
}
