package partition_test

import (
	"fmt"
	"log"

	"github.com/sideflow/sideflow/blocks"
	"github.com/sideflow/sideflow/partition"
)

// Two blocks of two coordinates each, and one column that links them.
func Example() {
	easy, err := blocks.New([]int{2, 2})
	if err != nil {
		log.Fatal(err)
	}
	basis, err := partition.New(easy, 4, []partition.Column{
		{Index: []int32{0, 1}, Value: []float64{2, 1}},
		{Index: []int32{2, 3}, Value: []float64{1, 4}},
		{Index: []int32{1, 2}, Value: []float64{1, 1}}, // the link
	})
	if err != nil {
		log.Fatal(err)
	}

	// Each column replaces a unit vector. Only the link needs the table.
	g := partition.NewVector(4)
	for column, position := range []int{0, 3, 1} {
		basis.Enter(column, g)
		if err := basis.Exchange(position, g); err != nil {
			log.Fatal(err)
		}
		g.Clear()
		fmt.Println("members", basis.Members(), "outside", basis.Outside())
	}

	rhs := partition.NewVector(4)
	copy(rhs.Value, []float64{2, 3, 9, 16})
	rhs.Reindex()
	basis.Solve(rhs, g)
	fmt.Println("multiples", g.Value)
	// Output:
	// members [0 4 5 6] outside 0
	// members [0 4 5 1] outside 0
	// members [0 2 5 1] outside 1
	// multiples [1 2 3 4]
}
