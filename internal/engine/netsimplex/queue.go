package netsimplex

import (
	"math"

	"github.com/sideflow/sideflow/internal/sys/mem"
)

const queueBuckets = 1024

// queue orders slots by a positive key, to within a quarter, in constant time.
// Among equals the latest comes first, since its nodes are still in the cache.
type queue struct {
	// links holds a ring for each bucket: slots first, and then the buckets' heads.
	links []link
	heads int32
	top   int32 // no higher bucket has a slot
}

type link struct{ next, prev, bucket int32 }

func (q *queue) reset(slots int32) {
	q.links = mem.Resize(q.links, int(slots)+queueBuckets)
	q.heads = slots
	q.top = 0
	for i := range q.links {
		q.links[i] = link{int32(i), int32(i), none}
	}
}

func bucketOf(key float64) int32 { return int32(math.Float32bits(float32(key))>>21) % queueBuckets }

func (q *queue) put(slot, bucket int32) {
	if q.links[slot].bucket == bucket {
		return
	}
	q.remove(slot)
	head := q.heads + bucket
	first := q.links[head].next
	q.links[slot] = link{first, head, bucket}
	q.links[head].next = slot
	q.links[first].prev = slot
	q.top = max(q.top, bucket)
}

func (q *queue) remove(slot int32) {
	l := q.links[slot]
	q.links[l.prev].next, q.links[l.next].prev = l.next, l.prev
	q.links[slot] = link{slot, slot, none}
}

// pop removes and returns a slot of the highest bucket, or none.
func (q *queue) pop() int32 {
	for ; q.top >= 0; q.top-- {
		if slot := q.links[q.heads+q.top].next; slot < q.heads {
			q.remove(slot)
			return slot
		}
	}
	return none
}

// breakpoints gathers, in a dual ratio test, the nearest arcs that can together
// carry the excess. The farthest of them enters, and the others flip.
type breakpoints struct {
	heap []breakpoint // the farthest first
	// missing is the excess that the heap cannot carry. Once it is within the
	// tolerance, bound is the farthest one's step, and nothing beyond matters.
	missing, excess, tolerance, bound float64
}

type breakpoint struct {
	step, carries float64
	end           uint32 // the id of an arcEnd
}

func (p breakpoint) arc() int32 { return int32(p.end / 2) }

// entering returns the arc that enters, and passed those that flip, once there are enough.
func (b *breakpoints) entering() int32 { return b.heap[0].arc() }

func (b *breakpoints) passed() []breakpoint { return b.heap[1:] }

func (b *breakpoints) reset(excess, tolerance, limit float64) {
	excess = max(excess, 0)
	b.tolerance = max(tolerance, 1e-14*excess)
	b.heap = b.heap[:0]
	b.missing = excess
	b.excess = excess
	b.bound = limit
}

func (b *breakpoints) enough() bool { return b.missing <= b.tolerance && len(b.heap) > 0 }

// step returns how far the potentials move.
func (b *breakpoints) step() float64 {
	if math.IsInf(b.bound, 1) {
		return 0
	}
	return b.bound
}

func (b *breakpoints) add(step, carries float64, end uint32) {
	point := breakpoint{step, min(carries, b.excess), end}
	b.missing -= point.carries
	heap := append(b.heap, point)
	k := len(heap) - 1
	for ; k > 0 && heap[(k-1)/2].step < step; k = (k - 1) / 2 {
		heap[k] = heap[(k-1)/2]
	}
	heap[k] = point
	for len(heap) > 1 && b.missing+heap[0].carries <= b.tolerance {
		b.missing += heap[0].carries
		point = heap[len(heap)-1]
		heap = heap[:len(heap)-1]
		k = 0
		for child := 1; child < len(heap); child = 2*child + 1 {
			if child+1 < len(heap) && heap[child+1].step > heap[child].step {
				child++
			}
			if heap[child].step <= point.step {
				break
			}
			heap[k] = heap[child]
			k = child
		}
		heap[k] = point
	}
	b.heap = heap
	if b.enough() {
		b.bound = heap[0].step
	}
}
