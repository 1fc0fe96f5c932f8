// Package lu factors sparse matrices, such as simplex bases and their Schur
// complements, and solves with the factors.
//
// Elimination takes the singletons first, which need no arithmetic, then
// follows Markowitz's rule with threshold pivoting, and finishes as a dense LU
// once the remainder has filled in. There are no updates: callers layer their
// own on top.
package lu

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// Tuning values. The absolute ones suppose a matrix scaled near 1.
const (
	defaultThreshold = 0.1
	minPivot         = 1e-11 // a column with no entry this large is dependent
	dropTolerance    = 1e-14 // computed entries this small beside their column are dropped
	solveTolerance   = 1e-30 // results this small beside the right-hand side are dropped
	growthLimit      = 1e5   // U outgrowing A by more calls for partial pivoting

	rowSingletonLeeway = 1e-3 // scales the threshold for a square matrix's row singletons
	searchLength       = 4    // rows and columns examined for each pivot
	longColumnFactor   = 10   // see longColumnLimit
	denseFraction      = 0.5  // the density at which the remainder is treated as dense
	panelWidth         = 32   // dense columns updated together, to stay in cache

	sweepDivisor = 4       // a solve that touches order/sweepDivisor entries goes on as a sweep
	minRun       = 16      // the fewest consecutive indices worth a vector kernel
	pollInterval = 1 << 21 // entries handled between calls of stop
)

// Factors is an LU factorisation with permuted rows and columns. The zero value
// is ready for use, and storage is kept from one factorisation to the next.
// No method is safe for concurrent use, as the solves share work space.
type Factors struct {
	// Threshold is the least size of a pivot relative to the largest entry
	// left in its column. Zero means 0.1; raising it, to at most 1, buys
	// accuracy with fill.
	Threshold float64

	rows, columns ordering
	// The factors, indexed by position in the pivot order. L has a unit
	// diagonal, and U's is kept apart.
	lowerByColumn, lowerByRow triangle
	upperByColumn, upperByRow triangle
	diagonal                  []float64

	// Work space of the solves, by position: zero and empty between calls.
	work    []float64
	pending bitset

	// Work space of Factor.
	record     record
	singletons singletons
	active     active
	dense      dense
	poller     poller
}

// Factor factors a, which has the given number of rows and may be rectangular
// or rank-deficient: see Unpivoted. It keeps no reference to a.
//
// If not nil, stop is called every few milliseconds. Factor returns false only
// if stop returned true, and then every row and column is left out.
func (f *Factors) Factor(rows int, a *lp.Matrix, stop func() bool) (ok bool) {
	threshold := defaultThreshold
	if f.Threshold > 0 {
		threshold = min(f.Threshold, 1)
	}
	f.poller = poller{stop: stop}
	ok = f.eliminate(rows, a, threshold)
	// Multipliers above 1 can compound along a chain of pivots.
	if ok && threshold < 1 && f.record.exceeds(growthLimit*largest(a.Value)) {
		ok = f.eliminate(rows, a, 1)
	}
	f.poller = poller{}
	if !ok {
		f.record.reset()
	}
	f.assemble(rows, len(a.Start)-1)
	return ok
}

// Unpivoted returns the rows and columns left out, in increasing order. The
// rest form a nonsingular submatrix, on which the solves act. The slices are
// for reading only, and are valid until the next call of Factor.
func (f *Factors) Unpivoted() (rows, columns []int32) {
	return f.rows.leftOut, f.columns.leftOut
}

// Nonzeros returns the size of L plus U, counting the diagonal once.
func (f *Factors) Nonzeros() int {
	return len(f.lowerByColumn.Index) + len(f.upperByColumn.Index) + len(f.diagonal)
}

// eliminate fills f.record, and returns false if it was stopped.
func (f *Factors) eliminate(rows int, a *lp.Matrix, threshold float64) bool {
	f.record.reset()
	f.singletons.eliminate(rows, a, threshold, &f.record)
	if len(f.record.pivots) == min(rows, len(a.Start)-1) {
		return true
	}
	firstPivot := len(f.record.pivots)
	long := f.active.loadShortColumns(a, &f.singletons)
	if !f.eliminateActive(threshold) {
		return false
	}
	for _, j := range long {
		if f.poller.stopped(f.active.loadLongColumn(a, j, &f.singletons, &f.record, firstPivot)) {
			return false
		}
	}
	return len(long) == 0 || f.eliminateActive(threshold)
}

// eliminateActive pivots on or discards every column loaded into f.active.
func (f *Factors) eliminateActive(threshold float64) bool {
	m := &f.active
	m.indexRows()
	for m.liveColumns > 0 {
		if m.isDense() {
			f.dense.takeFrom(m)
			return f.dense.eliminate(&f.record, &f.poller)
		}
		row, column := m.choosePivot(threshold)
		if f.poller.stopped(m.pivot(row, column, &f.record)) {
			return false
		}
	}
	return true
}

// poller calls stop at intervals measured in work, which is cheaper than
// reading a clock.
type poller struct {
	stop func() bool
	work int // since the last call of stop
}

// stopped counts work done, and reports whether to give up.
func (p *poller) stopped(work int) bool {
	p.work += work
	if p.work < pollInterval {
		return false
	}
	p.work = 0
	return p.stop != nil && p.stop()
}

// largest returns the greatest magnitude in x, passing over NaNs.
func largest(x []float64) float64 {
	size := 0.0
	for _, v := range x {
		v = math.Abs(v)
		if v > size {
			size = v
		}
	}
	return size
}

// resized returns s with length n, keeping its entries; new ones are arbitrary.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		s = slices.Grow(s, n-len(s))
	}
	return s[:n]
}

// zeroed returns n zeros, in s's storage if they fit.
func zeroed[T any](s []T, n int) []T {
	s = resized(s[:0], n)
	clear(s)
	return s
}

// none stands for a missing index.
const none = -1

// allNone returns n copies of none, in s's storage if they fit.
func allNone(s []int32, n int) []int32 {
	s = resized(s[:0], n)
	for i := range s {
		s[i] = none
	}
	return s
}
