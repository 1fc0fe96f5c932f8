package netflow

import "github.com/sideflow/sideflow/internal/mem"

// stars lists at each node the arcs that can carry flow away from it, and those that
// can bring flow to it, so that a dual pivot reads only the arcs that could enter.
type stars struct {
	// current reports that the lists match the arcs' signs and costs.
	current bool
	// Node v's ends are out-going from at[v].first to at[v].idle, basic up to
	// at[v].in, and in-coming up to at[v+1].first.
	at   []star
	ends []arcEnd
	// factor is, with gains, the other end's coefficient when this end's is 1.
	factor []float64
	// place is where each end is in ends.
	// An arc's tail is end 2·arc, and its head end 2·arc+1.
	place  []uint32
	warmth uint32 // keeps the reads of warm from being optimised away
}

type star struct{ first, idle, in uint32 }

// arcEnd is an arc seen from one end, scaled so that its coefficient there is 1.
type arcEnd struct {
	other int32
	id    uint32
	cost  float64
}

// facing says which of a node's three lists an end is in.
type facing int8

const (
	outGoing facing = iota
	idle
	inComing
)

// list returns the bounds of v's out-going list if sign is positive, else of its
// in-coming one.
func (s *stars) list(v int32, sign float64) (first, end uint32) {
	if sign > 0 {
		return s.at[v].first, s.at[v].idle
	}
	return s.at[v].in, s.at[v+1].first
}

// warmBatch is the number of nodes whose lists are warmed together.
const warmBatch = 32

// warm reads a little of a list. Done for many nodes in a loop without branches, it
// lets their cache misses overlap, which those of the scan itself cannot.
func (s *stars) warm(v int32, sign float64) {
	if first, end := s.list(v, sign); first < end {
		s.warmth += s.ends[first].id + s.ends[(first+end)/2].id + s.ends[end-1].id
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
	s, count := &e.stars, e.Priced
	s.at, s.current = mem.Resize(s.at, int(e.Ground)+2), false
	s.ends, s.place = mem.Resize(s.ends, 2*int(count)), mem.Resize(s.place, 2*int(e.Priced))
	if e.Gain != nil {
		s.factor = mem.Resize(s.factor, len(s.ends))
	}
	next := mem.Make[[3]uint32](e.Ground + 1)
	for arc := range count {
		atTail, atHead := e.facings(arc)
		next[e.Tail[arc]][atTail]++
		next[e.Head[arc]][atHead]++
	}
	total := uint32(0)
	for v, count := range next {
		s.at[v] = star{total, total + count[outGoing], total + count[outGoing] + count[idle]}
		next[v] = [3]uint32{s.at[v].first, s.at[v].idle, s.at[v].in}
		total = s.at[v].in + count[inComing]
	}
	s.at[e.Ground+1].first = total
	// Placing and filling are separate passes, so that the misses of each overlap.
	for arc := range count {
		atTail, atHead := e.facings(arc)
		tail, head := &next[e.Tail[arc]][atTail], &next[e.Head[arc]][atHead]
		s.place[2*uint32(arc)] = *tail
		*tail++
		s.place[2*uint32(arc)+1] = *head
		*head++
	}
	for arc := range count {
		if arc&0xffff == 0 && e.watch.Stopped() {
			return
		}
		id, cost := 2*uint32(arc), e.Cost[arc]
		first, second := s.place[id], s.place[id+1]
		s.ends[first] = arcEnd{e.Head[arc], id, cost}
		if e.Gain != nil {
			s.factor[first], s.factor[second] = -e.Gain[arc], -1/e.Gain[arc]
			cost /= e.Gain[arc]
		}
		s.ends[second] = arcEnd{e.Tail[arc], id + 1, -cost}
	}
	s.current = true
}

// restar moves an arc's ends to the lists that its sign calls for.
func (e *Engine) restar(arc int32) {
	if arc < e.Priced && e.stars.current {
		atTail, atHead := e.facings(arc)
		e.stars.move(e.Tail[arc], 2*uint32(arc), atTail)
		e.stars.move(e.Head[arc], 2*uint32(arc)+1, atHead)
	}
}

// recost gives an arc's ends a new cost.
func (s *stars) recost(arc int32, cost, gain float64) {
	s.ends[s.place[2*uint32(arc)]].cost, s.ends[s.place[2*uint32(arc)+1]].cost = cost, -cost/gain
}

func (s *stars) move(v int32, id uint32, to facing) {
	at := &s.at[v]
	if s.place[id] < at.idle {
		at.idle--
		s.swap(s.place[id], at.idle)
	} else if s.place[id] >= at.in {
		s.swap(s.place[id], at.in)
		at.in++
	}
	switch to {
	case outGoing:
		s.swap(s.place[id], at.idle)
		at.idle++
	case inComing:
		at.in--
		s.swap(s.place[id], at.in)
	case idle:
	}
}

func (s *stars) swap(a, b uint32) {
	s.ends[a], s.ends[b] = s.ends[b], s.ends[a]
	s.place[s.ends[a].id], s.place[s.ends[b].id] = a, b
	if s.factor != nil {
		s.factor[a], s.factor[b] = s.factor[b], s.factor[a]
	}
}

// flip moves an arc outside the basis to its other bound.
func (e *Engine) flip(arc int32) {
	e.Sign[arc] = -e.Sign[arc]
	e.restar(arc)
}
