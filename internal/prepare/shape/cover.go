package shape

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/sys/mem"
)

// cover picks side rows greedily. Each long column spreads its cost over the
// entries that it must lose, and withdraws the offer once it is an arc. The row
// with the best offers for its cost goes next, while any is worth its cost;
// among equals, the last in order.
func (f *finder) cover(long *rowIndex, order []int32) []bool {
	d := f.newDraft(mem.Make[bool](len(order)), long, order)
	offers := mem.Make[float64](len(order))
	offer := func(j int, sign float64) {
		rows, _ := f.p.Column(j)
		share := sign * columnCost / float64(len(rows)-2)
		for _, i := range rows {
			offers[i] += share
		}
	}
	for from, to := range f.blocks(len(d.nodes)) {
		for j := from; j < to; j++ {
			if d.nodes[j] > 2 {
				offer(j, 1)
			}
		}
	}

	const breakEven = 8 // the priority of a row whose offers equal its cost
	priority := func(i int32) rank {
		worth := breakEven * offers[i] / float64(f.rowCost(int(i)))
		return level(int32(min(max(math.Round(worth), 0), math.MaxInt32)))
	}
	// Offers only fall, so a row waits in a bucket at or above its priority.
	var buckets [levels][]int32
	for _, i := range slices.Backward(order) {
		r := priority(i)
		buckets[r] = append(buckets[r], i)
	}
	for r := rank(levels - 1); r > breakEven; r-- {
		for _, i := range buckets[r] {
			if now := priority(i); now < r {
				buckets[now] = append(buckets[now], i)
				continue
			}
			if f.spend(len(long.row(i))) {
				return d.sideRow
			}
			d.toggle(i)
			for _, j := range long.row(i) {
				if d.nodes[j] == 2 {
					offer(int(j), -1)
				}
			}
		}
	}
	return d.sideRow
}
