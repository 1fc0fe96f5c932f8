package verify_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/verify"
)

// Each false answer in these tests has one fault, so that only one check can refuse it.

var (
	inf = math.Inf(1)
	nan = math.NaN()
)

type list = []float64

type column struct{ cost, lower, upper float64 }

type row struct {
	lower, upper float64
	coefficients list
}

func problem(columns []column, rows ...row) *lp.Problem {
	p := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}}
	for j, c := range columns {
		for i, r := range rows {
			if j < len(r.coefficients) && r.coefficients[j] != 0 {
				p.Index = append(p.Index, int32(i))
				p.Value = append(p.Value, r.coefficients[j])
			}
		}
		p.Start = append(p.Start, int32(len(p.Index)))
		p.Cost = append(p.Cost, c.cost)
		p.Lower = append(p.Lower, c.lower)
		p.Upper = append(p.Upper, c.upper)
	}
	for _, r := range rows {
		p.RowLower = append(p.RowLower, r.lower)
		p.RowUpper = append(p.RowUpper, r.upper)
	}
	return p
}

func maximising(p *lp.Problem) *lp.Problem {
	q := *p
	q.Maximize = true
	return &q
}

// assertVerdict wants an error that contains fault, or none if that is empty.
func assertVerdict(t *testing.T, err error, fault, name string) {
	t.Helper()
	if fault == "" {
		assert.NoError(t, err, name)
	} else {
		assert.ErrorContains(t, err, fault, name)
	}
}

func TestFeasible(t *testing.T) {
	boxed := problem([]column{{1, 1, 4}})
	ranged := problem([]column{{1, -inf, inf}}, row{2, 8, list{2}})
	free := []column{{0, -inf, inf}, {0, -inf, inf}}
	for name, c := range map[string]struct {
		p     *lp.Problem
		x     list
		fault string
	}{
		"within bounds":           {boxed, list{2}, ""},
		"noise past a bound":      {boxed, list{4 + 1e-9}, ""},
		"below a bound":           {boxed, list{1 - 1e-8}, "below its lower bound 1"},
		"above a bound":           {boxed, list{4 + 1e-8}, "above its upper bound 4"},
		"too few values":          {boxed, nil, "0 values"},
		"too many values":         {boxed, list{2, 0}, "2 values"},
		"not a number":            {boxed, list{nan}, "is NaN"},
		"infinite":                {problem(free), list{inf, 0}, "is +Inf"},
		"noise past a row":        {ranged, list{4 + 1e-9}, ""},
		"below a row":             {ranged, list{1 - 1e-8}, "below its lower bound 2"},
		"above a row":             {ranged, list{4 + 1e-8}, "above its upper bound 8"},
		"a row overflows":         {problem(free, row{-inf, inf, list{1e300}}), list{1e300, 0}, "is NaN"},
		"the objective overflows": {problem([]column{{1e300, 0, inf}}), list{1e300}, "overflows"},
		"small bounds count":      {problem([]column{{1, 0, 1e-12}}), list{2e-12}, "above"},
		"small rows count":        {problem(free, row{1e-12, 1e-12, list{1}}), list{0, 0}, "below"},
		"large bounds hide none":  {problem([]column{{1, 0, 1e12}}), list{-1e-8}, "below"},
		"a busy row may be off":   {problem(free, row{0, 0, list{1, -1}}), list{1e12, 1e12 + 0.001}, ""},
		"but only by rounding":    {problem(free, row{0, 0, list{1, -1}}), list{1e12, 1e12 + 1}, "below"},
	} {
		_, err := verify.New(c.p, nil).Feasible(c.x)
		assertVerdict(t, err, c.fault, name)
	}
}

func TestAPointHoldsExactFigures(t *testing.T) {
	// Plain sums would lose the 1 beside 2^60, and the square's last 2^-60.
	const big, near1 = 0x1p60, 1 + 0x1p-30
	p := problem([]column{{1, 0, inf}, {1, 0, inf}, {-1, 0, inf}, {0, 0, inf}, {0, 0, inf}},
		row{1, 1, list{1, 1, -1}}, row{-inf, inf, list{0, 0, 0, near1, -1}})
	p.Offset = 10
	point, err := verify.New(p, nil).Feasible(list{big, 1, big, near1, 1 + 0x1p-29})
	require.NoError(t, err)
	assert.Equal(t, list{1, 0x1p-60}, point.Activities)
	assert.Equal(t, list{11, big, 2 * big}, list{point.Objective, point.Largest, point.Turnover})
}

func TestOptimal(t *testing.T) {
	// The cheap column is full, the next one basic, and the dear one idle.
	merit := problem([]column{{1, 0, 2}, {3, 0, 9}, {5, 0, 9}}, row{6, 8, list{1, 1, 1}})
	// Beside a term of 1e12 the gap allows 1000, so only the check of each price can object.
	dwarfed := func(c column, rows ...row) *lp.Problem { return problem([]column{c, {1, 1e12, 1e12}}, rows...) }
	ranged := func(cost float64) *lp.Problem { return dwarfed(column{cost, -inf, inf}, row{1, 3, list{1}}) }
	for name, c := range map[string]struct {
		p     *lp.Problem
		x, y  list
		fault string
	}{
		"a minimum":                  {merit, list{2, 4, 0}, list{3}, ""},
		"a maximum":                  {maximising(merit), list{0, 0, 8}, list{5}, ""},
		"a minimum is no maximum":    {maximising(merit), list{2, 4, 0}, list{3}, "has the dual"},
		"too few duals":              {merit, list{2, 4, 0}, nil, "0 duals"},
		"a column could fall":        {dwarfed(column{1, 0, 3}), list{1, 1e12}, nil, "not at its bound 0"},
		"a column could rise":        {dwarfed(column{-1, 0, 3}), list{0, 1e12}, nil, "not at its bound 3"},
		"a maximised one could rise": {maximising(dwarfed(column{1, 0, 3})), list{0, 1e12}, nil, "not at its bound 3"},
		"a column has no bound":      {dwarfed(column{-1, 0, inf}), list{0, 1e12}, nil, "not at its bound +Inf"},
		"a column is nearly at one":  {dwarfed(column{1, 1, 3}), list{1 + 1e-10, 1e12}, nil, ""},
		"small costs count":          {problem([]column{{-1e-12, 0, 1}}), list{0}, nil, "not at its bound 1"},
		"a row at its lower bound":   {ranged(1), list{1, 1e12}, list{1}, ""},
		"a row at its upper bound":   {ranged(-1), list{3, 1e12}, list{-1}, ""},
		"a priced row is slack":      {ranged(1), list{2, 1e12}, list{1}, "has the dual 1 but is 2"},
		"a dual has the wrong sign":  {ranged(-1), list{1, 1e12}, list{-1}, "not at its bound 3"},
		"a priced row has no bound":  {dwarfed(column{1, -inf, inf}, row{-inf, 3, list{1}}), list{3, 1e12}, list{1}, "not at its bound -Inf"},
		"a dual is not a number":     {problem(nil, row{0, 0, nil}), nil, list{nan}, "has the dual NaN"},
		"a dual is infinite":         {problem(nil, row{0, 0, nil}), nil, list{inf}, "has the dual +Inf"},
		"a dual is noise":            {problem([]column{{0, 0, 9}}, row{-inf, 5, list{1}}), list{1}, list{1e-12}, ""},
		"a reduced cost is noise":    {problem([]column{{0, 0, inf}}, row{1, 1, list{1}}), list{1}, list{1e-12}, ""},
		"noise on a large flow":      {problem([]column{{0, 0, inf}}, row{1e6, 1e6, list{1}}), list{1e6}, list{1e-12}, "duality gap"},
		"noise on a large row":       {problem([]column{{0, 1e6, 1e6}}, row{-inf, inf, list{1}}), list{1e6}, list{1e-12}, "duality gap"},
		"duals too small to blur a cost": {
			problem([]column{{-1, 0, inf}, {0, 1, 1}, {1, 1e12, 1e12}}, row{1, 1, list{1, 1}}, row{-1, -1, list{-1, -1}}),
			list{0, 1, 1e12}, list{1e12, 1e12}, "has the reduced cost -1",
		},
		"a dear column is nearly out": {problem([]column{{1e6, 0, 1}}), list{1e-10}, nil, "duality gap"},
		"a dear row is nearly met":    {problem([]column{{1e6, -inf, inf}}, row{0, 1, list{1}}), list{1e-10}, list{1e6}, "duality gap"},
	} {
		checker := verify.New(c.p, nil)
		point, err := checker.Feasible(c.x)
		require.NoError(t, err, name)
		_, err = checker.Optimal(point, c.y)
		assertVerdict(t, err, c.fault, name)
	}
}

// Large duals may blur a cost, but only one that does not matter at the flows in its rows.
func TestLargeDualsMayHideOnlyWhatIsNegligible(t *testing.T) {
	for flow, fault := range map[float64]string{1: "", 1e6: "duality gap"} {
		p := problem([]column{{-1, 0, inf}, {0, flow, flow}, {1, 1e12, 1e12}},
			row{flow, flow, list{1, 1}}, row{-flow, -flow, list{-1, -1}})
		checker := verify.New(p, nil)
		point, err := checker.Feasible(list{0, flow, 1e12})
		require.NoError(t, err)
		reduced, err := checker.Optimal(point, list{0x1p60, 0x1p60})
		assertVerdict(t, err, fault, "")
		if fault == "" {
			assert.Equal(t, list{-1, 0, 1}, reduced, "a plain sum would lose the first")
		}
	}
}

func TestLooseTellsWhatPassedOnlyByBeingSmall(t *testing.T) {
	balance := problem([]column{{0, 0, inf}}, row{0, 0, list{1}})
	for name, c := range map[string]struct {
		p     *lp.Problem
		x, y  list
		loose bool
	}{
		"exact":            {balance, list{0}, list{0}, false},
		"a row is over":    {balance, list{1e-12}, list{0}, true},
		"a row is under":   {problem([]column{{0, 0, inf}}, row{0, 0, list{-1}}), list{1e-12}, list{0}, true},
		"a reduced cost":   {balance, list{0}, list{1e-12}, true},
		"a slack row dual": {problem([]column{{0, 1, 1}}, row{0, 2, list{1}}), list{1}, list{1e-12}, true},
	} {
		checker := verify.New(c.p, nil)
		point, err := checker.Feasible(c.x)
		require.NoError(t, err, name)
		_, err = checker.Optimal(point, c.y)
		require.NoError(t, err, name)
		assert.Equal(t, c.loose, point.Loose, name)
	}
}

func TestClaims(t *testing.T) {
	checker := verify.New(problem([]column{{1, 0, 2}, {3, 0, 9}}, row{6, 8, list{1, 1}}), nil)
	point, err := checker.Feasible(list{2, 4})
	require.NoError(t, err)
	for name, c := range map[string]struct {
		objective           float64
		activities, reduced list
		fault               string
	}{
		"all true":              {14, list{6}, list{-2, 0}, ""},
		"rounded":               {14 + 1e-9, list{6 + 1e-9}, list{-2, 1e-9}, ""},
		"nothing stated":        {nan, nil, nil, ""},
		"objective":             {14 + 1e-7, nil, nil, "the objective is given as"},
		"activity":              {nan, list{6 - 1e-7}, nil, "is given the activity"},
		"activity not a number": {nan, list{nan}, nil, "is given the activity"},
		"too few activities":    {nan, list{}, nil, "0 activities"},
		"reduced cost":          {nan, nil, list{-2, 1e-7}, "is given the reduced cost"},
		"too few reduced costs": {nan, nil, list{-2}, "1 reduced costs"},
	} {
		assertVerdict(t, checker.Claims(point, c.objective, c.activities, list{3}, c.reduced), c.fault, name)
	}
}

// wide has so many columns that a check polls, and works in several chunks.
func wide() *lp.Problem {
	return problem(slices.Repeat([]column{{1, 0, 1}}, 200_000), row{1, 1, nil})
}

func TestEveryChunkIsCheckedOnAnyThreads(t *testing.T) {
	p := wide()
	p.RowLower[0] = 0
	for _, threads := range []int{1, 3} {
		for _, j := range []int{0, 1 << 16, p.Cols() - 1} {
			checker := verify.New(p, nil)
			checker.Threads = threads
			x := make(list, p.Cols())
			x[j] = 1
			point, err := checker.Feasible(x)
			require.NoError(t, err)
			_, err = checker.Optimal(point, list{0})
			assert.ErrorContains(t, err, "column "+p.ColName(j)+" has the reduced cost")
		}
	}
}

func TestEveryCheckCanBeStopped(t *testing.T) {
	p := wide()
	zeros := make(list, p.Cols())
	stopped := verify.New(p, func() bool { return true })
	require.NoError(t, verify.New(p, nil).Infeasible(list{1}))
	assert.ErrorIs(t, stopped.Infeasible(list{1}), verify.ErrStopped)
	assert.ErrorIs(t, stopped.Ray(zeros), verify.ErrStopped)

	p.RowLower[0] = 0
	_, err := stopped.Feasible(zeros)
	assert.ErrorIs(t, err, verify.ErrStopped)
	point, err := verify.New(p, nil).Feasible(zeros)
	require.NoError(t, err)
	_, err = stopped.Optimal(point, list{0})
	assert.ErrorIs(t, err, verify.ErrStopped)
}
