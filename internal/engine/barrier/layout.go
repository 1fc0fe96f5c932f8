package barrier

import (
	"slices"

	"github.com/sideflow/sideflow/internal/linalg/kernel"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/parallel"
)

// bundle is a batch of families of one width, or of the border's variables.
type bundle struct {
	// rows[e] and values[e] hold entry e of each family's first variable. Rows are numbered
	// by their places in the factor, and rise with e.
	rows   [][kernel.BatchSize]int32
	values []kernel.Vector
	// slots holds, for each pair of entries, where its term goes in the normal matrix.
	slots [][kernel.BatchSize]int32
	// border takes the place of all three in a bundle of the border.
	border []borderColumn
	// layers[k] holds each family's variable k. The families that have one come first.
	layers []layer
}

// layer is a batch of variables, made up to a multiple of four with ones that have no cost
// and no entries.
type layer struct {
	// The slices come first, so that the collector need not read the rest.
	variables []variable
	// directions holds the one in hand, and another where there are correctors.
	directions []kernel.Direction
	_          [2]int // starts the vectors on a cache line
	kernel.Batch
	cost kernel.Vector
	// ratio is each variable's column over that of its family's first.
	ratio kernel.Vector
}

// borderColumn is a variable of the border, in the factor's terms.
type borderColumn struct {
	place       int32
	rows, slots []int32
	values      []float64
}

// layOut makes the bundles and the right-hand side.
func (b *Barrier) layOut() {
	var families []family
	var sibling []int32
	parallel.All(b.watch.Threads, func() { families, sibling = b.findFamilies() }, b.findRightHandSide)
	runs, layers := runsOf(families)
	b.layers = mem.Make[layer](layers + len(b.border)/kernel.BatchSize + 1)
	bundles := make([]bundle, len(runs))
	free := b.layers
	for k, run := range runs {
		bundles[k].layers, free = free[:run[0].size], free[run[0].size:]
	}
	parallel.Each(b.watch.Threads, (len(runs)+runsPerTask-1)/runsPerTask, func(task int) {
		for k := task * runsPerTask; k < min(len(runs), (task+1)*runsPerTask) && !b.watch.Stopped(); k++ {
			b.fillBundle(&bundles[k], runs[k], sibling)
		}
	})
	if b.watch.Stopped() {
		return
	}
	for k, run := range runs {
		b.crews[run[0].crew].take(bundles[k])
	}
	// One bundle is always made, so that there is never a mean of nothing.
	for k := range free {
		first := k * kernel.BatchSize
		b.addBorder(free[k:k+1], first, min(first+kernel.BatchSize, len(b.border)))
	}
	each := 1 + min(1, b.correctors())
	directions := mem.Make[kernel.Direction](each * len(b.layers))
	for k := range b.layers {
		b.layers[k].directions = directions[k*each:][:each]
		b.pairs += float64(2 * b.layers[k].Len)
	}
	b.variables = nil
}

// runsPerTask is how many bundles a thread fills at a time.
const runsPerTask = 64

// runsOf divides the families into those of each bundle, and counts the layers that they need.
func runsOf(families []family) (runs [][]family, layers int) {
	for len(families) > 0 {
		run := families[:min(len(families), kernel.BatchSize)]
		if end := slices.IndexFunc(run, func(y family) bool { return y.width != run[0].width || y.crew != run[0].crew }); end >= 0 {
			run = run[:end]
		}
		runs = append(runs, run)
		layers += int(run[0].size)
		families = families[len(run):]
	}
	return runs, layers
}

// findRightHandSide puts every source at the value from which it is measured.
func (b *Barrier) findRightHandSide() {
	for source := -int32(b.problem.Rows()); source < int32(b.problem.Cols()); source++ {
		if lower, upper := b.bounds(source); lower == upper {
			b.shift(variable{source: source}, lower)
		}
	}
	for _, list := range [][]variable{b.variables, b.border} {
		for _, v := range list {
			origin, _ := b.extent(v)
			b.shift(v, origin)
		}
	}
}

// shift takes a value of v's source from the right-hand side.
func (b *Barrier) shift(v variable, value float64) {
	if value == 0 {
		return
	}
	rows, values := b.entries(v)
	for e, i := range rows {
		b.rhs[b.factor.Place[i]] -= value * values[e]
	}
	if v.source >= 0 {
		b.offset += value * b.problem.Cost[v.source]
	}
}

// fillLayer leaves each variable's span in Above.
func (b *Barrier) fillLayer(l *layer, variables []variable) {
	l.variables = variables
	l.Len = max(4, (len(variables)+3)&^3)
	for k := len(variables); k < l.Len; k++ {
		l.Above[k] = b.amount
	}
	for k, v := range variables {
		_, l.Above[k] = b.extent(v)
		if v.source >= 0 {
			l.cost[k] = float64(v.sign) * b.problem.Cost[v.source]
		}
	}
}

// fillBundle uses up the families, which are in order of falling size.
func (b *Barrier) fillBundle(u *bundle, families []family, sibling []int32) {
	width, depth := int(families[0].width), len(u.layers)
	u.rows = make([][kernel.BatchSize]int32, width)
	u.values = make([]kernel.Vector, width)
	u.slots = make([][kernel.BatchSize]int32, width*(width-1)/2)
	for k, y := range families {
		b.listEntries(u, k, b.variables[y.first])
	}
	u.pad(len(families))
	for done := range depth {
		for int(families[len(families)-1].size) <= done {
			families = families[:len(families)-1]
		}
		variables := make([]variable, len(families))
		for k, y := range families {
			variables[k] = b.variables[y.first]
			families[k].first = sibling[y.first]
		}
		l := &u.layers[done]
		b.fillLayer(l, variables)
		for k := 0; depth > 1 && k < len(variables); k++ {
			l.ratio[k] = b.entryAt(variables[k], u.rows[0][k]) / u.values[0][k]
		}
	}
}

// pad gives the lanes after so many families the first one's rows and slots. They only add
// zeros there, but even that must not happen in another crew's rows.
func (u *bundle) pad(families int) {
	for _, lists := range [][][kernel.BatchSize]int32{u.rows, u.slots} {
		for e := range lists {
			for k := families; k < kernel.BatchSize; k++ {
				lists[e][k] = lists[e][0]
			}
		}
	}
}

// entryAt returns an arc's entry in one of its rows, given by place.
func (b *Barrier) entryAt(v variable, place int32) float64 {
	rows, values := b.entries(v)
	if b.factor.Place[rows[0]] == place {
		return float64(v.sign) * values[0]
	}
	return float64(v.sign) * values[1]
}

func (b *Barrier) listEntries(u *bundle, k int, v variable) {
	rows, values := b.entries(v)
	for e, i := range rows {
		row, at := b.factor.Place[i], e
		for ; at > 0 && u.rows[at-1][k] > row; at-- {
			u.rows[at][k], u.values[at][k] = u.rows[at-1][k], u.values[at-1][k]
		}
		u.rows[at][k], u.values[at][k] = row, float64(v.sign)*values[e]
	}
	pair := 0
	for e := range u.rows {
		for earlier := range e {
			u.slots[pair][k] = b.factor.Slot(u.rows[e][k], u.rows[earlier][k])
			pair++
		}
	}
}

// addBorder makes a bundle of the border's variables from first up to end.
func (b *Barrier) addBorder(layers []layer, first, end int) {
	place := b.factor.Place
	b.fillLayer(&layers[0], b.border[first:end])
	u := bundle{layers: layers}
	for k, v := range b.border[first:end] {
		c := borderColumn{place: place[b.problem.Rows()+first+k]}
		rows, values := b.entries(v)
		for e, i := range rows {
			c.rows = append(c.rows, place[i])
			c.slots = append(c.slots, b.factor.Slot(max(place[i], c.place), min(place[i], c.place)))
			c.values = append(c.values, float64(v.sign)*values[e])
		}
		u.border = append(u.border, c)
	}
	b.top().take(u)
}
