package verify_test

import (
	"testing"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/verify"
)

func TestInfeasible(t *testing.T) {
	one := func(lower, upper, rowLower, rowUpper float64) *lp.Problem {
		return problem([]column{{0, lower, upper}}, row{rowLower, rowUpper, list{1}})
	}
	// An arc without a capacity joins two nodes whose supplies do not add up.
	leaking := func(gain float64) *lp.Problem {
		return problem([]column{{0, 0, inf}}, row{2, 2, list{1}}, row{-1, -1, list{-gain}})
	}
	supplies := func(a, b, c float64) *lp.Problem { return problem(nil, row{a, a, nil}, row{b, b, nil}, row{c, c, nil}) }
	for name, c := range map[string]struct {
		p     *lp.Problem
		y     list
		fault string
	}{
		"a row needs too much":        {one(0, 2, 3, 9), list{1}, ""},
		"a row allows too little":     {one(4, 9, 1, 3), list{-1}, ""},
		"a column can just rise":      {one(0, 3, 3, 9), list{1}, "no conflict"},
		"a column can just fall":      {one(3, 9, 1, 3), list{-1}, "no conflict"},
		"the wrong sign":              {one(0, 2, 3, 9), list{-1}, "no conflict"},
		"all zero":                    {one(0, 2, 3, 9), list{0}, "no conflict"},
		"too many multipliers":        {one(0, 2, 3, 9), list{1, 0}, "2 multipliers"},
		"a row has no lower bound":    {one(0, 2, -inf, 9), list{1}, "no bound on that side"},
		"a row has no upper bound":    {one(0, 2, 3, inf), list{-1}, "no bound on that side"},
		"a multiplier is infinite":    {one(0, 2, 3, 9), list{inf}, "has the multiplier +Inf"},
		"a multiplier is no number":   {one(0, 2, 3, 9), list{nan}, "has the multiplier NaN"},
		"a column has no upper bound": {one(0, inf, 3, 9), list{1}, "the weight 1,"},
		"a column has no lower bound": {one(-inf, 9, 1, 3), list{-1}, "the weight -1,"},
		"a weight cancels":            {leaking(1 - 1e-13), list{1, 1}, ""},
		"a weight nearly cancels":     {leaking(1 - 1e-10), list{1, 1}, "it has no bound"},
		"supplies were rounded":       {supplies(0.1, 0.2, -0.3), list{1, 1, 1}, "no conflict"},
		"multipliers were rounded":    {supplies(1, 1, -1), list{0.1, 0.2, 0.3}, "no conflict"},
		"whole supplies are exact":    {supplies(0x1p60, 1, -0x1p60), list{1, 1, 1}, ""},
	} {
		assertVerdict(t, verify.New(c.p, nil).Infeasible(c.y), c.fault, name)
	}
}

func TestRay(t *testing.T) {
	free := func(costs ...float64) (columns []column) {
		for _, cost := range costs {
			columns = append(columns, column{cost, -inf, inf})
		}
		return columns
	}
	cycle := problem(free(-3, 1), row{0, 0, list{1, -1}})
	for name, c := range map[string]struct {
		p     *lp.Problem
		ray   list
		fault string
	}{
		"a cycle pays":             {cycle, list{1, 1}, ""},
		"it pays a maximiser":      {maximising(cycle), list{-1, -1}, ""},
		"it costs":                 {cycle, list{-1, -1}, "no improvement"},
		"it costs a maximiser":     {maximising(cycle), list{1, 1}, "no improvement"},
		"no move":                  {cycle, list{0, 0}, "no improvement"},
		"costs were rounded":       {problem(free(-0.1, -0.2, 0.3)), list{1, 1, 1}, "no improvement"},
		"too few entries":          {problem(free(-3, 1)), list{1}, "1 ray entries"},
		"an infinite move":         {problem(free(-1)), list{inf}, "is +Inf"},
		"away from a lower bound":  {problem([]column{{-1, 0, inf}}, row{0, inf, list{1}}), list{1}, ""},
		"away from an upper bound": {problem([]column{{1, -inf, 0}}, row{-inf, 0, list{1}}), list{-1}, ""},
		"towards an upper bound":   {problem([]column{{-1, 0, 1e19}}), list{1e-30}, "moves column"},
		"towards a lower bound":    {problem([]column{{1, -1e19, 0}}), list{-1e-30}, "moves column"},
		"a row moves by noise":     {cycle, list{1 + 1e-13, 1}, ""},
		"a row rises":              {cycle, list{1 + 1e-10, 1}, "moves row"},
		"a row falls":              {cycle, list{1 - 1e-10, 1}, "moves row"},
		"a row overflows":          {problem(free(-1), row{0, 0, list{1e300}}), list{1e300}, "moves row"},
	} {
		assertVerdict(t, verify.New(c.p, nil).Ray(c.ray), c.fault, name)
	}
}
