package bigm

import "math"

// mostVisits ends propagation round a cycle that shrinks its limits for ever.
const mostVisits = 30

// sideOf returns the place of x's sign in signs.
func sideOf(x float64) int {
	if x > 0 {
		return 0
	}
	return 1
}

// addUpRow finds the most that row i, and its negative, can come to.
func (l *Limits) addUpRow(i int32) {
	columns, values := l.byRow.Column(int(i))
	for side, sign := range signs {
		var sum total
		for k, j := range columns {
			sum.add(l.most(j, sign*values[k]))
		}
		l.totals[i][side] = sum
	}
}

// propagate limits each column to what its rows leave room for. It leaves the totals fresh.
func (l *Limits) propagate() {
	queue := make([]int32, l.p.Rows())
	waiting := make([]bool, len(queue))
	visits := make([]uint8, len(queue))
	for i := range queue {
		queue[i] = int32(i)
		waiting[i] = true
	}
	wake := func(j int32) {
		rows, _ := l.p.Column(int(j))
		for _, i := range rows {
			if !waiting[i] && visits[i] < mostVisits {
				waiting[i] = true
				queue = append(queue, i)
			}
		}
	}
	for len(queue) > 0 {
		i := queue[0]
		queue = queue[1:]
		visits[i]++
		l.propagateRow(i, wake)
		waiting[i] = false
	}
	for i := range waiting {
		l.addUpRow(int32(i))
	}
}

func (l *Limits) propagateRow(i int32, wake func(column int32)) {
	columns, values := l.byRow.Column(int(i))
	for _, sign := range signs {
		limit := l.rowLimit(i, sign)
		if math.IsInf(limit, 1) {
			continue
		}
		l.addUpRow(i)
		relief := l.totals[i][sideOf(-sign)]
		for k, j := range columns {
			a := sign * values[k]
			room := addUp(limit, relief.without(l.most(j, -a)))
			if l.shrink(j, signs[sideOf(a)], divUp(room, math.Abs(a))) {
				wake(j)
			}
		}
	}
}

// dropSurplus limits each column that earns nothing to the value at which it meets
// all its rows, whatever the others do: no more trucks than the demand could fill.
func (l *Limits) dropSurplus() {
	for j := range int32(l.p.Cols()) {
		// Both come first, as the totals hold the column's old bounds.
		enough := [2]float64{l.enough(j, 1), l.enough(j, -1)}
		for side, direction := range signs {
			if l.lessIsNoDearer(j, direction) {
				l.shrink(j, direction, enough[side])
			}
		}
	}
}

// enough returns the furthest that any row can need column j to go in a direction.
func (l *Limits) enough(j int32, direction float64) float64 {
	need, _ := l.span(j, direction)
	rows, values := l.p.Column(int(j))
	for k, i := range rows {
		sign := signs[sideOf(-direction*values[k])] // of the side that the column relieves
		limit := l.rowLimit(i, sign)
		if !math.IsInf(limit, 1) {
			others := l.totals[i][sideOf(sign)].without(l.most(j, sign*values[k]))
			need = max(need, divUp(addUp(others, -limit), math.Abs(values[k])))
		}
	}
	if l.p.IsWhole(int(j)) {
		return math.Ceil(need)
	}
	return need
}

// mostByOneRow limits a sum of terms that cannot be negative by the rows that hold
// them all, such as a node's balance or its capacity.
func (l *Limits) mostByOneRow(terms []Term) float64 {
	type rowSide struct {
		row  int32
		sign float64
	}
	type cover struct {
		count int
		ratio float64 // the largest of a term to its entry
		least float64 // what the entries come to at the least
	}
	covers := map[rowSide]cover{}
	for _, t := range terms {
		rows, values := l.p.Column(int(t.Column))
		for k, i := range rows {
			key := rowSide{i, signs[sideOf(values[k])] * signs[sideOf(t.Weight)]}
			c := covers[key]
			c.count++
			c.ratio = max(c.ratio, divUp(math.Abs(t.Weight), math.Abs(values[k])))
			c.least = addUp(c.least, -l.most(t.Column, -key.sign*values[k]))
			covers[key] = c
		}
	}
	most := math.Inf(1)
	for key, c := range covers {
		if c.count == len(terms) {
			relief := l.totals[key.row][sideOf(-key.sign)].without(-c.least)
			most = min(most, mulUp(c.ratio, addUp(l.rowLimit(key.row, key.sign), relief)))
		}
	}
	return most
}
