package barrier

import (
	"github.com/sideflow/sideflow/internal/linalg/kernel"
	"github.com/sideflow/sideflow/internal/linalg/ldl"
	"github.com/sideflow/sideflow/internal/sys/parallel"
)

// crew is the bundles of one span of the factor. Those of a part meet only that part and a
// copy of the top's rows that is the crew's own, so the parts' crews can work at once. The
// top's crew may meet any row, and works alone.
type crew struct {
	*Barrier
	ldl.Span
	number  int
	bundles []bundle
	// copyAt is where the crew's copy of the top starts, in the vectors by place.
	copyAt int32

	// What the last pass summed.
	at       point
	products [4]float64
	reach    kernel.Reach
	scratch
}

// makeCrews returns the length of a vector by place, with the copies.
func (b *Barrier) makeCrews() (length int32) {
	spans := b.factor.Spans
	top := spans[len(spans)-1]
	b.crews = make([]crew, len(spans))
	for k, span := range spans {
		length = top.End + int32(k)*(top.End-top.First)
		b.crews[k] = crew{Barrier: b, Span: span, number: k, copyAt: length}
	}
	return length
}

func (b *Barrier) top() *crew { return &b.crews[len(b.crews)-1] }

func (b *Barrier) parts() []crew { return b.crews[:len(b.crews)-1] }

// crewFor returns the crew for a variable with these rows. With two of them in the top it
// would add to an entry that others do.
func (b *Barrier) crewFor(rows []int32) *crew {
	top := b.top()
	lowest, inTop := top.End, 0
	for _, i := range rows {
		lowest = min(lowest, b.factor.Place[i])
		if b.factor.Place[i] >= top.First {
			inTop++
		}
	}
	for k := range b.parts() {
		if lowest < b.crews[k].End && inTop < 2 {
			return &b.crews[k]
		}
	}
	return top
}

// take adds a bundle, and turns its rows in the top to the crew's copy.
func (c *crew) take(u bundle) {
	if top := c.top(); c != top {
		highest := u.rows[len(u.rows)-1][:]
		for k, row := range highest {
			if row >= top.First {
				highest[k] = c.copyAt + row - top.First
			}
		}
	}
	c.bundles = append(c.bundles, u)
}

// copyOf returns a part's copy of the top in a vector by place.
func copyOf[T any](c *crew, v []T) []T { return v[c.copyAt:][:c.top().End-c.top().First] }

// pass has every crew do some work, the top's last.
func (b *Barrier) pass(work func(*crew)) {
	parallel.Each(b.watch.Threads, len(b.parts()), func(k int) { work(&b.crews[k]) })
	work(b.top())
}

// eachSpan is pass for work that keeps to each crew's own span, so that the top need not wait.
func (b *Barrier) eachSpan(work func(*crew)) {
	parallel.Each(b.watch.Threads, len(b.crews), func(k int) { work(&b.crews[k]) })
}

// share gives each part its copy of the top of v.
func (b *Barrier) share(v []float64) {
	for k := range b.parts() {
		copy(copyOf(&b.crews[k], v), v[b.top().First:])
	}
}

// collect adds the parts' copies to the top of v.
func (b *Barrier) collect(v []float64) {
	for k := range b.parts() {
		kernel.Axpy(1, copyOf(&b.crews[k], v), v[b.top().First:])
	}
}

func (b *Barrier) collectSums() {
	top := b.sums[b.top().First:]
	for k := range b.parts() {
		for i, sum := range copyOf(&b.crews[k], b.sums) {
			top[i].diagonal += sum.diagonal
			top[i].activity += sum.activity
			top[i].pull += sum.pull
		}
	}
}
