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
		f.rows.original[k], f.columns.original[k], f.diagonal[k] = p.row, p.column, p.value
	}
	f.rows.invert(rows)
	f.columns.invert(columns)

	groupByPosition(&f.lowerByRow.Matrix, f.record.lower, &f.rows)
	groupByPosition(&f.upperByColumn.Matrix, f.record.upper, &f.columns)
	transpose(&f.lowerByColumn.Matrix, &f.lowerByRow.Matrix, rank)
	transpose(&f.upperByRow.Matrix, &f.upperByColumn.Matrix, rank)
	for _, t := range [...]*triangle{&f.lowerByRow, &f.lowerByColumn, &f.upperByRow, &f.upperByColumn} {
		t.findRuns()
	}

	f.work = zeroed(f.work, rank)
	f.pending.reset(rank)
}

// groupByPosition makes column k of dst the entries whose index is at position
// k, indexed by step. Those whose index was left out are omitted.
func groupByPosition(dst *lp.Matrix, entries []entry, order *ordering) {
	counts := beginCounting(dst, len(order.original))
	for _, e := range entries {
		if k := order.position[e.index]; k != none {
			counts[k]++
		}
	}
	next := beginFilling(dst)
	for _, e := range entries {
		if k := order.position[e.index]; k != none {
			dst.Index[next[k]], dst.Value[next[k]] = e.step, e.value
			next[k]++
		}
	}
}

// transpose is lp.Matrix.Transpose into reused storage.
func transpose(dst, a *lp.Matrix, rows int) {
	columns := len(a.Start) - 1
	counts := beginCounting(dst, rows)
	for _, i := range a.Index[a.Start[0]:a.Start[columns]] {
		counts[i]++
	}
	next := beginFilling(dst)
	dstIndex, dstValue := dst.Index, dst.Value
	for j := range columns {
		index, value := a.Column(j)
		for p, i := range index {
			at := next[i]
			dstIndex[at], dstValue[at] = int32(j), value[p]
			next[i]++
		}
	}
}

// beginCounting starts a counting sort into m: the caller adds up each column's
// length in the result, then calls beginFilling.
func beginCounting(m *lp.Matrix, columns int) (counts []int32) {
	m.Start = zeroed(m.Start, columns+1)
	return m.Start[1:]
}

// beginFilling sizes m and returns each column's next free place. Advancing
// them all to their columns' ends leaves m.Start correct.
func beginFilling(m *lp.Matrix) (next []int32) {
	next = m.Start[1:]
	total := int32(0)
	for k, count := range next {
		next[k] = total
		total += count
	}
	m.Index, m.Value = resized(m.Index[:0], int(total)), resized(m.Value[:0], int(total))
	return next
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
