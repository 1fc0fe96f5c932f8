package twocomp

import "github.com/sideflow/sideflow/internal/linalg/tree"

// SolveTransposed solves system (1): it writes to y, by node, the potentials
// whose product with the arc at position k is rhs[k]. y must be zero; rhs is
// left zero. Both must be at least as long as the order.
func (f *Forest) SolveTransposed(rhs, y *Vector) {
	reach := 0
	for _, position := range rhs.Index {
		reach += int(f.shape.Size[f.reach(f.holder[position])])
		if reach > f.Order()/2 {
			f.descendAll(rhs.Value, y)
			rhs.Clear()
			return
		}
	}
	for _, position := range rhs.Index {
		v := f.holder[position]
		f.path = f.spread(v, rhs.Value[position], f.amount, f.path[:0])
		for _, u := range f.path {
			y.Add(u, f.amount[u])
			f.amount[u] = 0
		}
	}
	f.path = f.path[:0]
	rhs.Clear()
}

// Row is [Forest.SolveTransposed] for a right-hand side that is 1 at position
// and 0 elsewhere: it writes one row of the basis's inverse to y, which must be
// zero. It panics if there is no such position.
func (f *Forest) Row(position int, y *Vector) {
	y.Index = f.spread(f.holder[position], 1, y.Value, y.Index)
}

// AddRow adds a multiple of [Forest.Row] to the dense vector y, as a simplex step
// does to its potentials. It returns the number of nodes that it visited. It panics
// if there is no such position, or y is too short.
func (f *Forest) AddRow(position int, multiple float64, y []float64) int {
	held := f.held
	parent := f.shape.Parent
	next := f.shape.Next
	row := f.scratch
	v := f.holder[position]
	top := f.reach(v)
	own := multiple * held[v].inverse
	row[top] = own * f.atTop(top, v)
	y[top] += row[top]
	size := int(f.shape.Size[top])
	for u, left := next[top], size-1; left > 0; u, left = next[u], left-1 {
		value := held[u].ratio * row[parent[u]]
		if u == v {
			value += own
		}
		row[u] = value
		y[u] += value
	}
	return size
}

// atTop returns the potential at top, the reach of v, for each unit that v's own arc
// gives v.
func (f *Forest) atTop(top, v int32) float64 {
	if f.cycleTop[v] == tree.None {
		return 1
	}
	share := f.cycles[top].settle
	if v != top {
		share *= f.held[top].ratio
		for u := f.cycles[top].foot; u != v; u = f.shape.Parent[u] {
			share *= f.held[u].ratio
		}
	}
	return share
}

// reach returns the top of the subtree whose potentials depend on v's arc.
func (f *Forest) reach(v int32) int32 {
	if top := f.cycleTop[v]; top != tree.None {
		return top
	}
	return v
}

// spread writes to y, which is zero, the potentials for a right-hand side that
// is d at the arc of v. It appends the nodes where they are not zero to nodes.
func (f *Forest) spread(v int32, d float64, y []float64, nodes []int32) []int32 {
	held := f.held
	parent := f.shape.Parent
	next := f.shape.Next
	top := f.reach(v)
	own := d * held[v].inverse
	y[top] = own * f.atTop(top, v)
	if y[top] != 0 {
		nodes = append(nodes, top)
	}
	for u, left := next[top], f.shape.Size[top]-1; left > 0; u, left = next[u], left-1 {
		value := held[u].ratio * y[parent[u]]
		if u == v {
			value += own
		}
		if value != 0 {
			y[u] = value
			nodes = append(nodes, u)
		}
	}
	return nodes
}

// descendAll solves system (1) in one pass down every piece.
func (f *Forest) descendAll(d []float64, y *Vector) {
	held := f.held
	parent := f.shape.Parent
	next := f.shape.Next
	value := y.Value
	for v := next[f.ground]; v != f.ground; v = next[v] {
		arc := &held[v]
		potential := d[arc.position] * arc.inverse
		if above := parent[v]; above != f.ground {
			potential += arc.ratio * value[above]
		} else if f.cycleTop[v] != tree.None {
			potential = f.settleTop(v, d)
		}
		if potential != 0 {
			y.Put(v, potential)
		}
	}
}

// settleTop returns the potential at the top of a cycle.
func (f *Forest) settleTop(top int32, d []float64) float64 {
	arc := &f.held[top]
	total := d[arc.position] * arc.inverse
	share := arc.ratio
	for v := f.cycles[top].foot; v != top; v = f.shape.Parent[v] {
		arc = &f.held[v]
		total += share * d[arc.position] * arc.inverse
		share *= arc.ratio
	}
	return total * f.cycles[top].settle
}
