package workbook

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/plan"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

const (
	// mostRows leaves room on a sheet for a header, a total and a note.
	mostRows = excelize.TotalRows - 8
	// mostBottlenecks is far more than anyone reads.
	mostBottlenecks = 1000
	// Columns are as wide as their first cells, within these counts of characters.
	narrowest, widest = 10, 48
	measuredRows      = 200
)

// sheet is a table to be written. A cell is a string, a float64, or nil for none.
type sheet struct {
	title  string
	header []any
	count  int
	row    func(n int) []any
	footer [][]any
}

// Write writes the plan as a workbook. Names are stored as text, never as formulas.
func Write(w io.Writer, p *plan.Plan) error {
	file := excelize.NewFile()
	defer func() { _ = file.Close() }()
	styles, err := addStyles(file)
	if err != nil {
		return err
	}
	for n, s := range sheetsOf(p) {
		if n == 0 {
			err = file.SetSheetName(file.GetSheetName(0), s.title)
		} else {
			_, err = file.NewSheet(s.title)
		}
		if err == nil {
			err = s.write(file, styles)
		}
		if err != nil {
			return err
		}
	}
	return file.Write(w)
}

func sheetsOf(p *plan.Plan) []sheet {
	summary := summarySheet(p)
	if p.Values == nil {
		return []sheet{summary}
	}
	sheets := slices.DeleteFunc([]sheet{matrixSheet(p), flowSheet(p), openingSheet(p), nodeSheet(p), limitSheet(p), bottleneckSheet(p)},
		func(s sheet) bool { return s.count == 0 && s.title != "Flows" })
	if p.Status != network.Optimal {
		return append([]sheet{summary}, sheets...) // so that nobody takes the flows for a plan
	}
	return append(sheets, summary)
}

func summarySheet(p *plan.Plan) sheet {
	rows := [][]any{{"Status", p.Status.String()}}
	if p.Values != nil && p.Status != network.Unbounded {
		rows = append(rows, []any{"Total " + p.CostWord(), p.Objective})
	}
	if p.Search != nil && lp.Finite(p.Search.Bound) {
		rows = append(rows, []any{"Bound", p.Search.Bound}, []any{"Gap, %", 100 * p.Search.Gap})
	}
	if note := p.AboutPrices(); note != "" {
		rows = append(rows, []any{"Prices", note})
	}
	if p.Cause != "" {
		rows = append(rows, []any{"Cause", p.Cause})
	}
	return sheet{title: "Summary", header: []any{"Model", p.Title}, count: len(rows), row: func(n int) []any { return rows[n] }}
}

func flowSheet(p *plan.Plan) sheet {
	flows, all := p.Flows(mostRows)
	named := slices.ContainsFunc(flows, func(f plan.Flow) bool { return f.Name != "" })
	changes := slices.ContainsFunc(flows, plan.Flow.Changes)
	// arrange drops the cells of the columns that would say nothing.
	arrange := func(name, from, to, flow, sent, arrived, capacity, unitCost, cost any) []any {
		cells := []any{from, to, flow}
		if named {
			cells = slices.Insert(cells, 0, name)
		}
		if changes {
			cells = append(cells, sent, arrived)
		}
		return append(cells, capacity, unitCost, cost)
	}
	footer := func(label string, cost float64) []any {
		cells := arrange(nil, nil, nil, nil, nil, nil, nil, nil, cost)
		cells[0] = label
		return cells
	}
	s := sheet{title: "Flows", count: len(flows)}
	s.header = arrange("Name", "From", "To", "Flow", "Sent", "Arrived", "Capacity", "Unit "+p.CostWord(), "Line "+p.CostWord())
	s.row = func(n int) []any {
		f := flows[n]
		return arrange(f.Name, f.From, f.To, f.Amount, when(f.From != "", f.Sent), when(f.To != "", f.Arrived), f.Capacity, f.UnitCost, f.Cost)
	}
	fixed, _ := p.FixedCosts()
	if all > len(flows) {
		rest := p.Objective - p.Offset - fixed
		for _, f := range flows {
			rest -= f.Cost
		}
		s.footer = append(s.footer, footer(fmt.Sprintf("%d smaller flows", all-len(flows)), rest))
	}
	if fixed != 0 {
		s.footer = append(s.footer, footer("Fixed costs", fixed))
	}
	if p.Offset != 0 {
		s.footer = append(s.footer, footer("Constant", p.Offset))
	}
	s.footer = append(s.footer, footer("Total", p.Objective))
	return s
}

func openingSheet(p *plan.Plan) sheet {
	openings, all := p.Openings(mostRows)
	total, _ := p.FixedCosts()
	header := []any{"Name", "Kind", "State", "Fixed cost", "Line " + p.CostWord()}
	footer := append(more(all-len(openings)), []any{"Total", nil, nil, nil, total})
	return sheet{title: "Opened", header: header, count: len(openings), footer: footer, row: func(n int) []any {
		o := openings[n]
		return []any{o.Name, o.Kind, o.State(), o.FixedCost, o.Cost}
	}}
}

func when(present bool, x float64) any {
	if present {
		return x
	}
	return nil
}

func nodeSheet(p *plan.Plan) sheet {
	nodes, all := p.Nodes(mostRows)
	header := []any{"Node", "Kind", "At least", "At most", "Received", "Sent", "Kept", "Lacked", "Price"}
	return sheet{title: "Nodes", header: header, count: len(nodes), footer: more(all - len(nodes)), row: func(n int) []any {
		r := nodes[n]
		limited := r.Kind != plan.Transit
		return []any{
			r.Name, r.Kind, when(limited, r.Lower), when(limited, r.Upper), r.Received, r.Sent,
			when(r.Kind == plan.Supply, r.Kept), when(r.Kind == plan.Demand, r.Lacked), when(p.Prices != nil, r.Price),
		}
	}}
}

func limitSheet(p *plan.Plan) sheet {
	limits, all := p.Limits(mostRows)
	header := []any{"Limit", "At least", "At most", "Used", "Left", "Missed by", "One more is worth"}
	return sheet{title: "Limits", header: header, count: len(limits), footer: more(all - len(limits)), row: func(n int) []any {
		r := limits[n]
		return []any{r.Name, r.Lower, r.Upper, r.Total, when(!math.IsInf(r.Upper, 1), r.Kept), when(r.Missed > 0, r.Missed), when(p.Prices != nil, r.Price)}
	}}
}

func bottleneckSheet(p *plan.Plan) sheet {
	found, all := p.Bottlenecks(mostBottlenecks)
	header := []any{"Bottleneck", "Kind", "Amount", "Worth per unit eased"}
	return sheet{title: "Bottlenecks", header: header, count: len(found), footer: more(all - len(found)), row: func(n int) []any {
		return []any{found[n].Name, found[n].Kind, found[n].Amount, found[n].Worth}
	}}
}

func more(count int) [][]any {
	if count == 0 {
		return nil
	}
	return [][]any{{fmt.Sprintf("and %d more", count)}}
}

// styles holds the IDs of the cells' styles.
type styles struct{ text, header, footer int }

func addStyles(file *excelize.File) (s styles, err error) {
	const textFormat = 49 // so that 007 and 3-4 stay as they are when edited
	bold := &excelize.Font{Bold: true}
	if s.text, err = file.NewStyle(&excelize.Style{NumFmt: textFormat}); err != nil {
		return s, err
	}
	fill := excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"DCECFA"}}
	if s.header, err = file.NewStyle(&excelize.Style{NumFmt: textFormat, Font: bold, Fill: fill}); err != nil {
		return s, err
	}
	s.footer, err = file.NewStyle(&excelize.Style{Font: bold, Border: []excelize.Border{{Type: "top", Color: "000000", Style: 1}}})
	return s, err
}

func (s sheet) write(file *excelize.File, styles styles) error {
	out, err := file.NewStreamWriter(s.title)
	if err != nil {
		return err
	}
	for c, width := range s.widths() {
		if err := out.SetColWidth(c+1, c+1, float64(width)); err != nil {
			return err
		}
	}
	if err := out.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	for y := range 1 + s.count + len(s.footer) {
		var cells []any
		switch {
		case y == 0:
			cells = styled(s.header, styles.header, styles.header)
		case y <= s.count:
			cells = styled(s.row(y-1), styles.text, 0)
		default:
			cells = styled(s.footer[y-1-s.count], styles.footer, styles.footer)
		}
		if err := out.SetRow("A"+strconv.Itoa(y+1), cells); err != nil {
			return err
		}
	}
	return out.Flush()
}

func (s sheet) widths() []int {
	widths := slices.Repeat([]int{narrowest}, len(s.header))
	measure := func(cells []any) {
		for c, cell := range cells {
			length := 0
			switch value := cell.(type) {
			case string:
				length = utf8.RuneCountInString(value)
			case float64:
				length = len(plan.Number(value, 10))
			}
			widths[c] = min(max(widths[c], length+3), widest)
		}
	}
	measure(s.header)
	for n := range min(s.count, measuredRows) {
		measure(s.row(n))
	}
	for _, cells := range s.footer {
		measure(cells)
	}
	return widths
}

// styled leaves an infinite number's cell empty, and rounds off the others' last digits.
func styled(cells []any, textStyle, numberStyle int) []any {
	out := make([]any, len(cells))
	for c, cell := range cells {
		styledCell := excelize.Cell{StyleID: numberStyle}
		switch value := cell.(type) {
		case string:
			if value != "" {
				styledCell = excelize.Cell{StyleID: textStyle, Value: strings.ToValidUTF8(value, "\ufffd")}
			}
		case float64:
			if rounded, err := strconv.ParseFloat(plan.Number(value, 13), 64); err == nil && lp.Finite(rounded) {
				styledCell.Value = rounded
			}
		}
		out[c] = styledCell
	}
	return out
}
