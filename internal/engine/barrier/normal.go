package barrier

import (
	"github.com/sideflow/sideflow/internal/linalg/kernel"
	"github.com/sideflow/sideflow/internal/linalg/ldl"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// The equations of a step are
//
//	[ A·Θ·Aᵀ    S   ] [dy]   [ residual + A·pull ]
//	[   Sᵀ    −Θ⁻¹  ] [ds] = [     Θ⁻¹·pull      ]
//
// where Θ is the variables' freedom, S the border's columns, and A the others. That is
// the partition's device again: S and the dense rows end up in a Schur complement.

// pattern returns the graph of that matrix: the rows, and then the border. It is not ok
// if it would have more than maxEntries.
func (f *form) pattern(maxEntries float64) (g ldl.Graph, ok bool) {
	rows := int32(f.problem.Rows())
	next := mem.Make[int32](int(rows) + len(f.border) + 1)
	total := 0
	for _, v := range f.variables {
		if index, _ := f.entries(v); len(index) > 1 {
			total += len(index) * (len(index) - 1)
			for _, i := range index {
				next[i] += int32(len(index) - 1)
			}
		}
	}
	for k, v := range f.border {
		index, _ := f.entries(v)
		total += 2 * len(index)
		next[int(rows)+k] = int32(len(index))
		for _, i := range index {
			next[i]++
		}
	}
	if float64(total) > min(maxEntries, 1<<30) {
		return g, false
	}
	startsOf(next)
	neighbours := mem.Make[int32](total)
	link := func(u, v int32) {
		neighbours[next[u]], neighbours[next[v]] = v, u
		next[u]++
		next[v]++
	}
	for _, v := range f.variables {
		index, _ := f.entries(v)
		for e, i := range index {
			for _, other := range index[:e] {
				link(i, other)
			}
		}
	}
	for k, v := range f.border {
		index, _ := f.entries(v)
		for _, i := range index {
			link(i, rows+int32(k))
		}
	}
	return withoutRepeats(next[:len(next)-1], neighbours), true
}

// withoutRepeats makes a graph of lists that end at the given places, in their storage.
func withoutRepeats(ends, neighbours []int32) ldl.Graph {
	g := ldl.Graph{Start: mem.Make[int32](len(ends) + 1), Index: neighbours[:0]}
	listedUpTo := mem.Make[int32](len(ends)) // the length of Index when each was last added
	first := int32(0)
	for v, end := range ends {
		for _, u := range neighbours[first:end] {
			if listedUpTo[u] <= g.Start[v] {
				g.Index = append(g.Index, u)
				listedUpTo[u] = int32(len(g.Index))
			}
		}
		g.Start[v+1] = int32(len(g.Index))
		first = end
	}
	return g
}

// Every pass over a bundle reads or writes the rows once, for its families. Where those have
// several layers, the ratios spread a product over them or add up their terms.

func (u *bundle) len() int { return u.layers[0].Len }

var zeros kernel.Vector

// gather sets out to base plus sign times each family's product with y.
func (u *bundle) gather(base *kernel.Vector, sign float64, y []float64, out *kernel.Vector) {
	if len(u.rows) == 0 {
		copy(out[:u.len()], base[:])
	}
	for e := range u.rows {
		values := &u.values[e]
		for k, row := range u.rows[e][:u.len()] {
			out[k] = base[k] + float64(sign*values[k]*y[row])
		}
		base = out
	}
}

// scatter adds the families' columns, times x, to out.
func (u *bundle) scatter(x *kernel.Vector, out []float64) {
	for e := range u.rows {
		values := &u.values[e]
		for k, row := range u.rows[e][:u.len()] {
			out[row] += float64(values[k] * x[k])
		}
	}
}

// accumulate adds a vector of layer k, in terms of its families, to their total. It returns
// that total, which is x itself if there is no other layer.
func (u *bundle) accumulate(k int, x, total *kernel.Vector) *kernel.Vector {
	l := &u.layers[k]
	switch {
	case len(u.layers) == 1:
		return x
	case k == 0:
		kernel.AddProducts(l.Len, &zeros, &l.ratio, x, total)
	default:
		kernel.AddProducts(l.Len, total, &l.ratio, x, total)
	}
	return total
}

// rowSum is what the variables add to one row in the equations.
type rowSum struct{ diagonal, activity, pull float64 }

// scratch is vectors that a pass over a bundle may use.
type scratch struct {
	// byLayer is a layer's own, and the others are by family.
	byLayer, product, freedom, activity, pull kernel.Vector
}

// assemble prices a bundle's layers, has weigh set each one's freedom and its pull in
// byLayer, and adds them to the equations.
func (c *crew) assemble(u *bundle, weigh func(*layer)) {
	if len(u.layers) == 1 {
		l := &u.layers[0]
		u.gather(&l.cost, -1, c.dual, &l.Reduced)
		c.priceBorder(u)
		weigh(l)
		c.addFamilies(u, &l.Freedom, &l.Below, &c.byLayer)
		c.assembleBorder(u)
		return
	}
	u.gather(&zeros, -1, c.dual, &c.product)
	for k := range u.layers {
		l := &u.layers[k]
		kernel.AddProducts(l.Len, &l.cost, &l.ratio, &c.product, &l.Reduced)
		weigh(l)
		u.accumulate(k, &c.byLayer, &c.pull)
		u.accumulate(k, &l.Below, &c.activity)
		kernel.AddProducts(l.Len, &zeros, &l.ratio, &l.Freedom, &c.byLayer)
		u.accumulate(k, &c.byLayer, &c.freedom)
	}
	c.addFamilies(u, &c.freedom, &c.activity, &c.pull)
}

func (b *Barrier) addFamilies(u *bundle, freedom, activity, pull *kernel.Vector) {
	sums, matrix, slots := b.sums, b.factor.Values, u.slots
	for e := range u.rows {
		rows, values := &u.rows[e], &u.values[e]
		for k, value := range values[:u.len()] {
			sum := &sums[rows[k]]
			sum.diagonal += float64(value * value * freedom[k])
			sum.activity += float64(value * activity[k])
			sum.pull += float64(value * pull[k])
		}
		for earlier := range e {
			others := &u.values[earlier]
			for k, slot := range slots[earlier][:u.len()] {
				matrix[slot] += float64(values[k] * others[k] * freedom[k])
			}
		}
		slots = slots[e:]
	}
}

func (b *Barrier) priceBorder(u *bundle) {
	for k, c := range u.border {
		product := 0.0
		for e, row := range c.rows {
			product += float64(c.values[e] * b.dual[row])
		}
		u.layers[0].Reduced[k] -= product
	}
}

func (b *Barrier) assembleBorder(u *bundle) {
	l := &u.layers[0]
	for k, c := range u.border {
		b.sums[c.place] = rowSum{diagonal: -1 / l.Freedom[k], pull: l.Reduced[k]}
		for e, row := range c.rows {
			b.factor.Values[c.slots[e]] = c.values[e]
			b.sums[row].activity += float64(c.values[e] * l.Below[k])
		}
	}
}

// addPull has aim set each layer's further pull in byLayer, and adds that to rhs.
func (c *crew) addPull(u *bundle, aim func(*layer, *kernel.Vector), rhs []float64) {
	var pull *kernel.Vector
	for k := range u.layers {
		aim(&u.layers[k], &c.byLayer)
		pull = u.accumulate(k, &c.byLayer, &c.pull)
	}
	u.scatter(pull, rhs)
	for k, column := range u.border {
		rhs[column.place] += pull[k] / u.layers[0].Freedom[k]
	}
}

// findMoves sets a direction's moves from its solution, and gathers what they allow.
func (c *crew) findMoves(u *bundle, direction int, aimless bool) {
	solution := c.solutions[direction]
	u.gather(&zeros, 1, solution, &c.product)
	for k := range u.layers {
		l := &u.layers[k]
		aims, change := &l.directions[direction], &c.product
		if aimless {
			aims = &kernel.Aimless
		}
		if len(u.layers) > 1 {
			change = &c.byLayer
			kernel.AddProducts(l.Len, &zeros, &l.ratio, &c.product, change)
		}
		// A border variable's change is worked back from its own move, the more accurate of the two.
		for j, column := range u.border {
			aimed := float64(l.LowerPrice[j]*aims.LowerAim[j]) - float64(l.UpperPrice[j]*aims.UpperAim[j])
			change[j] = solution[column.place]/l.Freedom[j] + (l.Reduced[j] - aimed)
		}
		kernel.Measure(&l.Batch, aims, &l.directions[direction], change, &c.reach)
	}
}
