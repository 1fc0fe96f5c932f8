// Transport ships flour from two mills to three bakeries under a carbon budget.
// Road is cheap and rail is clean; the budget, a side row, decides the mix.
package main

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

const carbonBudget = 1000 // kilograms

// Amounts are in tonnes.
var places = []struct {
	name    string
	balance network.Range
}{
	{"Leeds", network.Between(0, 70)},
	{"Cardiff", network.Between(0, 60)},
	{"London", network.Demand(50)},
	{"Bristol", network.Demand(30)},
	{"York", network.Demand(30)},
}

var routes = []struct {
	from, to, mode string
	cost, carbon   float64 // for a tonne
}{
	{"Leeds", "London", "road", 24, 30},
	{"Leeds", "London", "rail", 33, 8},
	{"Leeds", "Bristol", "road", 26, 32},
	{"Leeds", "York", "road", 6, 4},
	{"Cardiff", "London", "road", 19, 24},
	{"Cardiff", "London", "rail", 29, 7},
	{"Cardiff", "Bristol", "road", 8, 7},
	{"Cardiff", "Bristol", "rail", 15, 2},
}

func plan(ctx context.Context) (string, error) {
	var b network.Builder
	nodes := map[string]network.Row{}
	for _, p := range places {
		nodes[p.name] = b.AddNode(p.name, p.balance)
	}
	carbon := b.AddSideRow("carbon", network.AtMost(carbonBudget))
	arcs := make([]network.Column, len(routes))
	for i, r := range routes {
		arcs[i] = b.AddArc(nodes[r.from], nodes[r.to], r.cost)
		b.AddTerms(carbon, network.Term{Column: arcs[i], Coefficient: r.carbon})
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
	fmt.Fprintf(&out, "The cheapest plan costs £%.2f.\n\n", best.Objective)
	for i, r := range routes {
		if tonnes := best.Values[arcs[i]]; tonnes > 0 {
			fmt.Fprintf(&out, "%5.1f t by %s from %s to %s\n", tonnes, r.mode, r.from, r.to)
		}
	}
	fmt.Fprintf(&out, "\nIt emits %.0f kg of carbon, and one more would save £%.2f.\n",
		best.Activities[carbon], -best.Duals[carbon])
	return out.String(), nil
}

func main() {
	report, err := plan(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(report)
}
