package network

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/bigm"
)

// tie is what a link should hold: terms ≤ most·switch.
type tie struct {
	owner  int
	isNode bool
	column int32 // as in lp.Link
	terms  []bigm.Term
	most   float64
}

// linkCharges ties the flows to the switches of their fixed costs, by late terms.
// It changes nothing if it fails. The problem p is the model as it stands.
func (b *Builder) linkCharges(p *lp.Problem) error {
	limits := bigm.Find(p)
	ties := slices.Concat(b.nodeTies(p, limits), b.arcTies(p, limits))
	if err := b.checkTies(ties); err != nil {
		return err
	}
	b.eraseLinks(p)
	columnNames := freshNames{list: &b.colNames}
	b.addSwitches(&b.nodeCharges, &p.RowNames, &columnNames)
	b.addSwitches(&b.arcCharges, &p.ColNames, &columnNames)

	rowNames := freshNames{list: &b.rowNames}
	rowOf := make(map[[2]int32]Row, len(b.links))
	for _, link := range b.links {
		rowOf[[2]int32{link.Switch, link.Column}] = Row(link.Row)
	}
	for _, t := range ties {
		list := &b.arcCharges
		if t.isNode {
			list = &b.nodeCharges
		}
		j, _ := lp.FindSwitch(list.switched, t.owner)
		r, found := rowOf[[2]int32{int32(j), t.column}]
		if !found {
			r = b.AddSideRow(rowNames.take(t.name(p)), AtMost(0))
			b.links = append(b.links, lp.Link{Row: int32(r), Switch: int32(j), Column: t.column})
		}
		for _, term := range t.terms {
			b.terms = append(b.terms, lateTerm{int32(r), term.Column, term.Weight})
		}
		b.terms = append(b.terms, lateTerm{int32(r), int32(j), -t.most})
	}
	b.checkSize()
	return nil
}

func (b *Builder) arcTies(p *lp.Problem, limits *bigm.Limits) (ties []tie) {
	for _, j := range b.arcCharges.owners() {
		forward := bigm.Term{Column: int32(j), Weight: 1}
		ties = append(ties, tie{j, false, lp.MainLink, []bigm.Term{forward}, limits.OfColumn(forward)})
		if p.Lower[j] < 0 {
			back := bigm.Term{Column: int32(j), Weight: -1}
			ties = append(ties, tie{j, false, int32(j), []bigm.Term{back}, limits.OfColumn(back)})
		}
	}
	return ties
}

func (b *Builder) nodeTies(p *lp.Problem, limits *bigm.Limits) (ties []tie) {
	if b.nodeCharges.isEmpty() {
		return nil
	}
	byRow := p.Transpose(p.Rows())
	for _, i := range b.nodeCharges.owners() {
		var oneWay []bigm.Term
		columns, values := byRow.Column(i)
		for k, j := range columns {
			term := bigm.Term{Column: j, Weight: values[k]}
			takes, brings := p.Upper[j] > 0, p.Lower[j] < 0
			if term.Weight < 0 {
				takes, brings = brings, takes
			}
			switch {
			case takes && brings:
				ties = append(ties, tie{i, true, j, []bigm.Term{term}, limits.OfColumn(term)})
			case takes:
				oneWay = append(oneWay, term)
			}
		}
		ties = append(ties, tie{i, true, lp.MainLink, oneWay, limits.OfNode(int32(i), oneWay)})
	}
	return ties
}

// checkTies refuses the fixed costs that have no M, and names the first.
func (b *Builder) checkTies(ties []tie) error {
	var err bigm.Unlimited
	for _, t := range ties {
		switch {
		case !math.IsInf(t.most, 1):
		case t.isNode:
			err.Nodes = append(err.Nodes, t.owner)
		default:
			err.Arcs = append(err.Arcs, t.owner)
		}
	}
	switch {
	case len(err.Arcs) > 0:
		err.Message = "network: " + b.describeColumn(Column(err.Arcs[0])) +
			": a fixed cost needs a limit on the flow, and none follows from the model; give it a capacity, or bounds if it runs both ways"
	case len(err.Nodes) > 0:
		err.Message = "network: " + b.describeRow(Row(err.Nodes[0])) +
			": a fixed cost needs a limit on what it sends out, and none follows from the model; give a capacity to each arc that leaves it"
	default:
		return nil
	}
	return &err
}

// eraseLinks empties the links, by late terms.
func (b *Builder) eraseLinks(p *lp.Problem) {
	isLink := make([]bool, p.Rows())
	for _, link := range b.links {
		isLink[link.Row] = true
		b.SetRange(Row(link.Row), AtMost(0))
	}
	for j := range p.Cols() {
		rows, _ := p.Column(j)
		for _, i := range rows {
			if isLink[i] {
				b.terms = append(b.terms, lateTerm{row: i, column: int32(j)})
			}
		}
	}
}

func (t *tie) name(p *lp.Problem) string {
	var subject string
	switch {
	case t.isNode && t.column == lp.MainLink:
		subject = p.RowName(t.owner)
	case t.isNode:
		subject = p.RowName(t.owner) + "," + p.ColName(int(t.column))
	case t.column == lp.MainLink:
		subject = p.ColName(t.owner)
	default:
		subject = p.ColName(t.owner) + ",back"
	}
	return "only_if_open(" + subject + ")"
}
