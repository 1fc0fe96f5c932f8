package finish

import (
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// Stars lists the arcs at each node. They are found on first use, and then serve every problem
// with the same matrix and shape. The zero value is ready for use.
type Stars struct {
	// Node v's are rays[first[v]:first[v+1]].
	first []int32
	rays  []ray
	// sideColumns lists the columns that are in no star.
	sideColumns []int32
}

// ray is an arc as one of its nodes sees it. The outflows only guide a search, so single
// precision will do.
type ray struct {
	column, other         int32
	outflow, otherOutflow float32
}

// star returns the arcs at v.
func (s *finisher) star(v int32) []ray {
	if s.stars.first == nil {
		s.findStars()
	}
	return s.stars.rays[s.stars.first[v]:s.stars.first[v+1]]
}

func (s *finisher) findStars() {
	p, z := s.problem, s.stars
	// While they are filled, next[v+1] is where v's next ray goes, and so ends as the next star's start.
	next := mem.Make[int32](p.Rows() + 2)
	for j, side := range s.shape.SideCol {
		if side {
			z.sideColumns = append(z.sideColumns, int32(j))
			continue
		}
		for _, i := range p.Index[p.Start[j]:p.Start[j+1]] {
			if !s.shape.SideRow[i] {
				next[i+2]++
			}
		}
	}
	for i := range p.Rows() {
		next[i+2] += next[i+1]
	}
	z.rays = mem.Make[ray](next[p.Rows()+1])
	for j, side := range s.shape.SideCol {
		if side {
			continue
		}
		ends := s.endsOf(int32(j))
		for k, own := range ends {
			if own.node != none {
				other := ends[1-k]
				z.rays[next[own.node+1]] = ray{int32(j), other.node, float32(own.outflow), float32(other.outflow)}
				next[own.node+1]++
			}
		}
	}
	z.first = next[:p.Rows()+1]
}

// end is where an arc meets a node, and what it takes out for each unit.
type end struct {
	node    int32
	outflow float64
}

func (s *finisher) endsOf(j int32) [2]end {
	ends := [2]end{{node: none}, {node: none}}
	found := 0
	index, value := s.problem.Column(int(j))
	for k, i := range index {
		if s.shape.SideRow[i] {
			continue
		}
		ends[found] = end{i, value[k]}
		if s.shape.ScaleOf(i) < 0 {
			ends[found].outflow = -value[k]
		}
		found++
		if found == len(ends) {
			break
		}
	}
	return ends
}

// orient returns an arc's ends as it leaves the bound that standing names. It is directed if it
// then brings flow to its head, and none to its tail, which may be no node.
func (s *finisher) orient(j int32, standing lp.Standing) (tail, head end, directed bool) {
	ends := s.endsOf(j)
	tail, head = ends[0], ends[1]
	way := wayFrom(standing)
	if way*tail.outflow < 0 {
		tail, head = head, tail
	}
	return tail, head, way*head.outflow < 0 && way*tail.outflow >= 0
}

// wayFrom returns the sign of a move off a bound.
func wayFrom(standing lp.Standing) float64 {
	if standing == lp.AtUpper {
		return -1
	}
	return 1
}

func rests(standing lp.Standing) bool { return standing == lp.AtLower || standing == lp.AtUpper }
