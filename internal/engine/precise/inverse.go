package precise

import "slices"

type entry struct {
	row   int32
	value number
}

// factor is one term of the basis's inverse in product form: a column that took the
// place of a unit one.
type factor struct {
	pivot  entry
	others []entry
}

// column returns the entries of a variable.
func (s *solver) column(j int) []entry {
	if s.columns[j] != nil {
		return s.columns[j]
	}
	if j >= s.p.Cols() {
		s.columns[j] = []entry{{int32(j - s.p.Cols()), exactly(-1)}}
		return s.columns[j]
	}
	index, value := s.p.Column(j)
	for k, i := range index {
		s.columns[j] = append(s.columns[j], entry{i, exactly(value[k])})
	}
	return s.columns[j]
}

// expand returns a variable's column in terms of the basis.
func (s *solver) expand(j int) []entry {
	for _, e := range s.column(j) {
		s.scratch[e.row] = e.value
	}
	s.solve(s.scratch)
	var entries []entry
	for i, value := range s.scratch {
		if value != nil {
			entries = append(entries, entry{int32(i), value})
			s.scratch[i] = nil
		}
	}
	return entries
}

// solve multiplies v by the inverse.
func (s *solver) solve(v []number) {
	s.work -= len(v) / plainSteps
	for _, f := range s.factors {
		if v[f.pivot.row] == nil {
			continue
		}
		amount := quotient(v[f.pivot.row], f.pivot.value)
		v[f.pivot.row] = amount
		for _, e := range f.others {
			v[e.row] = lessProduct(v[e.row], e.value, amount)
		}
		s.work -= 1 + len(f.others)
	}
}

// solveTransposed multiplies v by the inverse's transpose.
func (s *solver) solveTransposed(v []number) {
	for _, f := range slices.Backward(s.factors) {
		sum := v[f.pivot.row]
		for _, e := range f.others {
			sum = lessProduct(sum, e.value, v[e.row])
		}
		v[f.pivot.row] = quotient(sum, f.pivot.value)
		s.work -= 1 + len(f.others)
	}
}

// seat makes j, whose expansion is given, the basic variable of a row.
func (s *solver) seat(j int, row int32, expansion []entry) {
	f := factor{others: make([]entry, 0, len(expansion)-1)}
	for _, e := range expansion {
		if e.row == row {
			f.pivot = e
		} else {
			f.others = append(f.others, e)
		}
	}
	s.factors = append(s.factors, f)
	s.member[row] = j
	s.basic[j] = true
}

// invert factors the variables marked basic. Dependent ones give way to rows' activities.
func (s *solver) invert() {
	s.factors = s.factors[:0]
	for i := range s.member {
		s.member[i] = none
	}
	waiting := make([][]int, len(s.member)) // by row, the basic variables that meet it
	for j, basic := range s.basic {
		if !basic {
			continue
		}
		s.basic[j] = len(s.column(j)) > 0
		for _, e := range s.column(j) {
			waiting[e.row] = append(waiting[e.row], j)
		}
	}
	done := make([]bool, len(s.basic))
	reserved := s.reserveSingletons(waiting, done)
	for _, j := range s.seatTriangle(waiting, done) {
		s.seatIfIndependent(j)
	}
	for i := range s.member {
		if j := s.p.Cols() + i; s.member[i] == none {
			s.seatIfIndependent(j)
		}
	}
	for _, row := range slices.Backward(reserved) {
		s.seat(s.member[row], row, s.column(s.member[row]))
	}
	s.updates = 0
}

// reserveSingletons gives a row to each variable that meets no other free one, and returns
// those rows. Seated last and in reverse, each such variable is its own expansion.
func (s *solver) reserveSingletons(waiting [][]int, done []bool) (rows []int32) {
	free := make([]int, len(s.basic)) // by variable, its rows that are not reserved
	var singletons []int
	for j, basic := range s.basic {
		if basic {
			free[j] = len(s.column(j))
		}
		if free[j] == 1 {
			singletons = append(singletons, j)
		}
	}
	for next := 0; next < len(singletons); next++ {
		j := singletons[next]
		k := slices.IndexFunc(s.column(j), func(e entry) bool { return s.member[e.row] == none })
		done[j] = true
		if k < 0 {
			s.basic[j] = false
			continue
		}
		row := s.column(j)[k].row
		s.member[row] = j
		rows = append(rows, row)
		for _, other := range waiting[row] {
			free[other]--
			if free[other] == 1 {
				singletons = append(singletons, other)
			}
		}
		waiting[row] = nil
	}
	return rows
}

func (s *solver) seatIfIndependent(j int) {
	if s.spent() {
		return
	}
	expansion := s.expand(j)
	k := slices.IndexFunc(expansion, func(e entry) bool { return s.member[e.row] == none })
	if k < 0 {
		s.basic[j] = false
		return
	}
	s.seat(j, expansion[k].row, expansion)
}

// seatTriangle seats basic variables in an order in which each is its own expansion. It
// returns the spikes: those that it had to set aside.
func (s *solver) seatTriangle(waiting [][]int, done []bool) (spikes []int) {
	count := make([]int, len(waiting)) // by row, the waiting variables that are not yet done
	for i, variables := range waiting {
		count[i] = len(variables)
	}
	// byCount lists each row under every count that it has had.
	byCount := make([][]int32, len(s.basic)+1)
	for i, n := range count {
		byCount[n] = append(byCount[n], int32(i))
	}
	for least := 1; least < len(byCount); {
		last := len(byCount[least]) - 1
		if last < 0 {
			least++
			continue
		}
		row := byCount[least][last]
		byCount[least] = byCount[least][:last]
		if count[row] != least {
			continue
		}
		rivals := slices.DeleteFunc(waiting[row], func(j int) bool { return done[j] })
		shortest := slices.MinFunc(rivals, func(a, b int) int { return len(s.column(a)) - len(s.column(b)) })
		s.seat(shortest, row, s.column(shortest))
		for _, j := range rivals {
			done[j] = true
			if j != shortest {
				spikes = append(spikes, j)
			}
			for _, e := range s.column(j) {
				count[e.row]--
				if n := count[e.row]; n > 0 {
					byCount[n] = append(byCount[n], e.row)
					least = min(least, n)
				}
			}
		}
	}
	return spikes
}
