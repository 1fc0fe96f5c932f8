package explain

import (
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/accurate"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// stock is an amount of flow that routes have yet to account for.
type stock struct {
	column     network.Column
	left, dust float64 // what is left counts as nothing once it is down to dust
}

func newStock(column network.Column, amount float64) stock {
	return stock{column, amount, 1e-13 * amount}
}

func (s *stock) take(amount float64) {
	s.left -= amount
	if s.left <= s.dust || !lp.Finite(s.left) {
		s.left = 0
	}
}

// link is an arc in the direction of its flow. Its stock is measured at from.
type link struct {
	stock
	from, to int32
	gain     float64
	takes    float64 // from its first node, for each unit of the column
}

type junction struct {
	out            []*link
	sources, sinks []stock
}

// decomposer first takes the cycles out of a flow. What a cycle gains or loses
// becomes a source or a sink at its first node, so that the rest is plain paths.
type decomposer struct{ nodes []junction }

func newDecomposer(m model, flow []float64) *decomposer {
	d := &decomposer{make([]junction, m.Rows())}
	balances := make([]accurate.Sum, m.Rows())
	sizes := make([]float64, m.Rows())
	var ends []network.Entry
	for j, x := range flow {
		ends = ends[:0]
		rows, coefficients := m.Column(j)
		for k, i := range rows {
			if amount := coefficients[k] * x; amount != 0 && !m.side[i] {
				ends = append(ends, network.Entry{Row: network.Row(i), Coefficient: coefficients[k]})
				balances[i].AddProduct(coefficients[k], x)
				sizes[i] += math.Abs(amount)
			}
		}
		d.addColumn(network.Column(j), x, ends)
	}
	for i := range balances {
		if balance := balances[i].Value(); math.Abs(balance) > 1e-13*sizes[i] {
			d.addTerminal(network.Row(i), Balance, balance)
		}
	}
	return d
}

func (d *decomposer) addColumn(j network.Column, x float64, ends []network.Entry) {
	if len(ends) != 2 || (ends[0].Coefficient > 0) == (ends[1].Coefficient > 0) {
		for _, end := range ends {
			d.addTerminal(end.Row, j, -end.Coefficient*x)
		}
		return
	}
	from, to := ends[0], ends[1]
	if from.Coefficient*x < 0 {
		from, to = to, from
	}
	d.nodes[from.Row].out = append(d.nodes[from.Row].out, &link{
		stock: newStock(j, from.Coefficient*x), from: int32(from.Row), to: int32(to.Row),
		gain: -to.Coefficient / from.Coefficient, takes: from.Coefficient,
	})
}

// addTerminal records that column brings an amount to node i, or takes it if negative.
func (d *decomposer) addTerminal(i network.Row, column network.Column, brought float64) {
	node := &d.nodes[i]
	if brought > 0 {
		node.sources = append(node.sources, newStock(column, brought))
	} else {
		node.sinks = append(node.sinks, newStock(column, -brought))
	}
}

// yieldLoops yields the loops with a gain of 1, which the matrix does not show.
func yieldLoops(m model, flow []float64, yield func(Route) bool) bool {
	for _, loop := range m.Loops {
		x := flow[loop.Column]
		node := network.Row(loop.Tail)
		if x != 0 && loop.Tail == loop.Head && loop.Gain == 1 && !yield(Route{
			Nodes: []network.Row{node, node}, Arcs: []network.Column{network.Column(loop.Column)}, Flows: []float64{x},
			Sent: math.Abs(x), Arrived: math.Abs(x), Source: CycleGain, Sink: CycleGain,
		}) {
			return false
		}
	}
	return true
}

// yieldCycles searches depth first, and takes out each cycle as it closes.
func (d *decomposer) yieldCycles(yield func(Route) bool) bool {
	next := make([]int, len(d.nodes))  // links before this one are spent, or lead to no cycle
	depth := make([]int, len(d.nodes)) // the place on the trail, counted from 1
	var trail []*link
	for root := range d.nodes {
		depth[root] = 1
		for at := int32(root); ; {
			if next[at] == len(d.nodes[at].out) {
				depth[at] = 0
				if len(trail) == 0 {
					break
				}
				at = trail[len(trail)-1].from
				trail = trail[:len(trail)-1]
				next[at]++
				continue
			}
			l := d.nodes[at].out[next[at]]
			if l.left == 0 {
				next[at]++
				continue
			}
			trail = append(trail, l)
			if depth[l.to] == 0 {
				at = l.to
				depth[l.to] = len(trail) + 1
				continue
			}
			start := depth[l.to] - 1
			if !yield(d.takeCycle(trail[start:])) {
				return false
			}
			for _, undone := range trail[start : len(trail)-1] {
				depth[undone.to] = 0
			}
			at = l.to
			trail = trail[:start]
		}
	}
	return true
}

// startOfCycle returns the link at whose first node a cycle's surplus leaves or
// its loss is made up. From there, no path has to carry that part of the way round.
func startOfCycle(links []*link) int {
	const tie = 1e-9
	// The logarithms of the gain so far, and of the least that fills a link.
	gain := 0.0
	least := math.Inf(1)
	first, last := 0, 0 // of the narrowest links
	for k, l := range links {
		switch fills := math.Log(l.left) - gain; {
		case fills < least-tie:
			first = k
			last = k
			least = fills
		case fills <= least+tie:
			last = k
		}
		gain += math.Log(l.gain)
	}
	switch {
	case gain > cancellation:
		return first
	case gain < -cancellation:
		return (last + 1) % len(links)
	}
	return 0
}

func (d *decomposer) takeCycle(links []*link) Route {
	start := startOfCycle(links)
	links = slices.Concat(links[start:], links[:start])
	r := takeRoute(links[0].from, links, math.Inf(1), math.Inf(1))
	r.Source = CycleGain
	r.Sink = CycleGain
	if !r.keepsAmount() {
		d.addTerminal(r.Nodes[0], CycleGain, r.Arrived-r.Sent)
	}
	return r
}

// yieldPaths follows the flow from each source to the first sink it meets.
func (d *decomposer) yieldPaths(yield func(Route) bool) {
	var trail []*link
	for first := range d.nodes {
		for _, source := range d.nodes[first].sources {
			for source.left > 0 {
				var sink *stock
				trail, sink = d.walk(int32(first), trail[:0])
				if sink == nil {
					break
				}
				r := takeRoute(int32(first), trail, source.left, sink.left)
				r.Source = source.column
				r.Sink = sink.column
				source.take(r.Sent)
				sink.take(r.Arrived)
				if !yield(r) {
					return
				}
			}
		}
	}
}

// walk returns links that lead from a node to a sink, if any still do.
func (d *decomposer) walk(at int32, trail []*link) ([]*link, *stock) {
	for {
		switch node := &d.nodes[at]; {
		case len(node.sinks) > 0 && node.sinks[0].left > 0:
			return trail, &node.sinks[0]
		case len(node.sinks) > 0:
			node.sinks = node.sinks[1:]
		case len(node.out) > 0 && node.out[0].left > 0:
			at = node.out[0].to
			trail = append(trail, node.out[0])
		case len(node.out) > 0:
			node.out = node.out[1:]
		case len(trail) == 0:
			return trail, nil
		default: // only rounding leads to a dead end
			last := trail[len(trail)-1]
			at = last.from
			trail = trail[:len(trail)-1]
			last.left = 0
		}
	}
}

// narrowest returns the link that limits what can pass, or −1 if the amount
// offered does, and how much then arrives.
func narrowest(links []*link, offered float64) (at int, arrives float64) {
	at = -1
	arrives = offered
	for k, l := range links {
		if l.left <= arrives {
			at = k
			arrives = l.left
		}
		arrives *= l.gain
	}
	return at, arrives
}

// takeRoute removes as much as can pass along the links. It works outwards from
// the narrowest place, which is thus emptied exactly, and so never forms the
// product of all the gains, which may overflow.
func takeRoute(first int32, links []*link, offered, wanted float64) Route {
	amounts := make([]float64, len(links)+1) // at each node
	at, arrives := narrowest(links, offered)
	switch {
	case wanted < arrives:
		at = len(links)
		amounts[len(links)] = wanted
	case at < 0:
		at = 0
		amounts[0] = offered
	default:
		amounts[at] = links[at].left
	}
	for k := at - 1; k >= 0; k-- {
		amounts[k] = amounts[k+1] / links[k].gain
	}
	for k := at; k < len(links); k++ {
		amounts[k+1] = amounts[k] * links[k].gain
	}
	r := Route{Nodes: []network.Row{network.Row(first)}, Sent: amounts[0], Arrived: amounts[len(links)]}
	for k, l := range links {
		r.Nodes = append(r.Nodes, network.Row(l.to))
		r.Arcs = append(r.Arcs, l.column)
		r.Flows = append(r.Flows, amounts[k]/l.takes)
		l.take(amounts[k])
	}
	return r
}
