// Package tree keeps the shape of a rooted tree whose subtrees move, in flat
// arrays. Nothing recurses, because a path can hold every node.
package tree

import "github.com/sideflow/sideflow/internal/sys/mem"

// None is the root's parent.
const None = -1

// Tree is a rooted tree over the nodes 0 to n, of which n is the root.
type Tree struct {
	Parent []int32
	// Next and Prev thread the nodes in preorder, as a ring. The subtree of v
	// is the Size[v] nodes from v to Last[v].
	Next, Prev []int32
	Last, Size []int32
}

// New returns a tree in which n nodes hang directly from the root.
func New(n int) Tree {
	t := Tree{
		Parent: mem.Make[int32](n + 1),
		Next:   mem.Make[int32](n + 1),
		Prev:   mem.Make[int32](n + 1),
		Last:   mem.Make[int32](n + 1),
		Size:   mem.Make[int32](n + 1),
	}
	for v := range n {
		t.Parent[v] = int32(n)
	}
	t.Thread(nil)
	return t
}

// Root returns the root.
func (t *Tree) Root() int32 { return int32(len(t.Parent) - 1) }

// Thread derives everything else from Parent. upward lists, children before
// parents, the nodes that do not hang directly from the root.
func (t *Tree) Thread(upward []int32) {
	root := t.Root()
	t.Parent[root] = None
	for v := range t.Size {
		t.Size[v] = 1
		t.Last[v] = int32(v)
	}
	adopt := func(child, parent int32) {
		t.link(t.Last[parent], child)
		t.Last[parent] = t.Last[child]
		t.Size[parent] += t.Size[child]
	}
	for _, v := range upward {
		adopt(v, t.Parent[v])
	}
	for v, parent := range t.Parent {
		if parent == root {
			adopt(int32(v), root)
		}
	}
	t.link(t.Last[root], root)
}

func (t *Tree) link(a, b int32) {
	t.Next[a] = b
	t.Prev[b] = a
}

// Contains reports whether v is in the subtree of top.
func (t *Tree) Contains(top, v int32) bool {
	for limit := t.Size[top]; t.Size[v] < limit; {
		v = t.Parent[v]
	}
	return v == top
}

// Rehang cuts off the subtree of top, makes its node newTop the top, and hangs
// it from newParent, which lies outside it. Parents reverse along the stem, the
// path from newTop up to top. It costs the length of the cycle so closed.
func (t *Tree) Rehang(top, newTop, newParent int32) {
	parent := t.Parent
	size := t.Size
	moved := size[top]
	// The smaller of two subtrees cannot hold the other, so climbing from the
	// smaller one ends at the common ancestor.
	for from, to := parent[top], newParent; from != to; {
		if size[from] < size[to] {
			size[from] -= moved
			from = parent[from]
		} else {
			size[to] += moved
			to = parent[to]
		}
	}
	before := t.Prev[top]
	oldLast := t.Last[top]
	after := t.Next[oldLast]
	t.replaceLast(parent[top], oldLast, before)
	last := t.reroot(top, newTop)
	t.link(before, after)

	parent[newTop] = newParent
	t.link(last, t.Next[newParent])
	t.link(newParent, newTop)
	t.replaceLast(newParent, newParent, last)
}

// replaceLast corrects Last on v and on its ancestors that end where it does.
func (t *Tree) replaceLast(v, old, last int32) {
	for ; v != None && t.Last[v] == old; v = t.Parent[v] {
		t.Last[v] = last
	}
}

// reroot threads the subtree of top anew from newTop and returns its last node.
// Each stem node follows its former child, with what lay before and after that
// child's subtree.
func (t *Tree) reroot(top, newTop int32) int32 {
	total := t.Size[top]
	child := newTop
	above := t.Parent[newTop]
	childPrev := t.Prev[child]
	childLast := t.Last[child]
	childSize := t.Size[child]
	childAfter := t.Next[childLast]
	tail := childLast
	for child != top {
		v := above
		above = t.Parent[v]
		prev := t.Prev[v]
		last := t.Last[v]
		after := childAfter
		t.link(tail, v)
		tail = childPrev
		if last != childLast {
			after = t.Next[last]
			t.link(tail, childAfter)
			tail = last
		}
		t.Parent[v] = child
		size := t.Size[v]
		t.Size[v] = total - childSize
		childSize = size
		child = v
		childPrev = prev
		childLast = last
		childAfter = after
	}
	for v := top; v != newTop; v = t.Parent[v] {
		t.Last[v] = tail
	}
	t.Last[newTop] = tail
	t.Size[newTop] = total
	return tail
}
