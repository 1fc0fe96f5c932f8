// Package simplex is the primal and dual bounded-variable simplex method on a
// partitioned basis. It solves any linear program; the more of it is a network,
// the cheaper its pivots.
//
// It works on Ax + s = 0, where the slack s is a row's activity negated.
// Variable j < cols is column j, and variable cols+i is row i's slack.
package simplex

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/sparse"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
	"github.com/sideflow/sideflow/partition"
	"github.com/sideflow/sideflow/twocomp"
)

// Tuning values. All sizes are in the scaled problem.
const (
	defaultTolerance = 1e-9 // on bounds and on the signs of reduced costs
	defaultMinPivot  = 1e-9 // a smaller entry never blocks a step
	smallPivot       = 1e-6 // a smaller pivot is taken only on a fresh basis
	pivotAgreement   = 1e-7 // between the pivot by row and by column
	roundingShare    = 1e-14
	perturbation     = 5e-7
	stallPivots      = 100 // degenerate pivots in a row before perturbing
	refreshInterval  = 1000
	maxRepairs       = 100 // rebuilds that may find the basis singular
)

// Options adjusts an engine. The zero value suits a first attempt.
type Options struct {
	Scaling Scaling
	// Tolerance, if not zero, replaces the default on bounds and reduced costs.
	Tolerance float64
	// NoForest treats every row as a side row, so that all pivots are chosen by
	// the LU. It is slow, and the most stable.
	NoForest bool
	// TinyPivots lets entries a thousand times smaller than usual block a step.
	TinyPivots bool
	Seed       uint64
	// MaxPivots, if positive, is the most pivots to take.
	MaxPivots int
}

type state int8

const (
	basic state = iota
	atLower
	atUpper
	fixed   // not basic, and may not enter
	between // not basic, and may move either way: free or superbasic
)

// direction is the sign of the move that each state allows.
var direction = [8]float64{atLower: 1, atUpper: -1}

// bounds is a pair of arrays over the variables.
type bounds struct{ lower, upper []float64 }

// engine holds one problem and a basis for it.
type engine struct {
	watch      *watch.Watch
	random     *rand.Rand
	tolerance  float64
	minPivot   float64
	scale      scaling
	rows, cols int32
	matrix     lp.Matrix
	// movable lists by row the entries of the columns that may enter.
	movable sparse.RowLists

	// The problem's own costs and bounds, and the ones in force: perturbed,
	// shifted, pinned or those of a first phase.
	trueCost   []float64
	trueBounds bounds
	cost       []float64
	bounds
	costsChanged, boundsChanged bool
	// rhsShift replaces the zero of Ax + s = 0 where it absorbs rounding error in the data.
	rhsShift []float64

	basis  *partition.Basis
	member []int32 // the variable at each position
	state  []state
	// value is current for variables that are not basic; basics holds the others.
	value  []float64
	basics []basicValue
	// reduced is current for the variables that may enter. dual is current on a fresh basis.
	reduced, dual []float64
	// age counts the pivots since the last rebuild. At zero the basis is fresh,
	// and only then is an outcome believed.
	age         int
	degenerate  int // pivots in a row that made no progress
	pivotsLeft  int
	repairsLeft int
	circuit     circuit
	// hasty lets the dual end on a basis that is not fresh, and once objective, which it keeps
	// for the costs in force, is above cutoff. A [Live] engine checks such an outcome itself.
	hasty             bool
	objective, cutoff float64

	// edgeWeight, by position, is the dual's steepest-edge weight, and
	// devexWeight, by variable, the primal's.
	edgeWeight, devexWeight []float64
	// unexplained is the recent rows' mean length beyond their weights. With dense sides it is large.
	unexplained float64
	// misjudgedWork counts the entries of the rows that the dual has tried since it last took one.
	misjudgedWork int
	// candidates holds the positions out of bounds during the dual, and the
	// variables worth entering during the primal. A rebuild borrows it and leaves it empty.
	candidates shortlist
	// Scratch of the ratio tests: the breakpoints, where each group of ties ends among
	// them, and the variables that the dual's step passes.
	breaks []breakpoint
	groups []int
	flips  []int32

	violated int       // basic variables that the primal's first phase is moving
	ray      []float64 // the certificate, once there is one

	// row is a row of the basis's inverse, and alpha its product with the
	// variables that may enter. column is the entering variable in the basis.
	row, alpha, column, rhs, solved *sparse.Vector
	// overlap is the product of row with each row of the inverse, during a dual pivot.
	overlap *sparse.Vector
}

// basicValue is a basic variable's value, with a copy of its bounds in force.
type basicValue struct{ value, lower, upper float64 }

// newEngine returns an engine at the basis of slacks, or nil if w stops first.
func newEngine(w *watch.Watch, p *lp.Problem, sideRow []bool, start *lp.Answer, opts Options) *engine {
	rows := p.Rows()
	total := p.Rows() + p.Cols()
	if opts.NoForest {
		sideRow = slices.Repeat([]bool{true}, rows)
	}
	e := &engine{
		watch:      w,
		random:     rand.New(rand.NewPCG(opts.Seed, 1)),
		tolerance:  defaultTolerance,
		minPivot:   defaultMinPivot,
		rows:       int32(rows),
		cols:       int32(p.Cols()),
		cutoff:     math.Inf(1),
		state:      mem.Make[state](total),
		value:      mem.Make[float64](total),
		edgeWeight: slices.Repeat([]float64{1}, rows),
	}
	e.allow(opts.MaxPivots)
	if opts.Tolerance > 0 {
		e.tolerance = opts.Tolerance
	}
	if opts.TinyPivots {
		e.minPivot /= 1000
	}
	e.scale = chooseScaling(w, p, sideRow, opts.Scaling)
	e.scale.order = chooseOrder(p, sideRow, start)
	if w.Stopped() {
		return nil
	}
	e.copyScaled(p)
	if w.Stopped() || !e.attach() || w.Stopped() {
		return nil
	}
	for j := range e.cols {
		e.state[j] = atLower
		e.settle(j)
	}
	return e
}

// allow renews the limits on one solve. Zero pivots means any sensible number.
func (e *engine) allow(pivots int) {
	e.pivotsLeft = 10_000 + 50*int(e.rows+e.cols)
	if pivots > 0 {
		e.pivotsLeft = min(e.pivotsLeft, pivots)
	}
	e.repairsLeft = maxRepairs
	e.degenerate = 0
	clear(e.circuit)
}

// attach makes all that follows from the matrix: the work vectors, and a partition at the
// basis of slacks. It reports false if the matrix is too large.
func (e *engine) attach() bool {
	rows, total := int(e.rows), int(e.rows+e.cols)
	e.reduced = mem.Make[float64](total)
	e.basics = mem.Make[basicValue](rows)
	e.dual = mem.Make[float64](rows)
	e.rhsShift = mem.Make[float64](rows)
	e.devexWeight = nil
	e.candidates = newShortlist(total)
	e.alpha = sparse.NewVector(total)
	e.row, e.column = sparse.NewVector(rows), sparse.NewVector(rows)
	e.rhs, e.solved = sparse.NewVector(rows), sparse.NewVector(rows)
	e.overlap = sparse.NewVector(rows)
	columns := mem.Make[partition.Column](e.cols)
	for j := range columns {
		columns[j].Index, columns[j].Value = e.matrix.Column(j)
	}
	basis, err := partition.New(twocomp.New(e.scale.nodes), rows, columns)
	if err != nil {
		return false
	}
	e.basis = basis
	e.member = basis.Members()
	e.movable = sparse.NewRowLists(&e.matrix, rows)
	e.movable.Reserve()
	return true
}

// settle puts a variable that is not basic on the bound that its state names,
// or on the other one if that is infinite or far larger.
func (e *engine) settle(j int32) {
	lower, upper := e.lower[j], e.upper[j]
	hasLower, hasUpper := !math.IsInf(lower, 0), !math.IsInf(upper, 0)
	switch s := e.state[j]; {
	case lower == upper:
		e.state[j], e.value[j] = fixed, lower
	case s == between && lower < e.value[j] && e.value[j] < upper:
	case !hasLower && !hasUpper:
		e.state[j], e.value[j] = between, 0
	case !hasLower, hasUpper && (s == atUpper || s != atLower && e.value[j] >= upper):
		e.state[j], e.value[j] = atUpper, upper
	case s == fixed && lower < e.value[j] && e.value[j] < upper:
		e.state[j] = between
	default:
		e.state[j], e.value[j] = atLower, lower
	}
}
