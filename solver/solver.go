// Package solver solves a [network.Model], and verifies every answer against the
// model before it returns it.
package solver

import (
	"context"
	"errors"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// Method is a simplex method.
type Method int

// The methods.
const (
	// Auto chooses from the model's structure, and changes method as it goes.
	Auto Method = iota
	// Primal keeps the flow feasible while it improves the objective.
	Primal
	// Dual keeps the prices optimal while it makes the flow feasible.
	Dual
)

// Options adjusts a solve. The zero value suits most models.
type Options struct {
	// Method is the method that does the main work. Either may use the other to
	// tidy up at the end.
	Method Method
	// Threads is the most threads to use; zero means all. It never changes the answer.
	Threads int
	// NoPresolve solves the model as it is, without first removing what is redundant.
	NoPresolve bool
	// Start is a basis to start from, such as that of an earlier solution. Rows and
	// columns added since are filled in. A basis that is singular, or has the wrong
	// number of basic variables, is repaired, and the solution has a warning.
	Start *network.Basis
	// Ranges adds CostRanges and RHSRanges to an optimal solution. If the context
	// ends while they are being found, the solution has a warning in their place.
	Ranges bool
	// Gap is the share by which a whole plan may miss the best and still count as optimal.
	// Zero means 1e-4; for the best plan, use [NoGap].
	Gap float64
	// Progress is called about ten times a second, on another goroutine: one call
	// at a time, and never after the solve has returned.
	Progress func(Progress)
	// Trace is called as each step of the solve ends, on the goroutine that solves.
	Trace func(Step)
}

// NoGap is the [Options.Gap] that asks for the best whole plan.
const NoGap = -1

// The errors of a solve that finds no optimum. Test for them with [errors.Is].
var (
	ErrInfeasible = errors.New("the model is infeasible")
	ErrUnbounded  = errors.New("the model is unbounded")
	ErrStopped    = errors.New("the solve was stopped")
	ErrInaccurate = errors.New("no answer passed verification")
)

// Solve solves m. The error is nil only if the solution is a verified optimum.
// With [ErrInfeasible] or [ErrUnbounded] the solution holds a verified
// certificate. With [ErrStopped], which also wraps the context's error, it holds
// the last flow if that is feasible.
//
// If m has whole columns, an optimum is a verified plan within [Options.Gap] of the best,
// and a stopped solve holds the best plan so far. The solution's Search has the bound.
func Solve(ctx context.Context, m *network.Model, opts Options) (*network.Solution, error) {
	if m == nil {
		return nil, errors.New("solver: the model is nil")
	}
	return newRun((*lp.Sealed)(m).Open(), opts).execute(ctx)
}
