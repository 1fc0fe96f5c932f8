// Package classic solves the textbook network problems in one call each:
// [Assignment] and [Transport] from a gonum matrix, and [MaxFlow] from a gonum graph.
//
// Answers are verified, and a problem without one gives an error of package solver,
// such as solver.ErrInfeasible. For gains or side rows, use a network.Builder.
package classic

import (
	"context"
	"fmt"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

func solve(ctx context.Context, b *network.Builder) (*network.Solution, error) {
	model, err := b.Build()
	if err != nil {
		return nil, err
	}
	s, err := solver.Solve(ctx, model, solver.Options{})
	if err != nil {
		return nil, fmt.Errorf("classic: %w", err)
	}
	return s, nil
}
