package paths

import (
	"cmp"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/tree"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/parallel"
)

const (
	// A thread takes pieces in batches of about batchNodes nodes.
	batchNodes = 4096
	// linkWork is what scanning a link costs of a watch's budget.
	linkWork = 20
)

// search is the state of the searches for shortest paths.
type search struct {
	// distance is each node's from its root, and via the link that ends that path.
	distance []float64
	via      []int32
	batches  []batch
}

// batch is the pieces that a thread takes at one time.
type batch struct {
	pieces   []piece
	frontier tree.Frontier
	// The last search found so many paths, and scanned so many links.
	found, scanned int
}

func newSearch(c *Commodities) search {
	s := search{distance: mem.Make[float64](len(c.rowOf)), via: mem.Make[int32](len(c.rowOf))}
	first := 0
	for k, p := range c.pieces {
		if p.end-c.pieces[first].root >= batchNodes || k+1 == len(c.pieces) {
			s.batches = append(s.batches, batch{pieces: c.pieces[first : k+1]})
			first = k + 1
		}
	}
	return s
}

// addShorterPaths gives each demand its shortest path at the present prices, if that is
// shorter than those it has by the share leastSaving. It returns their number.
func (g *generator) addShorterPaths(leastSaving float64) (found int) {
	parallel.Each(g.watch.Threads, len(g.batches), func(task int) {
		b := &g.batches[task]
		b.found, b.scanned = 0, 0
		for _, p := range b.pieces {
			if !g.watch.Stopped() {
				g.searchPiece(b, p, leastSaving)
			}
		}
	})
	for k := range g.batches {
		found += g.batches[k].found
		g.watch.Spend(linkWork * g.batches[k].scanned)
	}
	return found
}

// searchPiece is Dijkstra's search, as far as a shorter path could lie.
func (g *generator) searchPiece(b *batch, p piece, leastSaving float64) {
	paths := g.paths[p.firstDemand : p.firstDemand+p.demands]
	reach := 0.0
	for _, known := range paths {
		reach = max(reach, g.leastLength(known))
	}
	for v := p.root; v < p.end; v++ {
		g.distance[v], g.via[v] = reach, none
	}
	g.distance[p.root] = 0
	b.frontier = append(b.frontier[:0], tree.Label{Node: p.root, Arc: none})
	for left := p.demands; left > 0 && len(b.frontier) > 0; {
		at := b.frontier.Pop()
		if at.Arc != g.via[at.Node] {
			continue
		}
		if demand := at.Node - p.root - 1; 0 <= demand && demand < p.demands {
			left--
			if at.Distance < (1-leastSaving)*g.leastLength(paths[demand]) {
				paths[demand] = append(paths[demand], g.pathTo(at.Node))
				b.found++
			}
		}
		g.scan(b, at)
	}
}

func (g *generator) leastLength(paths []column) float64 {
	least := math.Inf(1)
	for k := range paths {
		least = min(least, g.length(&paths[k]))
	}
	return least
}

func (g *generator) scan(b *batch, at tree.Label) {
	first, end := g.firstLink[at.Node], g.firstLink[at.Node+1]
	b.scanned += int(end - first)
	for k := first; k < end; k++ {
		l := &g.links[k]
		distance := at.Distance + l.cost
		if distance >= g.distance[l.head] {
			continue
		}
		for _, u := range g.usesOf(k) {
			distance += u.value * g.tolls[u.limit]
		}
		if distance < g.distance[l.head] {
			g.distance[l.head] = distance
			g.via[l.head] = k
			b.frontier.Push(tree.Label{Node: l.head, Arc: k, Distance: distance})
		}
	}
}

// pathTo returns the path by which the search has come to a node.
func (g *generator) pathTo(end int32) column {
	c := column{upper: math.Inf(1)}
	links, uses := 0, 0
	for k := g.via[end]; k != none; k = g.via[g.links[k].tail] {
		links++
		uses += len(g.usesOf(k))
	}
	c.links, c.uses = make([]int32, 0, links), make([]use, 0, uses)
	for k := g.via[end]; k != none; k = g.via[g.links[k].tail] {
		c.links = append(c.links, k)
		c.cost += g.links[k].cost
		c.uses = append(c.uses, g.usesOf(k)...)
	}
	c.uses = merged(c.uses)
	return c
}

// merged sorts uses by limit and sums those of each, in place.
func merged(uses []use) []use {
	slices.SortFunc(uses, func(a, b use) int { return cmp.Compare(a.limit, b.limit) })
	kept := uses[:0]
	for _, u := range uses {
		if last := len(kept) - 1; last >= 0 && kept[last].limit == u.limit {
			kept[last].value += u.value
		} else {
			kept = append(kept, u)
		}
	}
	return kept
}
