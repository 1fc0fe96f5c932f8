// Depots chooses which depots to open, and how many trucks to send to each. A depot
// costs its rent if it is used at all, and a truck costs the same however full it is.
package main

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

const (
	fleet     = 8  // trucks
	truckload = 24 // tonnes
)

var shops = [...]struct {
	name   string
	tonnes float64
}{{"Hull", 31}, {"Derby", 42}, {"Bath", 27}, {"Exeter", 38}}

var depots = [...]struct {
	name        string
	rent, truck float64
	delivery    [len(shops)]float64 // for a tonne
}{
	{"Leeds", 600, 210, [...]float64{6, 9, 31, 40}},
	{"Coventry", 1150, 180, [...]float64{17, 7, 14, 23}},
	{"Bristol", 500, 330, [...]float64{33, 21, 3, 9}},
}

func plan(ctx context.Context) (string, error) {
	var b network.Builder
	factory := b.AddNode("factory", network.Between(0, fleet)) // it sends out trucks
	var shopNodes [len(shops)]network.Row
	for s, shop := range shops {
		shopNodes[s] = b.AddNode(shop.name, network.Demand(shop.tonnes))
	}
	var depotNodes [len(depots)]network.Row
	var trucks [len(depots)]network.Column
	var deliveries [len(depots)][len(shops)]network.Column
	for d, depot := range depots {
		// A depot may send out less than its trucks could bring.
		depotNodes[d] = b.AddNode(depot.name, network.AtMost(0))
		b.SetNodeFixedCost(depotNodes[d], depot.rent)
		// The gain turns trucks into tonnes.
		trucks[d] = b.AddArc(factory, depotNodes[d], depot.truck, network.Gain(truckload), network.Whole())
		for s := range shops {
			deliveries[d][s] = b.AddArc(depotNodes[d], shopNodes[s], depot.delivery[s])
		}
	}
	model, err := b.Build()
	if err != nil {
		return "", err
	}
	best, err := solver.Solve(ctx, model, solver.Options{Gap: solver.NoGap})
	if err != nil {
		return "", err
	}

	var out strings.Builder
	fmt.Fprintf(&out, "The cheapest plan costs £%.0f; none can beat £%.0f.\n", best.Objective, best.Search.Bound)
	for d, depot := range depots {
		if open, _ := model.NodeSwitch(depotNodes[d]); best.Values[open] == 0 {
			fmt.Fprintf(&out, "\n%s stays closed.\n", depot.name)
			continue
		}
		fmt.Fprintf(&out, "\n%s opens, and gets %.0f trucks.\n", depot.name, best.Values[trucks[d]])
		for s, shop := range shops {
			if tonnes := best.Values[deliveries[d][s]]; tonnes > 0 {
				fmt.Fprintf(&out, "%5.0f t to %s\n", tonnes, shop.name)
			}
		}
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
