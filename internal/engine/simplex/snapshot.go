package simplex

import "slices"

// Snapshot is a basis to come back to, with its values, prices and bounds. It holds until
// rows, columns or costs change. The zero value is ready for use, and may be used again.
type Snapshot struct {
	member                     []int32
	state                      []state
	value, reduced, edgeWeight []float64
	basics                     []basicValue
	bounds
}

// Save takes a snapshot after an optimal solve.
func (l *Live) Save(s *Snapshot) {
	e := l.e
	s.member = append(s.member[:0], e.member...)
	s.state = append(s.state[:0], e.state...)
	s.value = append(s.value[:0], e.value...)
	s.reduced = append(s.reduced[:0], e.reduced...)
	s.edgeWeight = append(s.edgeWeight[:0], e.edgeWeight...)
	s.basics = append(s.basics[:0], e.basics...)
	s.lower = append(s.lower[:0], e.lower...)
	s.upper = append(s.upper[:0], e.upper...)
}

// Restore goes back to a snapshot.
func (l *Live) Restore(s *Snapshot) {
	e := l.e
	for j, saved := range s.state {
		if was := e.state[j]; was != saved {
			e.state[j] = saved
			e.relist(int32(j), was)
		}
	}
	copy(e.lower, s.lower)
	copy(e.upper, s.upper)
	copy(e.trueBounds.lower, s.lower)
	copy(e.trueBounds.upper, s.upper)
	e.restoreCosts()
	e.repairsLeft = maxRepairs
	if !slices.Equal(e.member, s.member) || !l.sound {
		l.sound = e.install(s.member)
	}
	copy(e.value, s.value)
	copy(e.reduced, s.reduced)
	copy(e.edgeWeight, s.edgeWeight)
	copy(e.basics, s.basics)
	repaired := e.repairsLeft < maxRepairs
	l.priced, l.moved = !repaired, repaired
}
