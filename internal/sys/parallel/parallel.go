// Package parallel spreads a pass over a long array across threads.
package parallel

import (
	"sync"
	"sync/atomic"
)

// grain is the least number of items for which a thread repays its start.
const grain = 1 << 16

// Parts returns the number of parts that [Run] should make of n items.
func Parts(threads, n int) int { return max(1, min(threads, n/grain)) }

// Run splits the items 0 to n−1 into consecutive parts, and calls do for each at once.
func Run(parts, n int, do func(part, first, end int)) {
	var group sync.WaitGroup
	for part := 1; part < parts; part++ {
		group.Go(func() { do(part, n*part/parts, n*(part+1)/parts) })
	}
	do(0, 0, n/parts)
	group.Wait()
}

// Chunks calls do for each run of grain items, and returns the results in order. The
// runs do not depend on the number of threads, so neither does a sum of the results.
func Chunks[T any](threads, n int, do func(first, end int) T) []T {
	results := make([]T, (n+grain-1)/grain)
	Run(Parts(threads, n), len(results), func(_, first, end int) {
		for k := first; k < end; k++ {
			results[k] = do(k*grain, min(n, (k+1)*grain))
		}
	})
	return results
}

// Each calls do for the tasks 0 to n−1, on up to so many threads and in any order.
func Each(threads, n int, do func(task int)) {
	var taken atomic.Int32
	parts := max(1, min(threads, n))
	Run(parts, parts, func(_, _, _ int) {
		for task := int(taken.Add(1)) - 1; task < n; task = int(taken.Add(1)) - 1 {
			do(task)
		}
	})
}
