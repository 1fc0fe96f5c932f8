package simplex

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// AddRows appends side rows, whose activities join the basis.
func (l *Live) AddRows(rows []lp.Row) {
	e := l.e
	s := &e.scale
	members, weights := l.detach()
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
	for _, row := range rows {
		largest := 0.0
		for k, j := range row.Index {
			largest = max(largest, math.Abs(row.Value[k])*s.col[j])
		}
		scale := powerOfTwo(1 / largest)
		for k, j := range row.Index {
			a.Index[start[j+1]] = e.rows
			a.Value[start[j+1]] = row.Value[k] * (scale * s.col[j])
			start[j+1]++
		}
		members = append(members, e.cols+e.rows)
		weights = append(weights, 1)
		e.appendVariable(basic, 0, -row.Upper*scale, -row.Lower*scale)
		s.row = append(s.row, scale)
		s.place = append(s.place, e.rows)
		e.rows++
	}
	e.matrix = a
	l.reattach(members, weights)
}

// RemoveRows removes the marked rows, which must be side rows and [Live.Slack]. The others
// keep their order.
func (l *Live) RemoveRows(marked []bool) {
	e := l.e
	s := &e.scale
	members, weights := l.detach()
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
	weights = keep(weights, func(position int) bool { return stays(int(members[position])) })
	members = slices.DeleteFunc(members, func(j int32) bool { return !stays(int(j)) })
	for position, j := range members {
		members[position] = renamed[j]
	}
	s.row = keep(s.row, func(i int) bool { return !marked[i] })
	s.place = keep(s.place, func(i int) bool { return !marked[i] })
	for i, place := range s.place {
		s.place[i] = renamed[e.cols+place] - e.cols
	}
	e.rows = kept - e.cols
	l.reattach(members, weights)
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

func (e *engine) appendVariable(s state, cost, lower, upper float64) {
	e.state = append(e.state, s)
	numbers := [...]float64{0, cost, cost, lower, upper, lower, upper}
	for k, list := range e.byVariable() {
		*list = append(*list, numbers[k])
	}
}

// detach returns the basis and its weights, which a change of shape carries over.
func (l *Live) detach() (members []int32, weights []float64) {
	e := l.e
	for position, j := range e.member {
		e.value[j] = e.basics[position].value
	}
	return slices.Clone(e.member), e.edgeWeight
}

func (l *Live) reattach(members []int32, weights []float64) {
	e := l.e
	l.invertPlaces()
	e.edgeWeight = weights
	e.repairsLeft = maxRepairs
	l.priced, l.moved = false, true
	l.sound = e.attach()
	if !l.sound {
		return
	}
	for position, j := range e.member {
		e.basics[position].value = e.value[j]
	}
	e.listMovable()
	l.sound = e.install(members)
	for position, j := range e.member {
		e.basics[position] = basicValue{e.value[j], e.lower[j], e.upper[j]}
	}
}
