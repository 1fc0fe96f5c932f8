package plan

import (
	"math"
	"slices"
)

// Excerpt returns the columns for a picture with room for limit of them: all if
// they fit, or else the largest flows, or the arcs that count most in a conflict.
func (p *Plan) Excerpt(limit int) []int {
	columns, _ := Largest(p.Cols(), limit, p.importance)
	if p.OwnColumns() <= limit || len(columns) == 0 {
		columns, _ = Largest(p.Cols(), limit, func(j int) float64 {
			if p.IsSwitch(j) {
				return 0
			}
			return 1
		})
	}
	slices.Sort(columns)
	return columns
}

func (p *Plan) importance(j int) float64 {
	if p.Proof == nil || p.IsSwitch(j) {
		return p.carried(j)
	}
	var weight float64
	rows, values := p.Column(j)
	for k, i := range rows {
		weight += math.Abs(p.Proof[i] * values[k])
	}
	return weight
}

// Passage is what enters and leaves a node.
type Passage struct{ In, Out float64 }

// Omitted returns, for the nodes that the columns meet, what other columns carry
// in and out. Without it a depot in a picture would look like a dead end.
func (p *Plan) Omitted(columns []int) map[int]Passage {
	omitted := map[int]Passage{}
	if p.Values == nil {
		return omitted
	}
	for _, j := range columns {
		rows, coefficients := p.Column(j)
		for k, row := range rows {
			i := int(row)
			rest, seen := omitted[i]
			if !seen {
				rest = Passage{In: p.received[i], Out: p.sent[i]}
			}
			rest.Out -= max(0, p.Values[j]*coefficients[k])
			rest.In -= max(0, -p.Values[j]*coefficients[k])
			if rest.In <= tolerance*p.received[i] {
				rest.In = 0
			}
			if rest.Out <= tolerance*p.sent[i] {
				rest.Out = 0
			}
			omitted[i] = rest
		}
	}
	return omitted
}

// Amount returns column j's value, or 0 where there is no flow.
func (p *Plan) Amount(j int) float64 {
	if p.Values == nil {
		return 0
	}
	return p.Values[j]
}
