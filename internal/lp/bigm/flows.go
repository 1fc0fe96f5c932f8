package bigm

import "math"

// A flow is a sum of paths and cycles. Each path starts at a supply or a cycle that
// gains, and ends at a demand or a cycle that leaks. So what passes a node is limited
// by the supplies before it, and by the demands after it.

// argument says which plan the paths are those of.
type argument int

const (
	// everyPlan takes in all arcs, and so finds no limit on a cycle.
	everyPlan argument = iota
	// leanPlan takes in the arcs that can carry less at no harm, and a plan in which
	// they carry the least. It has no idle cycle, and each path is forced by a
	// supply that must leave or a demand that must be met.
	leanPlan
	// leanWholePlan takes in whole arcs too, but none with a gain. Only whole units
	// come off a path or cycle, so less than one may stay on each.
	leanWholePlan
)

// outside is the missing end of a purchase or a sale.
const outside = -1

// arc is one direction of a column, beyond the amount that its bounds force.
type arc struct {
	column          int32
	direction       float64
	forced, room    float64
	tail, head      int32
	takes, delivers float64
}

// balance is the most that a node's other flows, those not on the arcs, can come to.
type balance struct{ netOut, netIn, out float64 }

// followFlows applies an argument to the columns and the nodes.
func (l *Limits) followFlows(by argument) {
	arcs, others := l.findArcs(by)
	through := l.mostThrough(by, arcs, others)
	leftOver := 0.0
	if by == leanWholePlan {
		leftOver = float64(len(arcs) + len(through)) // the most paths and cycles
	}
	for _, a := range arcs {
		most := math.Inf(1)
		if a.tail != outside {
			most = divUp(through[a.tail], a.takes)
		}
		if a.head != outside {
			most = min(most, divUp(through[a.head], a.delivers))
		}
		if a.tail == outside && a.head == outside && by != everyPlan {
			most = 0
		}
		l.shrink(a.column, a.direction, addUp(addUp(a.forced, most), leftOver))
	}
	for i, most := range through {
		l.sent[i] = min(l.sent[i], addUp(addUp(others[i].out, most), leftOver))
	}
}

// findArcs parts the flows into the arcs that an argument takes in, and the others.
func (l *Limits) findArcs(by argument) (arcs []arc, others []balance) {
	others = make([]balance, l.p.Rows())
	for j := range int32(l.p.Cols()) {
		for _, direction := range signs {
			near, far := l.span(j, direction)
			if far == 0 {
				continue
			}
			a, isArc := l.asArc(j, direction)
			if isArc && far > near && l.takesIn(by, a) {
				a.forced = near
				a.room = addUp(far, -near)
				arcs = append(arcs, a)
				far = near
			}
			rows, values := l.p.Column(int(j))
			for k, i := range rows {
				others[i].add(direction*values[k], near, far)
			}
		}
	}
	return arcs, others
}

func (b *balance) add(entry, near, far float64) {
	if entry > 0 {
		b.out = addUp(b.out, mulUp(entry, far))
		b.netOut = addUp(b.netOut, mulUp(entry, far))
		b.netIn = addUp(b.netIn, mulUp(-entry, near))
	} else {
		b.netOut = addUp(b.netOut, mulUp(entry, near))
		b.netIn = addUp(b.netIn, mulUp(-entry, far))
	}
}

// asArc reports false for a column that takes from two nodes, or delivers to two.
func (l *Limits) asArc(j int32, direction float64) (arc, bool) {
	a := arc{column: j, direction: direction, tail: outside, head: outside, takes: 1, delivers: 1}
	rows, values := l.p.Column(int(j))
	for k, i := range rows {
		entry := direction * values[k]
		switch {
		case l.side[i]:
		case entry > 0 && a.tail == outside:
			a.tail = i
			a.takes = entry
		case entry < 0 && a.head == outside:
			a.head = i
			a.delivers = -entry
		default:
			return a, false
		}
	}
	return a, true
}

func (l *Limits) takesIn(by argument, a arc) bool {
	switch {
	case by == everyPlan:
		return true
	case by == leanPlan && l.p.IsWhole(int(a.column)):
		return false
	case by == leanWholePlan && (a.takes != 1 || a.delivers != 1):
		return false
	}
	rows, values := l.p.Column(int(a.column))
	for k, i := range rows {
		sign := -a.direction * values[k]
		if l.side[i] && l.totals[i][sideOf(sign)].without(0) > l.rowLimit(i, sign) {
			return false // the side row may need it
		}
	}
	return l.lessIsNoDearer(a.column, a.direction)
}

// mostThrough returns, for each node, the most that the arcs bring in or take out.
func (l *Limits) mostThrough(by argument, arcs []arc, others []balance) []float64 {
	nodes := len(others)
	maySend, mustSend := make([]float64, nodes), make([]float64, nodes)
	mayTake, mustTake := make([]float64, nodes), make([]float64, nodes)
	for i, other := range others {
		lower, upper := l.rowLower[i], l.rowUpper[i]
		maySend[i] = max(0, addUp(upper, other.netIn))
		mayTake[i] = max(0, addUp(-lower, other.netOut))
		if !math.IsInf(lower, -1) {
			mustSend[i] = max(0, addUp(lower, other.netIn))
		}
		if !math.IsInf(upper, 1) {
			mustTake[i] = max(0, addUp(-upper, other.netOut))
		}
	}
	for _, a := range arcs {
		switch {
		case a.tail == outside && a.head != outside:
			maySend[a.head] = addUp(maySend[a.head], mulUp(a.room, a.delivers))
		case a.head == outside && a.tail != outside:
			mayTake[a.tail] = addUp(mayTake[a.tail], mulUp(a.room, a.takes))
		}
	}
	forward, backward := newGraphs(nodes, arcs)
	sources := gainingCycles
	if by == everyPlan {
		sources = allCycles
	}
	through := forward.spread(maySend, sources)
	for i, most := range backward.spread(mayTake, sources) {
		through[i] = min(through[i], most)
	}
	if by != everyPlan {
		pushed := forward.spread(mustSend, noCycles)
		for i, pulled := range backward.spread(mustTake, noCycles) {
			through[i] = min(through[i], addUp(pushed[i], pulled))
		}
	}
	return through
}
