package ldl

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/sys/mem"
)

// quotient is the graph of an elimination by approximate minimum degree (Amestoy, Davis
// and Duff, 1996). A variable is a node yet to be eliminated. An element is one that has
// been, and stands for the clique of its neighbours. Variables with the same neighbours
// merge into one, with a weight.
type quotient struct {
	nodes []quotientNode
	// pool holds every node's list. A variable's never grows, so it stays in place.
	pool []int32
	// byDegree holds the first variable of each degree, and none has less than least.
	byDegree []int32
	least    int32
	// byHash holds the first of the pivot's variables with each hash.
	byHash []int32
	// stamp is above every mark that earlier pivots made.
	stamp int
	left  int32 // the weight of all the variables
	order []int32
}

type quotientNode struct {
	// An element lists its variables. A variable lists so many elements, then variables.
	start            int
	length, elements int32
	// weight is 0 for a node that is no variable, and negated for those of the pivot.
	weight int32
	// degree bounds a variable's from above, and is the weight of an element's variables.
	degree int32
	// mark is 0 for an element that another has absorbed. For one that meets the pivot, it
	// is stamp plus the weight of its variables outside the pivot's.
	mark int
	// next and previous link the variables of one degree. Among the pivot's variables,
	// next links those of one hash, and previous is that hash.
	next, previous int32
	// follower chains the nodes that have merged into this one, up to lastFollower.
	follower, lastFollower int32
}

// minimumDegree returns an order of the nodes that are not left out, or nil if stopped or
// once the flops are sure to pass maxFlops.
func minimumDegree(g Graph, leftOut []bool, maxFlops float64, stop func() bool) []int32 {
	q := newQuotient(g, leftOut)
	flops := 0.0
	for step := 0; q.left > 0; step++ {
		before := q.left
		length := float64(q.eliminate(q.takeLeast()))
		width := float64(before - q.left)
		flops += width * (length*(length+width) + width*width/3)
		// No variable is left with a lower degree, so the rest cost at least about this.
		rest := float64(q.left) * length * length / 3
		if flops+rest > maxFlops || step%1024 == 0 && stop() {
			return nil
		}
	}
	return q.order
}

func newQuotient(g Graph, leftOut []bool) *quotient {
	n := g.order()
	q := &quotient{
		nodes: mem.Make[quotientNode](n), pool: mem.Make[int32](2*len(g.Index) + int(n))[:0],
		byDegree: slices.Repeat([]int32{none}, int(n)+1), byHash: slices.Repeat([]int32{none}, hashBuckets),
		stamp: 2, order: make([]int32, 0, n),
	}
	for v := range n {
		if leftOut[v] {
			continue
		}
		start := len(q.pool)
		for _, u := range g.neighbours(v) {
			if !leftOut[u] {
				q.pool = append(q.pool, u)
			}
		}
		degree := int32(len(q.pool) - start)
		q.nodes[v] = quotientNode{start: start, length: degree, degree: degree, weight: 1, mark: 1, follower: none, lastFollower: v}
		q.enlist(v)
		q.left++
	}
	return q
}

const hashBuckets = 1 << 12

func (q *quotient) list(v int32) []int32 { return q.pool[q.nodes[v].start:][:q.nodes[v].length] }

func (q *quotient) enlist(v int32) {
	node := &q.nodes[v]
	node.next, node.previous = q.byDegree[node.degree], none
	if node.next != none {
		q.nodes[node.next].previous = v
	}
	q.byDegree[node.degree] = v
	q.least = min(q.least, node.degree)
}

func (q *quotient) delist(v int32) {
	node := &q.nodes[v]
	if node.next != none {
		q.nodes[node.next].previous = node.previous
	}
	if node.previous != none {
		q.nodes[node.previous].next = node.next
	} else {
		q.byDegree[node.degree] = node.next
	}
}

func (q *quotient) takeLeast() int32 {
	for q.byDegree[q.least] == none {
		q.least++
	}
	v := q.byDegree[q.least]
	q.delist(v)
	return v
}

// eliminate makes the pivot an element, and returns the weight of its variables.
func (q *quotient) eliminate(pivot int32) int32 {
	q.formElement(pivot)
	variables := q.list(pivot)
	heaviest := q.weighOutside(variables)
	for _, v := range variables {
		q.updateVariable(v, pivot)
	}
	q.stamp += int(heaviest) + 1
	for _, v := range variables {
		q.mergeTwins(v)
	}
	q.relist(pivot)
	for v := pivot; v != none; v = q.nodes[v].follower {
		q.order = append(q.order, v)
	}
	return q.nodes[pivot].degree
}

// formElement lists the variables that the pivot reaches, and absorbs its elements.
func (q *quotient) formElement(pivot int32) {
	p := &q.nodes[pivot]
	old, start := q.list(pivot), len(q.pool)
	q.left -= p.weight
	p.weight, p.degree = 0, 0
	gather := func(variables []int32) {
		for _, v := range variables {
			if node := &q.nodes[v]; node.weight > 0 {
				p.degree += node.weight
				node.weight = -node.weight
				q.delist(v)
				q.pool = append(q.pool, v)
			}
		}
	}
	for _, e := range old[:p.elements] {
		if q.nodes[e].mark != 0 {
			gather(q.list(e))
			q.nodes[e].mark = 0
		}
	}
	gather(old[p.elements:])
	p.start, p.length = start, int32(len(q.pool)-start)
}

// weighOutside marks the elements that meet the variables, and returns the greatest
// weight among them.
func (q *quotient) weighOutside(variables []int32) (heaviest int32) {
	for _, v := range variables {
		node := &q.nodes[v]
		for _, e := range q.pool[node.start:][:node.elements] {
			element := &q.nodes[e]
			if element.mark == 0 {
				continue
			}
			if element.mark < q.stamp {
				element.mark = q.stamp + int(element.degree)
				heaviest = max(heaviest, element.degree)
			}
			element.mark += int(node.weight)
		}
	}
	return heaviest
}

// updateVariable prunes the list of one of the pivot's variables, adds the pivot to it,
// and bounds its degree outside the pivot's element.
func (q *quotient) updateVariable(v, pivot int32) {
	node, list := &q.nodes[v], q.list(v)
	kept, outside, hash := int32(0), 0, int32(0)
	for _, e := range list[:node.elements] {
		element := &q.nodes[e]
		if element.mark <= q.stamp {
			element.mark = 0 // the pivot's element covers it
			continue
		}
		outside += element.mark - q.stamp
		hash += e
		list[kept] = e
		kept++
	}
	elements := kept
	for _, u := range list[node.elements:] {
		if weight := q.nodes[u].weight; weight > 0 {
			outside += int(weight)
			hash += u
			list[kept] = u
			kept++
		}
	}
	if outside == 0 {
		// It adds no fill, so it goes with the pivot.
		q.left += node.weight
		q.nodes[pivot].degree += node.weight
		q.absorbVariable(pivot, v)
		return
	}
	// The pivot, or one of its elements, was pruned, which leaves room.
	list[kept] = list[elements]
	list[elements] = pivot
	node.length, node.elements = kept+1, elements+1
	node.degree = min(node.degree, int32(min(outside, math.MaxInt32/2)))
	hash &= hashBuckets - 1
	node.next, node.previous = q.byHash[hash], hash
	q.byHash[hash] = v
}

func (q *quotient) absorbVariable(leader, v int32) {
	q.nodes[q.nodes[leader].lastFollower].follower = v
	q.nodes[leader].lastFollower = q.nodes[v].lastFollower
	q.nodes[v].weight = 0
}

// mergeTwins merges the variables with v's hash that have the same lists.
func (q *quotient) mergeTwins(v int32) {
	if q.nodes[v].weight == 0 {
		return
	}
	hash := q.nodes[v].previous
	first := q.byHash[hash]
	q.byHash[hash] = none
	for leader := first; leader != none && q.nodes[leader].next != none; leader = q.nodes[leader].next {
		if q.nodes[leader].weight == 0 {
			continue
		}
		for _, u := range q.list(leader) {
			q.nodes[u].mark = q.stamp
		}
		for twin := q.nodes[leader].next; twin != none; twin = q.nodes[twin].next {
			if q.matchesMarked(twin, leader) {
				q.nodes[leader].weight += q.nodes[twin].weight
				q.absorbVariable(leader, twin)
			}
		}
		q.stamp++
	}
}

// matchesMarked reports whether v is a variable with the leader's list, which is marked.
func (q *quotient) matchesMarked(v, leader int32) bool {
	a, b := &q.nodes[v], &q.nodes[leader]
	if a.weight == 0 || a.length != b.length || a.elements != b.elements {
		return false
	}
	for _, u := range q.list(v) {
		if q.nodes[u].mark != q.stamp {
			return false
		}
	}
	return true
}

// relist gives the pivot's variables their new degrees, and drops those that have merged.
func (q *quotient) relist(pivot int32) {
	p, list := &q.nodes[pivot], q.list(pivot)
	p.length = 0
	for _, v := range list {
		node := &q.nodes[v]
		if node.weight == 0 {
			continue
		}
		node.weight = -node.weight
		node.degree = min(node.degree+p.degree, q.left) - node.weight
		q.enlist(v)
		list[p.length] = v
		p.length++
	}
	q.pool = q.pool[:p.start+int(p.length)]
}
