// Package cuts finds rows that every whole plan meets, and that a given point does not.
//
// A switch is a column that is 0 or 1, and on whose value another column's bound depends:
// an arc or a site that is open or shut.
package cuts

import (
	"math"

	"github.com/sideflow/sideflow/internal/integer/domain"
	"github.com/sideflow/sideflow/internal/linalg/sparse"
	"github.com/sideflow/sideflow/internal/lp"
)

const (
	// tiny is the distance from a bound or a whole number that counts as none.
	tiny = 1e-6
	// A cut is kept if the point is at least minDepth beyond it, and its coefficients are
	// within a factor of maxSpread.
	minDepth, maxSpread = 1e-5, 1e6
	// safety is the share of its terms by which a cut's limit is eased, for rounding error.
	safety = 1e-12
)

// Cut is a row with only an upper limit. Its largest coefficient is between 1 and 2.
type Cut struct {
	lp.Row
	// Norm is the length of its coefficients.
	Norm float64
}

// NewCut measures a row.
func NewCut(row lp.Row) *Cut {
	squares := 0.0
	for _, a := range row.Value {
		squares += a * a
	}
	return &Cut{row, math.Sqrt(squares)}
}

// Depth returns how far x is beyond the cut.
func (c *Cut) Depth(x []float64) float64 { return (c.Activity(x) - c.Upper) / c.Norm }

// Point is an optimum of the relaxation.
type Point struct {
	X []float64
	// Lower and Upper are the bounds within which the cuts must hold.
	Lower, Upper []float64
	// Rows holds the model's rows, and then the cuts of the relaxation.
	Rows []lp.Row
	// Isolate, if not nil, appends the weights of the sum of Rows in which column j is the
	// only basic variable.
	Isolate func(j int32, weights sparse.Column) sparse.Column
}

// Separator finds cuts for one model.
type Separator struct {
	// Work counts the entries that it has read.
	Work int

	model *domain.Model
	cols  int32
	stop  func() bool
	// switches lists, by column, the bounds that depend on one.
	switches [][]switched
	// networks holds the model's balance rows, read forwards and backwards.
	networks []*network

	Point
	activity []float64
	// nearest is each column's tightest switched bound at the point, or nil.
	nearest []*switched
	found   []*Cut
	// tableau is the most entries in a cut while those of the tableau are sought, or else zero.
	tableau int

	// sum is a weighted sum of equations, each a row less its activity. Row i's activity is
	// variable cols+i, here and in draft, which is a cut being written.
	sum, draft *sparse.Vector
	base       knapsack
}

// New returns a separator for m, which gives up a search once stop is true.
func New(m *domain.Model, stop func() bool) *Separator {
	s := &Separator{model: m, cols: int32(m.Cols()), stop: stop, nearest: make([]*switched, m.Cols())}
	s.findSwitches()
	s.findNetworks()
	return s
}

// Separate returns cuts that the point violates.
func (s *Separator) Separate(at Point) []*Cut {
	s.moveTo(at)
	s.cutSwitches()
	for _, n := range s.networks {
		s.cutDemands(n)
	}
	s.cutPaths()
	if at.Isolate != nil {
		s.cutTableau()
	}
	return s.found
}

func (s *Separator) moveTo(at Point) {
	s.Point = at
	s.found = nil
	s.activity = s.activity[:0]
	for i := range at.Rows {
		s.activity = append(s.activity, at.Rows[i].Activity(at.X))
		s.Work += len(at.Rows[i].Index)
	}
	if variables := int(s.cols) + len(at.Rows); s.sum == nil || len(s.sum.Value) < variables {
		room := variables + len(at.Rows)/2
		s.sum, s.draft = sparse.NewVector(room), sparse.NewVector(room)
	}
	for j, list := range s.switches {
		s.nearest[j] = nil
		for k := range list {
			if s.nearest[j] == nil || list[k].at(at.X) < s.nearest[j].at(at.X) {
				s.nearest[j] = &list[k]
			}
		}
	}
}

// variable returns the bounds and the value of a column or of a row's activity.
func (s *Separator) variable(v int32) (lower, value, upper float64) {
	if v < s.cols {
		return s.Lower[v], s.X[v], s.Upper[v]
	}
	row := &s.Rows[v-s.cols]
	return row.Lower, s.activity[v-s.cols], row.Upper
}

func fractional(x float64) bool { return math.Abs(x-math.Round(x)) > tiny }

// emit keeps draft ≤ limit, and reports true, if that is a sound cut and deep enough. size is
// that of the terms from which limit was summed. It clears draft.
func (s *Separator) emit(limit, size float64) bool {
	d := s.draft
	defer d.Clear()
	s.expandActivities()
	largest := 0.0
	for _, j := range d.Index {
		if j < s.cols && s.Lower[j] < s.Upper[j] {
			largest = max(largest, math.Abs(d.Value[j]))
		}
	}
	if !(largest > 1e-12*size && largest > 1e-100 && lp.Finite(largest)) {
		return false
	}
	scale := math.Ldexp(1, -math.Ilogb(largest))
	row := lp.Row{Lower: math.Inf(-1), Index: make([]int32, 0, len(d.Index)), Value: make([]float64, 0, len(d.Index))}
	for _, j := range d.Index {
		a := d.Value[j]
		if j >= s.cols || math.Abs(a) < 1e-14*largest {
			continue
		}
		if math.Abs(a)*maxSpread >= largest && s.Lower[j] < s.Upper[j] {
			row.Index = append(row.Index, j)
			row.Value = append(row.Value, a*scale)
			continue
		}
		least := min(a*s.Lower[j], a*s.Upper[j])
		limit -= least
		size += math.Abs(least)
	}
	row.Upper = (limit + safety*size) * scale
	cut := NewCut(row)
	if s.tableau > 0 && len(row.Index) > s.tableau || !lp.Finite(row.Upper) || !(cut.Depth(s.X) > minDepth*(1+1e-3*math.Abs(row.Upper)/cut.Norm)) {
		return false
	}
	s.found = append(s.found, cut)
	return true
}

// expandActivities adds to draft's columns the rows whose activities it names.
func (s *Separator) expandActivities() {
	d := s.draft
	for _, v := range d.Index {
		if v < s.cols {
			continue
		}
		row := &s.Rows[v-s.cols]
		for k, j := range row.Index {
			d.Add(j, d.Value[v]*row.Value[k])
		}
		s.Work += len(row.Index)
	}
	s.Work += 4 * len(d.Index)
}
