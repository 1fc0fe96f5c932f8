package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/sparse"
)

const (
	// maxPath is the most rows that are summed along flows.
	maxPath = 6
	// Rounding drops many entries, so a row of the tableau may have tableauSlack times as many
	// as a cut.
	tableauSlack = 5
	// maxTableauRows is the most rows of the tableau that one round tries, and maxFailures
	// the most in a row that give no cut.
	maxTableauRows = 100
	maxFailures    = 8
	// A cut from the tableau may have tableauEntries entries, and one more for every
	// columnsPerEntry columns. Denser ones slow the pivots by more than they gain.
	tableauEntries  = 50
	columnsPerEntry = 10
)

// addRow adds to sum a multiple of row i, less its activity.
func (s *Separator) addRow(i int32, weight float64) {
	row := &s.Rows[i]
	for k, j := range row.Index {
		s.sum.Add(j, weight*row.Value[k])
	}
	s.sum.Add(s.cols+i, -weight)
	s.Work += len(row.Index)
}

func (s *Separator) tight(i int32) bool {
	lower, value, upper := s.variable(s.cols + i)
	return min(value-lower, upper-value) <= tiny*(1+math.Abs(value))
}

// cutPaths rounds each row of the model. While that fails it adds a row that cancels the
// flow farthest from its bounds, which in a network grows a node into a set of nodes.
func (s *Separator) cutPaths() {
	for i := range int32(s.model.Rows()) {
		row := &s.Rows[i]
		if s.stop() {
			return
		}
		if s.onlySwitches(i) || !s.tight(i) && slices.ContainsFunc(row.Index, s.isFlow) {
			continue
		}
		s.addRow(i, 1)
		for length := 1; !s.roundPath(i, length) && length < maxPath; length++ {
			if !s.cancelFlow() {
				break
			}
		}
		s.sum.Clear()
	}
}

func (s *Separator) isFlow(j int32) bool { return !s.model.Whole[j] }

// roundPath spares a lone row the side on which it has no limit.
func (s *Separator) roundPath(first int32, length int) bool {
	switch row := &s.Rows[first]; {
	case length == 1 && math.IsInf(row.Lower, 0):
		return s.round(1)
	case length == 1 && math.IsInf(row.Upper, 0):
		return s.round(-1)
	}
	return s.round(1, -1)
}

// onlySwitches reports whether a row says no more than a switched bound.
func (s *Separator) onlySwitches(i int32) bool {
	index := s.Rows[i].Index
	return len(index) == 2 && s.Rows[i].Lower < s.Rows[i].Upper && (s.isSwitch(index[0]) || s.isSwitch(index[1]))
}

// cancelFlow reports false if no flow in sum is off its bounds and in another tight row.
func (s *Separator) cancelFlow() bool {
	farthest, row, flow, weight := tiny, int32(-1), int32(-1), 0.0
	for _, j := range s.sum.Index {
		if j >= s.cols || s.model.Whole[j] || math.Abs(s.sum.Value[j]) < 1e-9 {
			continue
		}
		distance := min(s.X[j]-s.Lower[j], s.Upper[j]-s.X[j])
		if bound := s.nearest[j]; bound != nil {
			distance = min(distance, bound.at(s.X)-s.X[j])
		}
		distance *= math.Abs(s.sum.Value[j])
		if distance <= farthest {
			continue
		}
		if i, a := s.otherRow(j); i >= 0 {
			farthest, row, flow, weight = distance, i, j, -s.sum.Value[j]/a
		}
	}
	if row < 0 || math.Abs(weight) > maxSpread || math.Abs(weight) < 1/maxSpread {
		return false
	}
	s.addRow(row, weight)
	s.sum.Value[flow] = sparse.Present
	return true
}

// otherRow returns the shortest tight row of column j that is not in sum, or −1, and j's
// coefficient there.
func (s *Separator) otherRow(j int32) (row int32, a float64) {
	row = -1
	index, value := s.model.Column(int(j))
	for k, i := range index {
		if s.sum.Value[s.cols+i] == 0 && s.tight(i) && (row < 0 || len(s.Rows[i].Index) < len(s.Rows[row].Index)) {
			row, a = i, value[k]
		}
	}
	return row, a
}

// cutTableau rounds the rows of the tableau whose whole columns are most fractional. With a
// divisor of 1 these are Gomory's mixed-integer cuts.
func (s *Separator) cutTableau() {
	distance := func(j int32) float64 { return math.Abs(s.X[j] - math.Round(s.X[j])) }
	var columns []int32
	for _, j := range s.model.Wholes {
		if distance(j) > 2*leastFraction {
			columns = append(columns, j)
		}
	}
	slices.SortStableFunc(columns, func(a, b int32) int { return cmp.Compare(distance(b), distance(a)) })
	most := tableauEntries + int(s.cols)/columnsPerEntry
	var weights sparse.Column
	s.tableau = most
	failures := 0
	for _, j := range columns[:min(len(columns), maxTableauRows)] {
		if s.stop() || failures == maxFailures {
			break
		}
		weights = s.Isolate(j, sparse.Column{Index: weights.Index[:0], Value: weights.Value[:0]})
		s.sumTableauRow(weights)
		failures++
		if len(s.sum.Index) < tableauSlack*most && s.round(1, -1) {
			failures = 0
		}
		s.sum.Clear()
	}
	s.tableau = 0
}

// sumTableauRow leaves out the weights that are rounding error. Any weights give a true equation.
func (s *Separator) sumTableauRow(weights sparse.Column) {
	largest := 0.0
	for _, weight := range weights.Value {
		largest = max(largest, math.Abs(weight))
	}
	for k, i := range weights.Index {
		if math.Abs(weights.Value[k]) > 1e-11*largest {
			s.addRow(i, weights.Value[k])
		}
	}
}
