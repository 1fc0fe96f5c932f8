package partition

import (
	"github.com/sideflow/sideflow/internal/linalg/kernel"
	"github.com/sideflow/sideflow/internal/linalg/lu"
)

const (
	// maxDense is the largest |K| for which a rebuild writes r out in full.
	maxDense = 150
	// maxUpdates is the most updates after which a table asks for a rebuild.
	maxUpdates = 2000
)

// table is r, with a row for each stand-in and a column for each member of K.
type table interface {
	// combineRows sets out[ν] = Σ in[μ]·r[μ][ν], and combineColumns sets
	// out[μ] = Σ r[μ][ν]·in[ν]. Both find out zero and leave in zero.
	combineRows(in, out *Vector)
	combineColumns(in, out *Vector)
	// subtract takes u·vᵀ from r.
	subtract(u, v *Vector)
	// addRow and addColumn append zeros.
	addRow()
	addColumn()
	// dropRow and dropColumn report whether the last slot moved into the gap.
	dropRow(slot int32) bool
	dropColumn(slot int32) bool
	stale() bool
}

// denseTable is r as the paper has it, written out in full.
type denseTable struct {
	// rows[μ] has one entry for each of the columns. Dropped rows wait past the
	// slice's length, to be used again.
	rows    [][]float64
	columns int
	updates int
}

// reset sets r to the transposed inverse of the factored Schur complement.
func (t *denseTable) reset(size int, factors *lu.Factors, in, out *Vector) {
	t.rows = t.rows[:0]
	t.columns = size
	t.updates = 0
	for slot := range int32(size) {
		t.addRow()
		in.Put(slot, 1)
		factors.Solve(in, out)
		copy(t.rows[slot], out.Value)
		out.Clear()
	}
}

func (t *denseTable) combineRows(in, out *Vector) {
	if len(in.Index) == 0 {
		return
	}
	total := out.Value[:t.columns]
	for _, slot := range in.Index {
		kernel.Axpy(in.Value[slot], t.rows[slot], total)
	}
	for slot, x := range total {
		if x != 0 {
			out.Index = append(out.Index, int32(slot))
		}
	}
	in.Clear()
	dropNoise(out)
}

func (t *denseTable) combineColumns(in, out *Vector) {
	if len(in.Index) == 0 {
		return
	}
	for slot, row := range t.rows {
		if x := kernel.Dot(row, in.Value[:t.columns]); x != 0 {
			out.Put(int32(slot), x)
		}
	}
	in.Clear()
	dropNoise(out)
}

func (t *denseTable) subtract(u, v *Vector) {
	if len(u.Index) == 0 || len(v.Index) == 0 {
		return
	}
	t.updates++
	for _, slot := range u.Index {
		kernel.Axpy(-u.Value[slot], v.Value[:t.columns], t.rows[slot])
	}
}

func (t *denseTable) addRow() {
	var row []float64
	if n := len(t.rows); n < cap(t.rows) {
		row = t.rows[:n+1][n][:0]
	}
	t.rows = append(t.rows, append(row, make([]float64, t.columns)...))
}

func (t *denseTable) addColumn() {
	t.columns++
	for slot, row := range t.rows {
		t.rows[slot] = append(row, 0)
	}
}

func (t *denseTable) dropRow(slot int32) bool {
	last := len(t.rows) - 1
	t.rows[slot], t.rows[last] = t.rows[last], t.rows[slot]
	t.rows = t.rows[:last]
	return true
}

func (t *denseTable) dropColumn(slot int32) bool {
	t.columns--
	for i, row := range t.rows {
		row[slot] = row[t.columns]
		t.rows[i] = row[:t.columns]
	}
	return true
}

func (t *denseTable) stale() bool { return t.updates >= 200 || t.columns > 2*maxDense }
