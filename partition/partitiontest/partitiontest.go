// Package partitiontest checks that an implementation of [partition.Structure]
// keeps the interface's contract, by holding it against a dense matrix.
package partitiontest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sideflow/sideflow/partition"
)

// Builder returns a structure of the given order, and a way to draw its easy vectors.
// The vectors should have components of moderate size, such as ±1 and ±2.
type Builder func(order int) (s partition.Structure, draw func(*rand.Rand) partition.Column)

var orders = [...]int{1, 2, 3, 5, 8, 13, 21, 40}

const (
	// A pivot, as a share of its column's largest entry, must be taken from soundPivot
	// up. Under that a structure may do as it sees fit, unless it is zero.
	soundPivot = 0.1
	// soundCondition is the worst condition number at which a structure must take an
	// exchange, or keep a whole basis in a reset.
	soundCondition = 1e4
)

// Run checks structures of several orders up to 40, through resets and exchanges of
// drawn vectors, with a solve of each kind after every change. It stops at the first
// breach of the contract, which it names. Its random numbers are the same every time.
func Run(t testing.TB, build Builder) {
	t.Helper()
	exchanges := 0
	for _, order := range orders {
		x := &trial{t: t, rng: rand.New(rand.NewPCG(1, uint64(order))), order: order}
		x.s, x.draw = build(order)
		if got := x.s.Order(); got != order {
			x.fail("Order returns %d", got)
		}
		x.checkUnitVectors()
		for round := range 6 {
			x.reset(x.drawMany(round * order / 2))
			for range 3 * order {
				if x.exchangeSoundly() {
					exchanges++
				}
				x.exchangeSingularly()
			}
			x.resetToItself()
		}
	}
	if exchanges == 0 {
		t.Fatal("partitiontest: no drawn vector had a sound pivot")
	}
}

// trial is a structure beside the vectors that it should hold.
type trial struct {
	t     testing.TB
	rng   *rand.Rand
	order int
	s     partition.Structure
	draw  func(*rand.Rand) partition.Column
	held  []partition.Column // by position
}

func (x *trial) fail(format string, args ...any) {
	x.t.Helper()
	x.t.Fatalf("partitiontest: order %d: "+format, append([]any{x.order}, args...)...)
}

func unit(i int32) partition.Column {
	return partition.Column{Index: []int32{i}, Value: []float64{1}}
}

func (x *trial) checkUnitVectors() {
	for i := range int32(x.order) {
		if !x.s.Accepts(unit(i)) {
			x.fail("Accepts refuses the unit vector of coordinate %d", i)
		}
	}
}

func (x *trial) drawOne() partition.Column {
	c := x.draw(x.rng)
	if !x.s.Accepts(c) {
		x.fail("Accepts refuses the drawn vector %v", c)
	}
	return c
}

// drawMany repeats some of its vectors, so that they are dependent.
func (x *trial) drawMany(count int) []partition.Column {
	vectors := make([]partition.Column, count)
	for k := range vectors {
		if k%5 == 4 {
			vectors[k] = vectors[x.rng.IntN(k)]
		} else {
			vectors[k] = x.drawOne()
		}
	}
	return vectors
}

// reset returns the number of candidates that the structure took.
func (x *trial) reset(candidates []partition.Column) (taken int) {
	origins := x.s.Reset(candidates)
	if len(origins) != x.order {
		x.fail("Reset returns %d positions", len(origins))
	}
	held := make([]partition.Column, x.order)
	for position, origin := range origins {
		switch {
		case int(origin) >= len(candidates) || int(^origin) >= x.order:
			x.fail("Reset returns %d, which is neither a candidate nor a unit vector", origin)
		case origin < 0:
			held[position] = unit(^origin)
		default:
			held[position] = candidates[origin]
			taken++
		}
	}
	x.held = held
	x.checkSolves("Reset")
	return taken
}

// resetToItself offers a sound basis in another order, of which nothing may be left out.
func (x *trial) resetToItself() {
	if condition(x.held) > soundCondition {
		return
	}
	candidates := slices.Clone(x.held)
	x.rng.Shuffle(x.order, func(a, b int) { candidates[a], candidates[b] = candidates[b], candidates[a] })
	if taken := x.reset(candidates); taken < x.order {
		x.fail("Reset takes only %d vectors of a sound basis", taken)
	}
}

// exchangeSoundly brings in a drawn vector, and reports false if it has no sound pivot.
func (x *trial) exchangeSoundly() bool {
	c := x.drawOne()
	multiples := solveDense(matrixOf(x.held), dense(c, x.order))
	size := largest(multiples)
	order := x.rng.Perm(x.order)
	k := slices.IndexFunc(order, func(position int) bool { return math.Abs(multiples[position]) > soundPivot*size })
	if k < 0 {
		return false
	}
	position := order[k]
	next := slices.Clone(x.held)
	next[position] = c
	if condition(next) > soundCondition {
		return false
	}
	if err := x.s.Exchange(position, c); err != nil {
		x.fail("Exchange refuses %v at position %d, which is sound: %v", c, position, err)
	}
	x.held = next
	x.checkSolves("Exchange")
	return true
}

// exchangeSingularly offers a vector that the basis holds at another position.
func (x *trial) exchangeSingularly() {
	position, other := x.rng.IntN(x.order), x.rng.IntN(x.order)
	if position == other {
		return
	}
	if x.s.Exchange(position, x.held[other]) == nil {
		x.fail("Exchange takes at position %d the vector that is at position %d", position, other)
	}
	x.checkSolves("a refused Exchange")
}
