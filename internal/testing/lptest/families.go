package lptest

import (
	"math"
	"math/rand/v2"

	"github.com/sideflow/sideflow/internal/lp"
)

// Family is a kind of small problem on which float64 is at its limits.
type Family struct {
	Name string
	Draw func(*rand.Rand) *lp.Problem
	// Balanced reports problems that are feasible but for the rounding of their data.
	Balanced bool
}

// Families lists them all.
var Families = []Family{
	{Name: "wide scales", Draw: wideScales},
	{Name: "nearly closed cycles", Draw: nearlyClosedCycles},
	{Name: "leaky storage", Draw: leakyStorage},
	{Name: "tiny tails", Draw: tinyTails, Balanced: true},
	{Name: "priorities", Draw: priorities},
}

// draft builds a problem from nothing.
type draft struct{ generator }

func newDraft(rng *rand.Rand) *draft { return &draft{generator{Rand: rng, p: newProblem()}} }

// spanning returns a number whose logarithm is evenly spread between two powers of ten.
func (d *draft) spanning(low, high float64) float64 { return math.Pow(10, low+(high-low)*d.Float64()) }

func (d *draft) addRow(lower, upper float64) int {
	d.p.RowLower = append(d.p.RowLower, lower)
	d.p.RowUpper = append(d.p.RowUpper, upper)
	return d.p.Rows() - 1
}

func (d *draft) addColumn(cost, upper float64, row int, coefficient float64) {
	p := d.p
	p.Cost = append(p.Cost, cost)
	p.Lower = append(p.Lower, 0)
	p.Upper = append(p.Upper, upper)
	p.Start = append(p.Start, 0)
	d.addEntry(row, coefficient)
}

// addEntry adds to the last column.
func (d *draft) addEntry(row int, coefficient float64) {
	p := d.p
	p.Index = append(p.Index, int32(row))
	p.Value = append(p.Value, coefficient)
	p.Start[p.Cols()] = int32(len(p.Index))
}

func (d *draft) addArc(tail, head int, cost, upper, gain float64) {
	d.addColumn(cost, upper, tail, 1)
	d.addEntry(head, -gain)
}

func (d *draft) twoOf(nodes int) (tail, head int) {
	tail = d.IntN(nodes)
	return tail, (tail + 1 + d.IntN(nodes-1)) % nodes
}

// wideScales has costs and capacities over eighteen powers of ten.
func wideScales(rng *rand.Rand) *lp.Problem {
	d := newDraft(rng)
	nodes := 3 + d.IntN(5)
	for range nodes {
		supply := d.pick(0, 1, -1) * d.spanning(-3, 6)
		d.addRow(min(supply, 0), supply)
	}
	side := d.addRow(math.Inf(-1), d.spanning(0, 9))
	gains := d.oneIn(2)
	for v := range nodes {
		if !d.oneIn(4) {
			d.addColumn(d.spanning(-6, 12), math.Inf(1), v, -1)
		}
	}
	for range 3 * nodes {
		tail, head := d.twoOf(nodes)
		gain := 1.0
		if gains {
			gain = d.spanning(-1, 0.3)
		}
		capacity := d.spanning(-6, 12)
		d.addArc(tail, head, d.pick(1, 1, 1, -1)*d.spanning(-6, 12), d.pick(capacity, capacity, math.Inf(1)), gain)
		if d.oneIn(4) {
			d.addEntry(side, d.spanning(-2, 2))
		}
	}
	return d.p
}

// nearlyClosedCycles is an exchange of currencies whose cycles gain or lose under 1e-6.
func nearlyClosedCycles(rng *rand.Rand) *lp.Problem {
	d := newDraft(rng)
	worth := make([]float64, 3+d.IntN(3))
	for v := range worth {
		worth[v] = d.spanning(-3, 3)
		d.addRow(0, 0)
	}
	d.p.RowLower[0], d.p.RowUpper[0] = 1000, 1000
	limit := d.pick(math.Inf(1), 1e6, 1e9)
	spread := d.spanning(-11, -6)
	bias := d.pick(0.5, 0.8, 1)
	for tail := range worth {
		for head := range worth {
			if tail != head {
				d.addArc(tail, head, 0, limit/worth[tail], worth[tail]/worth[head]*(1+spread*(d.Float64()-bias)))
			}
		}
	}
	d.addColumn(-1, math.Inf(1), len(worth)-1, 1)
	return d.p
}

// leakyStorage sizes a store with standing losses, which is filled when prices are low.
func leakyStorage(rng *rand.Rand) *lp.Problem {
	d := newDraft(rng)
	periods := 2 + d.IntN(4)
	size := d.spanning(-2, 6)
	for range periods {
		demand := size * d.Float64()
		d.addRow(-demand, -demand)
		d.addRow(0, 0)
		d.addRow(math.Inf(-1), 0)
	}
	kept := 1 - d.spanning(-9, -1)
	for t := range periods {
		bus, store, level := 3*t, 3*t+1, 3*t+2
		d.addColumn(d.pick(1, 1, 1, -0.1)*d.spanning(0, 3), size*d.spanning(-0.5, 1), bus, -1)
		d.addArc(bus, store, 0, math.Inf(1), d.pick(1, 0.9))
		d.addArc(store, bus, d.pick(0, 1e-6), math.Inf(1), d.pick(1, 0.95))
		d.addArc(store, (store+3)%(3*periods), 0, math.Inf(1), kept)
		d.addEntry(level, 1)
	}
	d.addColumn(d.spanning(-9, 2), math.Inf(1), 2, -1)
	for t := 1; t < periods; t++ {
		d.addEntry(3*t+2, -1)
	}
	return d.p
}

// tinyTails is a transport between two bell curves, each divided by its sum.
func tinyTails(rng *rand.Rand) *lp.Problem {
	d := newDraft(rng)
	bins := 3 + d.IntN(4)
	for _, sign := range []float64{1, -1} {
		centre := d.Float64() * float64(bins-1)
		width := d.spanning(-0.6, 0.3)
		weights := make([]float64, bins)
		total := 0.0
		for k := range weights {
			distance := (float64(k) - centre) / width
			weights[k] = math.Exp(-distance * distance / 2)
			total += weights[k]
		}
		for _, weight := range weights {
			d.addRow(sign*weight/total, sign*weight/total)
		}
	}
	for from := range bins {
		for to := range bins {
			d.addArc(from, bins+to, float64((from-to)*(from-to)), d.pick(2, math.Inf(1)), 1)
		}
	}
	return d.p
}

// priorities ranks demands by rewards of up to 1e15, some of which nothing can reach.
func priorities(rng *rand.Rand) *lp.Problem {
	d := newDraft(rng)
	nodes := 3 + d.IntN(6)
	for range nodes {
		d.addRow(0, d.pick(0, 0, 1)*d.between(1, 9999)/100)
	}
	side := d.addRow(math.Inf(-1), d.between(1, 9999)/100)
	for v := range nodes {
		d.addColumn(-math.Pow(1000, d.between(0, 5)), d.between(1, 999)/10, v, 1)
	}
	for range 2 * nodes {
		tail, head := d.twoOf(nodes)
		d.addArc(tail, head, d.between(0, 300)/100, d.pick(500, d.between(1, 50), math.Inf(1)), d.pick(1, 1, 0.97, 0.8))
		if d.oneIn(4) {
			d.addEntry(side, d.between(1, 30)/10)
		}
	}
	return d.p
}
