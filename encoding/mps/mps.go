// Package mps reads and writes models, and simplex bases, in the MPS format.
//
// The fixed and the free form are told apart by their content. Where solvers
// disagree, the conventions are these:
//
//   - A right-hand side on the objective row is subtracted from the objective.
//   - Without OBJSENSE, PuLP's comment "*SENSE:Maximize" gives the sense.
//   - N rows other than the objective, and RHS, RANGES and BOUNDS sets after the
//     first, are dropped with a warning.
//   - A negative upper bound on a column with no lower bound makes the lower
//     bound −∞, with a warning.
//   - A marked integer column with no bounds is [0, 1].
//   - A bound or right-hand side of 1e20 or more is infinite.
//
// Quadratic, conic, SOS, indicator and semi-continuous content is refused.
package mps

// Options adjusts reading and writing. The zero value works.
type Options struct {
	// Relax reads integer columns as continuous.
	Relax bool
	// Warn, if not nil, is told of whatever is dropped, rounded or renamed.
	Warn func(string)
}
