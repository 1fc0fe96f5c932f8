package arcform

import (
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// Sides is what a network leaves out. Side rows are priced into the arcs' costs,
// and side columns are held at values that are taken from the supplies.
type Sides struct {
	SideRows, SideCols []int32
	// SideOf maps a row to its index in SideRows, or to None. It is nil without any.
	SideOf []int32
	// Price is by side row, and Value by side column.
	Price, Value []float64
	// FixedUse is what the fixed arcs, which the network omits, put in each side row.
	FixedUse []float64

	// Once a price is set: the side rows' entries by arc, and the arcs' own costs.
	byRow   lp.Matrix
	ownCost []float64
}

func (g *Graph) numberSideRows() {
	if len(g.SideRows) == 0 {
		return
	}
	g.SideOf = slices.Repeat([]int32{None}, len(g.NodeOf))
	for side, i := range g.SideRows {
		g.SideOf[i] = int32(side)
	}
	g.Price = make([]float64, len(g.SideRows))
	g.FixedUse = make([]float64, len(g.SideRows))
}

func (g *Graph) countFixed(j int32) {
	if x := g.Problem.Lower[j]; x != 0 && g.SideOf != nil {
		index, value := g.Problem.Column(int(j))
		for k, i := range index {
			if side := g.SideOf[i]; side != None {
				g.FixedUse[side] += x * value[k]
			}
		}
	}
}

func (g *Graph) addSideColumn(j int32) {
	g.SideCols = append(g.SideCols, j)
	g.Value = append(g.Value, 0)
	g.SetValue(len(g.Value)-1, max(g.Problem.Lower[j], min(g.Problem.Upper[j], 0)))
}

// SetValue holds a side column at a new value.
func (g *Graph) SetValue(side int, x float64) {
	index, value := g.Problem.Column(int(g.SideCols[side]))
	for k, i := range index {
		if v := g.NodeOf[i]; v != None {
			g.Supply[v] -= (x - g.Value[side]) * value[k] * g.ScaleOfRow(i)
		}
	}
	g.Value[side] = x
}

// ApplyPrices makes the arcs' costs reflect Price. No arc may have been renumbered
// since the first call.
func (g *Graph) ApplyPrices() {
	if g.ownCost == nil {
		if !slices.ContainsFunc(g.Price, func(y float64) bool { return y != 0 }) {
			return
		}
		g.listSideRows()
	}
	cost := g.Cost
	copy(cost, g.ownCost)
	for side, y := range g.Price {
		if y == 0 {
			continue
		}
		arcs, value := g.byRow.Column(side)
		for k, arc := range arcs {
			cost[arc] -= y * value[k]
		}
	}
}

// DropOwnCosts leaves the arcs with only what the side rows' prices put on them. Some price must
// have been applied.
func (g *Graph) DropOwnCosts() {
	clear(g.ownCost)
	g.ApplyPrices()
}

func (g *Graph) listSideRows() {
	p := g.Problem
	a := &g.byRow
	rows := len(g.SideRows)
	// Each row gets room for all its entries; those of columns that are not arcs stay zero.
	next := make([]int32, rows+1)
	for _, i := range p.Index {
		next[g.SideOf[i]+1]++
	}
	next[0] = 0
	for side := range rows {
		next[side+1] += next[side]
	}
	a.Start = slices.Clone(next)
	a.Index = mem.Make[int32](next[rows])
	a.Value = mem.Make[float64](next[rows])
	for arc := range g.Priced {
		j := g.Column(arc)
		if j < 0 {
			continue
		}
		inverse := 1 / g.ScaleOf(arc)
		for k, end := p.Start[j], p.Start[j+1]; k < end; k++ {
			if side := g.SideOf[p.Index[k]]; side != None {
				a.Index[next[side]] = arc
				a.Value[next[side]] = p.Value[k] * inverse
				next[side]++
			}
		}
	}
	g.ownCost = mem.Make[float64](g.Priced)
	copy(g.ownCost, g.Cost)
}
