package bigm

import (
	"math"
	"slices"
)

// graph is the arcs between nodes, all forwards or all backwards.
type graph struct {
	start []int32 // node i's edges are start[i] to start[i+1]
	edges []edge
	// groups are the strongly connected components, each before those that it leads to.
	groups  [][]int32
	groupOf []int32
}

type edge struct {
	to         int32
	gain, room float64 // room is counted where the edge starts
}

func newGraphs(nodes int, arcs []arc) (forward, backward *graph) {
	forward = newGraph(nodes, arcs, func(a arc) (int32, edge) {
		return a.tail, edge{a.head, divUp(a.delivers, a.takes), mulUp(a.room, a.takes)}
	})
	backward = newGraph(nodes, arcs, func(a arc) (int32, edge) {
		return a.head, edge{a.tail, divUp(a.takes, a.delivers), mulUp(a.room, a.delivers)}
	})
	// This is Kosaraju's method.
	var finished []int32
	next := make([]int32, nodes)
	for i := range int32(nodes) {
		finished = forward.search(i, next, finished)
	}
	clear(next)
	members := make([]int32, 0, nodes)
	forward.groupOf = make([]int32, nodes)
	for _, i := range slices.Backward(finished) {
		first := len(members)
		members = backward.search(i, next, members)
		for _, member := range members[first:] {
			forward.groupOf[member] = i
		}
		if len(members) > first {
			forward.groups = append(forward.groups, members[first:])
		}
	}
	backward.groupOf = forward.groupOf
	backward.groups = slices.Clone(forward.groups)
	slices.Reverse(backward.groups)
	return forward, backward
}

func newGraph(nodes int, arcs []arc, edgeOf func(arc) (from int32, e edge)) *graph {
	g := &graph{start: make([]int32, nodes+1)}
	for _, a := range arcs {
		if from, e := edgeOf(a); from != outside && e.to != outside {
			g.start[from]++
		}
	}
	for i := range nodes {
		g.start[i+1] += g.start[i]
	}
	g.edges = make([]edge, g.start[nodes])
	for _, a := range arcs {
		if from, e := edgeOf(a); from != outside && e.to != outside {
			g.start[from]--
			g.edges[g.start[from]] = e
		}
	}
	return g
}

func (g *graph) from(i int32) []edge { return g.edges[g.start[i]:g.start[i+1]] }

// search appends the new nodes that root leads to, in the order that a depth-first
// search leaves them. A node's entry in next is 0 until it is met, and then 1 more
// than the edges followed.
func (g *graph) search(root int32, next, finished []int32) []int32 {
	if next[root] > 0 {
		return finished
	}
	next[root] = 1
	for stack := []int32{root}; len(stack) > 0; {
		i := stack[len(stack)-1]
		rest := g.from(i)[next[i]-1:]
		if len(rest) == 0 {
			finished = append(finished, i)
			stack = stack[:len(stack)-1]
			continue
		}
		next[i]++
		if to := rest[0].to; next[to] == 0 {
			next[to] = 1
			stack = append(stack, to)
		}
	}
	return finished
}

// cycles says which cycles count as sources without limit.
type cycles int

const (
	noCycles cycles = iota
	gainingCycles
	allCycles
)

// spread returns the most that passes each node on paths that start with the amounts.
func (g *graph) spread(amounts []float64, sources cycles) []float64 {
	through := make([]float64, len(amounts))
	// What arrives counts a source once for each way from it, so there is a second
	// limit: all that has started so far, times the best gain of any way.
	arrives := make([]float64, len(amounts))
	bestGain := make([]float64, len(amounts))
	started := 0.0
	for _, group := range g.groups {
		growth, mayGain := g.growthIn(group)
		var enters, gain float64
		for _, i := range group {
			enters = addUp(enters, addUp(amounts[i], arrives[i]))
			started = addUp(started, amounts[i])
			gain = max(gain, bestGain[i])
			if amounts[i] > 0 {
				gain = max(gain, 1)
			}
		}
		if sources == gainingCycles && mayGain || sources == allCycles && len(group) > 1 {
			enters = math.Inf(1)
			started = math.Inf(1)
			gain = 1
		}
		most := mulUp(min(enters, mulUp(started, gain)), growth)
		gain = mulUp(gain, growth)
		for _, i := range group {
			through[i] = most
			for _, e := range g.from(i) {
				arrives[e.to] = addUp(arrives[e.to], mulUp(min(most, e.room), e.gain))
				bestGain[e.to] = max(bestGain[e.to], mulUp(gain, e.gain))
			}
		}
	}
	return through
}

// growthIn returns the most that passes a node of a group for each unit that enters,
// along a path and then round a cycle until it has leaked away.
func (g *graph) growthIn(group []int32) (growth float64, mayGain bool) {
	growth = 1
	slowestLeak := 0.0 // the largest gain below 1
	for _, i := range group {
		best := 1.0
		for _, e := range g.from(i) {
			switch {
			case g.groupOf[e.to] != g.groupOf[i]:
			case e.gain < 1:
				slowestLeak = max(slowestLeak, e.gain)
			default:
				best = max(best, e.gain)
			}
		}
		growth = mulUp(growth, best)
	}
	switch {
	case slowestLeak == 0:
		return growth, growth > 1
	case growth > 1:
		return math.Inf(1), true // together they may leak as slowly as they like
	}
	return divUp(1, -addUp(slowestLeak, -1)), false
}
