package solution_test

import (
	"log"
	"os"
	"strings"

	"github.com/sideflow/sideflow/encoding/solution"
	"github.com/sideflow/sideflow/encoding/table"
)

// This turns a saved solution into a table of what was sent and what arrived.
func Example() {
	model, err := table.Read(strings.NewReader("name,from,to,gain\npipe,Well,Town,0.75\n"), table.Options{
		Nodes: strings.NewReader("node,supply\nWell,8\nTown,-6\n"),
	})
	if err != nil {
		log.Fatal(err)
	}
	const saved = `{"status": "optimal", "columns": [{"name": "pipe", "value": 8, "reduced_cost": 0}]}`
	s, err := solution.ReadJSON(strings.NewReader(saved), model)
	if err != nil {
		log.Fatal(err)
	}
	if err := solution.WriteCSV(os.Stdout, model, s); err != nil {
		log.Fatal(err)
	}
	// Output:
	// name,from,to,flow,sent,arrived,reduced_cost
	// pipe,Well,Town,8,8,6,0
}
