// Water plans a dry day in a valley. Two reservoirs and a well field serve a
// town and its farms through canals that leak (gains). The pumps share a power
// budget (a side row), and a treatment works feeds town and farms at once (a
// side column). Water is in megalitres and power in megawatt-hours.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// valley is the model, with the rows whose prices the report quotes.
type valley struct {
	model              *network.Model
	town, farms, power network.Row
}

func newValley() (valley, error) {
	var b network.Builder
	highLake := b.AddNode("high_lake", network.Between(0, 60))
	lowLake := b.AddNode("low_lake", network.Between(0, 90))
	wells := b.AddNode("wells", network.Between(0, 40))
	junction := b.AddNode("junction", network.Supply(0))
	town := b.AddNode("town", network.Demand(60))
	farms := b.AddNode("farms", network.Demand(50))

	b.AddArc(highLake, junction, 1, network.Named("high_canal"), network.Gain(0.9))
	b.AddArc(junction, town, 2, network.Named("town_main"), network.Gain(0.95))
	b.AddArc(junction, farms, 0.5, network.Named("farm_canal"), network.Gain(0.7))
	b.AddArc(lowLake, farms, 1, network.Named("low_canal"), network.Gain(0.6), network.Capacity(40))
	b.AddArc(wells, town, 12, network.Named("tankers"))
	lift := b.AddArc(lowLake, junction, 2, network.Named("lift"))
	borehole := b.AddArc(wells, town, 3, network.Named("borehole"))

	// The works treats a blend of lake and well water. Of each unit, 0.6 comes
	// out fit to drink and 0.3 fit for the fields.
	works := b.AddColumn(3, []network.Entry{
		{Row: lowLake, Coefficient: 0.8},
		{Row: wells, Coefficient: 0.2},
		{Row: town, Coefficient: -0.6},
		{Row: farms, Coefficient: -0.3},
	}, network.Named("works"), network.Capacity(25))

	power := b.AddSideRow("power", network.AtMost(10),
		network.Term{Column: lift, Coefficient: 0.3},
		network.Term{Column: borehole, Coefficient: 0.5},
		network.Term{Column: works, Coefficient: 0.1})

	model, err := b.Build()
	return valley{model, town, farms, power}, err
}

func (v valley) report(plan *network.Solution) {
	fmt.Printf("The cheapest plan costs %.2f.\n\n", plan.Objective)
	fmt.Printf("%-10s %6s  %s\n", "Route", "Takes", "Delivers")
	for route := range network.Column(v.model.Columns()) {
		fmt.Printf("%-10s %6.2f", v.model.ColumnName(route), plan.Values[route])
		for _, e := range v.model.Entries(route) {
			if e.Coefficient < 0 {
				fmt.Printf("  %5.2f to %s", -e.Coefficient*plan.Values[route], v.model.RowName(e.Row))
			}
		}
		fmt.Println()
	}

	// A dual is the cost's rate of change with the row's right-hand side, and a
	// demand is a negative supply.
	fmt.Printf("\nOne more megalitre costs %.2f in town and %.2f on the farms.\n",
		-plan.Duals[v.town], -plan.Duals[v.farms])
	fmt.Printf("The pumps use %.2f MWh, and one more would save %.2f.\n",
		plan.Activities[v.power], -plan.Duals[v.power])
}

func main() {
	v, err := newValley()
	if err != nil {
		log.Fatal(err)
	}
	plan, err := solver.Solve(context.Background(), v.model, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	v.report(plan)
}
