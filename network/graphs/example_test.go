package graphs_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/network/graphs"
	"github.com/sideflow/sideflow/solver"
)

func Example() {
	g := simple.NewWeightedDirectedGraph(0, 0) // the weights are the costs
	g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(10), simple.Node(20), 1))
	g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(20), simple.Node(30), 1))
	g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(10), simple.Node(30), 5))
	supplies := map[int64]float64{10: 8, 30: -8}

	var b network.Builder
	index, err := graphs.Add(&b, g, graphs.Data[graph.Edge]{
		Supply: func(n graph.Node) network.Range { return network.Supply(supplies[n.ID()]) },
	})
	if err != nil {
		log.Fatal(err)
	}
	b.AddSideRow("fuel", network.AtMost(12), network.Term{Column: index.Edge(10, 20), Coefficient: 2})
	model, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	plan, err := solver.Solve(context.Background(), model, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("by way of 20:", index.Flow(plan, 10, 20))
	fmt.Println("one more unit costs:", index.Price(plan, 10)-index.Price(plan, 30))

	flow, err := graphs.Flow(model, plan)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cycles in the flow:", len(topo.DirectedCyclesIn(flow)))
	// Output:
	// by way of 20: 6
	// one more unit costs: 5
	// cycles in the flow: 0
}
