// Package presolve removes what a problem does not need, and turns an answer to
// what is left into one to the whole, with its duals, certificate and basis.
//
// The rules are:
//   - A fixed column goes into the bounds of its rows.
//   - A dominated column, which no row keeps from its cheaper bound, is fixed there.
//     An empty column is one.
//   - The costless slack of an equation becomes the row's range.
//   - A duplicate column, a multiple of another in its cost too, widens that one.
//   - A redundant row, which its columns cannot violate, goes. An empty or free row is one.
//   - A singleton row becomes its column's bounds.
//   - A forcing row, which holds only with every column on a bound, fixes them.
//   - A duplicate row, a multiple of another, narrows that one.
//   - A pass-through node, an equation of two arcs, joins them into one.
//   - A funnel, a node with a trunk arc whose bounds cannot bind, joins that to each other arc.
//
// No rule gives an arc a third node or a pure network a gain, or makes a fraction
// of a pure network's whole numbers. A row or column that shows the problem to be
// infeasible or unbounded, or that rounding puts in doubt, is left to the engines.
package presolve

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

const none = -1

// Tuning values.
const (
	// worthwhile is the share of the rows or columns that repays the search and the copy.
	worthwhile = 0.25
	// Up to smallProblem nonzeros, a full search costs too little to matter.
	smallProblem = 5000
	// maxSweeps bounds the passes over the whole matrix.
	maxSweeps = 8
	// maxJoined is the most entries in two arcs that are joined. It keeps the work on
	// a chain linear, however many side rows cross it.
	maxJoined = 48
	// A funnel has at most maxBranches, which may gain maxFill entries between them. Only a row of
	// up to maxImplying entries is asked for its trunk's bounds.
	maxBranches, maxFill, maxImplying = 100, 64, 200
	// A chain of funnels is followed for maxDepth nodes at a time.
	maxDepth = 1000
	// maxGrowth bounds the entries of all the joined arcs, for each one that was given.
	maxGrowth = 8
	// maxCoefficient bounds the size of a new coefficient and of its reciprocal.
	maxCoefficient = 1e9
	// maxShift is the most that is taken from a row's bounds: more could swamp them.
	maxShift = 1e15
	// A difference below cancellation times its terms is in doubt.
	cancellation = 1e-12
)

// Reduction is a smaller problem with the same outcome and optimum as a given one.
type Reduction struct {
	Problem *lp.Problem
	Shape   *shape.Shape

	from *reducer
	// rows and cols give the reducer's number for each of Problem's.
	rows, cols []int32
}

// Reduce presolves p, a minimisation with no crossed bounds and the shape s. It
// returns nil if there is too little to remove, or if w stops.
func Reduce(w *watch.Watch, p *lp.Problem, s *shape.Shape) *Reduction {
	if len(p.Index) > smallProblem && s.MostlyNetwork() && !promising(w, p, s) {
		return nil
	}
	r := newReducer(w, p, s)
	if r == nil {
		return nil
	}
	r.drain()
	for range maxSweeps {
		before := len(r.steps)
		r.sweep()
		if found := len(r.steps) - before; found <= (p.Rows()+p.Cols())/1000 {
			break
		}
	}
	if w.Stopped() || len(r.steps) == 0 {
		return nil
	}
	return r.reduction()
}

// promising reports whether the lengths and bounds alone show enough to remove.
func promising(w *watch.Watch, p *lp.Problem, s *shape.Shape) bool {
	if s.SideRows+s.SideCols == 0 {
		return false // the network simplex takes less time for each column than presolve does
	}
	ends := mem.Make[[2]int32](p.Rows()) // by row and sign
	rows, cols := 0, 0
	for j, lower := range p.Lower {
		if j&0xffff == 0 && w.Stopped() {
			return false
		}
		index, value := p.Column(j)
		if lower == p.Upper[j] || len(index) == 0 {
			cols++
			continue
		}
		for k, i := range index {
			ends[i][math.Float64bits(value[k])>>63]++
		}
	}
	// Funnels repay their removal where pivots decide, as with commodities, but not in the barrier.
	commodities := s.Pure && s.SideCols == 0
	for i, n := range ends {
		length := n[0] + n[1]
		funnel := commodities && min(n[0], n[1]) == 1 && length <= maxBranches+1
		if length < 2 || (length == 2 || funnel) && !s.SideRow[i] && p.RowLower[i] == p.RowUpper[i] {
			rows++
		}
	}
	return float64(rows) > worthwhile*float64(p.Rows()) || float64(cols) > worthwhile*float64(p.Cols())
}

// drain applies the cheap rules to whatever has changed. Rows go first, so that a
// pass-through node is joined before one of its arcs is taken for a slack.
func (r *reducer) drain() {
	for !r.watch.Stopped() {
		if i, ok := r.changedRows.pop(); ok {
			r.reduceShortRow(i)
		} else if j, ok := r.changedCols.pop(); ok {
			r.reduceShortColumn(j)
		} else {
			return
		}
	}
}

// sweep applies the rules that read the whole matrix.
func (r *reducer) sweep() {
	for i := range r.liveRows() {
		r.reduceByActivity(i)
	}
	for j := range r.liveCols() {
		r.fixDominated(j)
	}
	r.drain()
	r.removeFunnels()
	r.drain()
	r.mergeDuplicateRows()
	r.mergeDuplicateColumns()
	r.drain()
}

// reduction copies out what is left. It returns nil if the watch stops.
func (r *reducer) reduction() *Reduction {
	rows := 0
	cols := 0
	entries := 0
	for i := range r.liveRows() {
		rows++
		entries += int(r.rowLength[i])
	}
	for range r.liveCols() {
		cols++
	}
	p := &lp.Problem{
		Matrix: lp.Matrix{Start: make([]int32, 1, cols+1), Index: make([]int32, 0, entries), Value: make([]float64, 0, entries)},
		Offset: r.offset,
	}
	s := &shape.Shape{Pure: r.shape.Pure}
	out := &Reduction{Problem: p, Shape: s, from: r, rows: make([]int32, 0, rows), cols: make([]int32, 0, cols)}
	place := mem.Make[int32](len(r.rowGone))
	for i := range r.liveRows() {
		place[i] = int32(len(out.rows))
		out.rows = append(out.rows, i)
		if r.shape.SideRow[i] {
			s.SideRows++
		}
	}
	for j := range r.liveCols() {
		for i, a := range r.column(j) {
			p.Index = append(p.Index, place[i])
			p.Value = append(p.Value, a)
		}
		p.Start = append(p.Start, int32(len(p.Index)))
		out.cols = append(out.cols, j)
		if r.sideCol[j] {
			s.SideCols++
		}
	}
	if r.watch.Stopped() {
		return nil
	}
	p.Cost = gather(r.cost, out.cols)
	p.Lower = gather(r.lower, out.cols)
	p.Upper = gather(r.upper, out.cols)
	p.RowLower = gather(r.rowLower, out.rows)
	p.RowUpper = gather(r.rowUpper, out.rows)
	s.SideRow = gather(r.shape.SideRow, out.rows)
	s.SideCol = gather(r.sideCol, out.cols)
	if r.shape.RowScale != nil {
		s.RowScale = gather(r.shape.RowScale, out.rows)
	}
	r.releaseScratch()
	return out
}

func gather[T any](from []T, places []int32) []T {
	to := mem.Make[T](len(places))
	for k, place := range places {
		to[k] = from[place]
	}
	return to
}

func whole(x float64) bool { return x == math.Trunc(x) }

func moderate(a float64) bool {
	return math.Abs(a) <= maxCoefficient && math.Abs(a) >= 1/maxCoefficient
}

// scaled returns the range of a·x for x from lower to upper.
func scaled(a, lower, upper float64) (low, high float64) {
	if a < 0 {
		return a * upper, a * lower
	}
	return a * lower, a * upper
}
