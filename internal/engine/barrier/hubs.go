package barrier

import (
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// hub is an equation with a column of its own that can always balance it, such as a source
// of last resort that feeds every node. Its dual is known, and the method is quicker
// without the row. A bound that is only far away counts as none, which presolve could not
// allow: here it can only spoil an estimate.
// A free row is a hub with no column.
type hub struct{ row, column int32 }

// hubLayer is the hubs of a problem. Without them, the rows that they fed may be hubs.
type hubLayer struct {
	problem *lp.Problem
	hubs    []hub
}

const maxHubLayers = 3

// findHubs takes a bound beyond far for none.
func findHubs(p *lp.Problem, far float64) hubLayer {
	layer := hubLayer{problem: p}
	for i, lower := range p.RowLower {
		if !lp.Finite(lower) && !lp.Finite(p.RowUpper[i]) {
			layer.hubs = append(layer.hubs, hub{int32(i), none})
		}
	}
	if layer.hubs != nil {
		return layer // their entries hide the columns that have only one
	}
	outlet := slices.Repeat([]int32{none}, p.Rows())
	found := false
	for j, upper := range p.Upper {
		if upper < far || p.Start[j+1]-p.Start[j] != 1 {
			continue
		}
		if i := p.Index[p.Start[j]]; p.RowLower[i] == p.RowUpper[i] && outlet[i] == none {
			outlet[i], found = int32(j), true
		}
	}
	if !found {
		return layer
	}
	// taken is the most that the other columns can take from each outlet.
	taken := mem.Make[float64](p.Rows())
	for j := range int32(p.Cols()) {
		index, value := p.Column(int(j))
		for k, i := range index {
			if own := outlet[i]; own != none && own != j {
				rate := value[k] / p.Value[p.Start[own]]
				taken[i] += max(rate*p.Lower[j], rate*p.Upper[j])
			}
		}
	}
	for i, j := range outlet {
		if j != none && p.RowLower[i]/p.Value[p.Start[j]]-taken[i] >= p.Lower[j] {
			layer.hubs = append(layer.hubs, hub{int32(i), j})
		}
	}
	return layer
}

func (h hub) dual(p *lp.Problem) float64 {
	if h.column == none {
		return 0
	}
	return p.Cost[h.column] / p.Value[p.Start[h.column]]
}

// remove returns the problem with the hubs' rows emptied and priced into the costs, and
// their columns fixed at zero.
func (l hubLayer) remove() *lp.Problem {
	p, hubs := l.problem, l.hubs
	q := &lp.Problem{
		Matrix: lp.Matrix{
			Start: mem.Make[int32](p.Cols() + 1),
			Index: mem.Make[int32](len(p.Index))[:0], Value: mem.Make[float64](len(p.Index))[:0],
		},
		Cost: slices.Clone(p.Cost), Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper),
		RowLower: slices.Clone(p.RowLower), RowUpper: slices.Clone(p.RowUpper), Offset: p.Offset,
	}
	hubOf := slices.Repeat([]int32{none}, p.Rows())
	for k, h := range hubs {
		hubOf[h.row] = int32(k)
		q.RowLower[h.row], q.RowUpper[h.row] = 0, 0
		if h.column != none {
			q.Offset += h.dual(p) * p.RowLower[h.row]
			q.Lower[h.column], q.Upper[h.column] = 0, 0
		}
	}
	for j := range p.Cols() {
		index, value := p.Column(j)
		for k, i := range index {
			if hubOf[i] != none {
				q.Cost[j] -= value[k] * hubs[hubOf[i]].dual(p)
			} else {
				q.Index = append(q.Index, i)
				q.Value = append(q.Value, value[k])
			}
		}
		q.Start[j+1] = int32(len(q.Index))
	}
	return q
}

// restore makes an estimate for the problem without the hubs into one with them.
func (l hubLayer) restore(e *lp.Estimate) {
	p, hubs := l.problem, l.hubs
	sums := p.RowSums(p.Rows(), e.X)
	for _, h := range hubs {
		e.Y[h.row] = h.dual(p)
		if h.column == none {
			e.Rows[h.row] = lp.Between
			continue
		}
		e.X[h.column] = (p.RowLower[h.row] - sums[h.row].Value()) / p.Value[p.Start[h.column]]
		e.Cols[h.column] = lp.Between
	}
}
