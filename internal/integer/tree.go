package integer

import (
	"container/heap"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/integer/domain"
	"github.com/sideflow/sideflow/internal/lp"
)

// fork is a branch that has been split.
type fork struct {
	parent *fork
	// changes lead from the parent's bounds to this one's, with all that they imply.
	changes []domain.Change
	// users counts the open branches and the forks that come from it.
	users int
}

// branch is an open part of the model: a fork's bounds, with one more change.
type branch struct {
	from   *fork
	change domain.Change
	// bound is the fork's, x the value that its relaxation gave the changed column, and guess
	// the bound that the branch is expected to have.
	bound, x, guess float64
	// basis is the fork's, if the branch has had to wait.
	basis *outline
}

// queue is a heap of branches, with the least guess first.
type queue []*branch

func (q queue) Len() int           { return len(q) }
func (q queue) Less(a, b int) bool { return q[a].guess < q[b].guess }
func (q queue) Swap(a, b int)      { q[a], q[b] = q[b], q[a] }
func (q *queue) Push(b any)        { *q = append(*q, b.(*branch)) }
func (q *queue) Pop() any {
	last := len(*q) - 1
	b := (*q)[last]
	(*q)[last] = nil
	*q = (*q)[:last]
	return b
}

// tree holds the open branches of a search.
type tree struct {
	*search
	queue queue
	// Once bytes is over the limit, new branches go on the stack. That is worked off first, and
	// depth first, so it stays as short as the tree is deep.
	stack []*branch
	bytes int
	// mark is the local domain's, at the fork of the branch in hand.
	mark int
	// plunges counts the branches that were not a child of the one before.
	plunges int
}

const branchBytes, forkBytes, changeBytes = 64, 48, 16

// branchAndCut solves branches until none is left, or the search ends, and returns the least
// bound of those that are open. It reports whether a restart would pay.
func (s *search) branchAndCut() (restart bool, open float64) {
	t := &tree{search: s}
	t.put(&branch{bound: s.bound, guess: s.bound})
	for len(t.queue)+len(t.stack) > 0 {
		switch {
		case s.ended():
			return false, t.leastBound()
		case !s.tightenGlobally():
			s.bound = math.Inf(1)
			return false, s.bound
		case s.solved > 0 && s.solved < restartBranches && s.fixedShare() >= lateRestartShare:
			s.bound = max(s.bound, t.leastBound())
			return true, s.bound
		}
		t.plunge(t.take())
		if s.proving && t.plunges%(1+len(t.queue)/100) == 0 {
			s.report(t.leastBound())
		}
	}
	s.bound = math.Inf(1)
	return false, s.bound
}

func (t *tree) put(b *branch) {
	t.bytes += b.bytes()
	if t.bytes > t.TreeBytes {
		t.stack = append(t.stack, b)
	} else {
		heap.Push(&t.queue, b)
	}
}

func (t *tree) take() (b *branch) {
	if last := len(t.stack) - 1; last >= 0 {
		b, t.stack = t.stack[last], t.stack[:last]
	} else {
		b = heap.Pop(&t.queue).(*branch)
	}
	t.bytes -= b.bytes()
	return b
}

func (b *branch) bytes() int {
	if b.basis == nil {
		return branchBytes
	}
	return branchBytes + b.basis.bytes()
}

// release ends one use of a fork.
func (t *tree) release(f *fork) {
	for ; f != nil; f = f.parent {
		f.users--
		if f.users > 0 {
			return
		}
		t.bytes -= forkBytes + changeBytes*len(f.changes)
	}
}

func (t *tree) leastBound() float64 {
	least := math.Inf(1)
	for _, b := range slices.Concat(t.queue, t.stack) {
		least = min(least, b.bound)
	}
	return max(least, t.bound)
}

// plunge solves a branch, and then one child after another while they look as good as any.
func (t *tree) plunge(b *branch) {
	if t.prunes(b.bound) {
		t.release(b.from)
		return
	}
	t.plunges++
	t.local.Copy(t.global)
	for f := b.from; f != nil; f = f.parent {
		for _, c := range f.changes {
			t.local.Assume(c)
		}
	}
	if b.basis != nil {
		t.resume(b.basis)
	}
	for first := true; b != nil; first = false {
		t.mark = t.local.Mark()
		if b.from != nil {
			t.local.Tighten(b.change)
		}
		next, other := t.solve(b, first)
		if next == nil {
			t.release(b.from)
			return
		}
		other.basis = t.outline()
		t.put(other)
		if t.ended() || !t.promising(next) {
			next.basis = other.basis
			t.put(next)
			return
		}
		b = next
	}
}

// promising reports whether a branch is worth solving now, while the basis is near its own.
func (t *tree) promising(b *branch) bool {
	if t.plan == nil || len(t.queue) == 0 || len(t.stack) > 0 {
		return true
	}
	best := t.queue[0].guess
	return b.guess <= best+plungeShare*(t.cutoff-best)
}

// solve returns the children of a branch, the more promising first, or nil if it is done with.
func (t *tree) solve(b *branch, first bool) (next, other *branch) {
	t.solved++
	if t.proving {
		t.branches++
	}
	outcome := t.relaxBranch()
	if b.from != nil && outcome != lp.Unfinished && !t.local.Empty() {
		t.learn(b.change, b.x, min(t.value, t.cutoff)-b.bound)
	}
	if first && outcome == lp.Optimal && len(t.fractions) > 0 && b.from != nil {
		outcome = t.improve()
	}
	for outcome == lp.Optimal {
		t.noteTightCuts()
		if len(t.fractions) == 0 {
			return t.settle(b)
		}
		t.roundToPlan()
		if t.prunes(t.value) {
			return nil, nil
		}
		c, ok := t.chooseBranch()
		if ok {
			return t.divide(b, c)
		}
		outcome = t.relaxBranch()
	}
	if outcome == lp.Unfinished {
		t.abandon(b.bound)
	}
	return nil, nil
}

func (t *tree) relaxBranch() lp.Outcome {
	pivots := t.Watch.Pivots()
	outcome := t.relax()
	t.branchPivots += t.Watch.Pivots() - pivots + 1
	return outcome
}

// improve spends some effort on plans and cuts at the top of a plunge.
func (t *tree) improve() lp.Outcome {
	if t.lookForPlans() {
		if outcome := t.relaxBranch(); outcome != lp.Optimal {
			return outcome
		}
	}
	anew := t.proving && (t.separator == nil || t.separator.Work < workPerPivot*t.branchPivots)
	if t.cut(anew, treePatience) {
		return t.relaxBranch()
	}
	return lp.Optimal
}

// abandon gives up a branch, whose bound then limits what is proved.
func (t *tree) abandon(bound float64) {
	if t.proving {
		t.unsolved = min(t.unsolved, bound)
	}
}

// settle ends a branch whose relaxation is whole, unless that holds only within the tolerance.
func (t *tree) settle(b *branch) (next, other *branch) {
	objective := t.offer(t.x, false)
	if t.prunes(t.value) || objective-t.value <= 10*t.noise(t.value) && t.prunes(objective) {
		return nil, nil
	}
	if leak := t.chooseLeak(); leak >= 0 {
		return t.divide(b, candidate{column: leak})
	}
	t.offer(t.x, true)
	return nil, nil
}

// divide forks a branch.
func (t *tree) divide(b *branch, c candidate) (next, other *branch) {
	j := c.column
	down := &branch{change: t.split(j, false), bound: t.value, x: t.x[j], guess: t.value + guessShare*c.down}
	up := &branch{change: t.split(j, true), bound: t.value, x: t.x[j], guess: t.value + guessShare*c.up}
	t.limitLocally()
	if !t.local.Propagate() {
		return nil, nil
	}
	f := &fork{parent: b.from, changes: t.local.Since(t.mark), users: 2}
	t.bytes += forkBytes + changeBytes*len(f.changes)
	down.from, up.from = f, f
	if t.x[j]-math.Floor(t.x[j]) < upFrom {
		return down, up
	}
	return up, down
}
