package twocomp_test

import (
	"fmt"
	"log"

	"github.com/sideflow/sideflow/twocomp"
)

// Three unknowns with known pairwise sums form a system of form (1).
func Example() {
	forest, err := twocomp.Factor([]twocomp.Arc{
		{U: 0, V: 1, A: 1, B: 1},
		{U: 1, V: 2, A: 1, B: 1},
		{U: 2, V: 0, A: 1, B: 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	sums := twocomp.NewVector(3)
	y := twocomp.NewVector(3)
	sums.Add(0, 3)
	sums.Add(1, 6)
	sums.Add(2, 5)
	forest.SolveTransposed(sums, y)
	fmt.Println(y.Value)
	// Output: [1 2 4]
}
