// Package arcs translates between a problem's columns and arcs, for the file
// formats that speak of tails and heads.
package arcs

import (
	"cmp"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
)

// None stands for an end that an arc does not have.
const None = -1

// Arc is a column seen as an arc. A unit of the column takes Takes from Tail
// and delivers Delivers to Head.
type Arc struct {
	Tail, Head      int32
	Takes, Delivers float64
}

// AppendEntries adds a's entries to the column that p is being given, the one
// whose cost is yet to be appended. The caller ends the column. Takes must be
// positive.
func AppendEntries(p *lp.Problem, a Arc) {
	if a.Tail != a.Head && a.Delivers != 0 {
		p.Index = append(p.Index, a.Tail, a.Head)
		p.Value = append(p.Value, a.Takes, -a.Delivers)
		return
	}
	p.Loops = append(p.Loops, lp.Loop{Column: int32(p.Cols()), Tail: a.Tail, Head: a.Head, Gain: a.Delivers / a.Takes})
	if net := a.Takes - a.Delivers; net != 0 {
		p.Index = append(p.Index, a.Tail)
		p.Value = append(p.Value, net)
	}
}

// SideRows marks the side rows: those that p declares, or else those found.
// The caller must not change the result.
func SideRows(p *lp.Problem) []bool {
	if p.SideRow != nil {
		return p.SideRow
	}
	for j := range p.Cols() {
		if p.Start[j+1]-p.Start[j] > 2 {
			return shape.Find(p, nil).SideRow
		}
	}
	return make([]bool, p.Rows())
}

// Of returns column j as an arc between the rows that side does not mark; a nil
// side marks none. It reports false for a column that meets more than two.
func Of(p *lp.Problem, side []bool, j int) (Arc, bool) {
	at, isLoop := slices.BinarySearchFunc(p.Loops, int32(j), func(l lp.Loop, j int32) int { return cmp.Compare(l.Column, j) })
	if isLoop {
		loop := p.Loops[at]
		return Arc{Tail: loop.Tail, Head: loop.Head, Takes: 1, Delivers: loop.Gain}, true
	}
	a := Arc{Tail: None, Head: None}
	rows, values := p.Column(j)
	for k, i := range rows {
		switch {
		case side != nil && side[i]:
		case a.Tail == None:
			a.Tail = i
			a.Takes = values[k]
		case a.Head == None:
			a.Head = i
			a.Delivers = -values[k]
		default:
			return Arc{Tail: None, Head: None}, false
		}
	}
	// Entries come in any order; the tail is the positive one, and 1 if possible.
	if a.Takes < 0 || (a.Takes != 1 && a.Delivers == -1) {
		a = Arc{Tail: a.Head, Head: a.Tail, Takes: -a.Delivers, Delivers: -a.Takes}
	}
	return a, true
}
