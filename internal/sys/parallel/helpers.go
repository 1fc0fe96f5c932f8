package parallel

import (
	"runtime"
	"sync/atomic"
	"time"
)

// Waking a thread can take longer than a pivot. So a helper looks out for the next job for a
// while before it ends, and the job's owner waits as long for the helpers before it sleeps.
const linger = 300 * time.Microsecond

var (
	// posted is the latest job, if that has not ended. Its owner takes tasks too, so no job
	// depends on a helper's seeing it.
	posted atomic.Pointer[job]
	// lingering counts the helpers that are looking out.
	lingering atomic.Int32
)

type job struct {
	do    func(task int)
	tasks int64
	// seats is how many more helpers may join.
	seats        atomic.Int32
	taken, ended atomic.Int64
	// done is closed when the last task ends.
	done chan struct{}
}

// share does some tasks with up to so many helpers.
func share(helpers, tasks int, do func(task int)) {
	j := &job{do: do, tasks: int64(tasks), done: make(chan struct{})}
	j.seats.Store(int32(helpers))
	j.taken.Store(1)
	posted.Store(j)
	for range helpers - int(lingering.Load()) {
		lingering.Add(1)
		go help()
	}
	j.run(0)
	j.work()
	posted.CompareAndSwap(j, nil)
	if !soon(func() bool { return j.ended.Load() == j.tasks }) {
		<-j.done
	}
}

func (j *job) work() {
	for task := j.taken.Add(1) - 1; task < j.tasks; task = j.taken.Add(1) - 1 {
		j.run(int(task))
	}
}

func (j *job) run(task int) {
	j.do(task)
	if j.ended.Add(1) == j.tasks {
		close(j.done)
	}
}

func help() {
	var j *job
	seated := func() bool {
		j = posted.Load()
		return j != nil && j.seats.Load() > 0 && j.seats.Add(-1) >= 0
	}
	for soon(seated) {
		lingering.Add(-1)
		j.work()
		lingering.Add(1)
	}
	lingering.Add(-1)
}

// soon polls until a condition holds, and reports whether that was within the time to linger.
func soon(holds func() bool) bool {
	const pollsPerYield = 4000
	for began := time.Now(); time.Since(began) < linger; runtime.Gosched() {
		for range pollsPerYield {
			if holds() {
				return true
			}
		}
	}
	return false
}
