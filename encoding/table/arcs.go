package table

import (
	"bytes"
	"math"
	"slices"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp/arcs"
)

// meeting is the set of ways in which arcs meet a node.
type meeting uint8

const (
	entered meeting = 1 << iota
	left
)

func (t *reader) readArcs() error {
	p := &t.p
	pairs := map[[2]int32]*sheet{}
	for n, s := range t.arcs {
		first := p.Cols()
		read := t.readArcList
		if s.matrix != nil {
			read = t.readMatrix
		}
		if err := read(n); err != nil {
			return err
		}
		if p.Cols() == first {
			if p.Rows() == 0 {
				return s.errorf(s.headerLine, "no arcs follow the header")
			}
			s.warnf(s.headerLine, "no arcs follow the header")
		}
		if len(t.arcs) > 1 {
			if err := t.refuseOverlap(pairs, s, first); err != nil {
				return err
			}
		}
	}
	t.meet(int32(p.Rows()-1), 0)
	t.keepDefaultNamesApart()
	t.openCalvinNodes()
	t.warnOfMisspellings()
	t.warnOfNoSupplies()
	return nil
}

// refuseOverlap keeps two versions of one table, on two sheets, from being added up.
func (t *reader) refuseOverlap(pairs map[[2]int32]*sheet, s *sheet, first int) error {
	for j := first; j < t.p.Cols(); j++ {
		pair := [2]int32{t.tails[j], t.tails[j]}
		rows, _ := t.p.Column(j)
		if len(rows) > 1 && rows[1] >= 0 {
			pair[1] = rows[1]
		}
		if other := pairs[pair]; other != nil && other != s {
			return s.errorf(0, "the arc from %q to %q is also in %s; hide or remove the sheet that is not wanted",
				t.p.RowName(int(pair[0])), t.p.RowName(int(pair[1])), other.name)
		}
		pairs[pair] = s
	}
	return nil
}

func (t *reader) warnOfNoSupplies() {
	moves := slices.ContainsFunc(t.p.Cost, func(cost float64) bool { return cost < 0 }) ||
		slices.ContainsFunc(t.p.Lower, func(lower float64) bool { return lower != 0 })
	if len(t.nodes)+len(t.listed) == 0 && !t.calvin && !moves {
		t.arcs[0].warnf(0, "no node has a supply or a demand; give them in a node table, with --nodes or on another sheet")
	}
}

func (t *reader) readArcList(n int) error {
	s := t.arcs[n]
	from := s.column(roleFrom)
	to := s.column(roleTo)
	cost := s.column(roleCost)
	lower := s.column(roleLower)
	capacity := s.column(roleCapacity)
	amplitude := s.column(roleAmplitude)
	name := s.column(roleName)
	whole := s.column(roleWhole)
	fixedCost := s.column(roleFixedCost)
	key := []int{from, to, s.column(rolePiece)}
	gainOf := s.gainReader()
	var origin []byte // of the row above
	var blanks blankCosts
	err := s.eachRow(func(r *row) {
		a := arcs.Arc{Takes: 1 / r.number(amplitude, 1), Delivers: gainOf(r)}
		if a.Takes <= 0 || math.IsInf(a.Takes, 0) {
			r.failf(amplitude, "an amplitude must be positive")
		}
		if own := r.label(from); len(own) > 0 || origin == nil || t.calvin {
			origin = own
		} else {
			s.warnOncef(r.line, "cell %s is empty, so it and any like it take the origin above, as merged cells do", cellName(from, r.line))
		}
		a.Tail, _ = t.addRow(r, from, origin)
		a.Head, _ = t.addRow(r, to, r.label(to))
		t.nameArc(r, name, key)
		low := r.bound(lower, 0)
		high := r.bound(capacity, math.Inf(1))
		if math.IsInf(low, 1) {
			r.failf(lower, "%s is no lower bound; write 0 or -inf", textio.Quote(r.text(lower)))
		}
		if math.IsInf(high, -1) {
			r.failf(capacity, "a capacity cannot be -inf")
		}
		price := 0.0
		if forbids(r.text(cost)) {
			low = max(low, 0)
			high = 0
		} else {
			price = r.number(cost, 0)
		}
		blanks.note(r, cost)
		t.whole.noteArc(r, t.p.Cols(), whole, fixedCost)
		t.addArc(r, n, a, price, low, high)
	})
	if err == nil && blanks.count > 0 && blanks.filled {
		s.warnf(blanks.line, "the cost in cell %s is empty, which makes the arc free; empty costs in all: %d", cellName(cost, blanks.line), blanks.count)
	}
	return err
}

// blankCosts counts the empty cells in a column of costs.
type blankCosts struct {
	count, line int // the line of the first
	filled      bool
}

func (b *blankCosts) note(r *row, c int) {
	if isFilled(r.text(c)) {
		b.filled = true
		return
	}
	if b.count == 0 {
		b.line = r.line
	}
	b.count++
}

// forbids reports whether a cost is infinite. "None" could as well mean free.
func forbids(cost []byte) bool {
	return len(cost) > 0 && !isDigit(cost[0]) && hasWord("inf +inf infinity +infinity infinite ∞ +∞", string(bytes.ToLower(cost)))
}

// addArc adds the arc that row r of the nth arc sheet gives.
func (t *reader) addArc(r *row, n int, a arcs.Arc, cost, lower, upper float64) {
	if r.err != nil {
		return
	}
	p := &t.p
	arcs.AppendEntries(p, a)
	for k := range t.sideRows {
		x := cost
		if !t.sideRows[k].isBudget {
			x = r.number(t.sideRows[k].columns[n], 0)
		}
		if x != 0 {
			// The limits' rows follow the nodes, whose count is not yet known.
			p.Index = append(p.Index, ^int32(k))
			p.Value = append(p.Value, x)
		}
	}
	p.Start = append(p.Start, int32(len(p.Index)))
	p.Cost = append(p.Cost, cost)
	p.Lower = append(p.Lower, lower)
	p.Upper = append(p.Upper, upper)
	t.tails = append(t.tails, a.Tail)
	t.meet(a.Tail, left)
	t.meet(a.Head, entered)
	if lower < 0 || a.Delivers < 0 {
		t.meet(a.Tail, entered)
		t.meet(a.Head, left)
	}
}

func (t *reader) meet(node int32, how meeting) {
	for len(t.ends) <= int(node) {
		t.ends = append(t.ends, 0)
	}
	t.ends[node] |= how
}

// nameArc names the row's arc by its name cell or, in a CALVIN table, by its key.
func (t *reader) nameArc(r *row, column int, key []int) {
	name := r.label(column)
	if len(name) == 0 && t.calvin {
		column = key[0]
		name = t.scratch[:0]
		for _, c := range key {
			name = append(append(name, r.label(c)...), '_')
		}
		t.scratch = name
		name = name[:len(name)-1]
	}
	if column < 0 {
		return
	}
	if err := textio.CheckRoom(&t.p.ColNames, name); err != nil {
		r.failf(column, "%v", err)
		return
	}
	if len(name) > 0 {
		if _, added := t.arcIndex.Add(name); !added {
			r.failf(column, "an earlier arc is also called %s", textio.Quote(name))
		}
	}
	for len(t.p.ColNames.End) < t.p.Cols() {
		t.p.ColNames.Append(nil) // for the arcs of a sheet without names
	}
	t.p.ColNames.Append(name)
}

// keepDefaultNamesApart changes the prefix of the unnamed arcs if another arc
// was given one of their names.
func (t *reader) keepDefaultNamesApart() {
	names := &t.p.ColNames
	for j := 0; j < len(names.End); j++ {
		if len(names.Given(j)) > 0 {
			continue
		}
		if _, clash := t.arcIndex.Find([]byte(names.Get(j))); clash {
			names.Prefix += "_"
			j = -1
		}
	}
}
