package table_test

import (
	"log"
	"os"
	"strings"

	"github.com/sideflow/sideflow/encoding/table"
)

// This reads tables as a German spreadsheet saves them, and writes them plainly.
func Example() {
	const arcs = `Water plan
From;To;Cost;Capacity;Gain
Well;Town;0,25 €;1.200;95 %
`
	model, err := table.Read(strings.NewReader(arcs), table.Options{
		Nodes: strings.NewReader("Node;Demand;Sense\nTown;950;>=\nWell;-2.000;>=\n"),
	})
	if err != nil {
		log.Fatal(err)
	}
	if err := table.Write(os.Stdout, model, table.WriteOptions{Nodes: os.Stdout}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// from,to,cost,gain,lower,capacity,name
	// Well,Town,0.25,0.95,0,1200,a1
	// node,sense,supply
	// Town,<=,-950
	// Well,<=,2000
}
