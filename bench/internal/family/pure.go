package family

import (
	"math"

	"github.com/sideflow/sideflow/network"
)

const (
	leastNodes = 8
	topCost    = 10_000
)

// fewTerminals is a random sparse network with √n sources and √n sinks.
func fewTerminals(nodes int) step {
	return func(d *draft) {
		n := d.scaled(nodes, leastNodes)
		d.addRandomNetwork(n, int(math.Round(math.Sqrt(float64(n)))), 1000)
	}
}

// manyTerminals is a random sparse network in which a tenth of the nodes are terminals.
func manyTerminals(nodes int) step {
	return func(d *draft) {
		n := d.scaled(nodes, leastNodes)
		d.addRandomNetwork(n, max(2, (n+10)/20), 300)
	}
}

// addRandomNetwork gives each node eight arcs. The first ones form a costly
// tour that can carry the whole supply, so there is always a feasible flow.
func (d *draft) addRandomNetwork(n, pairs, meanSupply int) {
	d.addTerminals(d.addJunctions(n), n, pairs, meanSupply)
	tour := d.random.Perm(n)
	next := make([]int, n)
	for i, v := range tour {
		next[v] = tour[(i+1)%n]
	}
	for tail := range n {
		d.addArc(tail, next[tail], topCost, float64(pairs*meanSupply))
		for range 7 {
			head := d.random.IntN(n - 1)
			if head >= tail {
				head++
			}
			d.addArc(tail, head, d.whole(1, topCost), d.whole(1, 1000))
		}
	}
}

type link struct{ tail, head int }

// latticeLinks joins the neighbours of a square lattice in both directions.
func latticeLinks(side int) []link {
	var links []link
	for v := range side * side {
		for _, move := range [][2]int{{-1, 0}, {0, -1}, {0, 1}, {1, 0}} {
			if y, x := v/side+move[0], v%side+move[1]; min(x, y) >= 0 && max(x, y) < side {
				links = append(links, link{v, y*side + x})
			}
		}
	}
	return links
}

// roads is a lattice whose links cost more once congested. Its paths are long.
func roads(fullSide int) step {
	return func(d *draft) {
		side := d.scaledSide(fullSide)
		d.addTerminals(d.addJunctions(side*side), side*side, side, 1000)
		for _, l := range latticeLinks(side) {
			freeFlowing := d.whole(1, 1000)
			d.addArc(l.tail, l.head, freeFlowing, d.whole(1, 400))
			d.addArc(l.tail, l.head, 500+3*freeFlowing, float64(1000*side))
		}
	}
}

// pointClouds moves a Gaussian cloud onto a uniform one, with an arc for every pair.
func pointClouds(points int) step {
	return func(d *draft) {
		n := d.scaledSide(points)
		for _, amount := range d.shares(n, 1000) {
			d.addRow(network.Supply(amount))
		}
		targets := make([]complex128, n)
		for j, amount := range d.shares(n, 1000) {
			d.addRow(network.Demand(amount))
			targets[j] = complex(d.uniform(-500, 500), d.uniform(-500, 500))
		}
		for i := range n {
			origin := 300 * complex(d.random.NormFloat64(), d.random.NormFloat64())
			for j, target := range targets {
				gap := target - origin
				d.addArc(i, n+j, math.Round(real(gap)*real(gap)+imag(gap)*imag(gap)), float64(1000*n))
			}
		}
	}
}

// matching is a sparse, highly degenerate assignment with a perfect matching planted in it.
func matching(pairs int) step {
	return func(d *draft) {
		n := d.scaled(pairs, leastNodes)
		d.addJunctions(2 * n)
		for left, planted := range d.random.Perm(n) {
			d.rows[left], d.rows[n+left] = network.Supply(1), network.Demand(1)
			d.addArc(left, n+planted, d.whole(1, topCost), 1)
			for _, right := range d.distinct(min(15, n), n) {
				if right != planted {
					d.addArc(left, n+right, d.whole(1, topCost), 1)
				}
			}
		}
	}
}

func uncapacitated(d *draft) {
	for j := range d.columns {
		d.columns[j].upper = unlimited
	}
}
