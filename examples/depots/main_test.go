package main

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
)

// costWith prices one choice of trucks. Gonum's dense simplex finds the deliveries.
func costWith(trucks [len(depots)]int) float64 {
	const routes = len(depots) * len(shops)
	a := mat.NewDense(len(depots)+len(shops), routes+len(depots), nil)
	costs := make([]float64, routes+len(depots))
	limits := make([]float64, len(depots)+len(shops))
	total := 0.0
	for d, depot := range depots {
		if trucks[d] > 0 {
			total += depot.rent + float64(trucks[d])*depot.truck
		}
		limits[d] = float64(trucks[d]) * truckload
		a.Set(d, routes+d, 1)
		for s, shop := range shops {
			route := d*len(shops) + s
			costs[route] = depot.delivery[s]
			a.Set(d, route, 1)
			a.Set(len(depots)+s, route, 1)
			limits[len(depots)+s] = shop.tonnes
		}
	}
	deliveries, _, err := lp.Simplex(costs, a, limits, 1e-9, nil)
	if err != nil {
		return math.Inf(1)
	}
	return total + deliveries
}

func TestReportAgreesWithTryingEveryChoice(t *testing.T) {
	least := math.Inf(1)
	var best [len(depots)]int
	for first := range fleet + 1 {
		for second := range fleet + 1 - first {
			for third := range fleet + 1 - first - second {
				trucks := [...]int{first, second, third}
				if cost := costWith(trucks); cost < least {
					least, best = cost, trucks
				}
			}
		}
	}
	report, err := plan(t.Context())
	require.NoError(t, err)
	assert.Contains(t, report, fmt.Sprintf("costs £%.0f; none can beat £%.0f.", least, least))
	for d, depot := range depots {
		want := fmt.Sprintf("%s opens, and gets %d trucks.", depot.name, best[d])
		if best[d] == 0 {
			want = depot.name + " stays closed."
		}
		assert.Contains(t, report, want)
	}
}
