package textio

// Grow returns list with room for n more entries. It doubles the capacity where
// append would add a quarter, which leaves a quarter of the garbage.
func Grow[T any](list []T, n int) []T {
	if n <= cap(list)-len(list) {
		return list
	}
	return append(make([]T, 0, max(2*cap(list), len(list)+n)), list...)
}
