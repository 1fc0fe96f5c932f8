package picture

import (
	"fmt"
	"strings"

	"github.com/sideflow/sideflow/network"
)

// drawCaption puts the outcome, the side rows and the key under the picture.
func (d *drawing) drawCaption(cut string) {
	outcome := d.p.Status.String()
	if d.p.Values != nil {
		outcome += ", objective " + number(d.p.Objective)
	}
	if d.p.Values != nil && d.p.Status != network.Optimal {
		outcome += " for this feasible flow"
	}
	lines := []string{" ", "<b>" + outcome + "</b>", d.p.Proved(), cut}
	shown, hidden := d.sideRows()
	for _, i := range shown {
		lines = append(lines, d.describeSideRow(i))
	}
	if hidden > 0 {
		lines = append(lines, fmt.Sprintf("and %d more side rows", hidden))
	}
	if d.p.Values != nil {
		lines = append(lines, tint(quietColour, "Width shows flow. Red is full, dashed is unused, @ is a unit cost, and × is a gain."))
	}
	if note := d.p.AboutPrices(); note != "" {
		lines = append(lines, tint(quietColour, note))
	}
	d.line("label=%s", label(lines...))
}

func (d *drawing) describeSideRow(i int) string {
	var total, limit string
	if d.p.Values != nil {
		total = "total " + number(d.p.Row(i).Total)
	}
	if allowed := limits(d.p.RowLower[i], d.p.RowUpper[i]); allowed != "" {
		limit = "limit " + allowed
	}
	return join(", ", "side row "+text(d.p.RowName(i)), total, limit, d.price(i))
}

// describeCut says what is left out, if anything is.
func (d *drawing) describeCut(columns int) string {
	nodes := 0
	for _, side := range d.p.Side {
		if !side {
			nodes++
		}
	}
	var part string
	_, flows := d.p.Flows(0)
	switch {
	case columns == d.p.OwnColumns() && len(d.touched) == nodes:
		return ""
	case columns == d.p.OwnColumns():
		part = "every arc"
	case d.p.Proof != nil:
		part = fmt.Sprintf("%d of %d arcs, chosen by their part in the conflict", columns, d.p.OwnColumns())
	case flows == 0:
		part = fmt.Sprintf("the first %d of %d arcs", columns, d.p.OwnColumns())
	case flows == columns:
		part = fmt.Sprintf("the %d of %d arcs that carry flow", columns, d.p.OwnColumns())
	default:
		part = fmt.Sprintf("the largest %d of %d flows", columns, flows)
	}
	return fmt.Sprintf("showing %s, and %d of %d nodes", part, len(d.touched), nodes)
}

// join joins the pieces that are not empty.
func join(separator string, pieces ...string) string {
	var kept []string
	for _, piece := range pieces {
		if piece != "" {
			kept = append(kept, piece)
		}
	}
	return strings.Join(kept, separator)
}
