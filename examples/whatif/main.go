// Whatif takes a road map that is already a gonum graph, plans a day's deliveries
// on it, and plans again as the news comes in. Each solve starts from the last.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/network/graphs"
	"github.com/sideflow/sideflow/solver"
)

// The IDs of the map's nodes.
const (
	depot = iota
	bridge
	tunnel
	city
)

var names = []string{"depot", "bridge", "tunnel", "city"}

// road is an edge whose weight is the cost of a load.
type road struct {
	simple.WeightedEdge
	loads float64 // the most in a day
}

func newRoad(from, to simple.Node, cost, loads float64) road {
	return road{simple.WeightedEdge{F: from, T: to, W: cost}, loads}
}

var roads = []road{
	newRoad(depot, bridge, 2, 60),
	newRoad(bridge, city, 3, 50),
	newRoad(depot, tunnel, 4, 45),
	newRoad(tunnel, city, 3, 60),
	newRoad(depot, city, 12, 40),
}

func plan(ctx context.Context) (string, error) {
	roadMap := simple.NewWeightedDirectedGraph(0, 0)
	for _, r := range roads {
		roadMap.SetWeightedEdge(r)
	}
	balances := map[int64]network.Range{depot: network.AtLeast(0), city: network.Demand(80)}

	s := solver.New(nil, solver.Options{})
	index, err := graphs.Add(s.Builder, roadMap, graphs.Data[graph.Edge]{
		Capacity: func(e graph.Edge) float64 { return e.(road).loads },
		Supply:   func(n graph.Node) network.Range { return balances[n.ID()] },
	})
	if err != nil {
		return "", err
	}

	var out strings.Builder
	for _, news := range []struct {
		headline string
		change   func()
	}{
		{"As planned", func() {}},
		{"A toll on the bridge", func() { s.SetCost(index.Edge(bridge, city), 6) }},
		{"The tunnel closes", func() { s.CloseColumn(index.Edge(tunnel, city)) }},
		{"The city wants 100 loads", func() { s.SetRange(index.Node(city), network.Demand(100)) }},
	} {
		news.change()
		best, err := s.Solve(ctx)
		if errors.Is(err, solver.ErrInfeasible) {
			fmt.Fprintf(&out, "%s: the roads cannot carry it\n", news.headline)
			continue
		}
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&out, "%s: cost %.0f\n", news.headline, best.Objective)
		for _, r := range roads {
			from, to := r.From().ID(), r.To().ID()
			if loads := index.Flow(best, from, to); loads > 0 {
				fmt.Fprintf(&out, "  %3.0f from %s to %s\n", loads, names[from], names[to])
			}
		}
	}
	return out.String(), nil
}

func main() {
	report, err := plan(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(report)
}
