// Patterns cuts rolls of paper into the widths that customers ordered, from as few
// rolls as it can. Each way to cut a roll is a column, and there are too many to
// list, so it generates them: the prices of one solve show which pattern to add for
// the next. The plan is the linear one, in which part of a roll may be cut.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

const rollWidth = 280 // in centimetres

type order struct {
	width  int
	pieces float64
}

var orders = []order{{23, 140}, {31, 95}, {38, 210}, {47, 80}, {59, 125}, {66, 170}, {84, 60}, {101, 115}, {127, 90}}

// pattern counts the pieces that one roll gives to each order.
type pattern []int

// bestPattern returns the pattern that is worth most at these prices, and its worth.
func bestPattern(orders []order, prices []float64) (pattern, float64) {
	// For each width of paper: the most it is worth, and an order to cut first for that.
	var worth [rollWidth + 1]float64
	var first [rollWidth + 1]int
	for width := range worth {
		for i, o := range orders {
			if o.width <= width && prices[i]+worth[width-o.width] > worth[width] {
				worth[width] = prices[i] + worth[width-o.width]
				first[width] = i
			}
		}
	}
	best := make(pattern, len(orders))
	for width := rollWidth; worth[width] > 0; width -= orders[first[width]].width {
		best[first[width]]++
	}
	return best, worth[rollWidth]
}

// addPattern adds a column that costs one roll. Order i is row i.
func addPattern(b *network.Builder, p pattern) {
	var entries []network.Entry
	for i, pieces := range p {
		entries = append(entries, network.Entry{Row: network.Row(i), Coefficient: float64(pieces)})
	}
	b.AddColumn(1, entries)
}

// cut returns the best plan, and the patterns that are its columns.
func cut(ctx context.Context, orders []order) (*network.Solution, []pattern, error) {
	s := solver.New(nil, solver.Options{})
	var patterns []pattern
	for i, o := range orders {
		s.AddNode(fmt.Sprintf("%d cm", o.width), network.AtLeast(o.pieces))
		plain := make(pattern, len(orders))
		plain[i] = rollWidth / o.width
		patterns = append(patterns, plain)
	}
	for _, p := range patterns {
		addPattern(s.Builder, p)
	}
	for {
		plan, err := s.Solve(ctx)
		if err != nil {
			return nil, nil, err
		}
		// Only a pattern that is worth more than its roll can improve the plan. The
		// margin is above the solver's tolerance, so that none is added twice.
		next, worth := bestPattern(orders, plan.Duals)
		if worth < 1+1e-6 {
			return plan, patterns, nil
		}
		addPattern(s.Builder, next)
		patterns = append(patterns, next)
	}
}

func main() {
	plan, patterns, err := cut(context.Background(), orders)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f rolls, after trying %d patterns\n", plan.Objective, len(patterns))
	for j, p := range patterns {
		if plan.Values[j] < 1e-9 {
			continue
		}
		fmt.Printf("%6.1f rolls:", plan.Values[j])
		for i, pieces := range p {
			if pieces > 0 {
				fmt.Printf("  %d × %d cm", pieces, orders[i].width)
			}
		}
		fmt.Println()
	}
}
