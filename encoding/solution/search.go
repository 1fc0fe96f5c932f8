package solution

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// search adds to the summary how far the search for a whole plan came.
func (o *output) search(s *network.Search) {
	o.add(`  "bound": `)
	o.jsonNumber(s.Bound)
	o.add(",\n  \"gap\": ")
	o.jsonNumber(s.Gap)
	o.add(",\n  \"branches\": ")
	o.integer(s.Branches)
	o.add(",\n")
}

// search returns the solution's Search, which the first of its keys brings into being.
// A null leaves a number as it is here.
func (d *reader) search() *network.Search {
	if d.s.Search == nil {
		d.s.Search = &network.Search{Bound: math.NaN(), Gap: math.Inf(1)}
	}
	return d.s.Search
}

// signBound gives a bound that was null the infinity that it stood for: the worst
// objective if there is no plan, and otherwise the best.
func (d *reader) signBound(p *lp.Problem) {
	search := d.s.Search
	if search == nil || !math.IsNaN(search.Bound) {
		return
	}
	search.Bound = math.Inf(-1)
	if (d.s.Status == network.Infeasible) != p.Maximize {
		search.Bound = math.Inf(1)
	}
}
