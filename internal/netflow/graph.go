package netflow

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/shape"
	"github.com/sideflow/sideflow/internal/watch"
)

// graph is the network in normal form. An arc's column is 1 at its tail and
// −gain at its head; an end that it lacks is the ground, which has no balance.
// Each node has a slack arc to the ground, fixed at zero if its row is an equation.
type graph struct {
	problem  *lp.Problem
	rowScale []float64 // nil if all are 1
	// nodeOf maps a row to its node, or to none.
	nodeOf []int32
	ground int32
	supply []float64
	slack  []int32 // each node's slack arc

	// Arcs below active are the working set, which includes every basic arc that
	// is below priced. Those from priced on are the fixed slacks.
	active, priced int32
	tail, head     []int32
	cost, upper    []float64
	lower          []float64 // nil if all are 0
	gain           []float64 // nil in a pure network
	// sign is the way an arc may move: 1 from its lower bound, −1 from its upper
	// one, and 0 if it is basic or fixed.
	sign []int8
	// column is the problem's column for each arc, or ^row for a slack. The arc's
	// flow is scale times that column's value.
	column []int32
	scale  []float64 // nil if all are 1

	typicalCost float64
}

// New returns an engine for the network that s found in p, a minimisation with
// no crossed bounds. Side columns count as zero. It returns nil if w stops.
func New(w *watch.Watch, p *lp.Problem, s *shape.Shape) *Engine {
	e := &Engine{graph: graph{problem: p, rowScale: s.RowScale, nodeOf: make([]int32, p.Rows())}}
	for i, side := range s.SideRow {
		if e.nodeOf[i] = none; !side {
			e.nodeOf[i] = e.ground
			e.ground++
		}
	}
	size := p.Cols() - s.SideCols + int(e.ground)
	e.supply, e.slack = make([]float64, e.ground+1), make([]int32, e.ground)
	e.tail, e.head, e.column = make([]int32, size), make([]int32, size), make([]int32, size)
	e.cost, e.upper, e.sign = make([]float64, size), make([]float64, size), make([]int8, size)
	if !s.Pure {
		e.gain = make([]float64, size)
	}
	for j, side := range s.SideCol {
		if j&0xffff == 0 && w.Stopped() {
			return nil
		}
		if !side {
			e.addColumn(int32(j))
		}
	}
	e.addSlacks()
	e.measureCosts()
	e.init(w)
	return e
}

// normalForm returns column j's ends, and its gain and scale as an arc.
func (g *graph) normalForm(j int32) (tail, head int32, gain, scale float64) {
	p := g.problem
	tail, head = g.ground, g.ground
	var atTail, atHead float64
	for k, end := p.Start[j], p.Start[j+1]; k < end; k++ {
		i := p.Index[k]
		if g.nodeOf[i] == none {
			continue
		}
		if atTail == 0 {
			tail, atTail = g.nodeOf[i], p.Value[k]*g.scaleOfRow(i)
			continue
		}
		head, atHead = g.nodeOf[i], p.Value[k]*g.scaleOfRow(i)
		break
	}
	switch {
	case atTail == 0:
		return tail, head, 1, 1
	case atHead == 0 && atTail < 0:
		return head, tail, 1, -atTail
	case atHead == 0:
		return tail, head, 1, atTail
	case atTail < 0 && atHead > 0:
		tail, head, atTail, atHead = head, tail, atHead, atTail
	}
	if atTail == 1 {
		return tail, head, -atHead, 1
	}
	return tail, head, -atHead / atTail, atTail
}

func (g *graph) addColumn(j int32) {
	p := g.problem
	tail, head, gain, scale := g.normalForm(j)
	lower, upper := p.Lower[j]*scale, p.Upper[j]*scale
	if lower == upper {
		g.supply[tail] -= lower
		g.supply[head] += lower * gain
		return
	}
	arc := g.priced
	g.priced++
	g.tail[arc], g.head[arc], g.cost[arc], g.column[arc] = tail, head, p.Cost[j], j
	if g.gain != nil {
		g.gain[arc] = gain
	}
	if scale != 1 {
		if g.scale == nil {
			g.scale = slices.Repeat([]float64{1}, len(g.tail))
		}
		g.scale[arc], g.cost[arc] = scale, p.Cost[j]/scale
		lower, upper = min(lower, upper), max(lower, upper)
	}
	g.setBounds(arc, lower, upper)
	g.rest(arc)
}

// addSlacks adds the slacks that can move, and then the fixed ones. A slack is
// measured from the row's bound that is nearer zero.
func (g *graph) addSlacks() {
	p, next := g.problem, g.priced
	for _, fixed := range [2]bool{false, true} {
		g.priced = next
		for i, v := range g.nodeOf {
			if v == none || (p.RowLower[i] == p.RowUpper[i]) != fixed {
				continue
			}
			scale := g.scaleOfRow(int32(i))
			low, high := p.RowLower[i]*scale, p.RowUpper[i]*scale
			if scale < 0 {
				low, high = high, low
			}
			switch {
			case math.IsInf(low, 0) && math.IsInf(high, 0):
				g.tail[next], g.head[next] = v, g.ground
				g.setBounds(next, low, high)
			case math.Abs(high) <= math.Abs(low):
				g.tail[next], g.head[next], g.upper[next] = v, g.ground, high-low
				g.supply[v] += high
			default:
				g.tail[next], g.head[next], g.upper[next] = g.ground, v, high-low
				g.supply[v] += low
			}
			if g.gain != nil {
				g.gain[next] = 1
			}
			if !fixed {
				g.sign[next] = 1
			}
			g.column[next], g.slack[v] = ^int32(i), next
			next++
		}
	}
	g.active = g.priced
	g.tail, g.sign = g.tail[:next], g.sign[:next]
}

func (g *graph) setBounds(arc int32, lower, upper float64) {
	if g.lower == nil && lower != 0 {
		g.lower = make([]float64, len(g.upper))
	}
	if g.lower != nil {
		g.lower[arc] = lower
	}
	g.upper[arc] = upper
}

// measureCosts sets typicalCost to about the geometric mean of a sample of costs.
func (g *graph) measureCosts() {
	count, total := 0, 0
	for arc := int32(0); arc < g.priced; arc += 1 + g.priced/1024 {
		if g.cost[arc] != 0 {
			_, exponent := math.Frexp(g.cost[arc])
			count, total = count+1, total+exponent
		}
	}
	g.typicalCost = math.Ldexp(1, total/max(count, 1))
}

// rest puts an arc on the bound that is nearer zero.
func (g *graph) rest(arc int32) {
	switch {
	case arc >= g.priced:
		g.sign[arc] = 0
	case g.lower != nil && math.Abs(g.upper[arc]) < math.Abs(g.lower[arc]):
		g.sign[arc] = -1
	default:
		g.sign[arc] = 1
	}
}

// restingFlow returns the flow of an arc outside the basis. A free arc rests at zero.
func (g *graph) restingFlow(arc int32) float64 {
	flow := g.lowerOf(arc)
	if g.sign[arc] < 0 {
		flow = g.upper[arc]
	}
	if math.IsInf(flow, 0) {
		return 0
	}
	return flow
}

func (g *graph) span(arc int32) float64 { return g.upper[arc] - g.lowerOf(arc) }

func (g *graph) lowerOf(arc int32) float64 { return valueOr(g.lower, arc, 0) }

func (g *graph) gainOf(arc int32) float64 { return valueOr(g.gain, arc, 1) }

func (g *graph) scaleOf(arc int32) float64 { return valueOr(g.scale, arc, 1) }

func (g *graph) scaleOfRow(i int32) float64 { return valueOr(g.rowScale, i, 1) }

func valueOr(values []float64, i int32, usual float64) float64 {
	if values == nil {
		return usual
	}
	return values[i]
}

// activate moves an arc that is not basic into the working set. The arc that was
// first outside it takes the old number.
func (g *graph) activate(arc int32) {
	a, b := arc, g.active
	g.active++
	swap(g.tail, a, b)
	swap(g.head, a, b)
	swap(g.column, a, b)
	swap(g.sign, a, b)
	for _, values := range [...][]float64{g.cost, g.upper, g.lower, g.gain, g.scale} {
		if values != nil {
			swap(values, a, b)
		}
	}
	for _, moved := range [2]int32{a, b} {
		if row := ^g.column[moved]; row >= 0 {
			g.slack[g.nodeOf[row]] = moved
		}
	}
}

func swap[T any](s []T, a, b int32) { s[a], s[b] = s[b], s[a] }
