package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/arcs"
	"github.com/sideflow/sideflow/network"
)

const (
	// mostListed is the longest list of flows or side rows that a report shows.
	mostListed = 40
	// paragraphWidth leaves room for a label on an 80-column terminal.
	paragraphWidth = 68
	// tightTolerance is how near its limit, relatively, a side row is called tight.
	tightTolerance = 1e-9
)

// page lays out rows of cells in columns. An empty row starts new columns.
type page struct{ rows bytes.Buffer }

func (p *page) row(cells ...string) {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	for n, cell := range cells {
		if n > 0 {
			p.rows.WriteByte('\t')
		}
		p.rows.WriteString(printable(cell))
	}
	p.rows.WriteByte('\n')
}

// printable keeps a name from a file from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return '?'
		}
		return r
	}, text)
}

// paragraph adds a labelled text, wrapped at spaces.
func (p *page) paragraph(label, text string) {
	line := ""
	for word := range strings.FieldsSeq(text) {
		if line != "" && len(line)+len(word) > paragraphWidth {
			p.row(label, line[1:])
			label = ""
			line = ""
		}
		line += " " + word
	}
	if line != "" {
		p.row(label, line[1:])
	}
}

func (p *page) writeTo(w io.Writer) error {
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if _, err := columns.Write(p.rows.Bytes()); err != nil {
		return err
	}
	return columns.Flush()
}

// writeReport writes the account of a solve that is meant for a person.
func writeReport(ctx context.Context, w io.Writer, a *answer, paths bool) error {
	var out page
	s := a.solution
	out.row("Status", s.Status.String())
	out.paragraph("Cause", a.cause)
	if s.Values != nil && s.Status != network.Unbounded {
		out.row("Objective", formatNumber(s.Objective, 12))
	}
	if a.model != nil {
		out.row("Structure", describe(s.Structure))
	}
	out.row("Time", fmt.Sprintf("%s to read, %s to solve, %s",
		formatTime(a.timing.Read), formatTime(a.timing.Solve), count(s.Iterations, "iteration")))
	listMisses(&out, a)
	if s.Status == network.Optimal || isPartial(s) {
		listAnswer(&out, (*lp.Sealed)(a.model).Open(), s)
	}
	if s.CostRanges != nil {
		listRanges(&out, a.model, s)
	}
	if paths && s.Values != nil {
		if err := listRoutes(ctx, &out, a); err != nil {
			return err
		}
	}
	return out.writeTo(w)
}

func listAnswer(out *page, p *lp.Problem, s *network.Solution) {
	var used []int
	for j, x := range s.Values {
		if x != 0 {
			used = append(used, j)
			if len(used) > mostListed {
				out.row()
				out.row("There are too many flows to list; -o FILE writes them to .csv or .json.")
				return
			}
		}
	}
	side := arcs.SideRows(p)
	listFlows(out, p, s, side, used)
	if s.Duals != nil {
		listTightRows(out, p, s, side)
	}
}

func listFlows(out *page, p *lp.Problem, s *network.Solution, side []bool, used []int) {
	var flows, others [][]string
	gains := false
	for _, j := range used {
		x := s.Values[j]
		a, _ := arcs.Of(p, side, j)
		if a.Tail == arcs.None && a.Head == arcs.None {
			others = append(others, []string{p.ColName(j), formatNumber(x, 8)})
			continue
		}
		from := "-"
		to := "-"
		sent := "-"
		arrived := "-"
		if a.Tail != arcs.None {
			from = p.RowName(int(a.Tail))
			sent = formatNumber(x*a.Takes, 8)
			gains = gains || a.Takes != 1
		}
		if a.Head != arcs.None {
			to = p.RowName(int(a.Head))
			arrived = formatNumber(x*a.Delivers, 8)
			gains = gains || a.Delivers != 1
		}
		flows = append(flows, []string{p.ColName(j), from, to, formatNumber(x, 8), sent, arrived})
	}
	header := []string{"Arc", "From", "To", "Flow", "Sent", "Arrived"}
	if !gains {
		header = header[:4]
	}
	out.list(header, flows)
	out.list([]string{"Column", "Value"}, others)
}

func listTightRows(out *page, p *lp.Problem, s *network.Solution, side []bool) {
	var tight [][]string
	for i, activity := range s.Activities {
		if !side[i] {
			continue
		}
		slack := min(activity-p.RowLower[i], p.RowUpper[i]-activity)
		if slack <= tightTolerance*max(1, math.Abs(activity)) || s.Duals[i] != 0 {
			tight = append(tight, []string{p.RowName(i), formatNumber(activity, 8), formatNumber(s.Duals[i], 8)})
		}
	}
	out.list([]string{"Tight side row", "Total", "Price"}, tight)
}

func listRanges(out *page, m *network.Model, s *network.Solution) {
	if max(m.Columns(), m.Rows()) > mostListed {
		out.row()
		out.row("There are too many ranges to list; -o FILE.json writes them.")
		return
	}
	var costs, limits [][]string
	for j, r := range s.CostRanges {
		c := network.Column(j)
		costs = append(costs, []string{m.ColumnName(c), formatNumber(m.Cost(c), 8), formatRange(r)})
	}
	for i, r := range s.RHSRanges {
		row := network.Row(i)
		limits = append(limits, []string{m.RowName(row), formatRange(m.Range(row)), formatNumber(s.Duals[i], 8), formatRange(r)})
	}
	out.list([]string{"Column", "Cost", "Cost range"}, costs)
	out.list([]string{"Row", "Limit", "Price", "Limit range"}, limits)
}

// list adds a table, if it has rows. Cells beyond the header's are left out.
func (p *page) list(header []string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	p.row()
	p.row(header...)
	for _, cells := range rows[:min(len(rows), mostListed)] {
		p.row(cells[:len(header)]...)
	}
	if len(rows) > mostListed {
		p.row(fmt.Sprintf("and %d more", len(rows)-mostListed))
	}
}

func describe(s network.Structure) string {
	return strings.Join([]string{
		count(s.Nodes, "node"), count(s.Arcs, "arc"), count(s.SideRows, "side row"), count(s.SideColumns, "side column"),
	}, ", ")
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// formatNumber rounds x to so many digits, but never rounds a whole part that
// is exact.
func formatNumber(x float64, digits int) string {
	switch size := math.Abs(x); {
	case size == 0:
		return "0"
	case size >= math.Pow10(digits-1) && size <= 1<<53:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}

func formatRange(r network.Range) string {
	lower, upper := formatNumber(r.Lower, 8), formatNumber(r.Upper, 8)
	noLower, noUpper := math.IsInf(r.Lower, -1), math.IsInf(r.Upper, 1)
	switch {
	case noLower && noUpper:
		return "any"
	case noLower:
		return "at most " + upper
	case noUpper:
		return "at least " + lower
	case lower == upper:
		return lower
	}
	return lower + " to " + upper
}

func formatTime(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}
