package watch

import (
	"math"
	"time"
)

// Step is a finished step of a solve. Its fields are those of solver.Step.
type Step struct {
	Name, Reason, Result string
	Pivots, Iterations   int
	Time                 time.Duration
}

// running is the step in hand.
type running struct {
	Step
	began        time.Time
	pivotsBefore int
}

// Position is where the step in hand has come to. A value that it lacks is NaN.
type Position struct {
	Step             string
	Objective, Bound float64
}

func startOf(step string) Position { return Position{step, math.NaN(), math.NaN()} }

// Begin starts a step, and says why it was chosen.
func (w *Watch) Begin(name, reason string) {
	w.running = running{Step{Name: name, Reason: reason}, time.Now(), w.Pivots()}
	w.moveTo(startOf(name))
}

// Iterate counts an iteration of a step that makes no pivots.
func (w *Watch) Iterate() { w.running.Iterations++ }

// Reach records the step's latest objective and bound, of the problem as a minimisation.
func (w *Watch) Reach(objective, bound float64) {
	w.moveTo(Position{w.running.Name, objective, bound})
}

// End finishes the step, and says what came of it.
func (w *Watch) End(result string) {
	if w.OnStep == nil {
		return
	}
	step := w.running.Step
	step.Result = result
	if w.Stopped() {
		step.Result = "stopped"
	}
	step.Pivots = w.Pivots() - w.running.pivotsBefore
	step.Time = time.Since(w.running.began)
	w.OnStep(step)
}

// aside interrupts the step in hand for others, whose time is not its own.
func (w *Watch) aside(steps func()) {
	interrupted, at := w.running, time.Now()
	steps()
	w.running = interrupted
	w.running.began = interrupted.began.Add(time.Since(at))
	w.moveTo(startOf(interrupted.Name))
}

func (w *Watch) moveTo(p Position) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.position = p
}

// Position returns where the solve is. Any goroutine may call it.
func (w *Watch) Position() Position {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.position
}
