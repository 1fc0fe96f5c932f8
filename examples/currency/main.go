// Currency pays a firm's foreign bills and leaves it the most dollars in June.
// A node is a currency on a date. An exchange rate is an arc's gain, and so is a
// deposit's interest. Amounts are in thousands.
package main

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

var accounts = []struct {
	name string
	cash float64 // negative for a bill
}{
	{"March USD", 1000}, {"March EUR", -300}, {"March GBP", 0},
	{"June USD", 0}, {"June EUR", 0}, {"June GBP", -200},
}

var deals = []struct {
	name, from, to string
	rate, limit    float64 // a limit of 0 is none
}{
	{"broker", "March USD", "March EUR", 0.92, 250},
	{"bank", "March USD", "March EUR", 0.90, 0},
	{"bank", "March USD", "March GBP", 0.78, 0},
	{"bank", "March EUR", "March GBP", 0.86, 0},
	{"deposit", "March USD", "June USD", 1.010, 0},
	{"deposit", "March EUR", "June EUR", 1.005, 0},
	{"deposit", "March GBP", "June GBP", 1.012, 0},
	{"forward", "June USD", "June GBP", 0.775, 0},
	{"forward", "June EUR", "June USD", 1.08, 0},
}

func plan(ctx context.Context) (string, error) {
	var b network.Builder
	b.Maximize()
	nodes := map[string]network.Row{}
	for _, a := range accounts {
		nodes[a.name] = b.AddNode(a.name, network.Supply(a.cash))
	}
	arcs := make([]network.Column, len(deals))
	for i, d := range deals {
		var limit network.Option
		if d.limit > 0 {
			limit = network.Capacity(d.limit)
		}
		arcs[i] = b.AddArc(nodes[d.from], nodes[d.to], 0, network.Gain(d.rate), limit)
	}
	// An arc with one end takes the dollars that are left, and counts each as 1.
	b.AddColumn(1, []network.Entry{{Row: nodes["June USD"], Coefficient: 1}})
	model, err := b.Build()
	if err != nil {
		return "", err
	}
	best, err := solver.Solve(ctx, model, solver.Options{})
	if err != nil {
		return "", err
	}

	var out strings.Builder
	fmt.Fprintf(&out, "With every bill paid, %.2f thousand dollars are left in June.\n\n", best.Objective)
	for i, d := range deals {
		if sold := best.Values[arcs[i]]; sold > 0 {
			fmt.Fprintf(&out, "%-8s %6.2f %s -> %6.2f %s\n", d.name, sold, d.from, sold*d.rate, d.to)
		}
	}
	fmt.Fprintf(&out, "\nOne more euro in March is worth %.4f June dollars.\n", best.Duals[nodes["March EUR"]])
	return out.String(), nil
}

func main() {
	report, err := plan(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(report)
}
