package presolve

import (
	"iter"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// reducer is the problem as the rules have left it so far.
//
// A row or column that goes is only marked, and its entries never change again, so
// that its step can read them when it is undone. A joined arc is a new column.
type reducer struct {
	watch *watch.Watch
	given *lp.Problem
	shape *shape.Shape

	byCol, byRow         store
	rowGone, colGone     []bool
	rowLength, colLength []int32 // the entries that have not gone

	cost, lower, upper []float64
	sideCol            []bool
	rowLower, rowUpper []float64
	// doubt bounds the rounding error in each row's bounds.
	doubt  []float64
	offset float64

	changedRows, changedCols worklist
	joined                   []joinedEntry // scratch
	steps                    []step
}

// newReducer returns nil if w stops.
func newReducer(w *watch.Watch, p *lp.Problem, s *shape.Shape) *reducer {
	rows, cols := p.Rows(), p.Cols()
	r := &reducer{
		watch: w, given: p, shape: s, offset: p.Offset,
		// Clipping makes the first join copy these, and leaves the given ones alone.
		byCol: newStore(&p.Matrix), cost: slices.Clip(p.Cost), sideCol: slices.Clip(s.SideCol),
		lower: slices.Clone(p.Lower), upper: slices.Clone(p.Upper),
		rowLower: slices.Clone(p.RowLower), rowUpper: slices.Clone(p.RowUpper), doubt: mem.Make[float64](rows),
		rowGone: mem.Make[bool](rows), rowLength: mem.Make[int32](rows), changedRows: fullWorklist(rows),
		colGone: mem.Make[bool](cols), colLength: mem.Make[int32](cols), changedCols: fullWorklist(cols),
	}
	r.indexRows()
	if w.Stopped() {
		return nil
	}
	return r
}

// indexRows stores the matrix by row as well, and counts each line's entries.
func (r *reducer) indexRows() {
	p := r.given
	byRow := p.Transpose(p.Rows())
	r.byRow = newStore(&byRow)
	for i := range r.rowLength {
		r.rowLength[i] = byRow.Start[i+1] - byRow.Start[i]
	}
	for j := range r.colLength {
		r.colLength[j] = p.Start[j+1] - p.Start[j]
	}
}

// releaseScratch frees what undoing the steps does not need.
func (r *reducer) releaseScratch() {
	r.rowLength = nil
	r.colLength = nil
	r.rowLower = nil
	r.rowUpper = nil
	r.doubt = nil
	r.changedRows, r.changedCols = worklist{}, worklist{}
}

// liveRows yields the rows that have not gone, until the watch stops.
func (r *reducer) liveRows() iter.Seq[int32] { return live(r.watch, r.rowGone) }

// liveCols yields the columns that have not gone, until the watch stops.
func (r *reducer) liveCols() iter.Seq[int32] { return live(r.watch, r.colGone) }

func live(w *watch.Watch, gone []bool) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for k := range gone {
			if !gone[k] && (w.Stopped() || !yield(int32(k))) {
				return
			}
		}
	}
}

// row yields row i's entries in the columns that have not gone.
func (r *reducer) row(i int32) iter.Seq2[int32, float64] { return r.byRow.entries(i, r.colGone) }

// column yields column j's entries in the rows that have not gone.
func (r *reducer) column(j int32) iter.Seq2[int32, float64] { return r.byCol.entries(j, r.rowGone) }

func (r *reducer) removeRow(i int32) {
	r.rowGone[i] = true
	for j := range r.row(i) {
		r.colLength[j]--
		r.changedCols.push(j)
	}
}

func (r *reducer) removeColumn(j int32) {
	r.colGone[j] = true
	for i := range r.column(j) {
		r.rowLength[i]--
		r.changedRows.push(i)
	}
}

// canShift reports whether column j's rows can take its value into their bounds.
func (r *reducer) canShift(j int32, value float64) bool {
	for i, a := range r.column(j) {
		term := float64(a * value)
		if math.Abs(term) > maxShift {
			return false
		}
		for _, bound := range [...]float64{r.rowLower[i], r.rowUpper[i]} {
			if doubtful(bound, term) && math.Abs(bound-term) > r.doubtAfter(i, term) {
				return false
			}
		}
	}
	return lp.Finite(value)
}

// doubtful reports whether a − b is so small that earlier rounding may be all of it.
// Without a and b beside it, an engine would take it seriously.
func doubtful(a, b float64) bool {
	return a != b && math.Abs(a-b) < cancellation*math.Abs(b) && (!whole(a) || !whole(b))
}

// doubtAfter returns the doubt in row i's bounds once term is taken from them.
func (r *reducer) doubtAfter(i int32, term float64) float64 {
	if whole(term) && whole(r.rowLower[i]) && whole(r.rowUpper[i]) {
		return r.doubt[i]
	}
	return r.doubt[i] + 0x1p-51*math.Abs(term)
}

// shift takes value times column j from the bounds of its rows and from the objective.
func (r *reducer) shift(j int32, value float64) {
	if value == 0 {
		return
	}
	r.offset += r.cost[j] * value
	for i, a := range r.column(j) {
		term := float64(a * value)
		r.doubt[i] = r.doubtAfter(i, term)
		// What is left of 0.3 − 0.1 − 0.2 must not pass for a supply.
		for _, bound := range [...]*float64{&r.rowLower[i], &r.rowUpper[i]} {
			*bound -= term
			if math.Abs(*bound) <= r.doubt[i] {
				*bound = 0
			}
		}
	}
}

// divide returns x/a, and whether that may be used: it has not overflowed or
// vanished, and is no fraction made of a pure network's whole numbers.
func (r *reducer) divide(x, a float64) (quotient float64, ok bool) {
	quotient = x / a
	if r.shape.Pure && whole(x) && whole(a) && !whole(quotient) {
		return quotient, false
	}
	return quotient, lp.Finite(quotient) == lp.Finite(x) && (quotient == 0) == (x == 0)
}

// narrowing is a range after another has been imposed on it.
type narrowing struct {
	lower, upper float64
	moved        moved
}

// moved tells which bounds a step has narrowed.
type moved struct{ lower, upper bool }

func (m moved) at(standing lp.Standing) bool {
	return standing == lp.AtLower && m.lower || standing == lp.AtUpper && m.upper
}

// narrow imposes low ≤ a·x ≤ high on lower ≤ x ≤ upper. It fails if nothing is left.
func (r *reducer) narrow(lower, upper, a, low, high float64) (n narrowing, ok bool) {
	if a < 0 {
		low, high = high, low
	}
	low, lowOK := r.divide(low, a)
	high, highOK := r.divide(high, a)
	n = narrowing{max(lower, low), min(upper, high), moved{low > lower, high < upper}}
	return n, n.lower <= n.upper && (lowOK || !n.moved.lower) && (highOK || !n.moved.upper)
}

// worklist is a stack that holds nothing twice.
type worklist struct {
	items  []int32
	listed []bool
}

func fullWorklist(size int) worklist {
	l := worklist{items: mem.Make[int32](size), listed: mem.Make[bool](size)}
	for k := range size {
		l.items[k] = int32(size - 1 - k)
		l.listed[k] = true
	}
	return l
}

func (l *worklist) push(item int32) {
	if !l.listed[item] {
		l.items = append(l.items, item)
		l.listed[item] = true
	}
}

func (l *worklist) pop() (item int32, ok bool) {
	last := len(l.items) - 1
	if last < 0 {
		return 0, false
	}
	item = l.items[last]
	l.items = l.items[:last]
	l.listed[item] = false
	return item, true
}
