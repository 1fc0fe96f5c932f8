//go:build !unix

package runner

import "os"

// peakBytes returns zero, since this system does not say in a process's exit state.
func peakBytes(*os.ProcessState) int64 { return 0 }
