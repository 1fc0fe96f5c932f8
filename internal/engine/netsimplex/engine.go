// Package netsimplex is the primal and dual network simplex method, for the nodes
// and arcs of a problem with its side rows and side columns left out.
//
// An arc outside the basis rests on a bound. Its rate is its reduced cost times the
// way that it may move, so it is worth entering if that is negative.
//
// It is built for speed. What it cannot finish, or finishes wrongly, the general
// simplex takes up from its basis.
package netsimplex

import (
	"math"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// Tuning values.
const (
	// relativeTolerance, times the largest flow or potential, is what counts as zero.
	relativeTolerance = 1e-13
	// Verification allows a small row a miss of only about fineFlow, so a flow is held to that
	// unless it is within roundingShare of the largest.
	fineFlow, roundingShare = 5e-10, 4e-15
	// hugeSpan is the capacity past which an arc is not filled just to make the
	// start dual feasible: such a bound is likely to stand for none.
	hugeSpan = 1e9
	// denseDegree is the number of arcs a node past which only a working set of
	// them is priced in most pivots.
	denseDegree = 24
	maxRounds   = 12
	// maxTurns is how often the dual may start again after turning free arcs.
	maxTurns = 50
)

const none = -1

// Engine holds a network and a basis for it, from one solve to the next.
type Engine struct {
	*arcform.Graph
	watch *watch.Watch
	basis basis

	// potential has an entry for each node, and one for the ground.
	potential []float64
	// A basic arc sits in a slot, one for each node.
	slotArc []int32
	// room is how far each slot's flow may move each way; a negative entry is a
	// violated bound. The basis decides which way is which.
	room [][2]float64
	// started reports that there is a basis. The two stale flags report changes
	// to the data that the potentials or the rooms do not yet reflect.
	started, staleCosts, staleFlows bool

	// costlyArtificials reports artificial arcs with a cost. Being fixed, they change
	// no flow by it; it only sets the potentials of a piece that hangs by one.
	costlyArtificials bool

	costTolerance, flowTolerance float64
	pivotsLeft                   int
	// work counts the nodes and arcs that pivots have visited.
	work, workLimit int

	blocked obstacle // why the last solve found no optimum
	pricing pricer
	stars   stars
	queue   queue
	breaks  breakpoints
	shifted []shiftedCost
	scratch []float64 // an entry for each node and the ground, for one solve with the basis
}

// basis is the part of the method that differs between pure networks, whose
// basis is one tree, and networks with gains, whose basis is a forest.
type basis interface {
	// install builds the basis from as many of the arcs as are independent, made
	// up with slacks, and sets slotArc.
	install(arcs []int32)
	// solveFlows writes to flow, by slot, the flows that carry off the balances.
	// The two may be the same slice.
	solveFlows(balance, flow []float64)
	// setRoom sets a slot's room from its flow.
	setRoom(slot int32, flow float64)
	// solvePotentials writes to potential, by node, the potentials at which the basic
	// arcs have the given costs, by slot. The two may be the same slice.
	solvePotentials(cost, potential []float64)
	// weight estimates the squared norm of a slot's row of the inverse.
	weight(slot int32) float64
	// primalPivot moves an arc with the given flow and reduced cost the way of its
	// sign, to its bound or into the basis. It reports false if nothing blocks it.
	primalPivot(arc int32, flow, reduced float64) bool
	// dualPivot drives out the arc in a slot, at the bound in the given way, and
	// returns the dual step. It reports false if, within the limit on that step, no
	// arcs can take its excess. A finite limit is then the step taken.
	dualPivot(slot int32, way int, limit float64) (step float64, ok bool)
}

// New returns an engine for g, with no basis yet.
func New(w *watch.Watch, g *arcform.Graph) *Engine {
	e := &Engine{Graph: g, watch: w}
	e.potential = mem.Make[float64](e.Ground + 1)
	e.scratch = mem.Make[float64](e.Ground + 1)
	e.slotArc = mem.Make[int32](e.Ground)
	e.room = mem.Make[[2]float64](e.Ground)
	if e.Gain == nil {
		e.basis = newPureBasis(e)
	} else {
		e.basis = newGainBasis(e)
	}
	return e
}

// visitWork is what a visit to a node or an arc costs of a watch's budget.
const visitWork = 10

// Solve finds an optimal basis, from the last one if there is one and otherwise by the
// given method. If budget is not zero, it gives up once its pivots have visited that many
// nodes and arcs.
func (e *Engine) Solve(method lp.Method, budget int) lp.Outcome {
	before := e.work
	outcome := e.solve(method, budget)
	e.watch.Spend(visitWork * (e.work - before))
	if outcome == lp.Optimal {
		e.stars = stars{} // the largest arrays, whose room the answer can take
	}
	return outcome
}

func (e *Engine) solve(method lp.Method, budget int) lp.Outcome {
	e.workLimit = math.MaxInt
	if budget > 0 {
		e.workLimit = e.work + budget
	}
	e.pivotsLeft = 1000 + 30*len(e.Tail)
	e.pricing.fineLeft = 100 + int(e.Ground)/16
	if !e.started {
		if outcome := e.start(method); outcome == lp.Unfinished {
			return outcome
		}
	}
	e.refresh()
	for range maxRounds {
		if !e.primalFeasible() {
			if outcome := e.runDual(); outcome != lp.Optimal {
				return outcome
			}
			e.refresh()
			continue
		}
		e.restoreCosts()
		e.refresh()
		before := e.pivotsLeft
		outcome := e.runPrimal()
		if outcome != lp.Optimal || e.pivotsLeft == before {
			return outcome
		}
		e.refresh()
	}
	return lp.Unfinished
}

// mayPivot reports whether the solve is within its limits, and has not been stopped.
func (e *Engine) mayPivot() bool {
	return e.pivotsLeft > 0 && e.work < e.workLimit && !e.watch.Stopped()
}

// refresh computes afresh what a change or rounding errors may have spoiled.
func (e *Engine) refresh() {
	if e.staleCosts {
		e.refreshPotentials()
	}
	if e.staleFlows {
		e.refreshFlows()
	}
}

func (e *Engine) refreshPotentials() {
	for slot, arc := range e.slotArc {
		e.potential[slot] = e.Cost[arc]
	}
	e.basis.solvePotentials(e.potential, e.potential)
	largest := e.TypicalCost
	for _, y := range e.potential {
		if size := math.Abs(y); size > largest {
			largest = size
		}
	}
	e.costTolerance = relativeTolerance * largest
	e.staleCosts = false
}

// refreshFlows sets the rooms, and returns the basic flows by slot, in scratch. The
// inner flows, which are between their bounds, stand for those arcs' resting ones.
func (e *Engine) refreshFlows(inner ...arcform.Flow) (flows []float64) {
	balance, largest := e.findBalances()
	for _, f := range inner {
		e.withdraw(balance, f.Arc, f.Amount-e.RestingFlow(f.Arc))
	}
	flows = balance // solved in place
	e.basis.solveFlows(balance, flows)
	for slot, flow := range flows[:e.Ground] {
		e.basis.setRoom(int32(slot), flow)
	}
	// Whole numbers are exact, so a whole unit is never rounding error.
	e.flowTolerance = min(relativeTolerance*largest, max(fineFlow, roundingShare*largest), 0.25)
	e.staleFlows = false
	return flows
}

// findBalances returns, in scratch, what the arcs outside the basis leave of each
// supply. It also returns the largest amount that it met.
func (e *Engine) findBalances() (balance []float64, largest float64) {
	balance = e.scratch
	copy(balance, e.Supply)
	for _, supply := range e.Supply {
		if size := math.Abs(supply); size > largest {
			largest = size
		}
	}
	for arc, sign := range e.Sign[:e.Priced] {
		if sign == 0 || sign > 0 && e.Lower == nil {
			continue
		}
		if flow := e.RestingFlow(int32(arc)); flow != 0 {
			e.withdraw(balance, int32(arc), flow)
			largest = max(largest, math.Abs(flow))
		}
	}
	return balance, largest
}

// withdraw takes an arc's flow from the balances of its ends.
func (e *Engine) withdraw(balance []float64, arc int32, flow float64) {
	balance[e.Tail[arc]] -= flow
	balance[e.Head[arc]] += flow * e.GainOf(arc)
}

func (e *Engine) primalFeasible() bool {
	for _, room := range e.room {
		if !(room[0] >= -e.flowTolerance && room[1] >= -e.flowTolerance) {
			return false
		}
	}
	return true
}

func (e *Engine) reducedCost(arc int32) float64 {
	return e.ReducedCost(e.potential, arc)
}

// headroom returns how far an arc can move from a flow the way of its sign.
func (e *Engine) headroom(arc int32, flow float64) float64 {
	if e.Sign[arc] > 0 {
		return e.Upper[arc] - flow
	}
	return flow - e.LowerOf(arc)
}

// restAt records that an arc has left the basis for one of its bounds.
func (e *Engine) restAt(arc int32, atUpper bool) {
	switch {
	case arc >= e.Priced:
		e.Sign[arc] = 0
	case atUpper:
		e.Sign[arc] = -1
	default:
		e.Sign[arc] = 1
	}
}

// install makes a basis of the arcs, whose signs must be zero. Those that do not
// fit go to a bound.
func (e *Engine) install(arcs []int32) {
	e.basis.install(arcs)
	for _, arc := range arcs {
		e.Rest(arc)
	}
	for _, arc := range e.slotArc {
		e.Sign[arc] = 0
	}
	e.started = true
	e.staleCosts = true
	e.staleFlows = true
	e.stars.current = false
}
