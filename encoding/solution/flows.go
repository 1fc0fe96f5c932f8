package solution

import (
	"io"

	"github.com/sideflow/sideflow/encoding/internal/cell"
	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/arcs"
	"github.com/sideflow/sideflow/network"
)

// WriteCSV writes one line for each column, under the header
// name,from,to,flow,sent,arrived,reduced_cost. The flow is the column's value;
// sent is what left the tail, and arrived what reached the head. An end that a
// column lacks is left empty, and a flow that is only rounding error is 0.
// Without a flow there is only the header. With
// ranges, cost_low and cost_high follow, each empty if it is infinite.
func WriteCSV(w io.Writer, m *network.Model, s *network.Solution) error {
	p, err := open(m, s)
	if err != nil {
		return err
	}
	o := newOutput(w)
	side := arcs.SideRows(p)
	p, _ = arcs.Orient(p, side)
	flows := arcs.WithoutDust(s.Values)
	o.header("name,from,to,flow,sent,arrived,reduced_cost", ",cost_low,cost_high", s.CostRanges)
	for j := 0; j < len(s.Values) && o.emit(); j++ {
		a, _ := arcs.Of(p, side, j)
		o.nameCell(&p.ColNames, j)
		o.nameCell(&p.RowNames, int(a.Tail))
		o.nameCell(&p.RowNames, int(a.Head))
		o.numberCell(flows[j], true)
		o.numberCell(flows[j]*a.Takes, a.Tail != arcs.None)
		o.numberCell(flows[j]*a.Delivers, a.Head != arcs.None)
		o.lastCells(s.ReducedCosts, s.CostRanges, j)
	}
	return o.finish()
}

// WritePrices writes one CSV line for each row, under the header
// name,kind,activity,price. The kind is "node" or "side row", and the price is
// the row's dual. Without a flow there is only the header. With ranges, rhs_low
// and rhs_high follow, each empty if it is infinite.
func WritePrices(w io.Writer, m *network.Model, s *network.Solution) error {
	p, err := open(m, s)
	if err != nil {
		return err
	}
	o := newOutput(w)
	side := arcs.SideRows(p)
	o.header("name,kind,activity,price", ",rhs_low,rhs_high", s.RHSRanges)
	for i := 0; i < len(s.Activities) && o.emit(); i++ {
		o.nameCell(&p.RowNames, i)
		if side[i] {
			o.add("side row,")
		} else {
			o.add("node,")
		}
		o.numberCell(s.Activities[i], true)
		o.lastCells(s.Duals, s.RHSRanges, i)
	}
	return o.finish()
}

func (o *output) nameCell(names *lp.Names, i int) {
	if i != arcs.None {
		o.line = cell.Append(o.line, asUTF8(o.nameOf(names, i)))
	}
	o.add(",")
}

func (o *output) numberCell(x float64, present bool) {
	if present {
		o.line = textio.AppendFloat(o.line, x)
	}
	o.add(",")
}

func (o *output) lastCells(values []float64, ranges []network.Range, i int) {
	if values != nil {
		o.line = textio.AppendFloat(o.line, values[i])
	}
	if ranges != nil {
		o.rangeCells(ranges[i])
	}
	o.add("\n")
}

// WriteDIMACS writes the line "s OBJECTIVE", and "f TAIL HEAD FLOW" for every
// column in order. Nodes are the rows counted from 1, with 0 for an end that a
// column lacks. A status other than optimal goes first, as a comment.
func WriteDIMACS(w io.Writer, m *network.Model, s *network.Solution) error {
	p, err := open(m, s)
	if err != nil {
		return err
	}
	o := newOutput(w)
	side := arcs.SideRows(p)
	p, _ = arcs.Orient(p, side)
	if s.Status != network.Optimal {
		o.add("c " + s.Status.String() + "\n")
	}
	if s.Values != nil {
		o.add("s ")
		o.line = textio.AppendFloat(o.line, s.Objective)
		o.add("\n")
	}
	for j := 0; j < len(s.Values) && o.emit(); j++ {
		a, _ := arcs.Of(p, side, j)
		o.add("f ")
		o.integer(int(a.Tail) + 1)
		o.add(" ")
		o.integer(int(a.Head) + 1)
		o.add(" ")
		o.lastCells(s.Values, nil, j)
	}
	return o.finish()
}
