// Refinery plans a day's run for the most profit. Each stream is a node. Buying
// and selling are arcs with one end, and a process that makes several products
// at once is a side column. Amounts are in thousands of barrels.
package main

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

var streams = []string{"light crude", "heavy crude", "petrol", "diesel", "residue"}

// recipe gives the barrels of each stream that a unit makes, or uses if negative.
type recipe map[string]float64

var activities = []struct {
	name          string
	profit, limit float64
	recipe        recipe
}{
	{"buy light crude", -78, 60, recipe{"light crude": 1}},
	{"buy heavy crude", -62, 80, recipe{"heavy crude": 1}},
	{"distil light", -3, 70, recipe{"light crude": -1, "petrol": 0.45, "diesel": 0.35, "residue": 0.18}},
	{"distil heavy", -4, 70, recipe{"heavy crude": -1, "petrol": 0.20, "diesel": 0.30, "residue": 0.47}},
	{"crack residue", -7, 25, recipe{"residue": -1, "petrol": 0.55, "diesel": 0.35}},
	{"sell petrol", 105, 50, recipe{"petrol": -1}},
	{"sell diesel", 98, 55, recipe{"diesel": -1}},
	{"sell fuel oil", 48, 40, recipe{"residue": -1}},
}

func plan(ctx context.Context) (string, error) {
	var b network.Builder
	b.Maximize()
	nodes := make([]network.Row, len(streams))
	for i, name := range streams {
		nodes[i] = b.AddNode(name, network.Supply(0))
	}
	for _, a := range activities {
		var entries []network.Entry
		for i, name := range streams {
			// A node counts what leaves it, so what is made has a minus sign.
			entries = append(entries, network.Entry{Row: nodes[i], Coefficient: -a.recipe[name]})
		}
		b.AddColumn(a.profit, entries, network.Named(a.name), network.Capacity(a.limit))
	}
	model, err := b.Build()
	if err != nil {
		return "", err
	}
	best, err := solver.Solve(ctx, model, solver.Options{})
	if err != nil {
		return "", err
	}

	var out strings.Builder
	fmt.Fprintf(&out, "The best run earns %.2f thousand dollars.\n\n", best.Objective)
	for c := range network.Column(model.Columns()) {
		fmt.Fprintf(&out, "%-15s %5.1f of %.0f", model.ColumnName(c), best.Values[c], model.Bounds(c).Upper)
		if worth := best.ReducedCosts[c]; worth > 0.005 {
			fmt.Fprintf(&out, "   room for another barrel would earn $%.2f", worth)
		}
		out.WriteString("\n")
	}
	return out.String(), nil
}

func main() {
	report, err := plan(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(report)
}
