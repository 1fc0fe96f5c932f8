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
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// estimator is the state of the method. It numbers its rows as nodes, then the ground,
// then side rows.
type estimator struct {
	*arcform.Graph
	watch *watch.Watch
	dual  []float64
	// residual is each row's right-hand side less its activity.
	residual []float64
	// load describes each row's live entries.
	load []rowLoad
	// penalty weighs the squared residuals against the costs.
	penalty float64
	// usualPenalty is the first one, in proportion to the typical cost since.
	usualPenalty float64
	// ownCost is the typical cost before the side rows had prices.
	ownCost float64
	// margin is the reduced cost within which a resting arc comes alive.
	margin float64
	// flowNoise is the distance from a bound within which a flow is noise.
	flowNoise float64

	// The first permanent variables of live are the side columns and the side rows'
	// slacks, which never rest. A live arc has the sign 0 in the graph.
	// The arcs are in random order: if neighbours in the model were neighbours in a
	// sweep, their moves would add up to an oscillation.
	random    *rand.Rand
	live      []variable
	permanent int
	// entries holds the variables' other entries, of which unused are left over from
	// arcs that have gone to rest.
	entries  []entry
	unused   int
	admitted []int32 // the latest arcs to come alive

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
	// If prices still move lopsided times as far as flows at the highest penalty, they are
	// on their way to a scale that the typical cost does not show, and seldom arrive.
	lopsided = 4
	// Tight side rows can make the arcs far dearer than their own costs. Once that is followFrom
	// times, the typical cost follows theirs, by a factor of up to followRate a round. At
	// runaway times, the prices are likely to have no limit.
	followFrom, followRate, runaway = 2, 2, 1e7
	// A round costs scanWork for each arc, and for each live one packWork, and sweepWork a sweep.
	scanWork, packWork, sweepWork = 3, 60, 2
	// sampleArcs arcs show the size of them all.
	sampleArcs = 4096
	// The margin is so many typical moves of a dual, up to a share of the typical cost.
	marginMoves, widestMargin = 1.5, 0.3
	// The rest is left to the simplex method once only settledShare of the inner flows
	// come and go in a round, and the duals move by settledMove of the typical cost.
	settledShare, settledMove = 0.015, 0.02
	// noiseShare is the share of a typical amount under which a flow is noise.
	noiseShare = 3e-4
	// sideColumnWeight is the size, beside an arc's 1, that a side column's largest entry
	// has when rows are scaled. Less lets side columns run away in the first rounds.
	sideColumnWeight = 6
)

// End is how an estimate ended.
type End int8

// The ends.
const (
	Unsettled End = iota
	Settled
	Abandoned
	// RanAway means that the side rows' prices grew as if no flow could meet those rows.
	RanAway
)

// Estimate returns estimates of the potentials, and of the flows on the arcs that
// may yet move. It leaves the other arcs' signs, the side rows' prices and the side
// columns' values in g. If it may, it abandons an estimate that starts badly. It starts
// from nothing or, if from is not nil, from that solution of the network without its sides.
func Estimate(w *watch.Watch, g *arcform.Graph, from *lp.Estimate, mayAbandon bool) (potential []float64, live []arcform.Flow, end End) {
	rows := int(g.Ground) + 1 + len(g.SideRows)
	r := &estimator{
		Graph:    g,
		watch:    w,
		random:   rand.New(rand.NewPCG(1, 1)),
		dual:     mem.Make[float64](rows),
		residual: mem.Make[float64](rows),
		load:     mem.Make[rowLoad](rows),
		live:     mem.Make[variable](3 * rows)[:0],
	}
	r.allocate((rows + kernel.Lanes) &^ (kernel.Lanes - 1))
	if r.SideOf != nil {
		r.entries = mem.Make[entry](len(g.Problem.Index) / 3)[:0]
	}
	r.begin(from)
	rounds := min(maxRounds, minRounds+rows/rowsPerRound)
	for k := 0; k < rounds && end == Unsettled && !w.Stopped(); k++ {
		sweeps := min(firstSweeps+moreSweeps*k, maxSweeps)
		p := r.runRound(sweeps)
		early := 2*sweeps <= maxSweeps
		w.Iterate()
		if !(p.priceMove < math.MaxFloat32) {
			break
		}
		if !early && r.settled(p) {
			end = Settled
			break
		}
		growth := r.followPrices()
		switch {
		case r.TypicalCost > runaway*r.ownCost:
			end = RanAway
		case growth == followRate && rounds < 2*maxRounds:
			rounds++ // this one only found the scale
		case mayAbandon && r.penalty == r.usualPenalty*penaltyRange && p.priceMove > lopsided*p.flowMove:
			return nil, nil, Abandoned
		}
		r.adaptPenalty(p, early)
		r.margin = min(marginMoves*p.typicalMove, widestMargin*r.TypicalCost)
	}
	potential, live = r.writeBack()
	return potential, live, end
}

// followPrices moves the typical cost towards that of the arcs with their side rows priced. It
// returns the factor by which that has grown.
func (r *estimator) followPrices() (growth float64) {
	if len(r.SideRows) == 0 {
		return 1
	}
	target := r.sampleCost()
	if target < followFrom*r.ownCost {
		target = r.ownCost
	}
	growth = max(1.0/followRate, min(followRate, target/r.TypicalCost))
	r.TypicalCost *= growth
	r.usualPenalty *= growth
	return growth
}

// sampleCost returns the typical size of the arcs' costs, as they are priced now.
func (r *estimator) sampleCost() float64 {
	sample := make([]float64, 0, sampleArcs)
	for arc := int32(0); arc < r.Priced; arc += 1 + r.Priced/sampleArcs {
		sample = append(sample, r.Cost[arc])
	}
	return typicalSize(sample)
}

// adaptPenalty moves the penalty towards the one at which prices and flows move alike.
func (r *estimator) adaptPenalty(p progress, early bool) {
	ratio := max(0.01, min(100, (p.priceMove+1e-30)/(p.flowMove+1e-30)))
	power := lateAdaptation
	if early {
		power = earlyAdaptation
	}
	r.penalty = max(r.usualPenalty/penaltyRange, min(r.usualPenalty*penaltyRange, r.penalty*math.Pow(ratio, power)))
}

// runRound chooses the live arcs and sweeps them at least so many times.
func (r *estimator) runRound(sweeps int) progress {
	r.retire()
	r.admit()
	r.pack()
	// Where a scan of all arcs costs many sweeps, it is made worth its while.
	sweeps = max(sweeps, min(int(r.Priced)/2/(len(r.live)+len(r.dual)), 4*sweeps))
	r.watch.Spend(scanWork*int(r.Priced) + (packWork+sweepWork*sweeps)*(len(r.live)+len(r.entries)/2))
	for ; sweeps > 0 && !r.watch.Stopped(); sweeps-- {
		r.sweep()
	}
	return r.unpack()
}

func (r *estimator) settled(p progress) bool {
	return float64(p.crossings) <= settledShare*float64(p.inside)+10 && p.typicalMove < settledMove*r.TypicalCost
}

func (r *estimator) firstSideRow() int32 { return r.Ground + 1 }

// begin sets up the permanent variables, the residuals and a first penalty.
func (r *estimator) begin(from *lp.Estimate) {
	for side := range r.SideCols {
		r.addSideColumn(side)
	}
	copy(r.residual, r.Supply)
	for side := range r.SideRows {
		r.addSideSlack(side)
	}
	for v := range r.Ground {
		r.dual[v] = r.Level
	}
	r.permanent = len(r.live)
	for k := range r.live {
		r.withdraw(&r.live[k])
		r.weigh(&r.live[k], 1)
	}
	if r.Lower != nil {
		r.countResting(1)
	}
	typical := cmp.Or(typicalSize(r.residual[:r.Ground]), typicalSize(r.Upper[:min(r.Priced, sampleArcs)]), 1)
	r.penalty = r.TypicalCost / typical / 2
	r.usualPenalty, r.ownCost = r.penalty, r.TypicalCost
	r.flowNoise = noiseShare * typical
	r.margin = r.TypicalCost / 10
	if from != nil {
		r.moveTo(from)
	}
}

// moveTo takes the potentials and flows of an estimate. Every arc must be at rest.
func (r *estimator) moveTo(from *lp.Estimate) {
	r.countResting(-1)
	potential, inner := r.Adopt(from)
	copy(r.dual, potential)
	r.random.Shuffle(len(inner), func(a, b int) { inner[a], inner[b] = inner[b], inner[a] })
	for _, f := range inner {
		v := r.variableOf(f.Arc)
		v.flow = f.Amount
		r.Sign[f.Arc] = 0
		r.live = append(r.live, v)
		r.withdraw(&v)
		r.weigh(&v, 1)
	}
	r.countResting(1)
}

// countResting takes the resting arcs' flows from the residuals, or with the sign −1 gives them back.
func (r *estimator) countResting(sign float64) {
	for arc := range r.Priced {
		if r.Sign[arc] != 0 && r.RestingFlow(arc) != 0 {
			v := r.variableOf(arc)
			v.flow *= sign
			r.withdraw(&v)
			r.entries = r.entries[:v.first]
		}
	}
}

// addSideColumn makes a side column live, and gives its value back to the supplies.
func (r *estimator) addSideColumn(side int) {
	p := r.Problem
	j := r.SideCols[side]
	v := variable{
		arc: arcform.None, tail: r.Ground, head: r.Ground,
		cost: p.Cost[j], flow: r.Value[side], lower: p.Lower[j], upper: p.Upper[j],
	}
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
	v.scale = float32(sideColumnWeight / largest)
	r.live = append(r.live, v)
}

// addSideSlack makes a side row's slack live. It is the row's activity negated.
func (r *estimator) addSideSlack(side int) {
	i := r.SideRows[side]
	row := r.firstSideRow() + int32(side)
	lower, upper := -r.Problem.RowUpper[i], -r.Problem.RowLower[i]
	r.residual[row] = -r.FixedUse[side]
	r.live = append(r.live, variable{
		arc: arcform.None, tail: row, head: r.Ground,
		flow: max(lower, min(upper, 0)), lower: lower, upper: upper,
	})
}

// typicalSize returns the geometric mean of the finite values that are not zero, or 0.
func typicalSize(values []float64) float64 {
	total := 0.0
	count := 0.0
	for _, x := range values {
		if x != 0 && !math.IsInf(x, 0) {
			total += math.Log(math.Abs(x))
			count++
		}
	}
	if count == 0 {
		return 0
	}
	return math.Exp(total / count)
}

// writeBack moves the estimate into the graph.
func (r *estimator) writeBack() (potential []float64, live []arcform.Flow) {
	for side := range r.SideCols {
		r.SetValue(side, r.live[side].flow)
	}
	for side := range r.SideRows {
		slack := &r.live[len(r.SideCols)+side]
		price := r.dual[r.firstSideRow()+int32(side)]
		r.Price[side] = 0
		if price < 0 && slack.flow == slack.lower || price > 0 && slack.flow == slack.upper {
			r.Price[side] = price
		}
	}
	r.ApplyPrices()
	live = make([]arcform.Flow, len(r.live)-r.permanent)
	for k, v := range r.live[r.permanent:] {
		live[k] = arcform.Flow{Arc: v.arc, Amount: v.flow}
	}
	return r.dual[:r.Ground+1], live
}
