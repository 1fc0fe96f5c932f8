// Package mem allocates the large arrays that the solver reads at random.
package mem

import (
	"sync/atomic"
	"unsafe"
)

// largeArray is the size in bytes from which huge pages are worth asking for.
const largeArray = 32 << 10

var hugePagesDisabled atomic.Bool

// DisableHugePages stops Make from asking for huge pages. Any goroutine may call it.
func DisableHugePages() { hugePagesDisabled.Store(true) }

// Make is make([]T, n), on huge pages where the system offers them on request.
// They spare most page faults and address translations, which otherwise cost as
// much as the solving on a virtual machine.
func Make[T any, N int | int32](n N) []T {
	s := make([]T, n)
	if n > 0 && !hugePagesDisabled.Load() {
		if size := uintptr(n) * unsafe.Sizeof(s[0]); size >= largeArray {
			adviseHugePages(uintptr(unsafe.Pointer(&s[0])), size)
		}
	}
	return s
}

// Resize returns s with length n, or a new slice if it is too small. The contents
// are undefined.
func Resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return Make[T](n)
	}
	return s[:n]
}

// Grow returns list with room for n more entries. It doubles the capacity where
// append would add a quarter, which leaves a quarter of the garbage.
func Grow[T any](list []T, n int) []T {
	if n <= cap(list)-len(list) {
		return list
	}
	return append(Make[T](max(2*cap(list), len(list)+n))[:0], list...)
}
