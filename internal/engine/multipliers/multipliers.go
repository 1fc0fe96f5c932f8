// Package multipliers estimates the optimum of a network with side rows and side columns,
// so that the simplex method can start next to it.
//
// It is the method of multipliers with one sweep of coordinate descent between
// updates of the prices. A sweep streams through the arcs with no tree to maintain,
// and all arcs improve at once, where a pivot improves one. Sweeps run over the live
// arcs only: those between their bounds or nearly worth moving. Nothing here
// needs to be right, or even to converge; a poor estimate only costs pivots.
package multipliers

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/linalg/kernel"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// relaxation numbers its rows as nodes, then the ground, then side rows.
type relaxation struct {
	*arcform.Graph
	watch *watch.Watch
	dual  []float64
	// residual is each row's right-hand side less its activity.
	residual []float64
	// load describes each row's live entries.
	load []rowLoad
	// penalty weighs the squared residuals against the costs.
	penalty float64
	// margin is the reduced cost within which a resting arc comes alive.
	margin float64
	// dust is the distance from a bound within which a flow is noise.
	dust float64

	// The first fixtures variables are the side columns and the side rows' slacks,
	// which never rest. A live arc has the sign 0 in the graph.
	// The arcs are in random order: if neighbours in the model were neighbours in a
	// sweep, their moves would add up to an oscillation.
	random   *rand.Rand
	live     []variable
	fixtures int
	// entries holds the variables' other entries, of which unused are left over from
	// arcs that have gone to rest.
	entries []entry
	unused  int
	woken   []int32

	round
}

// Tuning values.
const (
	// The larger the network, the dearer its pivots, and the more rounds are worth trying.
	minRounds, rowsPerRound, maxRounds = 16, 300, 90
	// Rounds start short, while arcs are still coming alive, and grow.
	firstSweeps, moreSweeps, maxSweeps = 4, 2, 40
	// The penalty follows the ratio of the moves at these powers, and stays within a
	// factor of its first value.
	earlyAdaptation, lateAdaptation, penaltyRange = 0.3, 0.1, 100
	// The margin is so many typical moves of a dual, up to a share of the typical cost.
	marginMoves, widestMargin = 1.5, 0.3
	// The rest is left to the simplex method once only settledShare of the inner flows
	// come and go in a round, and the duals move by settledMove of the typical cost.
	settledShare, settledMove = 0.015, 0.02
	// dustShare is the share of a typical amount under which a flow is noise.
	dustShare = 3e-4
	// wideWeight is the size, beside an arc's 1, that a side column's largest entry
	// has when rows are scaled. Less lets side columns run away in the first rounds.
	wideWeight = 6
)

// Estimate returns estimates of the potentials, and of the flows on the arcs that
// may yet move. It leaves the other arcs' signs, the side rows' prices and the side
// columns' values in g.
func Estimate(w *watch.Watch, g *arcform.Graph) (potential []float64, live []arcform.Flow) {
	rows := int(g.Ground) + 1 + len(g.SideRows)
	r := &relaxation{
		Graph: g, watch: w, random: rand.New(rand.NewPCG(1, 1)),
		dual: mem.Make[float64](rows), residual: mem.Make[float64](rows), load: mem.Make[rowLoad](rows),
		live: mem.Make[variable](3 * rows)[:0],
	}
	r.init((rows + kernel.Lanes) &^ (kernel.Lanes - 1))
	if r.SideOf != nil {
		r.entries = mem.Make[entry](len(g.Problem.Index) / 3)[:0]
	}
	r.begin()
	first := r.penalty
	for k := 0; k < min(maxRounds, minRounds+rows/rowsPerRound) && !w.Stopped(); k++ {
		sweeps := min(firstSweeps+moreSweeps*k, maxSweeps)
		p, early := r.runRound(sweeps), 2*sweeps <= maxSweeps
		if !(p.priceMove < math.MaxFloat32) || !early && r.settled(p) {
			break
		}
		ratio, power := max(0.01, min(100, (p.priceMove+1e-30)/(p.flowMove+1e-30))), lateAdaptation
		if early {
			power = earlyAdaptation
		}
		r.penalty = max(first/penaltyRange, min(first*penaltyRange, r.penalty*math.Pow(ratio, power)))
		r.margin = min(marginMoves*p.typicalMove, widestMargin*r.TypicalCost)
	}
	return r.finish()
}

// runRound chooses the live arcs and sweeps them at least so many times.
func (r *relaxation) runRound(sweeps int) progress {
	r.retire()
	r.wake()
	r.pack()
	// Where a scan of all arcs costs many sweeps, it is made worth its while.
	sweeps = max(sweeps, min(int(r.Priced)/2/(len(r.live)+len(r.dual)), 4*sweeps))
	for ; sweeps > 0 && !r.watch.Stopped(); sweeps-- {
		r.sweep()
	}
	return r.unpack()
}

func (r *relaxation) settled(p progress) bool {
	return float64(p.churn) <= settledShare*float64(p.inside)+10 && p.typicalMove < settledMove*r.TypicalCost
}

func (r *relaxation) firstSideRow() int32 { return r.Ground + 1 }

// begin sets up the fixtures, the residuals and a first penalty.
func (r *relaxation) begin() {
	p := r.Problem
	for side, j := range r.SideCols {
		v := variable{arc: arcform.None, tail: r.Ground, head: r.Ground, cost: p.Cost[j], flow: r.Value[side], lower: p.Lower[j], upper: p.Upper[j]}
		r.SetValue(side, 0)
		v.first = int32(len(r.entries))
		index, value := p.Column(int(j))
		for k, i := range index {
			if node := r.NodeOf[i]; node != arcform.None {
				r.entries = append(r.entries, entry{node, value[k] * r.ScaleOfRow(i)})
			}
		}
		r.addSideEntries(j, 1)
		v.end = int32(len(r.entries))
		largest := 1e-30
		for _, e := range r.entries[v.first:] {
			largest = max(largest, math.Abs(e.value))
		}
		v.scale = float32(wideWeight / largest)
		r.live = append(r.live, v)
	}
	copy(r.residual, r.Supply)
	for side, i := range r.SideRows {
		row := r.firstSideRow() + int32(side)
		r.residual[row] = -r.FixedUse[side]
		flow := max(-p.RowUpper[i], min(-p.RowLower[i], 0))
		r.live = append(r.live, variable{arc: arcform.None, tail: row, head: r.Ground, flow: flow, lower: -p.RowUpper[i], upper: -p.RowLower[i]})
	}
	for v := range r.Ground {
		r.dual[v] = r.Level
	}
	r.fixtures = len(r.live)
	for k := range r.live {
		r.withdraw(&r.live[k])
		r.weigh(&r.live[k], 1)
	}
	for arc := int32(0); arc < r.Priced && r.Lower != nil; arc++ {
		if r.RestingFlow(arc) != 0 {
			v := r.variableOf(arc)
			r.withdraw(&v)
			r.entries = r.entries[:v.first]
		}
	}
	typical := cmp.Or(typicalSize(r.residual[:r.Ground]), typicalSize(r.Upper[:min(r.Priced, 4096)]), 1)
	r.penalty, r.dust, r.margin = r.TypicalCost/typical/2, dustShare*typical, r.TypicalCost/10
}

// typicalSize returns the geometric mean of the finite values that are not zero, or 0.
func typicalSize(values []float64) float64 {
	total, count := 0.0, 0.0
	for _, x := range values {
		if x != 0 && !math.IsInf(x, 0) {
			total, count = total+math.Log(math.Abs(x)), count+1
		}
	}
	if count == 0 {
		return 0
	}
	return math.Exp(total / count)
}

// finish moves the estimate into the graph.
func (r *relaxation) finish() (potential []float64, live []arcform.Flow) {
	for side := range r.SideCols {
		r.SetValue(side, r.live[side].flow)
	}
	for side := range r.SideRows {
		slack, price := &r.live[len(r.SideCols)+side], r.dual[r.firstSideRow()+int32(side)]
		if r.Price[side] = 0; price < 0 && slack.flow == slack.lower || price > 0 && slack.flow == slack.upper {
			r.Price[side] = price
		}
	}
	r.ApplyPrices()
	live = make([]arcform.Flow, len(r.live)-r.fixtures)
	for k, v := range r.live[r.fixtures:] {
		live[k] = arcform.Flow{Arc: v.arc, Amount: v.flow}
	}
	return r.dual[:r.Ground+1], live
}
