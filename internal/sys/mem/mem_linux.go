package mem

import "golang.org/x/sys/unix"

const hugePage = 2 << 20

// adviseHugePages covers whole huge pages. What they hold beyond the array is
// other Go heap, for which the advice is harmless, and so is its refusal.
func adviseHugePages(start, size uintptr) {
	first := start &^ (hugePage - 1)
	end := (start + size + hugePage - 1) &^ (hugePage - 1)
	_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, first, end-first, unix.MADV_HUGEPAGE)
}
