package ldl

import (
	"cmp"
	"slices"

	"github.com/sideflow/sideflow/internal/sys/mem"
)

// A hub has over leastHubDegree neighbours, and hubFactor times the mean.
const leastHubDegree, hubFactor = 100, 20

// orderForSparsity returns the nodes in order of elimination, or nil as [minimumDegree]
// does. That would read a hub's long list at every step, so it orders the others, and
// each hub then follows the least subtree that holds all its neighbours.
func orderForSparsity(g Graph, maxFlops float64, stop func() bool) []int32 {
	n := g.order()
	limit := max(leastHubDegree, hubFactor*len(g.Index)/max(int(n), 1))
	isHub := mem.Make[bool](n)
	var hubs []int32
	for v := range n {
		if len(g.neighbours(v)) > limit {
			isHub[v] = true
			hubs = append(hubs, v)
		}
	}
	order := minimumDegree(g, isHub, maxFlops, stop)
	if order == nil || len(hubs) == 0 {
		return order
	}
	others := int32(len(order))
	t := newEliminationTree(g, append(order, hubs...))
	type seat struct{ hub, after int32 }
	seats := make([]seat, len(hubs))
	visitor := slices.Repeat([]int32{none}, int(others)+1)
	for k, hub := range hubs {
		if stop() {
			return nil
		}
		seats[k] = seat{hub, t.commonAncestor(hub, others, visitor)}
	}
	slices.SortStableFunc(seats, func(a, b seat) int { return cmp.Compare(a.after, b.after) })
	merged, done := make([]int32, 0, n), int32(0)
	for _, s := range seats {
		end := min(s.after+1, others)
		merged = append(merged, order[done:end]...)
		merged = append(merged, s.hub)
		done = end
	}
	return append(merged, order[done:]...)
}

// eliminationTree has each column of L hang from its first row below the diagonal.
type eliminationTree struct {
	graph Graph
	// order lists the nodes by place, and place is its inverse.
	order, place []int32
	// parent is by place. A root's is the number of nodes.
	parent []int32
}

// newEliminationTree follows Liu (1986).
func newEliminationTree(g Graph, order []int32) *eliminationTree {
	n := g.order()
	t := &eliminationTree{graph: g, order: order, place: mem.Make[int32](n), parent: mem.Make[int32](n)}
	for place, v := range order {
		t.place[v] = int32(place)
	}
	shortcut := mem.Make[int32](n) // to some ancestor
	for row := range n {
		t.parent[row], shortcut[row] = n, n
		for _, u := range g.neighbours(order[row]) {
			for column := t.place[u]; column < row; {
				above := shortcut[column]
				shortcut[column] = row
				if above == n {
					t.parent[column] = row
				}
				column = above
			}
		}
	}
	return t
}

// commonAncestor returns the lowest place above all the hub's neighbours, taking every
// place from ceiling on for one. visitor holds the last hub to have climbed from each.
func (t *eliminationTree) commonAncestor(hub, ceiling int32, visitor []int32) int32 {
	top := int32(none)
	for _, u := range t.graph.neighbours(hub) {
		at := t.place[u]
		if at >= ceiling {
			continue
		}
		if top == none {
			top = at
		}
		for at != top && visitor[at] != hub {
			if at > top {
				at, top = top, at
			}
			visitor[at] = hub
			at = min(t.parent[at], ceiling)
		}
		if top == ceiling {
			break
		}
	}
	if top == none {
		return ceiling
	}
	return top
}

// postorder renumbers the places so that each subtree is a run. That changes no fill.
// A node's last child stays its last, since the two are the likeliest to share their rows.
func (t *eliminationTree) postorder() {
	n := t.graph.order()
	size := mem.Make[int32](n + 1)
	for v := range n {
		size[v]++
		size[t.parent[v]] += size[v]
	}
	// end[v] is where the run of v's next child ends.
	renamed, end := mem.Make[int32](n+1), mem.Make[int32](n+1)
	renamed[n], end[n] = n, n
	for v := n - 1; v >= 0; v-- {
		parent := t.parent[v]
		renamed[v] = end[parent] - 1
		end[v] = renamed[v]
		end[parent] -= size[v]
	}
	t.rename(renamed)
}

// rename gives each place, and the one after the last, a new number.
func (t *eliminationTree) rename(renamed []int32) {
	n := t.graph.order()
	order, parent := mem.Make[int32](n), mem.Make[int32](n)
	for v := range n {
		order[renamed[v]] = t.order[v]
		parent[renamed[v]] = renamed[t.parent[v]]
		t.place[t.order[v]] = renamed[v]
	}
	t.order, t.parent = order, parent
}
