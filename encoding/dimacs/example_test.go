package dimacs_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/sideflow/sideflow/encoding/dimacs"
)

func ExampleRead() {
	const file = `c Send 4 units from node 1 to node 3.
p min 3 2
n 1 4
n 3 -4
a 1 2 0 10 2.5
a 2 3 0 inf 1
`
	model, err := dimacs.Read(strings.NewReader(file), dimacs.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(model.Rows(), "nodes;", model.ColumnName(0), "costs", model.Cost(0))
	// Output: 3 nodes; a1 costs 2.5
}
