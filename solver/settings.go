package solver

import (
	"github.com/sideflow/sideflow/internal/engine"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// SetOptions replaces the options for all later solves. The next one starts from
// opts.Start if there is one, and otherwise from where the last left off.
func (s *Solver) SetOptions(opts Options) {
	s.opts = opts
	if opts.Start != nil {
		s.earlier, s.memory = nil, engine.Memory{}
	}
}

// DisableHugePages stops this module's solvers and file readers from asking Linux
// for transparent huge pages. The request makes large models faster, but it covers
// whole 2 MiB pages of the Go heap, and so reaches the program's own data.
//
// It holds for the whole process, and any goroutine may call it at any time. Requests
// already made stand, so call it before reading or solving a model.
func DisableHugePages() { mem.DisableHugePages() }
