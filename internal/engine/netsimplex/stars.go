package netsimplex

import "github.com/sideflow/sideflow/internal/sys/mem"

// stars lists at each node the arcs that can carry flow away from it, and those that
// can bring flow to it, so that a dual pivot reads only the arcs that could enter.
type stars struct {
	// current reports that the lists match the arcs' signs and costs.
	current bool
	// Each of node v's lists starts at at[v][facing], and ends where the next one starts.
	at   []star
	ends []arcEnd
	// factor is, with gains, the other end's coefficient when this end's is 1.
	factor []float64
	// place is where each end is in ends. It is nil if every node has so few that
	// searching them is as quick.
	place    []uint32
	checksum uint32 // keeps the reads of prefetch from being optimised away
}

// searchedDegree is the most ends at a node among which one is found by searching.
const searchedDegree = 64

type star [3]uint32

// arcEnd is an arc seen from one end, scaled so that its coefficient there is 1.
type arcEnd struct {
	other int32
	id    uint32 // 2·arc for a tail, and 2·arc+1 for a head
	cost  float64
}

// facing says which of a node's three lists an end is in.
type facing int8

const (
	outGoing facing = iota
	inBasis
	inComing
)

// list returns the bounds of v's out-going list if sign is positive, else of its
// in-coming one.
func (s *stars) list(v int32, sign float64) (first, end uint32) {
	if sign > 0 {
		return s.at[v][outGoing], s.at[v][inBasis]
	}
	return s.at[v][inComing], s.at[v+1][outGoing]
}

// prefetchBatch is the number of nodes whose lists are fetched together.
const prefetchBatch = 32

// prefetch reads a little of a list. Done for many nodes in a loop without branches, it
// lets their cache misses overlap, which those of the scan itself cannot.
func (s *stars) prefetch(v int32, sign float64) {
	if first, end := s.list(v, sign); first < end {
		s.checksum += s.ends[first].id + s.ends[(first+end)/2].id + s.ends[end-1].id
	}
}

// facings returns the lists for an arc's tail and head.
func (e *Engine) facings(arc int32) (tail, head facing) {
	tail = facing(1 - e.Sign[arc])
	if e.Gain != nil && e.Gain[arc] < 0 {
		return tail, tail
	}
	return tail, inComing - tail
}

func (e *Engine) buildStars() {
	s := &e.stars
	count := e.Priced
	s.at = mem.Resize(s.at, int(e.Ground)+2)
	s.current = false
	s.ends = mem.Resize(s.ends, 2*int(count))
	s.place = nil
	if e.Gain != nil {
		s.factor = mem.Resize(s.factor, len(s.ends))
	}
	// While the lists are filled, next[v] holds where they have come to. The end of one is the
	// start of the next, so a shift by one makes it at.
	next := s.at
	clear(next)
	for arc := range count {
		atTail, atHead := e.facings(arc)
		next[e.Tail[arc]][atTail]++
		next[e.Head[arc]][atHead]++
	}
	total := uint32(0)
	for v, count := range next[:e.Ground+1] {
		next[v] = star{total, total + count[outGoing], total + count[outGoing] + count[inBasis]}
		degree := count[outGoing] + count[inBasis] + count[inComing]
		total += degree
		if degree > searchedDegree && s.place == nil && e.scanned(int32(v)) {
			s.place = mem.Make[uint32](len(s.ends))
		}
	}
	// Placing and filling are separate passes, so that the cache misses of each overlap.
	var places [256][2]uint32
	for first := int32(0); first < count; first += int32(len(places)) {
		if e.watch.Stopped() {
			return
		}
		batch := places[:min(int(count-first), len(places))]
		for k := range batch {
			arc := first + int32(k)
			atTail, atHead := e.facings(arc)
			tail, head := &next[e.Tail[arc]][atTail], &next[e.Head[arc]][atHead]
			batch[k][0] = *tail
			*tail++
			batch[k][1] = *head
			*head++
		}
		for k, place := range batch {
			e.listEnds(first+int32(k), place[0], place[1])
		}
	}
	first := uint32(0)
	for v, ends := range next {
		s.at[v] = star{first, ends[outGoing], ends[inBasis]}
		first = ends[inComing]
	}
	s.current = true
}

func (e *Engine) listEnds(arc int32, tail, head uint32) {
	s := &e.stars
	id := 2 * uint32(arc)
	cost := e.Cost[arc]
	s.ends[tail] = arcEnd{e.Head[arc], id, cost}
	if e.Gain != nil {
		s.factor[tail], s.factor[head] = -e.Gain[arc], -1/e.Gain[arc]
		cost /= e.Gain[arc]
	}
	s.ends[head] = arcEnd{e.Tail[arc], id + 1, -cost}
	if s.place != nil {
		s.place[id], s.place[id+1] = tail, head
	}
}

// scanned reports whether a pivot can read v's lists. With gains, no cut holds the ground.
func (e *Engine) scanned(v int32) bool { return v != e.Ground || e.Gain == nil }

// relist moves an arc's ends to the lists that its sign calls for.
func (e *Engine) relist(arc int32) {
	if arc >= e.Priced || !e.stars.current {
		return
	}
	atTail, atHead := e.facings(arc)
	if e.scanned(e.Tail[arc]) {
		e.stars.move(e.Tail[arc], 2*uint32(arc), atTail)
	}
	if e.scanned(e.Head[arc]) {
		e.stars.move(e.Head[arc], 2*uint32(arc)+1, atHead)
	}
}

// relistCost gives an arc's ends its cost.
func (e *Engine) relistCost(arc int32) {
	s := &e.stars
	if s.current && e.scanned(e.Tail[arc]) {
		s.ends[s.find(e.Tail[arc], 2*uint32(arc))].cost = e.Cost[arc]
	}
	if s.current && e.scanned(e.Head[arc]) {
		s.ends[s.find(e.Head[arc], 2*uint32(arc)+1)].cost = -e.Cost[arc] / e.GainOf(arc)
	}
}

// find returns where one of v's ends is.
func (s *stars) find(v int32, id uint32) uint32 {
	if s.place != nil {
		return s.place[id]
	}
	k := s.at[v][outGoing]
	for s.ends[k].id != id {
		k++
	}
	return k
}

func (s *stars) move(v int32, id uint32, to facing) {
	at := &s.at[v]
	k := s.find(v, id)
	if k < at[inBasis] {
		at[inBasis]--
		s.swap(k, at[inBasis])
		k = at[inBasis]
	} else if k >= at[inComing] {
		s.swap(k, at[inComing])
		k = at[inComing]
		at[inComing]++
	}
	switch to {
	case outGoing:
		s.swap(k, at[inBasis])
		at[inBasis]++
	case inComing:
		at[inComing]--
		s.swap(k, at[inComing])
	case inBasis:
	}
}

func (s *stars) swap(a, b uint32) {
	s.ends[a], s.ends[b] = s.ends[b], s.ends[a]
	if s.place != nil {
		s.place[s.ends[a].id], s.place[s.ends[b].id] = a, b
	}
	if s.factor != nil {
		s.factor[a], s.factor[b] = s.factor[b], s.factor[a]
	}
}

// flip moves an arc outside the basis to its other bound.
func (e *Engine) flip(arc int32) {
	e.Sign[arc] = -e.Sign[arc]
	e.relist(arc)
}
