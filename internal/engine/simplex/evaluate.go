package simplex

import (
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/watch"
)

// Evaluate returns the values and the duals of start's basis, or nil if w stops first.
// It reports whether dependent variables were replaced.
func Evaluate(w *watch.Watch, p *lp.Problem, sideRow []bool, start *lp.Answer) (a *lp.Answer, repaired bool) {
	e, repaired := atBasis(w, p, sideRow, start)
	if e == nil {
		return nil, false
	}
	return e.answer(lp.Unfinished), repaired
}

// atBasis is [Evaluate], but returns the engine.
func atBasis(w *watch.Watch, p *lp.Problem, sideRow []bool, start *lp.Answer) (e *engine, repaired bool) {
	e = newEngine(w, p, sideRow, start, Options{})
	if e == nil {
		return nil, false
	}
	members := e.load(start)
	e.listMovable()
	if !e.install(members) {
		return nil, false
	}
	e.restore()
	return e, e.repairsLeft < maxRepairs
}
