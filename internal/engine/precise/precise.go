// Package precise is the primal simplex method in 384-bit arithmetic, with no scaling and
// no tolerances. Its pivots are dear, so it serves to settle, from a nearly right basis,
// what float64 cannot.
//
// It works on Ax − r = 0. Variable j < cols is column j, and cols+i is row i's activity.
package precise

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

const (
	none = -1
	// plainSteps steps in float64 count as one unit of work.
	plainSteps = 32
	// maxUpdates is the number of pivots between inversions.
	maxUpdates = 30
	// After stallPivots pivots with no step, choices are made by Bland's rule, which cannot cycle.
	stallPivots = 200
	// dataRounding is the share of a number that reading it may have changed, with room to spare.
	dataRounding = 0x1p-51
)

type solver struct {
	watch *watch.Watch
	p     *lp.Problem
	work  int // the arithmetic operations that are left

	// These are by variable. A column is made when first needed.
	cost, lower, upper []float64
	columns            [][]entry
	basic              []bool
	resting            []float64 // the value of a variable that is not basic

	// These are by row.
	member                 []int
	values, duals, scratch []number

	factors    []factor
	updates    int  // pivots since the last inversion
	degenerate int  // pivots in a row with no step
	infeasible bool // the duals are those of the sum of the violations
}

// Solve solves p, a minimisation with no crossed bounds, from start's basis if that is not
// nil. It returns nil if w stops, or after about the given number of arithmetic operations.
func Solve(w *watch.Watch, p *lp.Problem, start *lp.Answer, work int) *lp.Answer {
	rows := p.Rows()
	total := p.Cols() + rows
	s := &solver{
		watch: w, p: p, work: work,
		cost:  slices.Concat(p.Cost, make([]float64, rows)),
		lower: slices.Concat(p.Lower, p.RowLower), upper: slices.Concat(p.Upper, p.RowUpper),
		columns: make([][]entry, total), basic: make([]bool, total), resting: make([]float64, total),
		member: make([]int, rows), values: make([]number, rows), duals: make([]number, rows), scratch: make([]number, rows),
	}
	standings := make([]lp.Standing, total)
	if start != nil {
		standings = slices.Concat(start.Cols, start.Rows)
	}
	for j, standing := range standings {
		s.basic[j] = standing == lp.Basic
		s.rest(j, standing == lp.AtUpper)
	}
	s.refresh()
	return s.run()
}

func (s *solver) spent() bool { return s.work < 0 || s.watch.Stopped() }

// rest chooses the bound that j is at when not basic. A free variable rests at zero.
func (s *solver) rest(j int, atUpper bool) {
	switch {
	case lp.Finite(s.upper[j]) && (atUpper || !lp.Finite(s.lower[j])):
		s.resting[j] = s.upper[j]
	case lp.Finite(s.lower[j]):
		s.resting[j] = s.lower[j]
	}
}

// refresh inverts the basis and solves for its values.
func (s *solver) refresh() {
	s.invert()
	clear(s.values)
	for j, x := range s.resting {
		if x == 0 || s.basic[j] {
			continue
		}
		value := exactly(x)
		for _, e := range s.column(j) {
			s.values[e.row] = lessProduct(s.values[e.row], e.value, value)
			s.work--
		}
	}
	s.solve(s.values)
}

func (s *solver) run() *lp.Answer {
	var passed []int // variables whose rays from this basis gain only by the data's rounding
	for !s.spent() {
		s.findDuals()
		entering, reduced := s.chooseEntering(passed)
		switch {
		case entering == none && s.infeasible:
			return s.answer(lp.Infeasible)
		case entering == none:
			return s.answer(lp.Optimal)
		}
		way := -sign(reduced)
		expansion := s.expand(entering)
		if s.pivot(entering, way, expansion) {
			passed = passed[:0]
			continue
		}
		ray := s.ray(entering, way, expansion)
		if s.infeasible || math.Abs(rounded(reduced)) <= dataRounding*s.sensitivity(ray) {
			passed = append(passed, entering)
			continue
		}
		answer := s.answer(lp.Unbounded)
		answer.Ray = ray
		return answer
	}
	return nil
}

// violation returns 1 if a row's basic variable is above its bounds, and −1 if below.
func (s *solver) violation(row int32) int {
	j, value := s.member[row], s.values[row]
	near := rounded(value)
	switch {
	case near >= s.upper[j] && sign(beyond(value, s.upper[j])) > 0:
		return 1
	case near <= s.lower[j] && sign(beyond(value, s.lower[j])) < 0:
		return -1
	}
	return 0
}

// findDuals prices the violations if there are any, and otherwise the costs.
func (s *solver) findDuals() {
	s.infeasible = false
	for i := range s.member {
		s.duals[i] = exactly(float64(s.violation(int32(i))))
		s.infeasible = s.infeasible || s.duals[i] != nil
	}
	if !s.infeasible {
		for i, j := range s.member {
			s.duals[i] = exactly(s.cost[j])
		}
	}
	s.solveTransposed(s.duals)
}

func (s *solver) ray(entering, way int, expansion []entry) []float64 {
	ray := make([]float64, len(s.basic))
	ray[entering] = float64(way)
	for _, e := range expansion {
		ray[s.member[e.row]] = -float64(way) * rounded(e.value)
	}
	return ray[:s.p.Cols()]
}

// sensitivity returns the sum of the sizes of the terms in a ray's gain that the rounding of
// the data may have changed.
func (s *solver) sensitivity(ray []float64) (size float64) {
	for j, move := range ray {
		size += math.Abs(move * s.cost[j])
		index, value := s.p.Column(j)
		for k, i := range index {
			if move != 0 && value[k] != math.Trunc(value[k]) {
				size += math.Abs(move * value[k] * rounded(s.duals[i]))
			}
		}
	}
	return size
}

func (s *solver) answer(outcome lp.Outcome) *lp.Answer {
	values := slices.Clone(s.resting)
	standings := make([]lp.Standing, len(values))
	for j, x := range values {
		if x != s.lower[j] && x == s.upper[j] {
			standings[j] = lp.AtUpper
		}
	}
	for i, j := range s.member {
		values[j] = rounded(s.values[i])
		standings[j] = lp.Basic
	}
	cols := s.p.Cols()
	a := &lp.Answer{Outcome: outcome, X: values[:cols:cols], Y: s.roundedDuals(), Cols: standings[:cols:cols], Rows: standings[cols:]}
	if outcome == lp.Infeasible {
		a.Ray = a.Y
		a.Y = make([]float64, len(a.Ray))
	}
	return a
}

func (s *solver) roundedDuals() []float64 {
	duals := make([]float64, len(s.duals))
	for i, y := range s.duals {
		duals[i] = rounded(y)
	}
	return duals
}
