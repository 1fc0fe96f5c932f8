package classic_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/sideflow/sideflow/classic"
)

func ExampleAssignment() {
	hours := mat.NewDense(2, 3, []float64{
		4, 1, 3,
		5, 2, math.Inf(1),
	})
	jobs, err := classic.Assignment(context.Background(), hours)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(jobs.Columns, jobs.Cost)
	// Output: [2 1] 5
}

func ExampleTransport() {
	rates := mat.NewDense(2, 2, []float64{
		1, 2,
		5, 3,
	})
	plan, err := classic.Transport(context.Background(), rates, []float64{30, 50}, []float64{20, 25})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Amounts.RawRowView(0), plan.Amounts.RawRowView(1), plan.Cost)
	// Output: [20 10] [0 15] 85
}

func ExampleMaxFlow() {
	pipes := simple.NewWeightedDirectedGraph(0, 0)
	pipes.SetWeightedEdge(pipes.NewWeightedEdge(simple.Node(1), simple.Node(2), 9))
	pipes.SetWeightedEdge(pipes.NewWeightedEdge(simple.Node(2), simple.Node(3), 4))
	pipes.SetWeightedEdge(pipes.NewWeightedEdge(simple.Node(1), simple.Node(3), 2))
	flow, err := classic.MaxFlow(context.Background(), pipes, 1, 3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(flow.Value, flow.On(1, 2), flow.SourceSide, len(flow.Cut))
	// Output: 6 4 [1 2] 2
}
