package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// AddRows appends side rows, whose activities join the basis.
func (l *Live) AddRows(rows []lp.Row) {
	e := l.e
	s := &e.scale
	if len(rows) == 0 {
		return
	}
	l.detach()
	l.reshaped = true
	old := e.matrix
	start := make([]int32, e.cols+2)
	for _, row := range rows {
		for _, j := range row.Index {
			start[j+2]++
		}
	}
	for j := range e.cols {
		start[j+2] += start[j+1] + old.Start[j+1] - old.Start[j]
	}
	// start[j+1] is where column j's next entry goes, and so ends as the next one's start.
	a := lp.Matrix{Start: start[:e.cols+1], Index: make([]int32, start[e.cols+1]), Value: make([]float64, start[e.cols+1])}
	for j := range int(e.cols) {
		index, value := old.Column(j)
		copy(a.Index[start[j+1]:], index)
		copy(a.Value[start[j+1]:], value)
		start[j+1] += int32(len(index))
	}
	e.makeRoom(e.cols+e.rows, len(rows))
	for _, row := range rows {
		largest := 0.0
		for k, j := range row.Index {
			largest = max(largest, math.Abs(row.Value[k])*s.col[j])
		}
		scale := powerOfTwo(1 / cmp.Or(largest, 1))
		for k, j := range row.Index {
			a.Index[start[j+1]] = e.rows
			a.Value[start[j+1]] = row.Value[k] * (scale * s.col[j])
			start[j+1]++
		}
		e.member = append(e.member, e.cols+e.rows)
		e.edgeWeight = append(e.edgeWeight, 1)
		e.define(e.cols+e.rows, basic, 0, -row.Upper*scale, -row.Lower*scale)
		s.row = append(s.row, scale)
		s.place = append(s.place, e.rows)
		e.rows++
	}
	e.matrix = a
	l.invertPlaces()
}

// AddColumns appends those of p's columns that the engine lacks, each on a bound. The two
// must have the same rows.
func (l *Live) AddColumns(p *lp.Problem) {
	e := l.e
	s := &e.scale
	added := int32(p.Cols()) - e.cols
	if added == 0 {
		return
	}
	l.detach()
	l.reshaped = true
	for position, j := range e.member {
		if j >= e.cols {
			e.member[position] += added
		}
	}
	e.makeRoom(e.cols, int(added))
	a := &e.matrix
	a.Start = slices.Clip(a.Start) // it may be the problem's own
	for ; int(e.cols) < p.Cols(); e.cols++ {
		j := e.cols
		index, value := p.Column(int(j))
		largest := 0.0
		for k, i := range index {
			largest = max(largest, math.Abs(value[k])*s.row[i])
		}
		scale := powerOfTwo(1 / cmp.Or(largest, 1))
		for k, i := range index {
			a.Index = append(a.Index, s.place[i])
			a.Value = append(a.Value, value[k]*(s.row[i]*scale))
		}
		a.Start = append(a.Start, int32(len(a.Index)))
		s.col = append(s.col, scale)
		e.define(j, atLower, p.Cost[j]*scale*s.cost, p.Lower[j]/scale, p.Upper[j]/scale)
		e.settle(j)
	}
}

// RemoveRows removes the marked rows, which must be side rows and [Live.Slack]. The others
// keep their order.
func (l *Live) RemoveRows(marked []bool) {
	e := l.e
	s := &e.scale
	l.detach()
	l.reshaped = true
	// renamed gives each variable its new number, or −1.
	renamed := make([]int32, e.cols+e.rows)
	kept := int32(0)
	for j := range e.cols + e.rows {
		renamed[j] = -1
		if j < e.cols || !marked[l.rowAt[j-e.cols]] {
			renamed[j] = kept
			kept++
		}
	}
	a := lp.Matrix{Start: make([]int32, 1, e.cols+1), Index: e.matrix.Index[:0], Value: e.matrix.Value[:0]}
	for j := range int(e.cols) {
		index, value := e.matrix.Column(j)
		for k, i := range index {
			if slack := renamed[e.cols+i]; slack >= 0 {
				a.Value = append(a.Value, value[k])
				a.Index = append(a.Index, slack-e.cols)
			}
		}
		a.Start = append(a.Start, int32(len(a.Index)))
	}
	e.matrix = a
	stays := func(j int) bool { return renamed[j] >= 0 }
	e.state = keep(e.state, stays)
	for _, list := range e.byVariable() {
		*list = keep(*list, stays)
	}
	e.edgeWeight = keep(e.edgeWeight, func(position int) bool { return stays(int(e.member[position])) })
	e.member = slices.DeleteFunc(e.member, func(j int32) bool { return !stays(int(j)) })
	for position, j := range e.member {
		e.member[position] = renamed[j]
	}
	s.row = keep(s.row, func(i int) bool { return !marked[i] })
	s.place = keep(s.place, func(i int) bool { return !marked[i] })
	for i, place := range s.place {
		s.place[i] = renamed[e.cols+place] - e.cols
	}
	e.rows = kept - e.cols
	l.invertPlaces()
}

func keep[T any](list []T, stays func(int) bool) []T {
	kept := list[:0]
	for k, item := range list {
		if stays(k) {
			kept = append(kept, item)
		}
	}
	return kept
}

// byVariable lists the numbers that each variable takes through a change of shape.
func (e *engine) byVariable() [7]*[]float64 {
	return [...]*[]float64{&e.value, &e.cost, &e.trueCost, &e.lower, &e.upper, &e.trueBounds.lower, &e.trueBounds.upper}
}

// makeRoom inserts so many variables at first, all zero.
func (e *engine) makeRoom(first int32, count int) {
	e.state = slices.Insert(e.state, int(first), make([]state, count)...)
	for _, list := range e.byVariable() {
		*list = slices.Insert(*list, int(first), make([]float64, count)...)
	}
}

func (e *engine) define(j int32, s state, cost, lower, upper float64) {
	e.state[j] = s
	e.cost[j], e.trueCost[j] = cost, cost
	e.lower[j], e.trueBounds.lower[j] = lower, lower
	e.upper[j], e.trueBounds.upper[j] = upper, upper
}

// Outline appends the basic columns and the rows that are not basic. With the signs of the
// reduced costs, these name an optimal basis.
func (l *Live) Outline(columns, rows []int32) (basicColumns, tightRows []int32) {
	e := l.e
	for _, j := range e.member {
		if j < e.cols {
			columns = append(columns, j)
		}
	}
	for place, s := range e.state[e.cols:] {
		if s != basic {
			rows = append(rows, l.rowAt[place])
		}
	}
	return columns, rows
}

// Adopt moves to the basis with an outline, whose two lists are equally long.
func (l *Live) Adopt(basicColumns, tightRows []int32) {
	e := l.e
	l.detach()
	// missing marks the variables that are to be basic and have no position yet.
	missing := make([]bool, e.cols+e.rows)
	for place := range e.rows {
		missing[e.cols+place] = true
	}
	for _, i := range tightRows {
		missing[e.cols+e.scale.place[i]] = false
	}
	for _, j := range basicColumns {
		missing[j] = true
	}
	var vacant []int
	for position, j := range e.member {
		if !missing[j] {
			vacant = append(vacant, position)
			e.evict(j)
		}
		missing[j] = false
	}
	for j, enters := range missing {
		if enters {
			e.member[vacant[0]], e.edgeWeight[vacant[0]] = int32(j), 1
			e.state[j] = basic
			vacant = vacant[1:]
		}
	}
}

// detach lets the basis and the matrix change without the factors, until reattach.
func (l *Live) detach() {
	e := l.e
	if l.detached {
		return
	}
	for position, j := range e.member {
		e.value[j] = e.basics[position].value
	}
	e.member = slices.Clone(e.member)
	l.detached = true
}

func (l *Live) reattach() {
	e := l.e
	if !l.detached {
		return
	}
	members := e.member
	if l.reshaped && !e.attach() {
		l.sound = false
		return
	}
	e.member = e.basis.Members()
	for position, j := range e.member {
		e.basics[position].value = e.value[j]
	}
	e.listMovable()
	e.repairsLeft = maxRepairs
	l.sound = e.install(members)
	for position, j := range e.member {
		e.basics[position] = basicValue{e.value[j], e.lower[j], e.upper[j]}
	}
	l.detached, l.reshaped, l.priced, l.moved = false, false, false, true
}
