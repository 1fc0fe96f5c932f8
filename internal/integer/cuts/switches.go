package cuts

import (
	"math"

	"github.com/sideflow/sideflow/internal/integer/domain"
	"github.com/sideflow/sideflow/internal/lp"
)

// maxSwitches is the most switched bounds that one column keeps.
const maxSwitches = 4

// switched is an upper bound of base + slope times a switch.
type switched struct {
	by          int32
	base, slope float64
}

func (b *switched) at(x []float64) float64 { return b.base + b.slope*x[b.by] }

func (s *Separator) isSwitch(j int32) bool {
	return s.model.Whole[j] && s.model.Lower[j] == 0 && s.model.Upper[j] == 1
}

// findSwitches tries both values of the switch that weighs most in each side of a row.
func (s *Separator) findSwitches() {
	m := s.model
	s.switches = make([][]switched, s.cols)
	for i := range m.ByRow {
		for _, side := range domain.Sides(&m.ByRow[i]) {
			by, weight := s.heaviestSwitch(side)
			if by < 0 || side.Open() {
				continue
			}
			if room := side.Room(m.Lower, m.Upper); room.Endless == 0 {
				s.addSwitched(side, room, by, weight)
			}
		}
	}
}

// heaviestSwitch returns the switch that outweighs all others in a side, or −1.
func (s *Separator) heaviestSwitch(side domain.Side) (by int32, weight float64) {
	by = -1
	for k, j := range side.Index {
		switch a := side.Sign * side.Value[k]; {
		case !s.isSwitch(j) || math.Abs(a) < math.Abs(weight):
		case a == weight:
			by = -1
		case math.Abs(a) > math.Abs(weight) || a < 0:
			by, weight = j, a
		}
	}
	return by, weight
}

func (s *Separator) addSwitched(side domain.Side, room domain.Room, by int32, weight float64) {
	m := s.model
	for k, j := range side.Index {
		a := side.Sign * side.Value[k]
		if j == by || a < 0 || len(s.switches[j]) == maxSwitches {
			continue
		}
		bound := func(left float64) float64 {
			upper := m.Lower[j] + max(0, left)/a
			if m.Whole[j] {
				upper = math.Floor(upper + room.Doubt/a + 1e-9)
			}
			return min(m.Upper[j], upper)
		}
		loose, tight := bound(room.Left), bound(room.Left-math.Abs(weight))
		switch {
		case !lp.Finite(loose) || loose-tight <= 1e-3*(loose-m.Lower[j]):
		case weight < 0:
			s.switches[j] = append(s.switches[j], switched{by, tight, loose - tight})
		default:
			s.switches[j] = append(s.switches[j], switched{by, loose, tight - loose})
		}
	}
}

// cutSwitches states the switched bounds that the point breaks: x ≤ u·y for each arc alone.
func (s *Separator) cutSwitches() {
	for j, bound := range s.nearest {
		if bound != nil && s.X[j] > bound.at(s.X)+tiny*math.Abs(bound.slope) {
			s.draft.Add(int32(j), 1)
			s.draft.Add(bound.by, -bound.slope)
			s.emit(bound.base, math.Abs(bound.base))
		}
	}
}
