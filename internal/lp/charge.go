package lp

import (
	"cmp"
	"slices"
)

// Charge is a fixed cost. Its Owner, an arc or a node, carries or sends out nothing
// unless the column Switch is 1, and the switch has the cost.
type Charge struct{ Owner, Switch int32 }

// Link is a side row that ties flow to a switch: flow − M·switch ≤ 0.
type Link struct {
	Row, Switch int32
	// Column is MainLink, or else a two-way column that has this row to itself, since
	// its flow could cancel that of others in a sum.
	Column int32
}

// MainLink stands for an arc's forward flow, or for all that a node sends along
// its one-way columns.
const MainLink = -1

// FindSwitch returns the switch of an owner, among charges that are sorted by owner.
func FindSwitch(charges []Charge, owner int) (column int, found bool) {
	at, found := slices.BinarySearchFunc(charges, owner, func(c Charge, owner int) int { return cmp.Compare(int(c.Owner), owner) })
	if !found {
		return -1, false
	}
	return int(charges[at].Switch), true
}
