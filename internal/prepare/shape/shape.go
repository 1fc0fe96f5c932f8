// Package shape finds the network in a general linear program: a few side rows
// and side columns without which every column has at most two nonzeros.
//
// The smallest such split is NP-hard to find. Most models show theirs in the
// lengths of their rows and columns, which takes a few passes over the matrix.
// For the rest, several linear-time heuristics compete.
package shape

import (
	"iter"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// Shape splits a problem's rows into nodes and side rows, and its columns into
// arcs and side columns. An arc has at most two nonzeros in the nodes.
type Shape struct {
	SideRow, SideCol   []bool
	SideRows, SideCols int
	// RowScale holds the multipliers that make the network pure, with 1 for a
	// side row. It is nil if all are 1 or Pure is false.
	RowScale []float64
	// Pure reports that under some row multipliers, of either sign and within
	// 1e±12, the entries of every two-entry arc are equal and opposite to a
	// few ulps.
	Pure bool

	// The problem had so many rows, and sides, when it was last searched.
	searchedRows, searchedSides int
}

// What each member of a split is expected to cost an engine. Only tight side
// rows and basic side columns cost anything, and an equality is always tight.
const (
	freeRowCost    = 1
	inequalityCost = 6
	equalityCost   = 9
	columnCost     = 8
)

// ScaleOf returns the multiplier of row i in RowScale.
func (s *Shape) ScaleOf(i int32) float64 {
	if s.RowScale == nil {
		return 1
	}
	return s.RowScale[i]
}

// MostlyNetwork reports whether solving the network alone is a useful start. If not,
// the general simplex does nearly all the work.
func (s *Shape) MostlyNetwork() bool {
	nodes := len(s.SideRow) - s.SideRows
	if s.Pure && s.SideCols == 0 {
		return s.SideRows <= nodes
	}
	return 3*(s.SideRows+2*s.SideCols) <= nodes
}

// Find returns a small split of p, and the same one every time. If p declares
// its side rows, it keeps exactly those. It polls stop, which may be nil, and
// returns nil once that reports true.
func Find(p *lp.Problem, stop func() bool) *Shape {
	f := finder{p: p, stop: stop}
	s := f.find()
	if f.stopped {
		return nil
	}
	s.searchedRows, s.searchedSides = p.Rows(), s.SideRows+s.SideCols
	return s
}

// Extend is [Find] for a problem that has grown from one with the shape old. It keeps old's
// side rows, and searches again only if what was added makes many more sides.
func Extend(p *lp.Problem, old *Shape, stop func() bool) *Shape {
	if p.SideRow != nil || p.Rows() < len(old.SideRow) || old.searchedRows < p.Rows()/2 {
		return Find(p, stop)
	}
	f := finder{p: p, stop: stop}
	s := f.complete(f.withNewRows(old.SideRow))
	if f.stopped {
		return nil
	}
	s.searchedRows, s.searchedSides = old.searchedRows, old.searchedSides
	if s.SideRows+s.SideCols > 2*s.searchedSides+fewSides {
		return Find(p, stop)
	}
	return s
}

// fewSides more than a search found are no reason for another.
const fewSides = 10

// withNewRows makes a side row of each new row that would give an arc a third node.
func (f *finder) withNewRows(old []bool) (sideRow []bool) {
	sideRow = append(slices.Clone(old), make([]bool, f.p.Rows()-len(old))...)
	for j := 0; j < f.p.Cols() && len(sideRow) > len(old); j++ {
		rows, _ := f.p.Column(j)
		for _, i := range rows {
			if int(i) >= len(old) && countNodes(rows, sideRow) > 2 {
				sideRow[i] = true
			}
		}
	}
	return sideRow
}

// finder is the state of one call to Find. Once stopped is set every loop over
// blocks is empty, and the results mean nothing.
type finder struct {
	p       *lp.Problem
	stop    func() bool
	stopped bool
	work    int // entries visited since spend last polled
}

func (f *finder) find() *Shape {
	if f.p.SideRow != nil {
		return f.complete(append([]bool{}, f.p.SideRow...))
	}
	if !f.hasLongColumn() {
		return f.finish(mem.Make[bool](f.p.Rows()), mem.Make[bool](f.p.Cols()))
	}
	conflicts := f.countConflicts()
	sideRow, sideCol := f.cut(rankByConflicts(conflicts))
	if f.isClear(sideRow, sideCol, conflicts) {
		return f.finish(sideRow, sideCol)
	}
	return f.search(sideRow, conflicts)
}

const blockSize = 2048

// blocks divides 0 to n into half-open intervals, and polls before each.
func (f *finder) blocks(n int) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for from := 0; from < n && !f.poll(); from += blockSize {
			if !yield(from, min(from+blockSize, n)) {
				return
			}
		}
	}
}

// poll reports whether the caller has asked to stop.
func (f *finder) poll() bool {
	f.stopped = f.stopped || f.stop != nil && f.stop()
	return f.stopped
}

// spend is poll for loops whose steps differ in size: it polls only now and
// then, going by the entries visited.
func (f *finder) spend(entries int) bool {
	f.work += entries + 1
	if f.work < 1<<14 {
		return f.stopped
	}
	f.work = 0
	return f.poll()
}

func (f *finder) hasLongColumn() bool {
	start := f.p.Start
	for j := range f.p.Cols() {
		if start[j+1]-start[j] > 2 {
			return true
		}
	}
	return false
}

// complete returns the shape that has these side rows and the fewest side columns.
func (f *finder) complete(sideRow []bool) *Shape {
	sideCol := mem.Make[bool](f.p.Cols())
	for from, to := range f.blocks(len(sideCol)) {
		for j := from; j < to; j++ {
			rows, _ := f.p.Column(j)
			sideCol[j] = len(rows) > 2 && countNodes(rows, sideRow) > 2
		}
	}
	return f.finish(sideRow, sideCol)
}

// finish counts a valid split and settles whether it is pure.
func (f *finder) finish(sideRow, sideCol []bool) *Shape {
	s := &Shape{SideRow: sideRow, SideCol: sideCol, SideRows: countTrue(sideRow), SideCols: countTrue(sideCol)}
	s.RowScale, s.Pure = f.purify(s)
	return s
}

// rowCost returns the cost of making row i a side row.
func (f *finder) rowCost(i int) int {
	lower, upper := f.p.RowLower[i], f.p.RowUpper[i]
	switch {
	case lower == upper:
		return equalityCost
	case math.IsInf(lower, -1) && math.IsInf(upper, 1):
		return freeRowCost
	}
	return inequalityCost
}

func countNodes(rows []int32, sideRow []bool) int {
	n := 0
	for _, i := range rows {
		if !sideRow[i] {
			n++
		}
	}
	return n
}

func countTrue(marks []bool) int {
	n := 0
	for _, marked := range marks {
		if marked {
			n++
		}
	}
	return n
}
