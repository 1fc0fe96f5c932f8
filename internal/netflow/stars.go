package netflow

// stars lists at each node the arcs of the working set that can carry flow away
// from it, and those that can bring flow to it, so that a dual pivot reads only
// the arcs that could enter.
type stars struct {
	// current reports that the lists match the arcs' signs and costs.
	current bool
	// Node v's ends are out-going from at[v].first to at[v].idle, basic up to
	// at[v].in, and in-coming up to at[v+1].first.
	at   []star
	ends []arcEnd
	// factor is, with gains, the other end's coefficient when this end's is 1.
	factor []float64
	// place is where each end is in ends. An arc's tail is end 2·arc, and its
	// head end 2·arc+1.
	place []uint32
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

// facings returns the lists for an arc's tail and head.
func (e *Engine) facings(arc int32) (tail, head facing) {
	tail = facing(1 - e.sign[arc])
	if e.gain != nil && e.gain[arc] < 0 {
		return tail, tail
	}
	return tail, inComing - tail
}

func (e *Engine) buildStars() {
	s := &e.stars
	s.at = resize(s.at, int(e.ground)+2)
	s.ends, s.place = resize(s.ends, 2*int(e.active)), resize(s.place, 2*int(e.active))
	if e.gain != nil {
		s.factor = resize(s.factor, len(s.ends))
	}
	next := make([][3]uint32, e.ground+1)
	for arc := range e.active {
		atTail, atHead := e.facings(arc)
		next[e.tail[arc]][atTail]++
		next[e.head[arc]][atHead]++
	}
	total := uint32(0)
	for v, count := range next {
		s.at[v] = star{total, total + count[outGoing], total + count[outGoing] + count[idle]}
		next[v] = [3]uint32{s.at[v].first, s.at[v].idle, s.at[v].in}
		total = s.at[v].in + count[inComing]
	}
	s.at[e.ground+1].first = total
	for arc := range e.active {
		if arc&0xffff == 0 && e.watch.Stopped() {
			return
		}
		tail, head, id, cost := e.tail[arc], e.head[arc], 2*uint32(arc), e.cost[arc]
		atTail, atHead := e.facings(arc)
		first := next[tail][atTail]
		next[tail][atTail]++
		second := next[head][atHead]
		next[head][atHead]++
		s.place[id], s.place[id+1] = first, second
		s.ends[first] = arcEnd{head, id, cost}
		if e.gain != nil {
			s.factor[first], s.factor[second] = -e.gain[arc], -1/e.gain[arc]
			cost /= e.gain[arc]
		}
		s.ends[second] = arcEnd{tail, id + 1, -cost}
	}
	s.current = true
}

// restar moves an arc's ends to the lists that its sign calls for.
func (e *Engine) restar(arc int32) {
	if arc < e.active {
		atTail, atHead := e.facings(arc)
		e.stars.move(e.tail[arc], 2*uint32(arc), atTail)
		e.stars.move(e.head[arc], 2*uint32(arc)+1, atHead)
	}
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

func resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}
