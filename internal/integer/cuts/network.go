package cuts

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

const none = -1

// network is some of the model's rows, each read as: inflow − outflow ≥ demand.
type network struct {
	// demand is by row. It is negative at a supply, and NaN in a row that is no node.
	demand []float64
	// into and outOf list by row the arcs that arrive there, and those that leave.
	into, outOf [][]arc
}

// arc brings factor times a column to its head, and takes at least as much from its tail.
type arc struct {
	column, head int32
	// tail is none if the flow comes from outside, or gains on the way.
	tail   int32
	factor float64
}

// findNetworks looks for the rows that balance switched flows. Each arc must serve the
// demands at its head; read backwards, it must carry off the supplies at its tail.
func (s *Separator) findNetworks() {
	sign := s.orientRows()
	if sign == nil {
		return
	}
	for _, way := range [2]float64{1, -1} {
		s.networks = append(s.networks, s.newNetwork(sign, way))
	}
}

// orientRows gives each node a sign, such that a column leaves one node and enters another,
// and each other row zero. It returns nil if no switched flow meets a node.
func (s *Separator) orientRows() []float64 {
	m := s.model
	sign := make([]float64, m.Rows())
	seen := make([]bool, m.Rows())
	// ends counts the nodes that a column meets, and entry is its coefficient in the first.
	ends, entry := make([]int8, s.cols), make([]float64, s.cols)
	anyNode := false
	for _, equations := range [2]bool{true, false} {
		fits := func(i int32) bool { return !seen[i] && (m.RowLower[i] == m.RowUpper[i]) == equations }
		for j, list := range s.switches {
			if list == nil {
				continue
			}
			rows, _ := m.Column(j)
			for queue := rows[:len(rows):len(rows)]; len(queue) > 0; queue = queue[1:] {
				i := queue[0]
				if !fits(i) {
					continue
				}
				seen[i] = true
				sign[i] = s.signOf(&m.ByRow[i], ends, entry)
				if sign[i] == 0 {
					continue
				}
				anyNode = true
				for k, j := range m.ByRow[i].Index {
					ends[j]++
					if ends[j] == 1 {
						entry[j] = sign[i] * m.ByRow[i].Value[k]
						others, _ := m.Column(int(j))
						queue = append(queue, others...)
					}
				}
			}
		}
	}
	if !anyNode {
		return nil
	}
	return sign
}

// signOf returns the sign with which a row fits among the nodes so far, or zero.
func (s *Separator) signOf(row *lp.Row, ends []int8, entry []float64) (sign float64) {
	for k, j := range row.Index {
		if ends[j] == 2 || !lp.Finite(s.model.Lower[j]) || s.isSwitch(j) && s.switches[j] == nil {
			return 0
		}
		if ends[j] == 1 {
			needed := -math.Copysign(1, entry[j]*row.Value[k])
			if sign == -needed {
				return 0
			}
			sign = needed
		}
	}
	if sign == 0 {
		return 1
	}
	return sign
}

// newNetwork measures each flow from its lower bound.
func (s *Separator) newNetwork(sign []float64, way float64) *network {
	m := s.model
	n := &network{demand: slices.Repeat([]float64{math.NaN()}, m.Rows()), into: make([][]arc, m.Rows()), outOf: make([][]arc, m.Rows())}
	for i, row := range m.ByRow {
		if sign[i] == 0 {
			continue
		}
		n.demand[i] = min(way*sign[i]*row.Lower, way*sign[i]*row.Upper)
		size := 0.0
		for k, j := range row.Index {
			factor := way * sign[i] * row.Value[k]
			n.demand[i] -= factor * m.Lower[j]
			size += math.Abs(factor * m.Lower[j])
			size += min(1, math.Abs(factor)*(m.Upper[j]-m.Lower[j]))
			if factor < 0 {
				continue
			}
			a := arc{column: j, head: int32(i), tail: none, factor: factor}
			index, value := m.Column(int(j))
			for k, tail := range index {
				if -way*sign[tail]*value[k] >= factor {
					a.tail = tail
				}
			}
			n.into[i] = append(n.into[i], a)
			if a.tail != none {
				n.outOf[a.tail] = append(n.outOf[a.tail], a)
			}
		}
		if n.demand[i] < 1e-8*size {
			n.demand[i] = min(0, n.demand[i]) // no arc need open for rounding error
		}
	}
	return n
}
