package arcform

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/parallel"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// New returns the network that s found in p, a minimisation with no crossed
// bounds, with every arc on its bound nearer zero. It returns nil if w stops.
func New(w *watch.Watch, p *lp.Problem, s *shape.Shape) *Graph {
	g := &Graph{Problem: p, RowScale: s.RowScale, scanners: []*scanner{{}}, NodeOf: mem.Make[int32](p.Rows())}
	size := p.Cols() - s.SideCols // the most arcs that there can be
	for i, side := range s.SideRow {
		g.NodeOf[i] = None
		switch {
		case math.IsInf(p.RowLower[i], 0) && math.IsInf(p.RowUpper[i], 0):
		case side:
			g.SideRows = append(g.SideRows, int32(i))
		default:
			size++ // an artificial arc
			if p.RowLower[i] != p.RowUpper[i] {
				size++ // a slack
			}
			g.NodeOf[i] = g.Ground
			g.Ground++
		}
	}
	g.Supply = mem.Make[float64](g.Ground + 1)
	g.Slack = mem.Make[int32](g.Ground)
	g.Tail, g.Head = mem.Make[int32](size), mem.Make[int32](size)
	g.shift = mem.Make[int32](size)
	g.Cost = mem.Make[float64](size)
	g.Upper = mem.Make[float64](size)
	g.Sign = mem.Make[int8](size)
	if !s.Pure || uneven(s.RowScale) {
		g.RowScale = levelGains(p, s)
		g.Gain = mem.Make[float64](size)
	}
	g.numberSideRows()
	if s.SideCols == 0 {
		g.Priced = g.addPlainColumns(w)
	}
	for j := int(g.Priced); j < p.Cols(); j++ {
		if j&0xffff == 0 && w.Stopped() {
			return nil
		}
		switch {
		case s.SideCol[j]:
			g.addSideColumn(int32(j))
		case g.addPlain(g.Priced, j):
			g.Priced++
		default:
			g.addColumn(int32(j))
		}
	}
	g.addSlacks()
	g.measureCosts()
	return g
}

// uneven reports row multipliers so far apart that no one tolerance suits the network
// that they make. It is then better taken with its gains.
func uneven(scales []float64) bool {
	least, most := 1.0, 1.0
	for _, scale := range scales {
		least, most = min(least, math.Abs(scale)), max(most, math.Abs(scale))
	}
	return most > 1e4*least
}

// normalForm returns column j's ends, and its gain and scale as an arc.
func (g *Graph) normalForm(j int32) (tail, head int32, gain, scale float64) {
	p := g.Problem
	tail, head = g.Ground, g.Ground
	var atTail, atHead float64
	for k, end := p.Start[j], p.Start[j+1]; k < end; k++ {
		i := p.Index[k]
		if g.NodeOf[i] == None {
			continue
		}
		if atTail == 0 {
			tail = g.NodeOf[i]
			atTail = p.Value[k] * g.ScaleOfRow(i)
			continue
		}
		head = g.NodeOf[i]
		atHead = p.Value[k] * g.ScaleOfRow(i)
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
		tail, head = head, tail
		atTail, atHead = atHead, atTail
	}
	if atTail == 1 {
		return tail, head, -atHead, 1
	}
	return tail, head, -atHead / atTail, atTail
}

// addPlain makes column j the given arc if it is already in normal form, with a lower
// bound of zero, as most are.
func (g *Graph) addPlain(arc int32, j int) bool {
	p := g.Problem
	k := p.Start[j]
	if p.Start[j+1]-k != 2 || p.Value[k] != 1 || p.Lower[j] != 0 || p.Upper[j] == 0 || g.RowScale != nil {
		return false
	}
	tail, head := g.NodeOf[p.Index[k]], g.NodeOf[p.Index[k+1]]
	if tail == None || head == None {
		return false
	}
	g.Tail[arc], g.Head[arc] = tail, head
	if int32(j) != arc {
		g.setColumn(arc, int32(j))
	}
	g.Cost[arc] = p.Cost[j]
	g.Upper[arc] = p.Upper[j]
	g.Sign[arc] = 1
	if g.Gain != nil {
		g.Gain[arc] = -p.Value[k+1]
	}
	return true
}

// addPlainColumns adds, on all threads, the plain columns that come before any other,
// and returns their number.
func (g *Graph) addPlainColumns(w *watch.Watch) int32 {
	count := g.Problem.Cols()
	parts := parallel.Parts(w.Threads, count)
	ends := make([]int, parts)
	parallel.Run(parts, count, func(part, j, end int) {
		for j < end && (j&0xffff != 0 || !w.Stopped()) && g.addPlain(int32(j), j) {
			j++
		}
		ends[part] = j
		if j == end {
			ends[part] = count
		}
	})
	plain := slices.Min(ends)
	if parts > 1 {
		clear(g.Cost[plain:])
		clear(g.Upper[plain:])
		clear(g.Sign[plain:])
	}
	return int32(plain)
}

func (g *Graph) addColumn(j int32) {
	p := g.Problem
	tail, head, gain, scale := g.normalForm(j)
	lower, upper := p.Lower[j]*scale, p.Upper[j]*scale
	if lower == upper {
		g.Supply[tail] -= lower
		g.Supply[head] += lower * gain
		g.countFixed(j)
		return
	}
	arc := g.Priced
	g.Priced++
	g.Tail[arc], g.Head[arc] = tail, head
	g.Cost[arc] = p.Cost[j]
	g.setColumn(arc, j)
	if g.Gain != nil {
		g.Gain[arc] = gain
	}
	if scale != 1 {
		if g.Scale == nil {
			g.Scale = slices.Repeat([]float64{1}, len(g.Tail))
		}
		g.Scale[arc] = scale
		g.Cost[arc] = p.Cost[j] / scale
		lower, upper = min(lower, upper), max(lower, upper)
	}
	g.setBounds(arc, lower, upper)
	g.Rest(arc)
}

// addSlacks adds a slack for each node whose row is not an equation, measured from
// the row's bound that is nearer zero, and then the artificial arcs.
func (g *Graph) addSlacks() {
	p := g.Problem
	add := func(arc, row, tail, head int32) {
		g.Tail[arc], g.Head[arc] = tail, head
		g.setColumn(arc, ^row)
		if g.Gain != nil {
			g.Gain[arc] = 1
		}
	}
	for i, v := range g.NodeOf {
		if v == None {
			continue
		}
		scale := g.ScaleOfRow(int32(i))
		low, high := p.RowLower[i]*scale, p.RowUpper[i]*scale
		if scale < 0 {
			low, high = high, low
		}
		g.Slack[v] = None
		if low == high {
			g.Supply[v] += low
			continue
		}
		arc := g.Priced
		g.Priced++
		g.Slack[v] = arc
		g.Sign[arc] = 1
		g.Upper[arc] = high - low
		add(arc, int32(i), v, g.Ground)
		if math.Abs(high) <= math.Abs(low) {
			g.Supply[v] += high
		} else {
			g.Tail[arc], g.Head[arc] = g.Ground, v
			g.Supply[v] += low
		}
	}
	for i, v := range g.NodeOf {
		if v != None {
			add(g.Priced+v, int32(i), v, g.Ground)
			if g.Slack[v] == None {
				g.Slack[v] = g.Priced + v
			}
		}
	}
	g.Active = g.Priced
	g.Tail = g.Tail[:g.Priced+g.Ground]
	g.Sign = g.Sign[:g.Priced+g.Ground]
}

func (g *Graph) setBounds(arc int32, lower, upper float64) {
	if g.Lower == nil && lower != 0 {
		g.Lower = mem.Make[float64](len(g.Upper))
	}
	if g.Lower != nil {
		g.Lower[arc] = lower
	}
	g.Upper[arc] = upper
}
