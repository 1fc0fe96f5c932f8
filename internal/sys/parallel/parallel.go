// Package parallel spreads work across threads.
package parallel

// grain is the least number of items for which a thread repays its start.
const grain = 1 << 15

// Parts returns the number of parts that [Run] should make of n items.
func Parts(threads, n int) int { return max(1, min(threads, n/grain)) }

// Run splits the items 0 to n−1 into consecutive parts, and calls do for each, on as many threads.
func Run(parts, n int, do func(part, first, end int)) {
	Each(parts, parts, func(part int) { do(part, n*part/parts, n*(part+1)/parts) })
}

// Split is [Run] for work that need not know its part.
func Split(threads, n int, do func(first, end int)) {
	Run(Parts(threads, n), n, func(_, first, end int) { do(first, end) })
}

// chunk is the length of the runs that [Chunks] makes.
const chunk = 1 << 16

// Chunks calls do for each run of items, and returns the results in order. The runs do
// not depend on the number of threads, so neither does a sum of the results.
func Chunks[T any](threads, n int, do func(first, end int) T) []T {
	results := make([]T, (n+chunk-1)/chunk)
	Each(threads, len(results), func(k int) { results[k] = do(k*chunk, min(n, (k+1)*chunk)) })
	return results
}

// All calls each of some functions, as [Each] does its tasks.
func All(threads int, tasks ...func()) {
	Each(threads, len(tasks), func(k int) { tasks[k]() })
}

// Each calls do for the tasks 0 to n−1, on up to so many threads. They start in order, and
// the first runs on the caller's goroutine.
func Each(threads, n int, do func(task int)) {
	if helpers := min(threads, n) - 1; helpers > 0 {
		share(helpers, n, do)
		return
	}
	for task := range n {
		do(task)
	}
}
