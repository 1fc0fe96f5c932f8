package netsimplex

import "github.com/sideflow/sideflow/internal/lp"

// obstacle is a basic arc that nothing can bring back from beyond its upper bound
// (sign 1) or its lower one (−1), or an entering arc that nothing stops that way.
type obstacle struct {
	arc  int32
	sign float64
}

// ray returns the certificate for an outcome, in the problem's terms, or nil. It holds
// for the network alone. For Infeasible it overwrites the costs.
func (e *Engine) ray(outcome lp.Outcome) (ray []float64) {
	switch outcome {
	case lp.Infeasible:
		for _, arc := range e.slotArc {
			e.Cost[arc] = 0
		}
		e.Cost[e.blocked.arc] = e.blocked.sign
		kept := append([]float64(nil), e.potential...)
		e.basis.solvePotentials()
		ray = make([]float64, len(e.NodeOf))
		for i, v := range e.NodeOf {
			if v != none {
				ray[i] = e.potential[v] * e.ScaleOfRow(int32(i))
			}
		}
		copy(e.potential, kept)
	case lp.Unbounded:
		clear(e.balance)
		e.withdraw(e.blocked.arc, e.blocked.sign)
		e.basis.solveFlows(e.balance, e.balance)
		ray = make([]float64, e.Problem.Cols())
		move := func(arc int32, amount float64) {
			if j := e.Column[arc]; j >= 0 {
				ray[j] = amount / e.ScaleOf(arc)
			}
		}
		move(e.blocked.arc, e.blocked.sign)
		for slot, arc := range e.slotArc {
			move(arc, e.balance[slot])
		}
	default:
	}
	return ray
}
