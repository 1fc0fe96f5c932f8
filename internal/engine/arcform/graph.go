// Package arcform holds the nodes and arcs of a problem in the normal form that the
// network engines share, with its side rows and side columns set apart. An arc
// rests if it is on a bound and outside the basis.
package arcform

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
)

// None marks a row that is not a node, or not a side row.
const None = -1

// Graph is a network in normal form. An arc's column is 1 at its tail and −gain at
// its head; an end that it lacks is the ground, which has no balance. Each node has
// an artificial arc to the ground, fixed at zero, which can complete a basis but
// never enters one. A free row is neither a node nor a side row.
type Graph struct {
	Problem *lp.Problem
	Sides
	// NodeOf maps a row to its node, or to None. The ground is the last node.
	NodeOf   []int32
	RowScale []float64 // nil if all are 1
	Ground   int32
	Supply   []float64
	Slack    []int32 // each node's slack arc or, for an equation, its artificial one

	// Arcs below Active are the working set, which includes every basic arc that is
	// below Priced, the number of arcs that may enter a basis. Node v's artificial arc
	// is Priced+v.
	Active, Priced int32
	Tail, Head     []int32
	Cost, Upper    []float64
	Lower          []float64 // nil if all are 0
	Gain           []float64 // nil in a pure network
	// Sign is the way an arc may move: 1 from its lower bound, −1 from its upper
	// one, and 0 if it is basic or artificial.
	Sign []int8
	// shift is each arc's column less its own number. Where a network's arcs are plain and keep
	// their order it is never written, and so takes no memory.
	shift []int32
	// An arc's flow is Scale times its column's value.
	Scale []float64 // nil if all are 1

	// TypicalCost is about the geometric mean of the costs that are not zero.
	TypicalCost float64
	// Level is where an engine has found the potentials to lie, if far from the ground's zero.
	Level    float64
	scanners []*scanner
}

// Column returns the problem's column for an arc, or ^row for a slack.
func (g *Graph) Column(arc int32) int32 { return arc + g.shift[arc] }

func (g *Graph) setColumn(arc, j int32) { g.shift[arc] = j - arc }

// Rest puts an arc on the bound that is nearer zero.
func (g *Graph) Rest(arc int32) {
	switch {
	case arc >= g.Priced:
		g.Sign[arc] = 0
	case g.Lower != nil && math.Abs(g.Upper[arc]) < math.Abs(g.Lower[arc]):
		g.Sign[arc] = -1
	default:
		g.Sign[arc] = 1
	}
}

// RestingFlow returns the flow of an arc outside the basis. A free arc rests at zero.
func (g *Graph) RestingFlow(arc int32) float64 {
	flow := g.LowerOf(arc)
	if g.Sign[arc] < 0 {
		flow = g.Upper[arc]
	}
	if math.IsInf(flow, 0) {
		return 0
	}
	return flow
}

// Span returns the distance between an arc's bounds.
func (g *Graph) Span(arc int32) float64 { return g.Upper[arc] - g.LowerOf(arc) }

// LowerOf returns an arc's lower bound.
func (g *Graph) LowerOf(arc int32) float64 { return valueOr(g.Lower, arc, 0) }

// GainOf returns an arc's gain.
func (g *Graph) GainOf(arc int32) float64 { return valueOr(g.Gain, arc, 1) }

// ScaleOf returns an arc's scale.
func (g *Graph) ScaleOf(arc int32) float64 { return valueOr(g.Scale, arc, 1) }

// ScaleOfRow returns the multiplier of row i.
func (g *Graph) ScaleOfRow(i int32) float64 { return valueOr(g.RowScale, i, 1) }

func valueOr(values []float64, i int32, usual float64) float64 {
	if values == nil {
		return usual
	}
	return values[i]
}

// Activate moves an arc that is not basic into the working set. The arc that was
// first outside it takes the old number.
func (g *Graph) Activate(arc int32) {
	a, b := arc, g.Active
	g.Active++
	swap(g.Tail, a, b)
	swap(g.Head, a, b)
	atA, atB := g.Column(a), g.Column(b)
	g.setColumn(a, atB)
	g.setColumn(b, atA)
	swap(g.Sign, a, b)
	for _, values := range [...][]float64{g.Cost, g.Upper, g.Lower, g.Gain, g.Scale} {
		if values != nil {
			swap(values, a, b)
		}
	}
	for _, moved := range [2]int32{a, b} {
		if row := ^g.Column(moved); row >= 0 {
			g.Slack[g.NodeOf[row]] = moved
		}
	}
}

func swap[T any](s []T, a, b int32) { s[a], s[b] = s[b], s[a] }

// Flow is an amount on an arc.
type Flow struct {
	Arc    int32
	Amount float64
}
