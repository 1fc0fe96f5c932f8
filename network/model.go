// Package network holds a model: a linear program that is mostly a network.
package network

import "github.com/sideflow/sideflow/internal/lp"

// Model is a linear program. It never changes once built, so goroutines may
// share it.
type Model lp.Sealed

// Row identifies a node or a side row: they count from 0 in the order added.
type Row int

// Column identifies an arc or a side column: they count from 0 in the order added.
type Column int

// Structure counts the network in a model. Each row is a node or a side row,
// and each column an arc or a side column.
type Structure struct {
	Nodes, Arcs, SideRows, SideColumns int
	// Pure reports that scaling and flipping rows and columns gives every arc
	// a gain of 1.
	Pure bool
}
