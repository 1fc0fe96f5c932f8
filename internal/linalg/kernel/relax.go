package kernel

// Lanes is the number of variables in an Octet.
const Lanes = 8

// Octet is eight variables of a coordinate descent. Each has the coefficient A in
// row U and B in row V.
type Octet struct {
	U, V                     [Lanes]int32
	A, B                     [Lanes]float32
	Cost, Flow, Lower, Upper [Lanes]float32
}

// Relax moves each variable against its reduced cost, Cost + extra − A·price[U] −
// B·price[V], as far as its bounds allow, and takes the move's effect from the two
// prices. An octet's variables all read the prices before any changes them. It
// writes the moves to change. extra and change need an entry for each variable,
// and rows are not checked.
func Relax(octets []Octet, price, extra, change []float32) {
	if len(octets) > 0 {
		relax(octets, price, extra[:Lanes*len(octets)], change[:Lanes*len(octets)])
	}
}

// Extrapolate sets last to price, and price as far again beyond the old last. The
// length of price must be a multiple of Lanes.
func Extrapolate(price, last []float32) { extrapolate(price, last[:len(price)]) }

func relaxGo(octets []Octet, price, extra, change []float32) {
	for k := range octets {
		o, moves := &octets[k], change[Lanes*k:][:Lanes]
		for i := range moves {
			pull := float32(o.A[i]*price[o.U[i]]) + float32(o.B[i]*price[o.V[i]])
			flow := (o.Flow[i] - (o.Cost[i] + extra[Lanes*k+i])) + pull
			if !(flow > o.Lower[i]) {
				flow = o.Lower[i]
			}
			if !(flow < o.Upper[i]) {
				flow = o.Upper[i]
			}
			moves[i], o.Flow[i] = flow-o.Flow[i], flow
		}
		for i, move := range moves {
			price[o.U[i]] -= float32(o.A[i] * move)
			price[o.V[i]] -= float32(o.B[i] * move)
		}
	}
}

func extrapolateGo(price, last []float32) {
	for i, p := range price {
		price[i], last[i] = p+(p-last[i]), p
	}
}

// Strip is one row's coefficients for a block of octets, or one number for each of
// their variables.
type Strip [16 * Lanes]float32

// SubtractStrip takes a multiple of x from y.
func SubtractStrip(multiple float32, x, y *Strip) { subtractStrip(multiple, x, y) }

// DotStrip returns the inner product of x and y.
func DotStrip(x, y *Strip) float32 { return dotStrip(x, y) }

func subtractStripGo(multiple float32, x, y *Strip) {
	for i := range x {
		y[i] -= float32(multiple * x[i])
	}
}

// dotStripGo adds in the assembly's order: by lane, and then by halves.
func dotStripGo(x, y *Strip) float32 {
	var sums [2 * Lanes]float32
	for i := range x {
		sums[i%len(sums)] += float32(x[i] * y[i])
	}
	for half := Lanes; half > 0; half /= 2 {
		for i := range half {
			sums[i] += sums[i+half]
		}
	}
	return sums[0]
}
