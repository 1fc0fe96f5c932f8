package network_test

import (
	"fmt"
	"log"

	"github.com/sideflow/sideflow/network"
)

// A town draws water by a leaky canal, or by a pipe whose pumps need power.
func Example() {
	var b network.Builder
	lake := b.AddNode("lake", network.Between(0, 100))
	town := b.AddNode("town", network.Demand(60))
	canal := b.AddArc(lake, town, 3, network.Gain(0.8), network.Named("canal"))
	pipe := b.AddArc(lake, town, 2, network.Capacity(50))
	b.AddSideRow("power", network.AtMost(80), network.Term{Column: pipe, Coefficient: 2})
	model, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}

	fmt.Printf("%+v\n", model.Structure())
	for _, arc := range []network.Column{canal, pipe} {
		fmt.Println(model.ColumnName(arc), model.Bounds(arc), model.Entries(arc))
	}
	// Output:
	// {Nodes:2 Arcs:2 SideRows:1 SideColumns:0 Pure:false}
	// canal {0 +Inf} [{0 1} {1 -0.8}]
	// x2 {0 50} [{0 1} {1 -1} {2 2}]
}

// A refinery turns crude into three products in fixed proportions.
func ExampleBuilder_AddColumn() {
	var b network.Builder
	process := []network.Entry{{Row: b.AddNode("crude", network.Between(0, 100)), Coefficient: 1}}
	for _, product := range []struct {
		name         string
		yield, price float64
	}{{"petrol", 0.5, 90}, {"diesel", 0.3, 80}, {"tar", 0.15, 20}} {
		tank := b.AddNode(product.name, network.Supply(0))
		b.AddColumn(product.price, []network.Entry{{Row: tank, Coefficient: 1}}) // a sale
		process = append(process, network.Entry{Row: tank, Coefficient: -product.yield})
	}
	b.AddColumn(-55, process, network.Named("distil"))
	b.Maximize()
	model, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", model.Structure())
	// Output: {Nodes:4 Arcs:3 SideRows:0 SideColumns:1 Pure:true}
}

func ExampleBuilder_Build() {
	var b network.Builder
	depot := b.AddNode("depot", network.Supply(1))
	b.AddArc(depot, 7, 1, network.Named("road"))
	_, err := b.Build()
	fmt.Println(err)
	// Output: network: column "road": head is unknown node 7
}
