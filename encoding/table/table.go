// Package table reads and writes models as CSV or TSV tables: one of arcs, and
// optionally one of nodes and one of limits, which are the side rows.
//
// The arc table has the columns from and to, and any of name, cost, lower,
// capacity, gain or loss, whole and fixed cost.
// A column named in the limit table holds that side
// row's coefficients. The node table has node, any of supply, demand, capacity
// and fixed cost, and optionally sense.
// The limit table has name, limit and optionally sense.
// Other headings are recognised by their words, as "Freight cost ($/t)" is.
//
// In place of the arcs and nodes there may be a matrix: origins down the side,
// destinations across, costs in the cells, supplies at the right and demands at
// the bottom.
//
// An arc table with the header i,j,k,cost,amplitude,lower_bound,upper_bound is a
// CALVIN table. There a column's value, cost and bounds are those of the flow
// that arrives, and the nodes SOURCE and SINK have no balance.
//
// Tables may be saved in any ordinary way. A cell that could mean two things,
// such as 1,200 with nothing to tell by, is an error.
package table

import (
	"io"
)

// Options adjusts reading. The zero value works.
type Options struct {
	// Nodes and Limits, if not nil, are the companions of the arc table.
	Nodes, Limits io.Reader
	// Decimal is the decimal mark, '.' or ','. Zero leaves it to the numbers.
	Decimal rune
	// Columns says which column plays a role: it maps a role, such as "cost", to
	// a heading, such as "Rate". An empty heading leaves the role unfilled. Other
	// roles are told from the headings' words.
	Columns map[string]string
	// Relax gives the linear relaxation: whole amounts may be fractions, and an arc
	// or a node may be partly open, for that part of its fixed cost.
	Relax bool
	// Maximize makes the costs profits. Fixed costs are still paid.
	Maximize bool
	// Used, if not nil, is told which heading of which table played each role.
	Used func(table, role, heading string)
	// Warn, if not nil, is told of anything that is ignored or looks mistaken.
	Warn func(string)
}

// WriteOptions adjusts writing.
type WriteOptions struct {
	// Nodes and Limits receive the companion tables. Either may be nil if the
	// model has nothing to put there. Limits is used only if there are side rows.
	Nodes, Limits io.Writer
	// Tabs separates cells by tabs, not commas.
	Tabs bool
	// Warn, if not nil, is told of names that had to change.
	Warn func(string)
}

// Error is a fault in one of a model's tables.
type Error struct {
	// Table is the reader's name if it has a Name method, as a file does, and
	// otherwise "arc table", "node table" or "limit table".
	Table string
	// Err gives the line and the cause.
	Err error
}

// Error returns the table, the line and the cause.
func (e *Error) Error() string { return e.Table + ": " + e.Err.Error() }

// Unwrap returns Err.
func (e *Error) Unwrap() error { return e.Err }
