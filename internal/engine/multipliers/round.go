package multipliers

import (
	"math"

	"github.com/sideflow/sideflow/internal/linalg/kernel"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/parallel"
)

const (
	// blockOctets is the number of octets that read the prices of their other entries
	// at one time.
	blockOctets = blockSlots / kernel.Lanes
	blockSlots  = len(kernel.Strip{})
	// A side row with an entry for one live variable in denseShare is kept in strips.
	denseShare = 16
	// fullLoad is the number of entries beyond which a row is scaled down.
	fullLoad = 4
)

// round is the live variables packed for a run of sweeps. It holds changes from the
// start of the round, so single precision loses nothing that matters. Rows are scaled
// so that long ones do not stiffen their arcs, and columns to length 1.
type round struct {
	octets []kernel.Octet // the arcs and slacks, eight to each
	length []float64      // of each live variable's column, times the penalty
	// sideColumns holds the side columns, which move one at a time after the octets.
	sideColumns []packedColumn
	// others lists the other entries, block by block.
	others   []packedEntry
	blockEnd []int32
	// strips holds, block by block, a strip for each of denseRows. stripOf is a side
	// row's index among those, plus 1, or 0 if its entries are in others.
	strips             []kernel.Strip
	denseRows, stripOf []int32

	rowScale []float64
	lastMove []float32 // how far each dual moved in the last round
	// change is the change in each row's dual, and price that plus its penalised residual.
	change, price []float32
	// For the block in hand, extra is what its other entries add to each slot's cost,
	// and moves how far each slot has just moved.
	extra, moves kernel.Strip
}

type packedColumn struct {
	first, end               int // in others
	cost, flow, lower, upper float32
}

type packedEntry struct {
	row   int32
	slot  uint8 // within the block
	value float32
}

func (r *round) allocate(rows int) {
	r.rowScale = mem.Make[float64](rows)
	r.lastMove = mem.Make[float32](rows)
	r.change = mem.Make[float32](rows)
	r.price = mem.Make[float32](rows)
}

func (r *estimator) scaleRows() {
	for i, load := range r.load {
		scale := 1.0
		if load.count > 0 && load.squares > 0 {
			scale = math.Sqrt(min(load.count, fullLoad) / load.squares)
		}
		r.rowScale[i] = scale
		r.price[i] = float32(r.penalty * scale * r.residual[i])
	}
	r.rowScale[r.Ground], r.price[r.Ground] = 0, 0
	clear(r.change)
}

// pack lays out the live variables: the side columns apart, and the others one a slot.
func (r *estimator) pack() {
	r.scaleRows()
	slotted := r.live[len(r.SideCols):]
	octets := (len(slotted) + kernel.Lanes - 1) / kernel.Lanes
	if cap(r.octets) < octets || cap(r.length) < len(r.live) {
		r.octets = mem.Make[kernel.Octet](2 * octets)
		r.length = mem.Make[float64](2 * len(r.live))
	}
	r.octets = r.octets[:octets]
	r.length = r.length[:len(r.live)]
	r.others = r.others[:0]
	r.blockEnd = mem.Resize(r.blockEnd, (len(slotted)+blockSlots-1)/blockSlots)
	r.sideColumns = r.sideColumns[:0]
	if octets > 0 {
		r.octets[octets-1] = kernel.Octet{}
	}
	if need := len(r.entries) - r.unused; cap(r.others) < need {
		r.others = mem.Make[packedEntry](2 * need)[:0]
	}
	r.chooseDenseRows(len(slotted))
	threads := r.watch.Threads
	if len(r.SideRows) > 0 {
		threads = 1 // their entries go to one list
	}
	parallel.Split(threads, len(slotted), func(first, end int) { r.packSlots(slotted, first, end) })
	for k := range r.SideCols {
		c := packedColumn{first: len(r.others)}
		_, _, c.cost, c.lower, c.upper = r.normalise(k, -1)
		c.end = len(r.others)
		r.sideColumns = append(r.sideColumns, c)
	}
}

func (r *estimator) packSlots(slotted []variable, first, end int) {
	for slot := first; slot < end; slot++ {
		v := &slotted[slot]
		o := &r.octets[slot/kernel.Lanes]
		i := slot % kernel.Lanes
		// The ground's zero coefficient goes to the other row, so that no row is in every octet.
		o.U[i] = v.tail
		o.V[i] = v.head
		if v.head == r.Ground {
			o.V[i] = v.tail
		} else if v.tail == r.Ground {
			o.U[i] = v.head
		}
		o.Flow[i] = 0
		o.A[i], o.B[i], o.Cost[i], o.Lower[i], o.Upper[i] = r.normalise(len(r.SideCols)+slot, slot)
		if slot%blockSlots == blockSlots-1 || slot == len(slotted)-1 {
			r.blockEnd[slot/blockSlots] = int32(len(r.others))
		}
	}
}

func (r *estimator) chooseDenseRows(slots int) {
	r.denseRows = r.denseRows[:0]
	r.stripOf = mem.Resize(r.stripOf, len(r.SideRows))
	for side, load := range r.load[r.firstSideRow():] {
		r.stripOf[side] = 0
		if denseShare*int(load.count) > slots {
			r.denseRows = append(r.denseRows, r.firstSideRow()+int32(side))
			r.stripOf[side] = int32(len(r.denseRows))
		}
	}
	need := len(r.denseRows) * (slots/blockSlots + 1)
	if cap(r.strips) < need {
		r.strips = mem.Make[kernel.Strip](2 * need)
	}
	clear(r.strips[:need])
}

// normalise returns a live variable in the round's units, and stores its other entries.
// A side column has the slot −1.
func (r *estimator) normalise(k, slot int) (atTail, atHead, cost, lower, upper float32) {
	v := &r.live[k]
	a, b := r.rowScale[v.tail], -v.gain*r.rowScale[v.head]
	squares := a*a + b*b
	entries := r.entries[v.first:v.end]
	for _, e := range entries {
		squares += e.value * r.rowScale[e.row] * e.value * r.rowScale[e.row]
	}
	if squares == 0 {
		squares = 1
	}
	length := math.Sqrt(squares)
	inverse := 1 / length
	for _, e := range entries {
		value := float32(e.value * r.rowScale[e.row] * inverse)
		if slot >= 0 {
			if strip := int(r.stripOf[e.row-r.firstSideRow()]); strip > 0 {
				r.strips[slot/blockSlots*len(r.denseRows)+strip-1][slot%blockSlots] = value
				continue
			}
		}
		r.others = append(r.others, packedEntry{e.row, uint8(slot % blockSlots), value})
	}
	length *= r.penalty
	r.length[k] = length
	return float32(a * inverse), float32(b * inverse), float32(v.reduced * inverse),
		float32((v.lower - v.flow) * length), float32((v.upper - v.flow) * length)
}

// sweep moves every variable once, and then the duals.
func (r *round) sweep() {
	price := r.price
	first := int32(0)
	for block, end := range r.blockEnd {
		others := r.others[first:end]
		strips := r.strips[block*len(r.denseRows) : (block+1)*len(r.denseRows)]
		for k, row := range r.denseRows {
			kernel.SubtractStrip(price[row], &strips[k], &r.extra)
		}
		for _, e := range others {
			r.extra[int(e.slot)%blockSlots] -= e.value * price[e.row]
		}
		kernel.Relax(r.octets[block*blockOctets:min((block+1)*blockOctets, len(r.octets))], price, r.extra[:], r.moves[:])
		for _, e := range others {
			price[e.row] -= e.value * r.moves[int(e.slot)%blockSlots]
		}
		for k, row := range r.denseRows {
			price[row] -= kernel.DotStrip(&strips[k], &r.moves)
		}
		if len(others)+len(strips) > 0 {
			clear(r.extra[:])
		}
		first = end
	}
	for k := range r.sideColumns {
		c := &r.sideColumns[k]
		others := r.others[c.first:c.end]
		flow := c.flow - c.cost
		for _, e := range others {
			flow += e.value * price[e.row]
		}
		flow = max(c.lower, min(c.upper, flow))
		if move := flow - c.flow; move != 0 {
			for _, e := range others {
				price[e.row] -= e.value * move
			}
		}
		c.flow = flow
	}
	kernel.Extrapolate(price, r.change)
}

// progress describes a round.
type progress struct {
	// priceMove and flowMove are the lengths of the scaled changes. The penalty suits
	// the problem when they are alike.
	priceMove, flowMove float64
	typicalMove         float64 // of a node's dual
	// inside counts the variables between their bounds, and crossings those that came
	// off a bound or onto one.
	inside, crossings int
}

// unpack applies the round's changes, unless they are not finite.
func (r *estimator) unpack() (p progress) {
	for _, change := range r.change {
		p.priceMove += float64(change) * float64(change)
	}
	p.priceMove = math.Sqrt(p.priceMove)
	if !(p.priceMove < math.MaxFloat32) {
		return p
	}
	for i := range r.dual {
		change := float64(r.change[i]) * r.rowScale[i]
		if int32(i) < r.Ground {
			// While few arcs are live, a dual can overshoot by far more than it later recovers.
			if limit := 2*r.TypicalCost + math.Abs(r.dual[i])/2; math.Abs(change) > limit {
				change = math.Copysign(limit, change)
			}
		}
		r.dual[i] += change
		r.lastMove[i] = float32(math.Abs(change))
		if r.rowScale[i] > 0 {
			r.residual[i] = float64(r.price[i]-r.change[i]) / (r.penalty * r.rowScale[i])
		}
		p.typicalMove += change * change
	}
	p.typicalMove = math.Sqrt(p.typicalMove / float64(len(r.dual)))
	for k, c := range r.sideColumns {
		r.move(k, c.flow, c.lower, c.upper, &p)
	}
	for slot := range len(r.live) - len(r.sideColumns) {
		o, i := &r.octets[slot/kernel.Lanes], slot%kernel.Lanes
		r.move(len(r.sideColumns)+slot, o.Flow[i], o.Lower[i], o.Upper[i], &p)
	}
	p.flowMove = math.Sqrt(p.flowMove)
	return p
}

func (r *estimator) move(k int, change, lower, upper float32, p *progress) {
	v := &r.live[k]
	inside := false
	switch change {
	case lower:
		v.flow = v.lower
	case upper:
		v.flow = v.upper
	default:
		v.flow += float64(change) / r.length[k]
		inside = v.flow-v.lower > r.flowNoise && v.upper-v.flow > r.flowNoise
	}
	if inside {
		p.inside++
	}
	if inside != v.inside {
		p.crossings++
	}
	v.inside = inside
	p.flowMove += float64(change) * float64(change)
}
