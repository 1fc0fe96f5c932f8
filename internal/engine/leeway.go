package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/accurate"
	"github.com/sideflow/sideflow/internal/lp"
)

const (
	// leeway is the share of its amounts by which a row may be widened: just within what
	// verification allows.
	leeway = 0.9e-9
	// In the first greedyRounds a miss goes to the largest rows. If it is still there it is
	// made of several, and goes to every row, ever more of it.
	greedyRounds, wideningRounds = 2, 12
)

// conflict is what a certificate of infeasibility says of a problem.
type conflict struct {
	margin accurate.Sum
	terms  float64 // the sum of the sizes of the margin's terms
	// amount is, by row, the largest bound that has a part in the conflict there.
	amount []float64
}

func measureConflict(p *lp.Problem, y []float64) conflict {
	c := conflict{amount: make([]float64, p.Rows())}
	// take adds the least of weight × value over a range, and returns the size of that value.
	take := func(weight, lower, upper float64) float64 {
		bound := lower
		if weight < 0 {
			bound = upper
		}
		if weight == 0 || !lp.Finite(bound) {
			return 0
		}
		c.margin.AddProduct(weight, bound)
		c.terms += math.Abs(weight * bound)
		return math.Abs(bound)
	}
	for i, weight := range y {
		c.amount[i] = take(weight, p.RowLower[i], p.RowUpper[i])
	}
	for j := range p.Cols() {
		weight, terms := p.ReducedCost(j, 0, y)
		if math.Abs(weight) <= 0x1p-50*terms {
			continue
		}
		bound := take(weight, p.Lower[j], p.Upper[j])
		index, value := p.Column(j)
		for k, i := range index {
			c.amount[i] = max(c.amount[i], math.Abs(value[k])*bound)
		}
	}
	return c
}

// widen returns p with room in its rows for the conflict that y shows, or nil if that would
// take them further from the given problem's than the leeway. round counts the earlier calls.
func widen(given, p *lp.Problem, y []float64, round int) *lp.Problem {
	c := measureConflict(p, y)
	room := make([]float64, len(y)) // by row, how much of the margin it can take
	var rows []int
	total := 0.0
	for i, weight := range y {
		used := given.RowLower[i] - p.RowLower[i]
		if weight < 0 {
			used = p.RowUpper[i] - given.RowUpper[i]
		}
		if left := leeway*c.amount[i] - used; weight != 0 && left > 0x1p-50*c.amount[i] {
			room[i] = math.Abs(weight) * left
			total += room[i]
			rows = append(rows, i)
		}
	}
	need := max(0, c.margin.Value()) + 0x1p-50*c.terms
	if !(need < total) || round >= wideningRounds {
		return nil
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(room[b], room[a]) })
	share := min(1, need/total*math.Pow(8, float64(round-greedyRounds+1)))
	wider := *p
	wider.RowLower, wider.RowUpper = slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	for _, i := range rows {
		taken := share * room[i]
		if round < greedyRounds {
			taken = min(need, room[i])
			need -= taken
		}
		if y[i] > 0 {
			wider.RowLower[i] -= taken / y[i]
		} else {
			wider.RowUpper[i] -= taken / y[i]
		}
	}
	return &wider
}
