package plan

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/arcs"
)

// Opening is a node or an arc that has a fixed cost.
type Opening struct {
	// Kind is "node" or "arc". Node is the node itself, or an end of the arc, or arcs.None.
	Name, Kind string
	Node       int32
	// Open is 1 or 0, or in a relaxation a share. Cost is its term of the objective.
	Open, FixedCost, Cost float64
}

// State says in a word or two how far it is open.
func (o Opening) State() string {
	switch o.Open {
	case 0:
		return "closed"
	case 1:
		return "opened"
	}
	return Percent(o.Open) + " opened"
}

// owner is the node or the arc that a switch opens.
type owner struct {
	index  int
	isNode bool
}

// markAdded notes the columns and rows that stand for fixed costs, which are not the
// author's flows and limits.
func (p *Plan) markAdded() {
	if len(p.Links) == 0 {
		return
	}
	p.owners = map[int]owner{}
	for _, c := range p.NodeCharges {
		p.owners[int(c.Switch)] = owner{int(c.Owner), true}
	}
	for _, c := range p.ArcCharges {
		p.owners[int(c.Switch)] = owner{int(c.Owner), false}
	}
	p.isLink = make([]bool, p.Rows())
	for _, link := range p.Links {
		p.isLink[link.Row] = true
	}
}

// IsSwitch reports whether column j opens a node or an arc.
func (p *Plan) IsSwitch(j int) bool {
	_, found := p.owners[j]
	return found
}

// IsLink reports whether row i ties flow to a switch.
func (p *Plan) IsLink(i int) bool { return p.isLink != nil && p.isLink[i] }

// OwnColumns counts the columns that are no switches.
func (p *Plan) OwnColumns() int { return p.Cols() - len(p.owners) }

// Opening returns what column j opens, which must be a switch.
func (p *Plan) Opening(j int) Opening {
	o := Opening{Open: p.Amount(j), FixedCost: math.Abs(p.Cost[j]), Cost: p.Amount(j)*p.Cost[j] + 0}
	own := p.owners[j]
	if own.isNode {
		o.Name, o.Kind, o.Node = p.RowName(own.index), "node", int32(own.index)
		return o
	}
	f := p.Flow(own.index)
	o.Name, o.Kind, o.Node = f.Label(), "arc", f.Tail
	if f.Tail == arcs.None {
		o.Node = f.Head
	}
	return o
}

// NodeOpening returns the opening of row i, if it has a fixed cost.
func (p *Plan) NodeOpening(i int) (Opening, bool) { return p.openingAmong(p.NodeCharges, i) }

// ArcOpening returns the opening of column j, if it has a fixed cost.
func (p *Plan) ArcOpening(j int) (Opening, bool) { return p.openingAmong(p.ArcCharges, j) }

func (p *Plan) openingAmong(charges []lp.Charge, owner int) (Opening, bool) {
	j, found := lp.FindSwitch(charges, owner)
	if !found {
		return Opening{}, false
	}
	return p.Opening(j), true
}

// Openings returns all that have a fixed cost, or else the limit of them that cost the
// plan most, and counts them all.
func (p *Plan) Openings(limit int) (openings []Opening, all int) {
	charges := slices.Concat(p.NodeCharges, p.ArcCharges)
	chosen, all := Choose(len(charges), limit, func(n int) float64 {
		j := int(charges[n].Switch)
		return 1 + p.Amount(j)*(1+math.Abs(p.Cost[j]))
	})
	for _, n := range chosen {
		openings = append(openings, p.Opening(int(charges[n].Switch)))
	}
	return openings, all
}

// FixedCosts returns the part of the objective that the openings make, and counts those
// that are open.
func (p *Plan) FixedCosts() (total float64, opened int) {
	for _, c := range slices.Concat(p.NodeCharges, p.ArcCharges) {
		if open := p.Amount(int(c.Switch)); open > 0 {
			total += open * p.Cost[c.Switch]
			opened++
		}
	}
	return total, opened
}
