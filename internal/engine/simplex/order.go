package simplex

import (
	"github.com/sideflow/sideflow/internal/linalg/tree"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// spanForest returns a spanning forest, over p's rows, of the arcs that use
// accepts, and the column that hangs each row from its parent.
func spanForest(p *lp.Problem, sideRow []bool, use func(j int32) bool) (forest tree.Tree, arcOf []int32) {
	forest = tree.New(p.Rows())
	arcOf = mem.Make[int32](p.Rows())
	var spanner tree.Spanner
	spanner.Reset(&forest)
	for j := range int32(p.Cols()) {
		if !use(j) {
			continue
		}
		var ends [3]int32 // a third would make it no arc
		if p.NodeEntries(sideRow, int(j), ends[:]) == 2 {
			spanner.Add(j, p.Index[ends[0]], p.Index[ends[1]])
		}
	}
	spanner.Build(&forest, arcOf)
	return forest, arcOf
}

// order is the engine's numbering of the rows: nodes first. Given a start, nodes are
// in the preorder of its forest and each basic arc takes its node's position, so that
// a pass over the forest reads memory nearly in sequence.
type order struct {
	place []int32 // by row
	nodes int
	// seat is the column that each position is kept for, or tree.None.
	seat []int32
}

func chooseOrder(p *lp.Problem, sideRow []bool, start *lp.Answer) order {
	forest, arcOf := spanForest(p, sideRow, func(j int32) bool { return start != nil && start.Cols[j] == lp.Basic })
	o := order{place: mem.Make[int32](p.Rows()), seat: make([]int32, 0, p.Rows())}
	for _, side := range [2]bool{false, true} {
		o.nodes = len(o.seat)
		for i := forest.Next[forest.Root()]; i != forest.Root(); i = forest.Next[i] {
			if sideRow[i] == side {
				o.place[i] = int32(len(o.seat))
				o.seat = append(o.seat, arcOf[i])
			}
		}
	}
	return o
}

// seatMembers returns the basic variables by position. A slack takes its own row's
// position if that is free, and variables without a seat fill the gaps.
func (e *engine) seatMembers(variables []int32) []int32 {
	members := e.scale.seat
	e.candidates.clear()
	for position, j := range members {
		slack := e.cols + int32(position)
		if j == tree.None || e.state[j] != basic {
			j = tree.None
			if e.state[slack] == basic {
				j = slack
			}
		}
		members[position] = j
		if j != tree.None {
			e.candidates.add(j)
		}
	}
	gap := 0
	for _, j := range variables {
		if !e.candidates.listed[j] {
			for members[gap] != tree.None {
				gap++
			}
			members[gap] = j
		}
	}
	return members
}
