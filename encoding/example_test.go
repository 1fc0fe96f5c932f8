package encoding_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/sideflow/sideflow/encoding"
)

// This reads a table, whose format is told from its content, and writes it as DIMACS.
func Example() {
	model, err := encoding.Read(strings.NewReader("from,to,cost,capacity\nMill,Port,3,10\n"), encoding.Options{
		Nodes: strings.NewReader("node,supply\nMill,4\nPort,-4\n"),
	})
	if err != nil {
		log.Fatal(err)
	}
	if err := encoding.Write(os.Stdout, model, encoding.MinCostFlow, encoding.WriteOptions{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// p min 2 1
	// n 1 4
	// n 2 -4
	// a 1 2 0 10 3
}

func ExampleError() {
	_, err := encoding.Read(strings.NewReader("p min 2 1\na 1 2 0 ten 3\n"), encoding.Options{Name: "plan.min"})
	fmt.Println(err)
	// Output: plan.min: line 2: the capacity "ten" is not a number
}
