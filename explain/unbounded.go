package explain

import (
	"fmt"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/accurate"
	"github.com/sideflow/sideflow/internal/verify"
	"github.com/sideflow/sideflow/network"
)

// mostCyclesTried bounds the passes over the model in search of a single cycle.
const mostCyclesTried = 8

// Opportunity is a step that improves the objective and can be repeated for ever.
type Opportunity struct {
	// Step holds the change in each column.
	Step []float64
	// Routes is the step as cycles and paths, of which the first sends one unit.
	// It is empty if the step moves no flow between nodes.
	Routes []Route
	// Profit is how much each step improves the objective, and so is positive.
	Profit float64
	text   string
}

// String states the opportunity in a sentence, with long lists cut short.
func (o *Opportunity) String() string { return o.text }

// Unboundedness finds what makes m unbounded, from the certificate in s. That is
// a single cycle where one in the certificate is enough.
func Unboundedness(m *network.Model, s *network.Solution) (*Opportunity, error) {
	opened, err := openProven(m, s, network.Unbounded)
	if err != nil {
		return nil, err
	}
	o := &Opportunity{Step: opened.simplestRay(s.Certificate.Columns)}
	unit := math.Abs(o.Step[support(o.Step)[0]])
	for first := range opened.routes(o.Step) {
		unit = first.Sent
		break
	}
	var slope accurate.Sum
	for j := range o.Step {
		o.Step[j] /= unit
		slope.AddProduct(opened.Cost[j], o.Step[j])
	}
	o.Profit = math.Abs(slope.Value())
	o.Routes = slices.Collect(opened.routes(o.Step))
	if opened.routesShow(o) {
		o.text = o.aboutRoutes(m, opened)
	} else {
		o.text = o.aboutColumns(opened)
	}
	return o, nil
}

// simplestRay returns one cycle of the ray if that is a ray too, or else a copy of it.
func (m model) simplestRay(ray []float64) []float64 {
	checker := verify.New(m.Problem, nil)
	tried := 0
	for r := range m.routes(ray) {
		tried++
		if !r.IsCycle() || tried > mostCyclesTried {
			break
		}
		cycle := make([]float64, m.Cols())
		for k, j := range r.Arcs {
			cycle[j] = r.Flows[k]
		}
		if checker.Ray(cycle) == nil {
			return cycle
		}
	}
	return slices.Clone(ray)
}

// routesShow reports whether the routes name every column that moves.
func (m model) routesShow(o *Opportunity) bool {
	named := map[network.Column]bool{}
	for _, r := range o.Routes {
		named[r.Source], named[r.Sink] = true, true
		for _, j := range r.Arcs {
			named[j] = true
		}
	}
	unnamed := func(j int) bool { return !named[network.Column(j)] }
	return !slices.ContainsFunc(support(o.Step), unnamed) && m.readsAsNetwork()
}

func (o *Opportunity) aboutRoutes(sealed *network.Model, m model) string {
	var phrases []string
	for _, r := range o.Routes[:min(len(o.Routes), mostNamed)] {
		if len(r.Arcs) == 0 && r.Source == CycleGain && r.Sink >= 0 {
			phrases = append(phrases, fmt.Sprintf("the surplus of %s out of %s by %s",
				number(r.Sent), m.RowName(int(r.Nodes[0])), m.ColName(int(r.Sink))))
			continue
		}
		phrase := fmt.Sprintf("%s %s %s", number(r.Sent), either(r.IsCycle(), "round the cycle", "along"), r.Describe(sealed))
		if len(r.Arcs) > 0 {
			phrase += fmt.Sprintf(" (%s %s; gain %s)",
				either(len(r.Arcs) == 1, "arc", "arcs"), listed(r.Arcs, m.ColName), number(r.Arrived/r.Sent))
		}
		phrases = append(phrases, phrase)
	}
	if more := len(o.Routes) - mostNamed; more > 0 {
		phrases = append(phrases, fmt.Sprintf("flow on %d more", more))
	}
	return o.conclude("sending " + joined(phrases))
}

func (o *Opportunity) aboutColumns(m model) string {
	moved := support(o.Step)
	var phrases []string
	for _, j := range moved[:min(len(moved), mostNamed)] {
		phrases = append(phrases, either(o.Step[j] > 0, "raising ", "lowering ")+m.ColName(j)+" by "+number(math.Abs(o.Step[j])))
	}
	if more := len(moved) - mostNamed; more > 0 {
		phrases = append(phrases, fmt.Sprintf("moving %d more", more))
	}
	return o.conclude(joined(phrases))
}

func (o *Opportunity) conclude(action string) string {
	return fmt.Sprintf("%s improves the objective by %s, and can be repeated without limit", action, number(o.Profit))
}
