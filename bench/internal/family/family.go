// Package family generates the seeded models that the benchmarks solve.
package family

import (
	"context"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/network"
)

// Family is a kind of model, which can be generated at any scale.
type Family struct {
	Name string
	// Format is DIMACS for a pure network, and MPS for anything else.
	Format encoding.Format
	steps  []step
}

// Instance is a generated model, with the side constraints that were put in it.
type Instance struct {
	Model                 *network.Model
	SideRows, SideColumns int
}

// step adds one feature to a draft.
type step func(*draft)

func pure(name string, s step) Family { return Family{name, encoding.MinCostFlow, []step{s}} }

func general(name string, steps ...step) Family { return Family{name, encoding.MPS, steps} }

// Suite returns the sixteen standard families.
func Suite() []Family {
	return []Family{
		pure("pure-sparse", fewTerminals(1<<16)),
		pure("pure-sparse-large", fewTerminals(1<<18)),
		pure("pure-grid", roads(300)),
		pure("pure-transport", pointClouds(2000)),
		pure("pure-assignment", matching(1<<15)),
		general("gain-sparse", manyTerminals(1<<15), gains),
		general("gain-storage", reservoirs(200, 365)),
		general("gain-assign", machineLoading(80, 6000)),
		general("rows-1", manyTerminals(1<<15), budgets(1, 1)),
		general("rows-10", manyTerminals(1<<14), budgets(10, 0.5)),
		general("rows-100", manyTerminals(1<<14), budgets(100, 0.01)),
		general("rows-transport", pointClouds(600), budgets(5, 0.5), uncapacitated),
		general("columns-10", manyTerminals(1<<15), processes(10, 1000)),
		general("columns-100", manyTerminals(1<<15), processes(100, 100)),
		general("mixed-20", manyTerminals(1<<14), budgets(20, 0.1), processes(20, 200), gains),
		general("multi-16", commodities(50, 16)),
	}
}

// SweepNodes is the size, at scale 1, of the network under SideRows and SideColumns.
const SweepNodes = 1 << 12

// SweepCounts returns the counts at which Find knows SideRows and SideColumns.
func SweepCounts() []int { return []int{0, 1, 3, 10, 30, 100, 300, 1000} }

// SideRows is a sparse network with count budgets, each over 1% of the arcs.
func SideRows(count int) Family {
	return general(fmt.Sprint("side-rows-", count), manyTerminals(SweepNodes), budgets(count, 0.01))
}

// SideColumns is a sparse network with count processes, each meeting 100 nodes.
func SideColumns(count int) Family {
	return general(fmt.Sprint("side-columns-", count), manyTerminals(SweepNodes), processes(count, 100))
}

// Find returns the family of the suite or of the sweeps that has this name.
func Find(name string) (Family, error) {
	known := Suite()
	for _, count := range SweepCounts() {
		known = append(known, SideRows(count), SideColumns(count))
	}
	at := slices.IndexFunc(known, func(f Family) bool { return f.Name == name })
	if at < 0 {
		return Family{}, fmt.Errorf("no family is called %q", name)
	}
	return known[at], nil
}

// Generate makes one model, whose number of arcs is about proportional to scale.
// A model meant for MPS is shuffled, so that its order says nothing of its network.
//
// Side rows are placed with the help of sideflow's own flows. Where those are
// not unique, another version of the solver may give slightly different limits.
func (f Family) Generate(ctx context.Context, scale float64, seed uint64) (Instance, error) {
	if !(scale > 0) || math.IsInf(scale, 1) {
		return Instance{}, fmt.Errorf("scale %g is not a positive number", scale)
	}
	stream := fnv.New64a()
	_, _ = stream.Write([]byte(f.Name)) // a hash never fails
	d := &draft{ctx: ctx, scale: scale, random: rand.New(rand.NewPCG(seed, stream.Sum64()))}
	for _, add := range f.steps {
		add(d)
		if d.err != nil {
			return Instance{}, fmt.Errorf("generating %s: %w", f.Name, d.err)
		}
	}
	if f.Format == encoding.MPS {
		d.shuffle()
	}
	model, err := d.build(func(j int) float64 { return d.columns[j].cost })
	return Instance{model, d.sideRows, d.sideColumns}, err
}
