package lp

import (
	"math"
	"slices"
)

// WithoutLinks returns a copy of p in which the given links limit nothing. Rows and
// columns keep their numbers.
func (p *Problem) WithoutLinks(links []Link) *Problem {
	q := *p
	q.RowUpper = slices.Clone(p.RowUpper)
	for _, link := range links {
		q.RowUpper[link.Row] = math.Inf(1)
	}
	return &q
}
