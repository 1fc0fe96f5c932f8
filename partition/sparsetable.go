package partition

import (
	"github.com/sideflow/sideflow/internal/linalg/lu"
)

// sparseTable is r for a large K: the sparse LU of the Schur complement at the
// last rebuild, less the rank-one terms of the exchanges since. Slots are not
// used twice between rebuilds, so a dropped one is simply never read.
type sparseTable struct {
	factors *lu.Factors
	size    int32 // the order of the factors; later slots exist only in terms
	u, v    termSide
	weights []float64 // by term; zero between calls
	// spent counts the entries of terms that solves have read. A rebuild is due
	// once that has cost as much as the rebuild would.
	spent, budget int
}

// termSide holds one of the two vectors of every term, by term and by slot.
type termSide struct {
	start  []int32
	byTerm []termEntry
	bySlot [][]termEntry
}

type termEntry struct {
	at    int32
	value float64
}

func (s *termSide) reset(slots int32) {
	s.start = append(s.start[:0], 0)
	s.byTerm = s.byTerm[:0]
	s.bySlot = s.bySlot[:0]
	for range slots {
		s.addSlot()
	}
}

func (s *termSide) addSlot() {
	var list []termEntry
	if n := len(s.bySlot); n < cap(s.bySlot) {
		list = s.bySlot[:n+1][n][:0]
	}
	s.bySlot = append(s.bySlot, list)
}

func (s *termSide) addTerm(x *Vector) {
	term := int32(len(s.start) - 1)
	for _, slot := range x.Index {
		s.byTerm = append(s.byTerm, termEntry{slot, x.Value[slot]})
		s.bySlot[slot] = append(s.bySlot[slot], termEntry{term, x.Value[slot]})
	}
	s.start = append(s.start, int32(len(s.byTerm)))
}

func (t *sparseTable) reset(size int, factors *lu.Factors, budget int) {
	t.factors = factors
	t.size = int32(size)
	t.spent = 0
	t.budget = budget
	t.u.reset(t.size)
	t.v.reset(t.size)
	if t.weights == nil {
		t.weights = make([]float64, maxUpdates+1)
	}
}

func (t *sparseTable) combineRows(in, out *Vector) {
	t.weigh(&t.u, in)
	t.factors.Solve(in, out)
	t.applyTerms(&t.v, out)
}

func (t *sparseTable) combineColumns(in, out *Vector) {
	t.weigh(&t.v, in)
	t.factors.SolveTransposed(in, out)
	t.applyTerms(&t.u, out)
}

// weigh sets the weights to the products of in with one side of the terms, and
// takes from in the slots that the factors do not know.
func (t *sparseTable) weigh(side *termSide, in *Vector) {
	dropNoise(in)
	weights := t.weights
	kept := in.Index[:0]
	for _, slot := range in.Index {
		x := in.Value[slot]
		t.spent += len(side.bySlot[slot])
		for _, e := range side.bySlot[slot] {
			weights[e.at] += x * e.value
		}
		if slot < t.size {
			kept = append(kept, slot)
		} else {
			in.Value[slot] = 0
		}
	}
	in.Index = kept
}

// applyTerms takes the weighted other side of the terms from out.
func (t *sparseTable) applyTerms(side *termSide, out *Vector) {
	weights := t.weights[:len(side.start)-1]
	t.spent += len(weights) / 2
	for term, weight := range weights {
		if weight == 0 {
			continue
		}
		weights[term] = 0
		entries := side.byTerm[side.start[term]:side.start[term+1]]
		t.spent += len(entries)
		for _, e := range entries {
			out.Add(e.at, -weight*e.value)
		}
	}
	dropNoise(out)
}

func (t *sparseTable) subtract(u, v *Vector) {
	if len(u.Index) > 0 && len(v.Index) > 0 {
		t.u.addTerm(u)
		t.v.addTerm(v)
	}
}

func (t *sparseTable) addRow()               { t.u.addSlot() }
func (t *sparseTable) addColumn()            { t.v.addSlot() }
func (t *sparseTable) dropRow(int32) bool    { return false }
func (t *sparseTable) dropColumn(int32) bool { return false }

// room returns the number of exchanges that the work vectors can still take.
func (t *sparseTable) room() int {
	return maxUpdates - max(len(t.u.start), len(t.u.bySlot)-int(t.size), len(t.v.bySlot)-int(t.size))
}

func (t *sparseTable) stale() bool { return t.spent > t.budget || t.room() < 2 }
