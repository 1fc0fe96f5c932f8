package table

import (
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// fixedCosts are the cells under "fixed cost", by column and by row. Each list is nil
// if it would be all 0.
type fixedCosts struct{ ofArcs, ofNodes []float64 }

// foldCharges turns switches and their links back into fixed costs, so that the M is
// worked out anew for tables that have been edited. A switch that does more than
// bear a fixed cost stays, and is written as any other column is.
func foldCharges(p *lp.Problem) (*lp.Problem, fixedCosts) {
	if p.Links == nil {
		return p, fixedCosts{}
	}
	isLink := make([]bool, p.Rows())
	for _, link := range p.Links {
		isLink[link.Row] = true
	}
	dropColumn := make([]bool, p.Cols())
	costsOf := func(charges []lp.Charge, owners int) []float64 {
		costs := make([]float64, owners)
		for _, c := range charges {
			if isPlainSwitch(p, int(c.Switch), isLink) {
				dropColumn[c.Switch] = true
				costs[c.Owner] = p.Cost[c.Switch]
			}
		}
		return costs
	}
	ofArcs := costsOf(p.ArcCharges, p.Cols())
	ofNodes := costsOf(p.NodeCharges, p.Rows())
	dropRow := make([]bool, p.Rows())
	for _, link := range p.Links {
		dropRow[link.Row] = dropColumn[link.Switch]
	}
	costs := fixedCosts{nilIfZero(kept(ofArcs, dropColumn)), nilIfZero(kept(ofNodes, dropRow))}
	return without(p, dropRow, dropColumn), costs
}

func isPlainSwitch(p *lp.Problem, j int, isLink []bool) bool {
	rows, _ := p.Column(j)
	_, isCharged := lp.FindSwitch(p.ArcCharges, j)
	inOtherRows := slices.ContainsFunc(rows, func(i int32) bool { return !isLink[i] })
	return p.IsWhole(j) && p.Lower[j] == 0 && p.Upper[j] == 1 && p.Cost[j] > 0 && !inOtherRows && !isCharged
}

// without returns a copy of p that lacks some side rows and columns.
func without(p *lp.Problem, dropRow, dropColumn []bool) *lp.Problem {
	q := &lp.Problem{
		Matrix: lp.Matrix{Start: []int32{0}},
		Cost:   kept(p.Cost, dropColumn), Lower: kept(p.Lower, dropColumn), Upper: kept(p.Upper, dropColumn),
		RowLower: kept(p.RowLower, dropRow), RowUpper: kept(p.RowUpper, dropRow),
		Whole: nilIfZero(kept(p.Whole, dropColumn)), SideRow: kept(p.SideRow, dropRow),
	}
	newRow := make([]int32, p.Rows())
	for i, drop := range dropRow {
		newRow[i] = int32(len(q.RowNames.End))
		if !drop {
			q.RowNames.Append([]byte(p.RowName(i)))
		}
	}
	newColumn := make([]int32, p.Cols())
	for j, drop := range dropColumn {
		if drop {
			continue
		}
		newColumn[j] = int32(len(q.ColNames.End))
		q.ColNames.Append([]byte(p.ColName(j)))
		rows, values := p.Column(j)
		for k, i := range rows {
			if !dropRow[i] {
				q.Index = append(q.Index, newRow[i])
				q.Value = append(q.Value, values[k])
			}
		}
		q.Start = append(q.Start, int32(len(q.Index)))
	}
	for _, l := range p.Loops {
		q.Loops = append(q.Loops, lp.Loop{Column: newColumn[l.Column], Tail: newRow[l.Tail], Head: newRow[l.Head], Gain: l.Gain})
	}
	return q
}

func kept[T any](list []T, drop []bool) (rest []T) {
	for i, x := range list {
		if !drop[i] {
			rest = append(rest, x)
		}
	}
	return rest
}

func nilIfZero[T comparable](list []T) []T {
	var zero T
	if slices.ContainsFunc(list, func(x T) bool { return x != zero }) {
		return list
	}
	return nil
}
