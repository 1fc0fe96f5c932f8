package parallel

import (
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestThreadsDoEveryTaskOnceAndKeepToTheirNumber(t *testing.T) {
	var owners sync.WaitGroup
	for threads := range 5 {
		owners.Go(func() { // all at once, so that helpers meet the jobs of others
			for tasks := range 200 {
				var running, most atomic.Int32
				done := make([]int, tasks)
				Each(threads, tasks, func(task int) {
					most.Store(max(most.Load(), running.Add(1)))
					done[task]++
					running.Add(-1)
				})
				assert.Equal(t, slices.Repeat([]int{1}, tasks), done)
				assert.LessOrEqual(t, int(most.Load()), max(1, threads))
			}
		})
	}
	owners.Wait()
}

func TestThreadsOutlastTheirOwnersPatienceAndThenEnd(t *testing.T) {
	var ended atomic.Int32
	Each(2, 2, func(task int) {
		time.Sleep(time.Duration(5+20*task) * linger)
		ended.Add(1)
	})
	assert.Equal(t, int32(2), ended.Load())
	assert.Eventually(t, func() bool { return lingering.Load() == 0 }, time.Minute, time.Millisecond)
	assert.Nil(t, posted.Load(), "a finished job must not keep its memory")
}

func TestChunksDoNotDependOnTheThreads(t *testing.T) {
	for _, threads := range []int{1, 3} {
		got := Chunks(threads, 2*chunk+5, func(first, end int) [2]int { return [2]int{first, end} })
		assert.Equal(t, [][2]int{{0, chunk}, {chunk, 2 * chunk}, {2 * chunk, 2*chunk + 5}}, got)
	}
}
