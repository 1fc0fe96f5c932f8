package tree

import "github.com/sideflow/sideflow/internal/sys/mem"

// Sets is a union-find structure over the nodes.
type Sets []int32

// Reset makes n sets of one node each.
func (s *Sets) Reset(n int) {
	*s = mem.Resize(*s, n)
	for v := range *s {
		(*s)[v] = -1 // a leader holds its set's size, negated
	}
}

// Find returns the leader of v's set.
func (s Sets) Find(v int32) int32 {
	for s[v] >= 0 {
		if above := s[s[v]]; above >= 0 {
			s[v] = above
		}
		v = s[v]
	}
	return v
}

// Join merges the sets of u and v, and reports whether they were apart.
func (s Sets) Join(u, v int32) bool {
	u, v = s.Find(u), s.Find(v)
	if u == v {
		return false
	}
	if s[u] > s[v] {
		u, v = v, u
	}
	s[u] += s[v]
	s[v] = u
	return true
}

// Spanner builds a Tree from edges, passing over those that close a cycle.
type Spanner struct {
	sets Sets
	// Each node keeps the xor of its edges and of its neighbours. Once only one
	// is left, that names it, so leaves peel off without adjacency lists.
	nodes  []spanNode
	upward []int32
}

type spanNode struct{ degree, edges, neighbours int32 }

// Reset forgets all edges and makes room for the nodes of t.
func (s *Spanner) Reset(t *Tree) {
	s.sets.Reset(len(t.Parent))
	s.nodes = mem.Resize(s.nodes, len(t.Parent))
	clear(s.nodes)
}

// Add offers an edge, and reports whether it was taken.
func (s *Spanner) Add(edge, u, v int32) bool {
	if !s.sets.Join(u, v) {
		return false
	}
	s.nodes[u].toggle(edge, v, 1)
	s.nodes[v].toggle(edge, u, 1)
	return true
}

func (n *spanNode) toggle(edge, neighbour, change int32) {
	n.degree += change
	n.edges ^= edge
	n.neighbours ^= neighbour
}

// Build gives t the edges taken, and sets edgeOf[v] to the edge from v to its
// parent. A piece that no edge joins to the root hangs from it by some node,
// whose edge is None.
func (s *Spanner) Build(t *Tree, edgeOf []int32) {
	root := t.Root()
	for v := range root {
		t.Parent[v] = root
		edgeOf[v] = None
	}
	s.upward = s.upward[:0]
	for first := range root {
		for v := first; v != root && s.nodes[v].degree == 1; v = t.Parent[v] {
			leaf := &s.nodes[v]
			leaf.degree = 0
			t.Parent[v] = leaf.neighbours
			edgeOf[v] = leaf.edges
			s.nodes[leaf.neighbours].toggle(leaf.edges, v, -1)
			if leaf.neighbours != root {
				s.upward = append(s.upward, v)
			}
		}
	}
	t.Thread(s.upward)
}
