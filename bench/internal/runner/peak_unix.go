//go:build unix

package runner

import (
	"os"
	"runtime"
	"syscall"
)

// peakBytes returns the most memory that a finished process had resident. Linux
// reports no less than the parent's, which is why the parent never holds a model.
func peakBytes(state *os.ProcessState) int64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	unit := int64(1024)
	if runtime.GOOS == "darwin" {
		unit = 1
	}
	return unit * int64(usage.Maxrss) //nolint:unconvert // The field is narrower on 32-bit systems.
}
