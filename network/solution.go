package network

// Status is the outcome of a solve.
type Status int

// The outcomes. The zero Status is none of them.
const (
	// Optimal means that the flows and prices passed verification.
	Optimal Status = iota + 1
	// Infeasible means that no flow meets the constraints.
	Infeasible
	// Unbounded means that there are feasible flows, but no best one.
	Unbounded
	// Stopped means that the solve was cancelled or ran out of time.
	Stopped
	// Inaccurate means that no answer passed verification.
	Inaccurate
)

// String returns the status in lower case, as solution files spell it.
func (s Status) String() string {
	if s < Optimal || s > Inaccurate {
		return "unsolved"
	}
	return [...]string{"optimal", "infeasible", "unbounded", "stopped", "inaccurate"}[s-Optimal]
}

// Solution is an answer to a Model, in the model's own order and units. Its
// slices are indexed by Column or by Row.
type Solution struct {
	Status Status
	// Objective is the objective's value at Values, or NaN without Values.
	Objective float64
	// Values holds each column's flow and Activities each row's total. They are
	// nil unless there is a flow to report: the optimum, a feasible point of an
	// unbounded model, or the best feasible flow of a stopped solve.
	Values, Activities []float64
	// Duals holds the objective's rate of change with each row's right-hand
	// side, and ReducedCosts each column's cost − Σ coefficient·dual. They are
	// nil unless the status is Optimal.
	Duals, ReducedCosts []float64
	// CostRanges holds, for each column, the costs between which the basis stays
	// optimal, and RHSRanges the same for each row's right-hand side. That is the
	// limit which the row meets, or else the nearer one, or both of an equation.
	// They are nil unless they were asked for and the status is Optimal.
	CostRanges, RHSRanges []Range
	// Certificate proves the status Infeasible or Unbounded.
	Certificate *Certificate
	// Basis is the last basis of the simplex method, where there was one.
	Basis *Basis

	// Search is nil unless the model has whole columns. Duals, ReducedCosts, ranges and
	// Basis are then those of the model with its whole columns fixed at their Values.
	Search *Search

	// Iterations counts the pivots of all phases and inner solves.
	Iterations int
	// Structure is the network that the solver found in the model.
	Structure Structure
	// Warnings holds what a person should know about this answer.
	Warnings []string
}

// Search tells how far the search for the best whole plan came. Unlike the plan itself,
// its bound is not verified.
type Search struct {
	// Bound is an objective that no whole plan can beat. It is infinite if there is no
	// such plan, or if none is known.
	Bound float64
	// Gap is the distance from the objective to Bound, as a share of the larger of the
	// two in size. It is +Inf without a plan.
	Gap float64
	// Branches counts the branches that were solved.
	Branches int
}

// Certificate proves that a model has no optimum.
type Certificate struct {
	// Rows, for an infeasible model, holds multipliers y such that the largest
	// yᵀAx over the column bounds is below the smallest yᵀr over the row bounds.
	Rows []float64
	// Columns, for an unbounded model, holds a ray: a direction that improves
	// the objective and never meets a bound.
	Columns []float64
	// CrossedRows and CrossedColumns, for an infeasible model, name those whose
	// lower bound is above their upper one. Rows is then nil.
	CrossedRows    []Row
	CrossedColumns []Column
	// Wholeness, for an infeasible model, reports that its relaxation is feasible, and that
	// the search found no whole plan. That has no short proof, and Rows is then nil.
	Wholeness bool
}

// Basis says where each column and each row's activity stands.
type Basis struct {
	Columns, Rows []Standing
}

// Standing is a variable's place in a Basis.
type Standing int8

// The standings. A variable with no finite bound that is not basic is at zero,
// and is marked AtLower.
const (
	AtLower Standing = iota
	AtUpper
	Basic
)
