package netsimplex

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// obstacle is a basic arc that nothing can bring back from beyond its upper bound
// (sign 1) or its lower one (−1), or an entering arc that nothing stops that way.
type obstacle struct {
	arc  int32
	sign float64
}

// obstacleAt describes a slot whose room in the given way cannot be mended.
func (e *Engine) obstacleAt(slot int32, way int) obstacle {
	o := obstacle{e.slotArc[slot], float64(1 - 2*way)}
	if e.Gain == nil && e.Tail[o.arc] != slot {
		o.sign = -o.sign // a tree's ways are up and down, and this arc points down
	}
	return o
}

// ray returns the certificate for an outcome, in the problem's terms, or nil. It holds
// for the network alone.
func (e *Engine) ray(outcome lp.Outcome) []float64 {
	switch outcome {
	case lp.Infeasible:
		return e.blockedRow()
	case lp.Unbounded:
		return e.blockedColumn()
	default:
		return nil
	}
}

// obstacleRow returns, in scratch, the obstacle's row of the basis's inverse.
func (e *Engine) obstacleRow() []float64 {
	row := e.scratch
	clear(row)
	row[slices.Index(e.slotArc, e.blocked.arc)] = e.blocked.sign
	e.basis.solvePotentials(row, row)
	return row
}

// turnFreeArcsAtObstacle reverses each arc that rests with no bounds, if it could mend the
// obstacle the other way, and reports whether there was any. The dual tries only one way.
func (e *Engine) turnFreeArcsAtObstacle() (turned bool) {
	if e.Lower == nil {
		return false
	}
	row := e.obstacleRow()
	for arc := range e.Priced {
		if !math.IsInf(e.Lower[arc], 0) || !math.IsInf(e.Upper[arc], 0) {
			continue
		}
		atTail := row[e.Tail[arc]]
		weight := atTail - e.GainOf(arc)*row[e.Head[arc]]
		if float64(e.Sign[arc])*weight < -relativeTolerance*math.Abs(atTail) {
			e.flip(arc)
			turned = true
		}
	}
	return turned
}

// blockedRow returns the obstacle's row by the problem's rows.
func (e *Engine) blockedRow() []float64 {
	row := e.obstacleRow()
	ray := make([]float64, len(e.NodeOf))
	for i, v := range e.NodeOf {
		if v != none {
			ray[i] = row[v] * e.ScaleOfRow(int32(i))
		}
	}
	return ray
}

// blockedColumn returns how the problem's columns change as the obstacle moves.
func (e *Engine) blockedColumn() []float64 {
	column := e.scratch
	clear(column)
	e.withdraw(column, e.blocked.arc, e.blocked.sign)
	e.basis.solveFlows(column, column)
	ray := make([]float64, e.Problem.Cols())
	move := func(arc int32, amount float64) {
		if j := e.Column(arc); j >= 0 {
			ray[j] = amount / e.ScaleOf(arc)
		}
	}
	move(e.blocked.arc, e.blocked.sign)
	for slot, arc := range e.slotArc {
		move(arc, column[slot])
	}
	return ray
}
