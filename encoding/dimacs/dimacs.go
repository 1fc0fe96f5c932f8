// Package dimacs reads and writes the network formats of the first DIMACS
// Implementation Challenge: minimum-cost flow, maximum flow and assignment.
//
// Nodes are named 1, 2, … as in the file, and arcs a1, a2, … in the file's order.
package dimacs

// Kind is the problem that a file states on its "p" line.
type Kind int

// The kinds of problem.
const (
	// Min is a minimum-cost flow.
	Min Kind = iota
	// Max is a maximum flow. Its model maximises the flow out of the source.
	Max
	// Assignment gives each left node its own right node, at the least cost.
	Assignment
)

// String returns the kind as a "p" line spells it.
func (k Kind) String() string {
	switch k {
	case Max:
		return "max"
	case Assignment:
		return "asn"
	}
	return "min"
}

// Options adjusts reading and writing. The zero value works.
type Options struct {
	// Kind is the problem that Write states. Read takes it from the file.
	Kind Kind
	// Warn, if not nil, is told of anything that is dropped or rounded.
	Warn func(string)
}

// maxIdleNodes is how many nodes a file may declare beyond those that its lines
// could mention. Without a limit, a header alone could claim gigabytes.
const maxIdleNodes = 1 << 22

// flowValueCost returns the objective coefficient that makes a maximum flow's
// objective the net flow out of its source.
func flowValueCost(tail, head, source int32) float64 {
	switch {
	case tail == head:
		return 0
	case tail == source:
		return 1
	case head == source:
		return -1
	}
	return 0
}
