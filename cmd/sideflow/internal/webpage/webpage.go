// Package webpage writes a plan as one HTML page that needs nothing else.
package webpage

import (
	_ "embed"
	"html/template"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/plan"
	"github.com/sideflow/sideflow/internal/lp/arcs"
	"github.com/sideflow/sideflow/network"
)

// The page shows what matters most, so that it stays quick whatever the model's size.
const (
	mostFlows       = 2000
	mostRows        = 500
	mostBottlenecks = 12
	mostShares      = 8
	mostDrawn       = 40
)

//go:embed page.html
var source string

var page = template.Must(template.New("page").Funcs(template.FuncMap{
	"number": number, "key": key, "between": plan.Range,
}).Parse(source))

// list is the part of a list that the page shows, and the whole list's length.
type list[T any] struct {
	Shown []T
	All   int
}

func newList[T any](shown []T, all int) list[T] { return list[T]{shown, all} }

// IsCut reports whether some of the list is left out.
func (l list[T]) IsCut() bool { return l.All > len(l.Shown) }

// content is what the template shows.
type content struct {
	*plan.Plan
	HasObjective, Named, Changes bool
	Flows, ConflictArcs          list[plan.Flow]
	Nodes, Limits, ConflictRows  list[plan.Row]
	Missed                       list[plan.Row]
	Bottlenecks                  list[plan.Bottleneck]
	Openings                     list[plan.Opening]
	Fixed                        float64 // the objective's part that is fixed costs
	ByOrigin, ByArc              []share
	Picture                      *picture
}

// Write writes the page.
func Write(w io.Writer, p *plan.Plan) error {
	c := content{Plan: p, HasObjective: p.Values != nil && p.Status != network.Unbounded, Picture: draw(p)}
	c.Bottlenecks = newList(p.Bottlenecks(mostBottlenecks))
	c.ConflictRows = pick(p.Conflict.Rows, p.Row)
	c.ConflictArcs = pick(p.Conflict.Columns, p.Flow)
	if p.Values != nil {
		c.Flows = newList(p.Flows(mostFlows))
		c.Nodes = newList(p.Nodes(mostRows))
		c.Limits = newList(p.Limits(mostRows))
		missed, all := plan.Largest(p.Rows(), mostRows, func(i int) float64 { return p.Row(i).Missed })
		c.Missed = pick(missed, p.Row)
		c.Missed.All = all
		c.Named = slices.ContainsFunc(c.Flows.Shown, func(f plan.Flow) bool { return f.Name != "" })
		c.Changes = slices.ContainsFunc(c.Flows.Shown, plan.Flow.Changes)
		c.Openings = newList(p.Openings(mostRows))
		c.Fixed, _ = p.FixedCosts()
		c.ByOrigin, c.ByArc = costShares(p)
	}
	return page.Execute(w, c)
}

func pick[T any](indices []int, get func(int) T) list[T] {
	l := list[T]{All: len(indices)}
	for _, i := range indices[:min(len(indices), mostRows)] {
		l.Shown = append(l.Shown, get(i))
	}
	return l
}

// share is a bar in a chart of costs. Its width is in per cent of the longest.
type share struct {
	Name        string
	Cost, Width float64
}

// costShares splits the objective by the node that sends, and by arc.
func costShares(p *plan.Plan) (byOrigin, byArc []share) {
	ofArc := make([]float64, p.Cols())
	ofNode := make([]float64, p.Rows()+1) // the last is for columns at no node
	for j, x := range p.Values {
		if x == 0 {
			continue
		}
		ofArc[j] = x * p.Cost[j]
		node := p.Rows()
		if origin := originOf(p, j); origin != arcs.None {
			node = int(origin)
		}
		ofNode[node] += ofArc[j]
	}
	nodeName := func(i int) string {
		if i == p.Rows() {
			return "Side columns"
		}
		return p.RowName(i)
	}
	arcName := func(j int) string {
		if p.IsSwitch(j) {
			return "Opening " + p.Opening(j).Name
		}
		return p.Flow(j).Label()
	}
	return shares(ofNode, nodeName), shares(ofArc, arcName)
}

// originOf returns the node that column j's cost is put down to, or arcs.None.
func originOf(p *plan.Plan, j int) int32 {
	if p.IsSwitch(j) {
		return p.Opening(j).Node
	}
	a, _ := arcs.Of(p.Problem, p.Side, j)
	if a.Tail == arcs.None {
		return a.Head
	}
	return a.Tail
}

func shares(costs []float64, name func(int) string) (bars []share) {
	top, all := plan.Largest(len(costs), mostShares, func(i int) float64 { return math.Abs(costs[i]) })
	for _, i := range top {
		bars = append(bars, share{Name: name(i), Cost: costs[i], Width: math.Round(1000*math.Abs(costs[i]/costs[top[0]])) / 10})
	}
	if all > len(top) {
		rest := share{Name: number(float64(all-len(top))) + " others"}
		for i, cost := range costs {
			if cost != 0 && !slices.Contains(top, i) {
				rest.Cost += cost
			}
		}
		bars = append(bars, rest) // without a bar, which would dwarf the others
	}
	return bars
}

// number gives x to seven digits, in groups of three. Infinity is left blank.
func number(x float64) string {
	if math.IsInf(x, 0) {
		return ""
	}
	text := plan.Number(x, 7)
	if strings.Contains(text, "e") {
		return text
	}
	whole, _, _ := strings.Cut(text, ".")
	first := strings.IndexAny(whole, "0123456789")
	for at := len(whole) - 3; at > first && first >= 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// key is x as the script sorts by it.
func key(x float64) string {
	if math.IsNaN(x) {
		x = math.Inf(-1)
	}
	return plan.Number(max(-math.MaxFloat64, min(x, math.MaxFloat64)), 17)
}
