package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// A mill ships by rail and road, and asks what a dearer railway and a barge would do.
func ExampleSolver() {
	s := solver.New(nil, solver.Options{Ranges: true})
	mill := s.AddNode("mill", network.Between(0, 100))
	shop := s.AddNode("shop", network.Demand(60))
	rail := s.AddArc(mill, shop, 2, network.Capacity(40))
	s.AddArc(mill, shop, 5) // the road
	report := func(when string) {
		plan, err := s.Solve(context.Background())
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: cost %g, rail %g for fares in %v\n", when, plan.Objective, plan.Values[rail], plan.CostRanges[rail])
	}
	report("today")
	s.SetCost(rail, 6)
	report("dear rail")
	s.AddArc(mill, shop, 3, network.Capacity(25))
	report("with a barge")
	// Output:
	// today: cost 180, rail 40 for fares in {-Inf 5}
	// dear rail: cost 300, rail 0 for fares in {5 +Inf}
	// with a barge: cost 250, rail 0 for fares in {5 +Inf}
}
