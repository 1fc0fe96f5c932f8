// Package nl reads linear models in AMPL's .nl format, text or binary, and writes
// the .sol file that answers one. AMPL, Pyomo and JuMP all talk to solvers this way.
//
//   - Of several objectives the first is used, with a warning.
//   - A constant in a constraint moves to its limits.
//   - A bound or right-hand side of 1e20 or more is infinite.
//   - Starting values and suffixes are passed over.
//
// Nonlinear, logical, complementarity and SOS content is refused.
package nl

import "io"

// Options adjusts reading. The zero value works.
type Options struct {
	// Relax reads integer variables as continuous.
	Relax bool
	// RowNames and ColumnNames, if not nil, are the .row and .col files. One that
	// does not suit the model is left out, with a warning.
	RowNames, ColumnNames io.Reader
	// Warn, if not nil, is told of whatever is dropped.
	Warn func(string)
}
