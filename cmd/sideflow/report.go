package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/plan"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

const (
	// mostListed is the longest list that a report shows whole.
	mostListed = 40
	// mostLargest is how many it shows of those that are too many to list.
	mostLargest = 15
	// paragraphWidth leaves room for a label on an 80-column terminal.
	paragraphWidth = 68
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
	out.paragraph("Advice", a.advice)
	if s.Values != nil && s.Status != network.Unbounded {
		out.row("Objective", formatNumber(s.Objective, 12))
	}
	out.paragraph("Bound", describeBound(s))
	out.paragraph("Relaxed", a.relaxed)
	if a.model != nil {
		out.row("Structure", describe(s.Structure))
		out.paragraph("", describeWhole(a.model))
	}
	out.row("Time", fmt.Sprintf("%s to read, %s to solve, %s", formatTime(a.timing.Read), formatTime(a.timing.Solve), describeWork(s)))
	listRoles(&out, a.roles)
	if s.Search != nil {
		out.paragraph("Note", a.plan().AboutPrices())
	}
	listMisses(&out, a)
	if s.Status == network.Optimal || isPartial(s) || isBestSoFar(s) {
		listOpenings(&out, a.plan())
		listFlows(&out, a.plan())
		listNodes(&out, a.plan())
		listBottlenecks(&out, a.plan())
	}
	if s.CostRanges != nil {
		listRanges(&out, a.model, s, a.plan())
	}
	if paths && s.Values != nil {
		if err := listRoutes(ctx, &out, a); err != nil {
			return err
		}
	}
	return out.writeTo(w)
}

// isBestSoFar reports whether s is the whole plan of a search that was stopped.
func isBestSoFar(s *network.Solution) bool {
	return s.Status == network.Stopped && s.Search != nil && s.Values != nil
}

// describeBound gives the objective that no whole plan can beat, if one is known.
func describeBound(s *network.Solution) string {
	search := plan.SearchOf(s)
	switch {
	case search == nil || (s.Status != network.Optimal && s.Status != network.Stopped):
		return ""
	case math.IsInf(search.Bound, 0):
		return "none yet"
	case s.Values == nil:
		return formatNumber(search.Bound, 12) + ", with no whole plan yet"
	}
	return formatNumber(search.Bound, 12) + ", a gap of " + plan.Percent(search.Gap)
}

func describeWork(s *network.Solution) string {
	if s.Search == nil {
		return count(s.Iterations, "iteration")
	}
	return count(s.Iterations, "iteration") + ", " + count(s.Search.Branches, "branch")
}

// listRoles says which column played which role, a table to a paragraph.
func listRoles(out *page, roles []columnRole) {
	label := "Columns"
	for len(roles) > 0 {
		table := roles[0].table
		var pairs []string
		for len(roles) > 0 && roles[0].table == table {
			pair := roles[0].role
			if !strings.EqualFold(pair, roles[0].heading) {
				pair += "=" + strconv.Quote(roles[0].heading)
			}
			pairs = append(pairs, pair)
			roles = roles[1:]
		}
		out.paragraph(label, table+": "+strings.Join(pairs, ", "))
		label = ""
	}
}

func listOpenings(out *page, p *plan.Plan) {
	openings, all := p.Openings(mostListed)
	if all == 0 {
		return
	}
	if all > mostListed {
		openings = openings[:mostLargest]
	}
	var rows [][]string
	for _, o := range openings {
		rows = append(rows, []string{o.Name, o.Kind, o.State(), formatNumber(o.FixedCost, 8)})
	}
	out.list([]string{"To open", "Kind", "State", "Fixed cost"}, rows)
	if all > len(openings) {
		out.row(fmt.Sprintf("and %d more", all-len(openings)))
	}
	total, opened := p.FixedCosts()
	out.row(fmt.Sprintf("The plan opens %d of %d, and pays %s for that.", opened, all, formatNumber(math.Abs(total), 12)))
}

func listFlows(out *page, p *plan.Plan) {
	flows, all := p.Flows(mostListed)
	if all > mostListed {
		flows = flows[:mostLargest]
	}
	named := slices.ContainsFunc(flows, func(f plan.Flow) bool { return f.Name != "" })
	changes := slices.ContainsFunc(flows, plan.Flow.Changes)
	arrange := func(name, from, to, flow, sent, arrived string) []string {
		cells := []string{name, from, to, flow, sent, arrived}
		if !changes {
			cells = cells[:4]
		}
		if !named {
			cells = cells[1:]
		}
		return cells
	}
	var arcs, others [][]string
	for _, f := range flows {
		amount := formatNumber(f.Amount, 8)
		if f.From == "" && f.To == "" {
			others = append(others, []string{f.Name, amount})
			continue
		}
		arcs = append(arcs, arrange(cmp.Or(f.Name, "-"), cmp.Or(f.From, "-"), cmp.Or(f.To, "-"), amount,
			numberIf(f.From != "", f.Sent), numberIf(f.To != "", f.Arrived)))
	}
	out.list(arrange("Arc", "From", "To", "Flow", "Sent", "Arrived"), arcs)
	out.list([]string{"Column", "Value"}, others)
	if all > mostListed {
		out.row(fmt.Sprintf("These are the %d largest of %d flows; -o FILE writes them all.", len(flows), all))
	}
}

func numberIf(present bool, x float64) string {
	if !present {
		return "-"
	}
	return formatNumber(x, 8)
}

// listNodes lists the supplies and demands, if they are few.
func listNodes(out *page, p *plan.Plan) {
	var rows [][]string
	for i := 0; i < p.Rows() && (p.Prices != nil || p.Search != nil); i++ {
		if kind := p.Kind(i); kind != plan.Supply && kind != plan.Demand {
			continue
		}
		if len(rows) == mostListed {
			return
		}
		r := p.Row(i)
		rows = append(rows, []string{r.Name, r.Kind, r.Wanted(), formatNumber(r.Total, 8), formatNumber(r.Price, 8)})
	}
	header := []string{"Node", "Kind", "Given", "Planned"}
	if p.Prices != nil {
		header = append(header, "Price")
	}
	out.list(header, rows)
}

func listBottlenecks(out *page, p *plan.Plan) {
	found, all := p.Bottlenecks(mostLargest)
	var rows [][]string
	for _, b := range found {
		rows = append(rows, []string{b.Name, b.Kind, formatNumber(b.Amount, 8), formatNumber(b.Worth, 8)})
	}
	out.list([]string{"Bottleneck", "Kind", "Amount", "Worth per unit"}, rows)
	if all > len(found) {
		out.row(fmt.Sprintf("These are the %d dearest of %d bottlenecks.", len(found), all))
	}
}

func listRanges(out *page, m *network.Model, s *network.Solution, p *plan.Plan) {
	if max(p.OwnColumns(), m.Rows()-len(p.Links)) > mostListed {
		out.row()
		out.row("There are too many ranges to list; -o FILE.json writes them.")
		return
	}
	var costs, limits [][]string
	for j, r := range s.CostRanges {
		if p.IsSwitch(j) {
			continue
		}
		c := network.Column(j)
		span := formatRange(r)
		if m.IsWhole(c) {
			span = "none: it is whole"
		}
		costs = append(costs, []string{m.ColumnName(c), formatNumber(m.Cost(c), 8), span})
	}
	for i, r := range s.RHSRanges {
		if p.IsLink(i) || !p.HasPrice(i) {
			continue
		}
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

// describeWhole counts the whole columns, and what fixed costs have added to the model.
func describeWhole(m *network.Model) string {
	var parts []string
	if whole := m.WholeColumns(); whole > 0 {
		parts = append(parts, count(whole, "whole column"))
	}
	if p := (*lp.Sealed)(m).Open(); len(p.Links) > 0 {
		parts = append(parts, fmt.Sprintf("fixed costs account for %s and %s",
			count(len(p.ArcCharges)+len(p.NodeCharges), "column"), count(len(p.Links), "side row")))
	}
	return strings.Join(parts, "; ")
}

func count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "ch"):
		noun += "es"
	default:
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

func formatNumber(x float64, digits int) string { return plan.Number(x, digits) }

func formatRange(r network.Range) string { return plan.Range(r.Lower, r.Upper) }

func formatTime(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}
