package lp

// Outcome is what an engine believes it has found. Only verification makes it so.
type Outcome int8

// The outcomes.
const (
	// Unfinished means that the engine gave up or was stopped.
	Unfinished Outcome = iota
	Optimal
	Infeasible
	Unbounded
	// CutOff means that the optimum, if there is one, is above the cutoff that was set.
	CutOff
)

// Standing is a variable's place in a basis.
type Standing int8

// The standings. The first three have the values of network.Standing.
const (
	AtLower Standing = iota
	AtUpper
	Basic
	// Between is not basic and at neither bound: its value is in Answer.X.
	Between
)

// Method is a simplex method.
type Method int8

// The methods, with the values of solver.Method.
const (
	Auto Method = iota
	Primal
	Dual
)

// Answer is where an engine ended, and where another may start. The problem
// that it answers is a minimisation.
type Answer struct {
	Outcome Outcome
	// X holds the columns' values and Y the rows' duals. A basic row's dual is zero.
	X, Y []float64
	// Expected, if not nil, holds by row the price at which a basic row is expected to
	// become tight, and zero for any other row. Y then belongs to the costs less those
	// rows' entries at those prices.
	Expected []float64
	// Cols and Rows are the basis. A row stands where its activity does.
	Cols, Rows []Standing
	// Ray holds the row multipliers that prove Infeasible, or the direction that
	// proves Unbounded.
	Ray []float64
}
