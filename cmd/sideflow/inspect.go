package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/arcs"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/network"
)

func newInspectCommand(in *input) *cobra.Command {
	return &cobra.Command{
		Use:   "inspect MODEL",
		Short: "Show the network found in a model, and the ranges of its numbers",
		Example: `  sideflow inspect model.mps
  sideflow inspect arcs.csv --nodes nodes.csv --limits limits.csv`,
		Args: arguments("MODEL"),
		RunE: action(func(ctx context.Context, stdout io.Writer, args []string) error {
			model, err := in.read(ctx, args[0])
			if err != nil {
				return err
			}
			out, err := await(ctx, func() (*page, error) { return inspect((*lp.Sealed)(model).Open()), nil })
			if err != nil {
				return err
			}
			return fileError("standard output", out.writeTo(stdout))
		}),
	}
}

func inspect(p *lp.Problem) *page {
	out := &page{}
	found := shape.Find(p, nil)
	if p.Name != "" {
		out.row("Name", p.Name)
	}
	goal := "minimise"
	if p.Maximize {
		goal = "maximise"
	}
	if p.Offset != 0 {
		goal += ", with the constant " + formatNumber(p.Offset, 12)
	}
	out.row("Objective", goal)
	out.row("Size", count(p.Rows(), "row")+", "+count(p.Cols(), "column")+", "+count(len(p.Index), "nonzero"))
	out.row()
	out.row("Nodes", strconv.Itoa(p.Rows()-found.SideRows))
	out.row("Arcs", strconv.Itoa(p.Cols()-found.SideCols))
	out.row("Gains", describeGains(p, found))
	out.row("Side rows", describeMarked(found.SideRow, found.SideRows, &p.RowNames))
	out.row("Side columns", describeMarked(found.SideCol, found.SideCols, &p.ColNames))
	if p.Whole != nil {
		out.row("Whole columns", describeMarked(p.Whole, (*network.Model)(lp.Seal(p)).WholeColumns(), &p.ColNames))
	}
	if len(p.Links) > 0 {
		out.row("Fixed costs", fmt.Sprintf("on %s and %s, each with a column and a side row of those above",
			count(len(p.NodeCharges), "node"), count(len(p.ArcCharges), "arc")))
	}
	out.row()
	out.row("Nonzero sizes", "Smallest", "Largest")
	sizeRow(out, "Costs", p.Cost)
	sizeRow(out, "Coefficients", p.Value)
	sizeRow(out, "Bounds", p.Lower, p.Upper)
	sizeRow(out, "Supplies and limits", p.RowLower, p.RowUpper)
	return out
}

func describeGains(p *lp.Problem, found *shape.Shape) string {
	withGain := 0
	least := math.Inf(1)
	most := math.Inf(-1)
	for j := range p.Cols() {
		a, _ := arcs.Of(p, found.SideRow, j)
		if !found.SideCol[j] && a.Tail != arcs.None && a.Head != arcs.None && a.Takes != a.Delivers {
			gain := a.Delivers / a.Takes
			withGain++
			least = min(least, gain)
			most = max(most, gain)
		}
	}
	if withGain == 0 {
		return "none: a pure network"
	}
	text := fmt.Sprintf("on %s, from %s to %s", count(withGain, "arc"), formatNumber(least, 6), formatNumber(most, 6))
	if found.Pure {
		text += "; scaling and flipping makes it a pure network"
	}
	return text
}

// describeMarked gives the number of marked entries, and the first few names.
func describeMarked(marked []bool, total int, names *lp.Names) string {
	const mostNamed = 5
	var first []string
	for i := 0; i < len(marked) && len(first) < mostNamed; i++ {
		if marked[i] {
			first = append(first, names.Get(i))
		}
	}
	if total == 0 {
		return "0"
	}
	if total > mostNamed {
		first = append(first, "...")
	}
	return fmt.Sprintf("%d (%s)", total, strings.Join(first, ", "))
}

// sizeRow shows the range of the sizes that are neither zero nor infinite.
func sizeRow(out *page, label string, lists ...[]float64) {
	least, most := math.Inf(1), 0.0
	for _, list := range lists {
		for _, x := range list {
			if size := math.Abs(x); size != 0 && !math.IsInf(size, 0) {
				least, most = min(least, size), max(most, size)
			}
		}
	}
	if most == 0 {
		out.row(label, "-", "-")
		return
	}
	out.row(label, formatNumber(least, 6), formatNumber(most, 6))
}
