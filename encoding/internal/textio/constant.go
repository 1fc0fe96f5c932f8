package textio

import "github.com/sideflow/sideflow/internal/lp"

// ConstantName names the column, fixed at 1, whose cost a writer makes of the
// objective's constant. Written directly, a constant is refused by GLPK in an LP
// file, and has the other sign for it in an MPS file.
const ConstantName = "~constant"

// FoldConstant turns that column, if it is the last, back into the constant.
func FoldConstant(p *lp.Problem) {
	j := p.Cols() - 1
	if j < 0 || string(p.ColNames.Given(j)) != ConstantName {
		return
	}
	if rows, _ := p.Column(j); len(rows) == 0 && p.Lower[j] == 1 && p.Upper[j] == 1 && p.Offset == 0 && !p.IsWhole(j) {
		p.Offset = p.Cost[j]
		DropLastColumn(p)
	}
}

// DropLastColumn removes the last column, which must have a name and not be whole.
func DropLastColumn(p *lp.Problem) {
	j := p.Cols() - 1
	p.Cost = p.Cost[:j]
	p.Lower = p.Lower[:j]
	p.Upper = p.Upper[:j]
	if p.Whole != nil {
		p.Whole = p.Whole[:j]
	}
	p.Start = p.Start[:j+1]
	p.Index = p.Index[:p.Start[j]]
	p.Value = p.Value[:p.Start[j]]
	names := &p.ColNames
	names.Text = names.Text[:len(names.Text)-len(names.Given(j))]
	names.End = names.End[:j]
}
