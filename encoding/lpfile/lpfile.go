// Package lpfile reads and writes models in the CPLEX LP format.
//
// Where solvers disagree, the conventions are these:
//
//   - A variable repeated in an expression is summed.
//   - Constants count in the objective and on either side of a constraint.
//   - GLPK's comment "constant term" counts too.
//   - A constraint may have two sides, as in "1 <= x + y <= 5".
//   - A binary variable keeps any tighter bounds.
//   - A bound or right-hand side of 1e20 or more is infinite.
//
// Quadratic, SOS, indicator and semi-continuous content is refused.
package lpfile

// Options adjusts reading and writing. The zero value works.
type Options struct {
	// Relax reads integer variables as continuous.
	Relax bool
	// Warn, if not nil, is told of whatever is dropped, rounded or renamed.
	Warn func(string)
}
