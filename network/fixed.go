package network

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// charges holds the fixed costs of a builder's arcs, or those of its nodes.
type charges struct {
	switched []lp.Charge     // sorted by owner, and shared with models
	waiting  map[int]float64 // by owner: those whose switch the next Build adds
}

// SetFixedCost sets a cost that is paid if an arc or column is not 0. It cannot be
// negative, and is taken off the profit of a model that maximises.
//
// For each fixed cost above 0, Build adds a switch and a side row after all that was
// added so far, and they keep their numbers from then on. The switch is a whole
// column from 0 to 1, which has the cost; [Model.Switch] finds it. The row says
// flow ≤ M·switch. Every Build writes that row anew, with an M that it works out
// from the model so as to keep one of the best plans. If it finds none, it asks
// for a capacity.
func (b *Builder) SetFixedCost(c Column, cost float64) {
	if b.canChange(c, "set the fixed cost of") {
		b.setCharge(&b.arcCharges, int(c), cost, place{part: columnFixedCost, column: c})
	}
}

// SetNodeFixedCost is [Builder.SetFixedCost] for a cost that is paid if a node sends
// out anything: if any column takes from it, as an arc that leaves it or a sale does.
func (b *Builder) SetNodeFixedCost(r Row, cost float64) {
	switch {
	case !b.hasRow(r):
		b.mistakes.noteVoid("cannot set the fixed cost of unknown node %d", r)
	case b.sideRow[r]:
		b.mistakes.noteVoid("cannot set the fixed cost of %s, which is not a node", b.describeRow(r))
	default:
		b.setCharge(&b.nodeCharges, int(r), cost, place{part: nodeFixedCost, row: r})
	}
}

// Switch returns the column that is 1 if an arc is open and pays its fixed cost, and
// 0 if it is closed. It reports false if there is no fixed cost. Like any column, a
// switch can be given bounds, or be a term of a side row.
func (m *Model) Switch(c Column) (Column, bool) {
	j, found := lp.FindSwitch(m.problem().ArcCharges, int(c))
	return Column(j), found
}

// NodeSwitch is [Model.Switch] for a node.
func (m *Model) NodeSwitch(r Row) (Column, bool) {
	j, found := lp.FindSwitch(m.problem().NodeCharges, int(r))
	return Column(j), found
}

func (b *Builder) setCharge(list *charges, owner int, cost float64, where place) {
	if !b.checkFixedCost(where, cost) {
		return
	}
	j, hasSwitch := lp.FindSwitch(list.switched, owner)
	switch {
	case hasSwitch:
		b.SetCost(Column(j), b.asPaid(cost))
	case cost == 0:
		delete(list.waiting, owner)
	case list.waiting == nil:
		list.waiting = map[int]float64{owner: cost}
	default:
		list.waiting[owner] = cost
	}
}

func (b *Builder) checkFixedCost(where place, cost float64) (ok bool) {
	switch {
	case cost >= 0 && !math.IsInf(cost, 1):
		b.mistakes.forget(where)
		return true
	case where.part == nodeFixedCost:
		b.mistakes.note(where, "%s: fixed cost is %v", b.describeRow(where.row), cost)
	default:
		b.mistakes.note(where, "%s: fixed cost is %v", b.describeColumn(where.column), cost)
	}
	return false
}

// asPaid returns a fixed cost as a coefficient of the objective.
func (b *Builder) asPaid(cost float64) float64 {
	if b.maximize {
		return 0 - cost
	}
	return cost
}

// negateSwitches keeps the fixed costs costs when the objective becomes a profit.
func (b *Builder) negateSwitches() {
	for _, c := range slices.Concat(b.arcCharges.switched, b.nodeCharges.switched) {
		set(&b.cost, b.built.Cost, int(c.Switch), 0-b.cost[c.Switch])
	}
}

func (c *charges) isEmpty() bool { return len(c.switched)+len(c.waiting) == 0 }

// owners returns all that have a fixed cost, in order.
func (c *charges) owners() []int {
	owners := slices.Collect(maps.Keys(c.waiting))
	for _, charge := range c.switched {
		owners = append(owners, int(charge.Owner))
	}
	slices.Sort(owners)
	return owners
}

// addSwitches gives a switch to each fixed cost that waits for one.
func (b *Builder) addSwitches(list *charges, ownerNames *lp.Names, names *freshNames) {
	if len(list.waiting) == 0 {
		return
	}
	all := slices.Clone(list.switched)
	for _, owner := range slices.Sorted(maps.Keys(list.waiting)) {
		name := names.take("open(" + ownerNames.Get(owner) + ")")
		j := b.AddColumn(b.asPaid(list.waiting[owner]), nil, Capacity(1), Whole(), Named(name))
		all = append(all, lp.Charge{Owner: int32(owner), Switch: int32(j)})
	}
	slices.SortFunc(all, func(a, b lp.Charge) int { return cmp.Compare(a.Owner, b.Owner) })
	*list = charges{switched: all}
}
