package explain_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sideflow/sideflow/explain"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

func Example() {
	var b network.Builder
	well := b.AddNode("well", network.Between(0, 200))
	town := b.AddNode("town", network.Demand(70))
	farm := b.AddNode("farm", network.Demand(50))
	b.AddArc(well, town, 1, network.Capacity(95), network.Named("main"))
	b.AddArc(town, farm, 2, network.Named("ditch"))
	model, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}

	ctx := context.Background()
	solution, _ := solver.Solve(ctx, model, solver.Options{})
	conflict, err := explain.Infeasibility(ctx, model, solution)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(conflict)

	partial, err := explain.Shortage(ctx, model, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, miss := range partial.Misses {
		fmt.Println(model.RowName(miss.Row), "is short by", miss.Amount)
	}

	routes, err := explain.Decompose(model, partial.Values)
	if err != nil {
		log.Fatal(err)
	}
	for route := range routes {
		fmt.Println(route.Sent, "along", route.Describe(model))
	}
	// Output:
	// these 2 nodes (town, farm) need 120, and the arc into them (main) delivers at most 95
	// farm is short by 25
	// 70 along well -> town
	// 25 along well -> town -> farm
}
