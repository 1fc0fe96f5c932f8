package twocomp

import (
	"fmt"

	"github.com/sideflow/sideflow/internal/linalg/tree"
)

// denseShare is the share of the nodes, as a divisor, past which a pass over
// all of them is cheaper than finding the ones that matter.
const denseShare = 8

// Solve solves system (2): it writes to z, by position, the multiples of the
// arcs that sum to rhs, which is indexed by node. z must be zero; rhs is left
// zero. Both must be at least as long as the order.
func (f *Forest) Solve(rhs, z *Vector) {
	for _, v := range rhs.Index {
		f.amount[v] = rhs.Value[v]
	}
	if len(rhs.Index) > f.Order()/denseShare {
		for v := f.shape.Prev[f.ground]; v != f.ground; v = f.shape.Prev[v] {
			f.gather(v, z)
		}
	} else {
		f.findPaths(rhs.Index)
		for i := len(f.path) - 1; i >= 0; i-- {
			f.visited[f.path[i]] = false
			f.gather(f.path[i], z)
		}
		f.path = f.path[:0]
	}
	rhs.Clear()
}

// findPaths lists in f.path the nodes and their ancestors, parents first.
func (f *Forest) findPaths(nodes []int32) {
	path := f.path
	visited := f.visited
	parent := f.shape.Parent
	visited[f.ground] = true
	for _, v := range nodes {
		first := len(path)
		for ; !visited[v]; v = parent[v] {
			visited[v] = true
			path = append(path, v)
		}
		for i, j := first, len(path)-1; i < j; i, j = i+1, j-1 {
			path[i], path[j] = path[j], path[i]
		}
	}
	visited[f.ground] = false
	f.path = path
}

// gather sends the amount at v, to which all its children have added, through
// the arc that v holds.
func (f *Forest) gather(v int32, z *Vector) {
	amount := f.amount[v]
	if amount == 0 {
		return
	}
	f.amount[v] = 0
	parent := f.shape.Parent[v]
	if parent == f.ground {
		f.absorb(v, amount, z)
		return
	}
	arc := &f.held[v]
	if flow := amount * arc.inverse; flow != 0 {
		z.Put(arc.position, flow)
	}
	f.amount[parent] = sum(f.amount[parent], amount*arc.ratio)
}

// absorb disposes of an amount that has reached a top, in its loop or cycle.
func (f *Forest) absorb(top int32, amount float64, z *Vector) {
	arc := &f.held[top]
	if f.cycleTop[top] == tree.None {
		z.Add(arc.position, amount*arc.inverse)
		return
	}
	amount *= f.cycles[top].settle
	z.Add(arc.position, amount*arc.inverse)
	for v := f.cycles[top].foot; v != top; v = f.shape.Parent[v] {
		amount *= arc.ratio
		arc = &f.held[v]
		z.Add(arc.position, amount*arc.inverse)
	}
}

// Expand is [Forest.Solve] for a right-hand side that is an arc between nodes
// of the forest. It walks two paths and nothing else. It panics on any other node.
func (f *Forest) Expand(arc Arc, z *Vector) {
	if arc.A != 0 && !f.has(arc.U) || arc.B != 0 && !f.has(arc.V) {
		panic(fmt.Sprintf("twocomp: %v has an unknown node", arc))
	}
	arc = f.normal(arc)
	if arc.A == 0 {
		return
	}
	parent := f.shape.Parent
	size := f.shape.Size
	u := arc.U
	v := arc.V
	atU := arc.A
	atV := arc.B
	for u != f.ground || v != f.ground {
		switch {
		case u == v:
			v = f.ground
			atU = sum(atU, atV)
			if atU == 0 {
				return
			}
		case size[u] > size[v]:
			u, v = v, u
			atU, atV = atV, atU
		}
		if parent[u] == f.ground {
			f.absorb(u, atU, z)
		} else if held := &f.held[u]; atU*held.inverse != 0 {
			z.Put(held.position, atU*held.inverse)
			atU *= held.ratio
		}
		u = parent[u]
	}
}
