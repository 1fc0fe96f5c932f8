package presolve

import (
	"iter"
	"math"
	"math/bits"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// lines is the rows or the columns of a matrix, for the search for duplicates.
type lines struct {
	matrix *store
	length []int32
	side   []bool
	// crossGone marks the lines of the other kind that have gone.
	crossGone []bool
	// cost, if not nil, counts as one more entry of each line.
	cost []float64
}

// fingerprint returns a hash that a line shares with its multiples, whatever the
// order of their entries, and the entry of least index, by which it is scaled.
func (l *lines) fingerprint(line int32) (hash uint64, lead float64) {
	least := int32(math.MaxInt32)
	for k, a := range l.matrix.entries(line, l.crossGone) {
		if k < least {
			least = k
			lead = a
		}
	}
	for k, a := range l.matrix.entries(line, l.crossGone) {
		hash += mix(math.Float64bits(a/lead) + mix(uint64(k)+1))
	}
	if l.cost != nil && l.cost[line] != 0 {
		hash += mix(math.Float64bits(l.cost[line] / lead))
	}
	if l.side[line] {
		hash++
	}
	return hash, lead
}

func mix(x uint64) uint64 {
	high, low := bits.Mul64(x^x>>32, 0x9e3779b97f4a7c15)
	return high ^ low
}

// isMultiple reports whether line is exactly ratio times kept. It leaves dense all zero.
func (l *lines) isMultiple(line, kept int32, ratio float64, dense []float64) bool {
	same := l.length[line] == l.length[kept] && l.side[line] == l.side[kept] &&
		(l.cost == nil || math.FMA(ratio, l.cost[kept], -l.cost[line]) == 0)
	if !same {
		return false
	}
	for k, a := range l.matrix.entries(line, l.crossGone) {
		dense[k] = a
	}
	for k, a := range l.matrix.entries(kept, l.crossGone) {
		same = same && math.FMA(ratio, a, -dense[k]) == 0
	}
	for k := range l.matrix.entries(line, l.crossGone) {
		dense[k] = 0
	}
	return same
}

// eachDuplicate calls merge for each of the candidates that is ratio times an earlier one.
func (r *reducer) eachDuplicate(l *lines, candidates iter.Seq[int32], merge func(kept, line int32, ratio float64)) {
	type slot struct {
		check uint32 // never zero once the slot is taken
		line  int32
	}
	table := make([]slot, 1<<bits.Len(uint(len(l.length)*3/2)))
	mask := uint64(len(table) - 1)
	dense := mem.Make[float64](len(l.crossGone))
	for line := range candidates {
		if l.length[line] == 0 {
			continue
		}
		hash, lead := l.fingerprint(line)
		at := hash & mask
		check := uint32(hash>>32) | 1
		for table[at].check != 0 && table[at].check != check {
			at = (at + 1) & mask
		}
		if table[at].check == 0 {
			table[at] = slot{check, line}
			continue
		}
		kept := table[at].line
		_, keptLead := l.fingerprint(kept)
		if ratio, ok := r.divide(lead, keptLead); ok && moderate(ratio) && l.isMultiple(line, kept, ratio, dense) {
			merge(kept, line, ratio)
		}
	}
}

// duplicateRow is ratio times the kept one.
type duplicateRow struct {
	kept, row int32
	ratio     float64
	moved     moved
	equation  bool // whether the kept row became or stayed one
}

func (r *reducer) mergeDuplicateRows() {
	rows := &lines{matrix: &r.byRow, length: r.rowLength, side: r.shape.SideRow, crossGone: r.colGone}
	r.eachDuplicate(rows, r.liveRows(), func(kept, i int32, ratio float64) {
		n, ok := r.narrow(r.rowLower[kept], r.rowUpper[kept], ratio, r.rowLower[i], r.rowUpper[i])
		if !ok {
			return
		}
		r.steps = append(r.steps, &duplicateRow{kept, i, ratio, n.moved, n.lower == n.upper})
		r.rowLower[kept], r.rowUpper[kept] = n.lower, n.upper
		r.changedRows.push(kept)
		r.removeRow(i)
	})
}

// undo moves the dual to the row whose bound is tight.
func (s *duplicateRow) undo(u *undoer) {
	dual := u.y[s.kept]
	if u.proof || s.equation && u.rows[s.kept] != lp.Basic {
		u.rows[s.kept] = favoured(dual)
	}
	if standing := u.rows[s.kept]; s.moved.at(standing) {
		u.restoreRow(s.row, mirrored(standing, s.ratio), dual/s.ratio)
		u.restoreRow(s.kept, lp.Basic, 0)
	} else {
		u.restoreRow(s.row, lp.Basic, 0)
	}
}

// duplicateColumn is ratio times the kept one, whose value stands for its own plus
// ratio times the duplicate's.
type duplicateColumn struct {
	kept, col    int32
	ratio        float64
	lower, upper float64 // the kept column's, before
}

func (r *reducer) mergeDuplicateColumns() {
	cols := &lines{matrix: &r.byCol, length: r.colLength, side: r.sideCol, crossGone: r.rowGone, cost: r.cost}
	r.eachDuplicate(cols, r.liveCols(), func(kept, j int32, ratio float64) {
		// Each needs a bound to rest on while the other is basic.
		low, high := scaled(ratio, r.lower[j], r.upper[j])
		if math.Abs(low)+math.Abs(r.lower[kept]) > maxCoefficient {
			return
		}
		r.steps = append(r.steps, &duplicateColumn{kept, j, ratio, r.lower[kept], r.upper[kept]})
		r.lower[kept] += low
		r.upper[kept] += high
		r.removeColumn(j)
	})
}

// undo fills the kept column first, and the duplicate with the rest.
func (s *duplicateColumn) undo(u *undoer) {
	standing := u.cols[s.kept]
	total := u.x[s.kept]
	u.lower[s.kept], u.upper[s.kept] = s.lower, s.upper
	empty := mirrored(lp.AtLower, s.ratio)
	least := u.bound(s.col, empty)
	switch {
	case u.direction && lp.Finite(s.upper):
		u.x[s.kept] = 0
		u.restoreColumn(s.col, standing, total/s.ratio)
	case u.direction:
		u.restoreColumn(s.col, standing, 0)
	case standing == lp.AtLower || standing == lp.AtUpper:
		u.x[s.kept] = u.bound(s.kept, standing)
		standing = mirrored(standing, s.ratio)
		u.restoreColumn(s.col, standing, u.bound(s.col, standing))
	case total-s.ratio*least <= s.upper:
		u.x[s.kept] = total - s.ratio*least
		u.restoreColumn(s.col, empty, least)
	default:
		u.cols[s.kept] = lp.AtUpper
		u.x[s.kept] = s.upper
		u.restoreColumn(s.col, standing, (total-s.upper)/s.ratio)
	}
}
