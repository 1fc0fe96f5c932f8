package lu

import "github.com/sideflow/sideflow/internal/lp"

// ordering maps the rows, or the columns, to and from the pivot order.
type ordering struct {
	original []int32 // by position
	position []int32 // by original index; none for those left out
	leftOut  []int32
}

// invert derives the other fields from original, for n rows or columns.
func (o *ordering) invert(n int) {
	o.position = allNone(o.position, n)
	for k, i := range o.original {
		o.position[i] = int32(k)
	}
	o.leftOut = o.leftOut[:0]
	for i, k := range o.position {
		if k == none {
			o.leftOut = append(o.leftOut, int32(i))
		}
	}
}

// triangle is the off-diagonal part of a factor or of its transpose. Each
// column is sorted by index.
type triangle struct {
	lp.Matrix
	// runStart[k] is where column k's closing run of consecutive indices
	// begins, or the column's end if that run is shorter than minRun. The dense
	// corner of the factors consists of such runs.
	runStart []int32
}

// assemble turns f.record into the form that the solves use.
func (f *Factors) assemble(rows, columns int) {
	rank := len(f.record.pivots)
	f.rows.original = resized(f.rows.original, rank)
	f.columns.original = resized(f.columns.original, rank)
	f.diagonal = resized(f.diagonal, rank)
	for k, p := range f.record.pivots {
		f.rows.original[k] = p.row
		f.columns.original[k] = p.column
		f.diagonal[k] = p.value
	}
	f.rows.invert(rows)
	f.columns.invert(columns)

	groupByPosition(&f.lowerByRow.Matrix, f.record.lower, &f.rows)
	groupByPosition(&f.upperByColumn.Matrix, f.record.upper, &f.columns)
	f.lowerByRow.TransposeInto(&f.lowerByColumn.Matrix, rank)
	f.upperByColumn.TransposeInto(&f.upperByRow.Matrix, rank)
	for _, t := range [...]*triangle{&f.lowerByRow, &f.lowerByColumn, &f.upperByRow, &f.upperByColumn} {
		t.findRuns()
	}

	f.work = zeroed(f.work, rank)
	f.pending.reset(rank)
}

// groupByPosition makes column k of dst the entries whose index is at position
// k, indexed by step. Those whose index was left out are omitted.
func groupByPosition(dst *lp.Matrix, entries []entry, order *ordering) {
	counts := dst.BeginCounting(len(order.original))
	for _, e := range entries {
		if k := order.position[e.index]; k != none {
			counts[k]++
		}
	}
	next := dst.BeginFilling()
	for _, e := range entries {
		if k := order.position[e.index]; k != none {
			dst.Index[next[k]], dst.Value[next[k]] = e.step, e.value
			next[k]++
		}
	}
}

func (t *triangle) findRuns() {
	t.runStart = append(t.runStart[:0], t.Start[1:]...)
	for k, end := range t.runStart {
		from := end - minRun
		if from < t.Start[k] || t.Index[end-1]-t.Index[from] != minRun-1 {
			continue
		}
		for from > t.Start[k] && t.Index[from-1] == t.Index[from]-1 {
			from--
		}
		t.runStart[k] = from
	}
}
