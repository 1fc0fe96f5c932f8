package route

import (
	"github.com/sideflow/sideflow/internal/graph"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/netflow"
	"github.com/sideflow/sideflow/internal/shape"
	"github.com/sideflow/sideflow/internal/sift"
	"github.com/sideflow/sideflow/internal/simplex"
	"github.com/sideflow/sideflow/internal/watch"
)

// Resume is [Solve] from a start, which it may change: a basis of p with the other
// columns on their bounds. Its basic values and duals may be out of date.
func Resume(w *watch.Watch, p *lp.Problem, s *shape.Shape, start *lp.Answer, method lp.Method) *lp.Answer {
	switch {
	case !mostlyNetwork(p, s):
		return simplex.Solve(w, p, s.SideRow, start, method, simplex.Options{})
	case s.SideRows+s.SideCols > 0:
		return sift.Resume(w, p, s.SideRow, start, method)
	}
	g := graph.New(w, p, s)
	if g == nil {
		return nil
	}
	engine := netflow.New(w, g)
	engine.Load(start)
	return engine.Answer(engine.Solve(method, 0))
}
