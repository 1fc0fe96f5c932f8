package kernel

// BatchSize is the most variables in a Batch. Shorter runs defeat the processor's
// prefetching, and a power of two would put every vector in the same lines of its cache.
const BatchSize = 1000

// Vector is one number for each variable of a Batch.
type Vector [BatchSize]float64

// Batch is variables of a barrier method, each strictly between two bounds.
type Batch struct {
	// Below and Above are the distances to the bounds, and LowerPrice and UpperPrice the
	// bounds' duals. All four are positive.
	Below, Above, LowerPrice, UpperPrice Vector
	// Reduced is the reduced cost at the rows' duals.
	Reduced Vector
	// Freedom is 1/(LowerPrice/Below + UpperPrice/Above + damping).
	Freedom Vector
	// Len is the number of variables, a positive multiple of 4.
	Len int
	_   [7]int // keeps whatever follows on the boundary of a cache line
}

// Direction is a Newton direction for a Batch. To first order it multiplies the products
// Below·LowerPrice and Above·UpperPrice by LowerAim and UpperAim.
type Direction struct{ Move, LowerAim, UpperAim Vector }

// Reach gathers what some directions allow, lane by lane.
type Reach struct {
	// Primal and Dual are the greatest shares of a distance and of a price that a whole
	// step would use up.
	Primal, Dual [4]float64
	// ByPrimal and ByBoth are the terms of the sum of the products in the primal step,
	// and in both steps multiplied.
	ByPrimal, ByBoth [4]float64
}

// Aim describes a correction. It takes the steps Primal and Dual along a direction,
// and would move each product from there to between Least and Most.
type Aim struct{ Primal, Dual, Least, Most float64 }

// Aimless has the aims of the direction to the optimum.
var Aimless Direction

// rates returns the shares by which d's move, with these aims, changes variable k's
// distances and prices.
func rates(b *Batch, aims, d *Direction, k int) (below, above, lower, upper float64) {
	scaled := d.Move[k] / (b.Below[k] * b.Above[k])
	below, above = float64(scaled*b.Above[k]), -float64(scaled*b.Below[k])
	return below, above, (aims.LowerAim[k] - 1) - below, (aims.UpperAim[k] - 1) - above
}

// Stride is a primal and a dual step, with the greatest share of a distance or of a price
// that they may take away.
type Stride struct{ Primal, Dual, Cut float64 }

// Advance takes steps along d.
func Advance(b *Batch, d *Direction, s *Stride) { advance(b, d, s) }

func advanceGo(b *Batch, d *Direction, s *Stride) {
	for k := range b.Len {
		_, _, lower, upper := rates(b, d, d, k)
		move := float64(s.Primal * d.Move[k])
		move = min(max(move, -s.Cut*b.Below[k]), s.Cut*b.Above[k])
		b.Below[k] += move
		b.Above[k] -= move
		b.LowerPrice[k] *= 1 + max(float64(s.Dual*lower), -s.Cut)
		b.UpperPrice[k] *= 1 + max(float64(s.Dual*upper), -s.Cut)
	}
}

// Weigh sets Freedom, sets pull to Freedom·Reduced, and adds the products to sums.
func Weigh(b *Batch, damping float64, pull *Vector, sums *[4]float64) { weigh(b, damping, pull, sums) }

func weighGo(b *Batch, damping float64, pull *Vector, sums *[4]float64) {
	for k := range b.Len {
		span := b.Below[k] * b.Above[k]
		stiffness := float64(b.LowerPrice[k]*b.Above[k]) + float64(b.UpperPrice[k]*b.Below[k])
		b.Freedom[k] = span / (stiffness + float64(damping*span))
		pull[k] = b.Freedom[k] * b.Reduced[k]
		sums[k%4] += float64(b.Below[k]*b.LowerPrice[k]) + float64(b.Above[k]*b.UpperPrice[k])
	}
}

// Measure sets d.Move, for the given aims, from the change in each variable's product with
// the rows' duals.
func Measure(b *Batch, aims, d *Direction, change *Vector, r *Reach) { measure(b, aims, d, change, r) }

func measureGo(b *Batch, aims, d *Direction, change *Vector, r *Reach) {
	for k := range b.Len {
		aimed := float64(b.LowerPrice[k]*aims.LowerAim[k]) - float64(b.UpperPrice[k]*aims.UpperAim[k])
		d.Move[k] = b.Freedom[k] * ((change[k] - b.Reduced[k]) + aimed)
		below, above, lower, upper := rates(b, aims, d, k)
		r.Primal[k%4] = max(r.Primal[k%4], -below, -above)
		r.Dual[k%4] = max(r.Dual[k%4], -lower, -upper)
		atLower, atUpper := float64(b.LowerPrice[k]*d.Move[k]), float64(b.UpperPrice[k]*d.Move[k])
		r.ByPrimal[k%4] += atLower - atUpper
		r.ByBoth[k%4] += float64(atLower*lower) - float64(atUpper*upper)
	}
}

// Predict sets the aims of d, whose move was aimless, by Mehrotra's rule: each product is to
// reach target, after a share of that move's second-order term. It sets pull to the aims'
// term in the equations.
func Predict(b *Batch, d *Direction, target, share float64, pull *Vector) {
	predict(b, d, target, share, pull)
}

func predictGo(b *Batch, d *Direction, target, share float64, pull *Vector) {
	for k := range b.Len {
		below, above, lower, upper := rates(b, &Aimless, d, k)
		atLower, atUpper := b.Below[k]*b.LowerPrice[k], b.Above[k]*b.UpperPrice[k]
		scaled := target / (atLower * atUpper)
		d.LowerAim[k] = float64(scaled*atUpper) - float64(share*(below*lower))
		d.UpperAim[k] = float64(scaled*atLower) - float64(share*(above*upper))
		pull[k] = b.Freedom[k] * (float64(b.UpperPrice[k]*d.UpperAim[k]) - float64(b.LowerPrice[k]*d.LowerAim[k]))
	}
}

// Correct is [Predict] by Gondzio's rule: the aims of to are those of from, corrected.
func Correct(b *Batch, from, to *Direction, a *Aim, pull *Vector) { correct(b, from, to, a, pull) }

func correctGo(b *Batch, from, to *Direction, a *Aim, pull *Vector) {
	for k := range b.Len {
		below, above, lower, upper := rates(b, from, from, k)
		atLower, atUpper := b.Below[k]*b.LowerPrice[k], b.Above[k]*b.UpperPrice[k]
		inverse := 1 / (atLower * atUpper)
		to.LowerAim[k] = from.LowerAim[k] + float64(a.shortfall(atLower, below, lower)*(inverse*atUpper))
		to.UpperAim[k] = from.UpperAim[k] + float64(a.shortfall(atUpper, above, upper)*(inverse*atLower))
		pull[k] = b.Freedom[k] * (float64(b.UpperPrice[k]*to.UpperAim[k]) - float64(b.LowerPrice[k]*to.LowerAim[k]))
	}
}

func (a *Aim) shortfall(product, distance, price float64) float64 {
	product = float64(product * ((1 + float64(a.Primal*distance)) * (1 + float64(a.Dual*price))))
	return max(min(max(product, a.Least), a.Most)-product, -a.Most)
}

// AddProducts sets the first n entries of out, a positive multiple of 4, to base + a·b.
func AddProducts(n int, base, a, b, out *Vector) { addProducts(n, base, a, b, out) }

func addProductsGo(n int, base, a, b, out *Vector) {
	for k := range n {
		out[k] = base[k] + float64(a[k]*b[k])
	}
}
