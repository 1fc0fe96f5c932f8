package explain

import (
	"fmt"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/accurate"
	"github.com/sideflow/sideflow/network"
)

// sentence words the conflict that the multipliers y prove.
type sentence struct {
	model
	*Conflict
	y []float64
}

func (s sentence) String() string {
	inNetwork := s.readsAsNetwork() || s.Cols() == 0
	lead := s.leadRow()
	// In the lead row's units, the numbers are ones that the modeller wrote.
	unit := math.Abs(s.y[lead])
	s.y = slices.Clone(s.y)
	oneSign := true
	equal := true
	for _, i := range support(s.y) {
		s.y[i] /= unit
	}
	for _, i := range s.Nodes {
		oneSign = oneSign && s.y[i]*s.y[lead] > 0
		equal = equal && math.Abs(s.y[i]-s.y[lead]) <= cancellation
	}
	switch {
	case !inNetwork || !oneSign || len(s.SideRows) > 0:
		return s.aboutRow(lead, inNetwork)
	case !equal:
		return s.aboutCut(s.y[lead] > 0) + ", with gains allowed for by counting in units at " + s.RowName(lead)
	case len(s.Columns) == 0 && len(s.Nodes) > 1:
		return s.aboutBalance(s.y[lead] > 0)
	}
	return s.aboutCut(s.y[lead] > 0)
}

// leadRow returns the row that asks the most, a side row if there is one.
func (s sentence) leadRow() int {
	rows := s.SideRows
	if len(rows) == 0 {
		rows = s.Nodes
	}
	lead := int(rows[0])
	for _, i := range rows {
		if rowNeed(s.Problem, int(i), s.y[i]) > rowNeed(s.Problem, lead, s.y[lead]) {
			lead = int(i)
		}
	}
	return lead
}

// aboutBalance speaks of nodes that no flow can enter or leave.
func (s sentence) aboutBalance(surplus bool) string {
	var excess, larger, smaller accurate.Sum
	for _, i := range s.Nodes {
		need := rowNeed(s.Problem, int(i), s.y[i])
		excess.Add(need)
		larger.Add(max(need, 0))
		smaller.Add(max(-need, 0))
	}
	more, less := numbersApart(larger.Value(), smaller.Value())
	text := fmt.Sprintf("%s by %s (%s against %s)",
		either(surplus, "supply exceeds demand", "demand exceeds supply"), number(excess.Value()), more, less)
	for i, side := range s.side {
		if !side && s.y[i] == 0 {
			return text + " among " + counted("node", s.Nodes, s.RowName) + " that no arc joins to the rest"
		}
	}
	return text
}

// aboutCut speaks of nodes that must send out, or take in, more than their arcs can carry.
func (s sentence) aboutCut(sending bool) string {
	var need, reach, forced accurate.Sum
	var helping, hindering []network.Column
	offset := false // by nodes that work the other way
	for _, i := range s.Nodes {
		own := rowNeed(s.Problem, int(i), s.y[i])
		need.Add(own)
		offset = offset || own < 0
	}
	for _, j := range s.Columns {
		weight := weightOf(s.Problem, s.y, int(j))
		switch most := columnReach(s.Problem, int(j), weight); {
		case most < 0:
			hindering = append(hindering, j)
			forced.Add(-most)
		case most > 0 || weight > 0:
			helping = append(helping, j)
			reach.Add(most)
		}
	}
	one := len(s.Nodes) == 1
	them := either(one, "it", "them")
	needed, reached := numbersApart(need.Value(), reach.Value())
	text := either(one, "", "these ") + counted("node", s.Nodes, s.RowName)
	switch {
	case need.Value() <= 0:
		text += either(sending, " can take in ", " can supply ") + either(need.Value() == 0, "nothing", "at most "+number(-need.Value()))
	case sending:
		text += " must send out " + needed
	default:
		text += either(one, " needs ", " need ") + needed + either(offset, " more than they can supply", "")
	}
	if len(hindering) > 0 {
		text += fmt.Sprintf(", %s must %s at least %s", counted(s.nounFor(hindering), hindering, s.label),
			either(sending, "bring "+them, "take from "+them), number(forced.Value()))
	}
	direction := either(sending, "out of ", "into ") + them
	if len(helping) == 0 {
		return text + ", and no arc leads " + direction
	}
	noun := s.nounFor(helping)
	verb := either(sending, "take", "deliver")
	if len(helping) == 1 {
		verb += "s"
	} else {
		noun = fmt.Sprintf("%d %ss", len(helping), noun)
	}
	return fmt.Sprintf("%s, and the %s %s (%s) %s at most %s", text, noun, direction, listed(helping, s.label), verb, reached)
}

// aboutRow says where the rest of the conflict forces the lead row, which suits any model.
func (s sentence) aboutRow(lead int, inNetwork bool) string {
	var forced accurate.Sum // the most that the lead row, times its multiplier, can total
	var nodes, sideRows, bounded []int
	for _, i := range support(s.y) {
		if i == lead {
			continue
		}
		forced.Add(-rowNeed(s.Problem, i, s.y[i]))
		if inNetwork && s.side[i] {
			sideRows = append(sideRows, i)
		} else {
			nodes = append(nodes, i)
		}
	}
	for _, j := range s.Columns {
		forced.Add(columnReach(s.Problem, int(j), weightOf(s.Problem, s.y, int(j))))
		bounded = append(bounded, int(j))
	}
	nodeNoun := either(inNetwork, "node", "row")
	var causes []string
	if len(nodes) > 0 {
		causes = append(causes, counted(nodeNoun, nodes, s.RowName))
	}
	if len(sideRows) > 0 {
		causes = append(causes, counted("side row", sideRows, s.RowName))
	}
	if len(bounded) > 0 {
		causes = append(causes, "the bounds of "+counted(either(inNetwork, s.nounFor(s.Columns), "column"), bounded, s.label))
	}
	sign := s.y[lead]
	limit, value := numbersApart(sign*rowNeed(s.Problem, lead, sign), sign*forced.Value())
	subject := either(inNetwork, either(s.side[lead], "side row ", "the net outflow of node "), "row ")
	text := fmt.Sprintf("%s%s must be %s %s, but ", subject, s.RowName(lead), either(sign > 0, "at least", "at most"), limit)
	if len(causes) == 0 {
		return text + "it has no terms"
	}
	verb := either(len(bounded) == 0 && len(nodes)+len(sideRows) == 1, "keeps", "keep")
	return fmt.Sprintf("%s%s %s it at %s or %s", text, joined(causes), verb, value, either(sign > 0, "less", "more"))
}

func (m model) nounFor(columns []network.Column) string {
	for _, j := range columns {
		if !m.readsAsArc(int(j)) {
			return "column"
		}
	}
	return "arc"
}
