package partitiontest_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sideflow/sideflow/partition"
	"github.com/sideflow/sideflow/partition/partitiontest"
)

// diagonal is the simplest structure, whose easy vectors have one component. It
// breaks the contract in the way that fault names.
type diagonal struct {
	entries []float64
	fault   string
}

func (d *diagonal) Order() int {
	if d.fault == "order" {
		return 0
	}
	return len(d.entries)
}

func (d *diagonal) Accepts(c partition.Column) bool {
	return len(c.Index) == 1 && (d.fault != "no units" || c.Value[0] != 1) && (d.fault != "only units" || c.Value[0] == 1)
}

func (d *diagonal) Reset(candidates []partition.Column) []int32 {
	origins := make([]int32, len(d.entries))
	for i := range origins {
		origins[i] = ^int32(i)
		d.entries[i] = 1
	}
	switch d.fault {
	case "lazy reset":
		return origins
	case "short reset":
		return origins[1:]
	case "unknown origin":
		return slices.Repeat([]int32{99}, len(origins))
	case "singular reset":
		if len(origins) > 1 {
			origins[1] = origins[0]
			return origins
		}
	}
	for k, c := range candidates {
		origins[c.Index[0]] = int32(k)
		d.entries[c.Index[0]] = c.Value[0]
	}
	return origins
}

func (d *diagonal) Solve(rhs, z *partition.Vector) {
	for _, i := range rhs.Index {
		z.Put(i, rhs.Value[i]/d.entries[i])
	}
	switch d.fault {
	case "rhs kept":
		return
	case "listed twice":
		z.Index = append(z.Index, z.Index...)
	}
	rhs.Clear()
}

func (d *diagonal) SolveTransposed(rhs, y *partition.Vector) {
	d.Solve(rhs, y)
	if d.fault == "inexact" {
		y.Value[0] *= 1 + 1e-6
	}
}

func (d *diagonal) Exchange(position int, c partition.Column) error {
	singular := int(c.Index[0]) != position
	switch {
	case d.fault == "refuses all":
		return errors.New("no")
	case d.fault == "takes all" && singular, d.fault == "forgets" && !singular:
		return nil
	case d.fault == "spoils" && singular:
		d.entries[position] *= 2
	}
	if singular {
		return partition.ErrSingular
	}
	d.entries[position] = c.Value[0]
	return nil
}

func diagonals(fault string) partitiontest.Builder {
	return func(order int) (partition.Structure, func(*rand.Rand) partition.Column) {
		return &diagonal{entries: make([]float64, order), fault: fault}, func(rng *rand.Rand) partition.Column {
			return partition.Column{Index: []int32{rng.Int32N(int32(order))}, Value: []float64{1 + rng.Float64()}}
		}
	}
}

func TestASoundStructurePasses(t *testing.T) { partitiontest.Run(t, diagonals("")) }

// recorder keeps a failure to itself.
type recorder struct {
	testing.TB
	message string
}

func (r *recorder) Fatalf(format string, args ...any) {
	r.message = fmt.Sprintf(format, args...)
	runtime.Goexit()
}

func TestEachBreachIsNamed(t *testing.T) {
	for fault, want := range map[string]string{
		"order":          "Order returns 0",
		"no units":       "refuses the unit vector",
		"only units":     "refuses the drawn vector",
		"lazy reset":     "of a sound basis",
		"short reset":    "Reset returns 0 positions",
		"unknown origin": "neither a candidate nor a unit vector",
		"singular reset": "singular after Reset",
		"rhs kept":       "right-hand side zero",
		"listed twice":   "as the nonzeros",
		"inexact":        "SolveTransposed after Reset gives",
		"refuses all":    "which is sound",
		"takes all":      "Exchange takes at position",
		"forgets":        "Solve after Exchange gives",
		"spoils":         "after a refused Exchange gives",
	} {
		r := &recorder{TB: t}
		var done sync.WaitGroup
		done.Go(func() { partitiontest.Run(r, diagonals(fault)) })
		done.Wait()
		assert.Contains(t, r.message, want, fault)
	}
}
