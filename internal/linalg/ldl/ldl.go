// Package ldl factors sparse symmetric matrices as L·D·Lᵀ, many times over one pattern.
//
// The order is chosen for sparsity alone, so a matrix must be positive definite or
// quasi-definite (Vanderbei, 1995). [Analyse] tells what a factorisation will cost
// before any arithmetic, and gives up early if that is too much.
package ldl

import (
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/kernel"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

const none = -1

// Graph is a symmetric pattern without its diagonal. Node v's neighbours are
// Index[Start[v]:Start[v+1]], each listed once.
type Graph struct{ Start, Index []int32 }

func (g Graph) order() int32 { return int32(len(g.Start) - 1) }

func (g Graph) neighbours(v int32) []int32 { return g.Index[g.Start[v]:g.Start[v+1]] }

// Factor holds a matrix, and then its factors in the same storage. Its methods number
// rows and columns by their places in the order of elimination.
type Factor struct {
	// Place maps a node of the graph to its place.
	Place []int32
	// Flops is the sum of the squares of L's column lengths, and Entries of the lengths.
	Flops   float64
	Entries int
	// Values holds the lower triangle, at the indices that [Factor.Slot] gives.
	Values []float64
	// Spans holds the parts, if there are any, and then the top. A column has rows only in its
	// own span and the top.
	Spans []Span

	threads     int
	supernodes  []supernode
	supernodeOf []int32   // by place
	rows        []int32   // the supernodes' rows, each list rising
	inverse     []float64 // of D
	panels      int32     // the size of them all
	// Supernode k takes updates[firstUpdate[k]:firstUpdate[k+1]].
	updates     []update
	firstUpdate []int32
	workers     []worker // by span
}

// supernode is a run of columns of L that have the same rows below the run. Its panel
// is stored by column, and begins with the square of the run's own rows.
type supernode struct {
	first, width, height int32
	rowsAt, panelAt      int32
}

func (f *Factor) rowsOf(s *supernode) []int32 { return f.rows[s.rowsAt:][:s.height] }

func (s *supernode) size() int { return int(s.width) * int(s.height) }

// Analyse orders g and lays out its factors. It returns nil if factoring would take more
// than maxFlops, or if stop, which it polls, returns true. The number of threads changes no result.
func Analyse(g Graph, maxFlops float64, threads int, stop func() bool) *Factor {
	order := orderForSparsity(g, maxFlops, stop)
	if order == nil {
		return nil
	}
	t := newEliminationTree(g, order)
	t.postorder()
	f := &Factor{Place: t.place, threads: threads}
	lengths := f.countColumns(t, maxFlops, stop)
	if lengths == nil {
		return nil
	}
	f.Spans = t.divide(lengths)
	size, fits := f.findSupernodes(t.parent, lengths)
	if !fits || stop() {
		return nil
	}
	f.listRows(t)
	f.Values = mem.Make[float64](size + f.hire(size) + kernel.TileRows)
	f.inverse = mem.Make[float64](len(order))
	return f
}

// Slot returns the index in Values of the entry in a row and a column, with row ≥ column.
// The entry must be on the diagonal or in the graph.
func (f *Factor) Slot(row, column int32) int32 {
	s := &f.supernodes[f.supernodeOf[column]]
	down := row - s.first
	if down >= s.width {
		at, _ := slices.BinarySearch(f.rowsOf(s), row)
		down = int32(at)
	}
	return s.panelAt + (column-s.first)*s.height + down
}
