package solver_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// A town draws water by a leaky canal, or by a pipe whose pumps need power.
func Example() {
	var b network.Builder
	lake := b.AddNode("lake", network.Between(0, 100))
	town := b.AddNode("town", network.Demand(60))
	canal := b.AddArc(lake, town, 4, network.Gain(0.8)) // costs 4 a unit, and leaks a fifth
	pipe := b.AddArc(lake, town, 2, network.Capacity(50))
	power := b.AddSideRow("power", network.AtMost(80), network.Term{Column: pipe, Coefficient: 2})
	model, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	plan, err := solver.Solve(context.Background(), model, solver.Options{})
	if err != nil {
		log.Fatal(err) // anything but a verified optimum
	}
	fmt.Printf("cost %.0f, canal %.0f, power price %.1f\n", plan.Objective, plan.Values[canal], plan.Duals[power])
	// Output: cost 180, canal 25, power price -1.5
}

func TestReadmeShowsTheExample(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		return strings.Join(strings.Fields(string(text)), " ")
	}
	_, code, found := strings.Cut(read("../README.md"), "```go")
	require.True(t, found)
	code, _, _ = strings.Cut(code, "```")
	require.Contains(t, read("example_test.go"), "func Example() {"+code+"}")
}
