package arcform

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// Adopt puts each arc on the bound that an estimate has it on, and returns the estimate's
// potentials and the flows of the other arcs. It passes over the sides.
func (g *Graph) Adopt(e *lp.Estimate) (potential []float64, inner []Flow) {
	p := g.Problem
	potential = mem.Make[float64](g.Ground + 1)
	for i, v := range g.NodeOf {
		if v != None {
			potential[v] = e.Y[i] / g.ScaleOfRow(int32(i))
		}
	}
	activities := p.RowSums(p.Rows(), e.X)
	for arc := range g.Priced {
		j := g.Column(arc)
		f := Flow{Arc: arc}
		var standing lp.Standing
		if j >= 0 {
			standing = e.Cols[j]
			f.Amount = e.X[j] * g.ScaleOf(f.Arc)
		} else {
			standing = e.Rows[^j]
			f.Amount = g.slackFlow(^j, activities[^j].Value())
		}
		g.Sign[arc] = 1
		switch {
		case standing == lp.Between:
			inner = append(inner, f)
		case g.Upper[arc]-f.Amount < f.Amount-g.LowerOf(f.Arc):
			g.Sign[arc] = -1
		}
	}
	return potential, inner
}

// slackFlow returns the flow of a row's slack arc, which is measured from the bound nearer zero.
func (g *Graph) slackFlow(row int32, activity float64) float64 {
	scale := g.ScaleOfRow(row)
	low, high := g.Problem.RowLower[row]*scale, g.Problem.RowUpper[row]*scale
	if scale < 0 {
		low, high = high, low
	}
	if math.Abs(high) <= math.Abs(low) {
		return high - activity*scale
	}
	return activity*scale - low
}
