package lu

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/kernel"
	"github.com/sideflow/sideflow/internal/linalg/sparse"
)

// Solve solves A·out = rhs, with rhs indexed by row and out by column.
//
// out must be zero on entry, and rhs is left zero. Either may be longer than
// the matrix's order. Entries of rhs in places left out or beyond the matrix
// are ignored, and out is zero in such places. Only results under 1e-30 times
// the largest entry of rhs are dropped. The cost follows the entries of the
// factors that are touched, not the order.
func (f *Factors) Solve(rhs, out *sparse.Vector) {
	s := substitution{x: f.work, pending: &f.pending}
	if s.load(rhs, f.rows.position) {
		s.forward(&f.lowerByColumn, nil)
		s.backward(&f.upperByColumn, f.diagonal, f.columns.original, out)
	}
}

// SolveTransposed solves Aᵀ·out = rhs, with rhs indexed by column and out by
// row, and is otherwise like Solve.
func (f *Factors) SolveTransposed(rhs, out *sparse.Vector) {
	s := substitution{x: f.work, pending: &f.pending}
	if s.load(rhs, f.columns.position) {
		s.forward(&f.upperByRow, f.diagonal)
		s.backward(&f.lowerByRow, nil, f.rows.original, out)
	}
}

// substitution is one solve in progress. It visits only the pending positions
// until its budget is spent, and sweeps over every position from there on.
type substitution struct {
	x          []float64 // by position
	pending    *bitset   // covers x's nonzeros while budget is not negative
	budget     int       // in entries touched
	negligible float64
}

// load moves rhs into x, and reports whether there is anything to solve for.
func (s *substitution) load(rhs *sparse.Vector, position []int32) bool {
	s.budget = len(s.x)/sweepDivisor - len(rhs.Index)
	scale := 0.0
	loaded := false
	for _, i := range rhs.Index {
		v := rhs.Value[i]
		rhs.Value[i] = 0
		size := math.Abs(v)
		if int(i) >= len(position) || position[i] == none || size <= sparse.Present {
			continue
		}
		s.x[position[i]] = v
		loaded = true
		if s.budget >= 0 {
			s.pending.add(position[i])
		}
		if size > scale && size <= math.MaxFloat64 { // an overflow must show, not erase the rest
			scale = size
		}
	}
	rhs.Index = rhs.Index[:0]
	s.negligible = max(solveTolerance*scale, sparse.Present)
	return loaded
}

// forward solves with a lower triangle, in place. A nil diagonal is all ones.
func (s *substitution) forward(t *triangle, diagonal []float64) {
	x := s.x
	k := 0
	for ; s.budget >= 0; k++ {
		k = s.pending.next(k)
		if k == none {
			return
		}
		x[k] = s.settle(k, diagonal)
		if x[k] != 0 {
			s.subtractAndMark(t, k, x[k])
		}
	}
	for ; k < len(x); k++ {
		if x[k] == 0 {
			continue
		}
		v := s.settle(k, diagonal)
		x[k] = v
		if v != 0 && t.Start[k] < t.Start[k+1] {
			t.subtract(k, v, x)
		}
	}
}

// backward solves with an upper triangle, moving each result to its original
// place in out. It leaves x zero and pending empty.
func (s *substitution) backward(t *triangle, diagonal []float64, original []int32, out *sparse.Vector) {
	x := s.x
	k := len(s.x)
	for s.budget >= 0 {
		k = s.pending.previous(k)
		if k == none {
			break
		}
		v := s.settle(k, diagonal)
		x[k] = 0
		if v != 0 {
			out.Put(original[k], v)
			s.subtractAndMark(t, k, v)
		}
	}
	s.pending.clear()
	for k--; k >= 0; k-- {
		if x[k] == 0 {
			continue
		}
		v := s.settle(k, diagonal)
		x[k] = 0
		if v != 0 {
			out.Put(original[k], v)
			if t.Start[k] < t.Start[k+1] {
				t.subtract(k, v, x)
			}
		}
	}
}

// settle returns the solution at position k, once every update has reached it.
func (s *substitution) settle(k int, diagonal []float64) float64 {
	v := s.x[k]
	if diagonal != nil {
		v /= diagonal[k]
	}
	if math.Abs(v) <= s.negligible {
		return 0
	}
	return v
}

// subtractAndMark subtracts v times t's column k from x, and makes the
// positions that it touches pending.
func (s *substitution) subtractAndMark(t *triangle, k int, v float64) {
	index, value := t.Column(k)
	s.budget -= len(index)
	if s.budget < 0 {
		t.subtract(k, v, s.x)
		return
	}
	x := s.x
	pending := *s.pending
	for p, i := range index {
		x[i] -= v * value[p]
		pending.add(i)
	}
}

// subtract subtracts v times column k from x.
func (t *triangle) subtract(k int, v float64, x []float64) {
	from := t.Start[k]
	run := t.runStart[k]
	to := t.Start[k+1]
	value := t.Value[from:run]
	for p, i := range t.Index[from:run] {
		x[i] -= v * value[p]
	}
	if run < to {
		kernel.Axpy(-v, t.Value[run:to], x[t.Index[run]:])
	}
}
