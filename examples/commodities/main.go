// Commodities sends grain and timber to port over one railway. Each commodity has
// its own copy of the network, and a side row for each link shares out its
// capacity. The prices of those rows say which link is worth widening.
package main

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

var stations = []string{"Plains", "Forest", "Junction", "Port"}

// Amounts are in wagons a day.
var cargoes = []struct {
	name     string
	supplies map[string]float64
}{
	{"grain", map[string]float64{"Plains": 60, "Port": -60}},
	{"timber", map[string]float64{"Forest": 50, "Port": -50}},
}

var links = []struct {
	from, to       string
	cost, capacity float64
}{
	{"Plains", "Junction", 2, 70},
	{"Forest", "Junction", 3, 70},
	{"Junction", "Port", 4, 75},
	{"Plains", "Port", 9, 20},
	{"Forest", "Port", 12, 40},
}

func plan(ctx context.Context) (string, error) {
	var b network.Builder
	shared := make([]network.Row, len(links))
	for i, l := range links {
		shared[i] = b.AddSideRow(l.from+" to "+l.to, network.AtMost(l.capacity))
	}
	arcs := make([][]network.Column, len(links)) // by link, then by cargo
	for _, cargo := range cargoes {
		nodes := map[string]network.Row{}
		for _, station := range stations {
			nodes[station] = b.AddNode(cargo.name+" at "+station, network.Supply(cargo.supplies[station]))
		}
		for i, l := range links {
			arc := b.AddArc(nodes[l.from], nodes[l.to], l.cost)
			b.AddTerms(shared[i], network.Term{Column: arc, Coefficient: 1})
			arcs[i] = append(arcs[i], arc)
		}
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
	fmt.Fprintf(&out, "The cheapest plan costs %.0f.\n\n", best.Objective)
	for i, row := range shared {
		fmt.Fprintf(&out, "%-18s", model.RowName(row))
		for k, cargo := range cargoes {
			fmt.Fprintf(&out, " %3.0f %s", best.Values[arcs[i][k]], cargo.name)
		}
		if saving := -best.Duals[row]; saving > 0.005 {
			fmt.Fprintf(&out, "   full: one more wagon would save %.0f", saving)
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
