package workbook

import (
	"math"

	"github.com/xuri/excelize/v2"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/plan"
	"github.com/sideflow/sideflow/internal/lp/arcs"
)

const (
	// A matrix has at most mostMatrixCells, or else an arc for one cell in sparsest.
	mostMatrixCells = 250_000
	sparsest        = 4
)

// matrixSheet lays out the flows with origins down the side and destinations
// across. It is empty unless each arc leads from a supply straight to a demand.
func matrixSheet(p *plan.Plan) sheet {
	isTail := make([]bool, p.Rows()) // tells an origin whose supply is 0
	for k, i := range p.Index {
		isTail[i] = isTail[i] || p.Value[k] > 0
	}
	var origins, destinations []int
	place := make([]int, p.Rows())
	for i := range place {
		switch kind := p.Kind(i); {
		case kind == plan.Limit:
		case kind == plan.Supply || (kind == plan.Transit && isTail[i]):
			place[i] = len(origins)
			origins = append(origins, i)
		default:
			place[i] = ^len(destinations)
			destinations = append(destinations, i)
		}
	}
	size := float64(len(origins)) * float64(len(destinations))
	if size == 0 || size > max(mostMatrixCells, sparsest*float64(p.Cols())) || len(destinations) > excelize.MaxColumns-4 || len(origins) > mostRows {
		return sheet{}
	}
	cells := make([][]any, len(origins))
	for y, i := range origins {
		cells[y] = make([]any, 1+len(destinations))
		r := p.Row(i)
		cells[y][0] = r.Name
		cells[y] = append(cells[y], r.Sent, limitOf(r), when(p.Prices != nil, r.Price))
	}
	for j, x := range p.Values {
		if p.IsSwitch(j) {
			continue
		}
		a, _ := arcs.Of(p.Problem, p.Side, j)
		if a.Tail == arcs.None || a.Head == arcs.None || place[a.Tail] < 0 || place[a.Head] >= 0 {
			return sheet{}
		}
		cell := &cells[place[a.Tail]][1+^place[a.Head]]
		earlier, _ := (*cell).(float64)
		*cell = earlier + x*a.Takes
	}
	header := []any{`From \ To`}
	footer := [][]any{{"Received"}, {"Demand"}, {"Price"}, {"Total " + p.CostWord(), p.Objective}}
	for _, i := range destinations {
		r := p.Row(i)
		header = append(header, r.Name)
		footer[0] = append(footer[0], r.Received)
		footer[1] = append(footer[1], limitOf(r))
		footer[2] = append(footer[2], when(p.Prices != nil, r.Price))
	}
	header = append(header, "Sent", "Supply", "Price")
	return sheet{title: "Matrix", header: header, count: len(cells), row: func(n int) []any { return cells[n] }, footer: footer}
}

// limitOf returns the one finite amount that a supply or a demand usually has.
func limitOf(r plan.Row) float64 {
	if math.IsInf(r.Upper, 1) && r.Lower != 0 {
		return r.Lower
	}
	return r.Upper
}
