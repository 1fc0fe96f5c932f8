package finish

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/tree"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// A search for detours ends at mostReach nodes, or at busyReach busy ones: any working set has
// cheap arcs out of so many.
const busyReach, mostReach = 50, 2000

// detourSearch finds the arcs that could carry what a violated arc must shed. They may cost far
// more than any that a working set would take for its margin, as few arcs cross a small cut.
type detourSearch struct {
	*finisher
	// visits is by node. Only those stamped with the number of the search in hand count.
	visits   []visit
	stamp    int32
	frontier tree.Frontier
	// deadEnds lists the arcs that lead out of the network, or have too little room to do alone.
	deadEnds []visit
}

type visit struct {
	distance      float64
	column, stamp int32
}

// admitDetours searches from both ends of each basic arc that is beyond a bound, and from each
// unsettled node.
func (s *finisher) admitDetours() {
	d := detourSearch{finisher: s, visits: mem.Make[visit](len(s.nodes))}
	for _, j := range s.violated {
		x := s.answer.X[j]
		change := min(max(x, s.problem.Lower[j]), s.problem.Upper[j]) - x
		for _, at := range s.endsOf(j) {
			if at.node != none {
				d.search(at.node, -change*at.outflow)
			}
		}
	}
	for i, unsettled := range s.unsettled {
		if unsettled && !s.shape.SideRow[i] {
			d.search(int32(i), math.SmallestNonzeroFloat64)
			d.search(int32(i), -math.SmallestNonzeroFloat64)
		}
	}
}

// search is Dijkstra's, by margins, for a surplus at a node. It goes backwards for a shortage.
func (d *detourSearch) search(from int32, surplus float64) {
	d.stamp++
	d.visits[from] = visit{column: none, stamp: d.stamp}
	d.frontier = append(d.frontier[:0], tree.Label{Node: from})
	d.deadEnds = d.deadEnds[:0]
	radius := 0.0
	for busy, reached := 0, 0; busy < busyReach && reached < mostReach; {
		if len(d.frontier) == 0 {
			radius = math.Inf(1)
			break
		}
		at := d.frontier.Pop()
		if at.Distance > d.visits[at.Node].distance {
			continue
		}
		d.take(d.visits[at.Node].column)
		radius = at.Distance
		reached++
		if !d.paths.isIdle(at.Node) {
			busy++
		}
		d.scan(at, surplus)
	}
	for _, end := range d.deadEnds {
		if end.distance <= radius {
			d.take(end.column)
		}
	}
}

func (d *detourSearch) take(j int32) {
	if j != none && rests(d.answer.Cols[j]) {
		d.working[j] = true
	}
}

func (d *detourSearch) scan(at tree.Label, surplus float64) {
	for _, r := range d.star(at.Node) {
		j := r.column
		change := surplus / float64(r.outflow)
		room := d.problem.Upper[j] - d.answer.X[j]
		if change < 0 {
			room = d.answer.X[j] - d.problem.Lower[j]
		}
		distance := at.Distance + max(0, d.margin[j])/math.Abs(float64(r.outflow))
		switch {
		case room <= 0:
		case r.other == none || room < math.Abs(change):
			d.deadEnds = append(d.deadEnds, visit{distance: distance, column: j})
		case d.visits[r.other].stamp != d.stamp || distance < d.visits[r.other].distance:
			d.visits[r.other] = visit{distance, j, d.stamp}
			d.frontier.Push(tree.Label{Node: r.other, Distance: distance})
		}
	}
}
