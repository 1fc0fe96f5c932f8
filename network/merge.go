package network

import (
	"cmp"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// lateTerm is a change to a column that is closed. It adds value to the entry in
// row, or erases that entry if value is 0. In gainRow, value is the arc's new gain.
type lateTerm struct {
	row, column int32
	value       float64
}

const gainRow = -1

// patch holds the new state of the columns that late terms changed, in column order.
type patch struct {
	assembler
	columns []int32
	// moved reports that some column's rows changed, and not only its values.
	moved bool
	// loops holds each loop that changed, with the tail notALoop if it is one no more.
	loops []lp.Loop
}

const notALoop = -1

// mergeTerms moves the late terms into the matrix and the loops.
func (b *Builder) mergeTerms() {
	if len(b.terms) == 0 {
		return
	}
	terms := sortByColumn(b.terms, len(b.cost))
	b.terms = nil
	p := patch{assembler: assembler{position: b.matrix.position}}
	p.index = make([]int32, 0, len(terms))
	p.value = make([]float64, 0, len(terms))
	for len(terms) > 0 {
		count := 1
		for count < len(terms) && terms[count].column == terms[0].column {
			count++
		}
		b.rewriteColumn(&p, terms[:count])
		terms = terms[count:]
	}
	if len(p.columns) > 0 {
		b.matrix.replace(&p, b.built.Cols())
	}
	if len(p.loops) > 0 {
		b.loops = replaceLoops(b.loops, p.loops)
	}
}

// sortByColumn is a stable radix sort, whose time follows the terms and not the columns.
func sortByColumn(terms []lateTerm, columns int) []lateTerm {
	const digitBits = 11
	const digitMask = 1<<digitBits - 1
	sorted := make([]lateTerm, len(terms))
	for shift := 0; columns>>shift > 0; shift += digitBits {
		var next [digitMask + 2]int
		for _, t := range terms {
			next[t.column>>shift&digitMask+1]++
		}
		for digit := range digitMask {
			next[digit+1] += next[digit]
		}
		for _, t := range terms {
			digit := t.column >> shift & digitMask
			sorted[next[digit]] = t
			next[digit]++
		}
		terms, sorted = sorted, terms
	}
	return terms
}

// rewriteColumn applies one column's terms, and adds to p whatever they change.
func (b *Builder) rewriteColumn(p *patch, terms []lateTerm) {
	j := terms[0].column
	matrix := b.matrix.closed()
	rows, values := matrix.Column(int(j))
	for k, i := range rows {
		p.add(i, values[k])
	}
	noLoop := lp.Loop{Column: j, Tail: notALoop}
	oldLoop := noLoop
	if at, found := findLoop(b.loops, j); found {
		oldLoop = b.loops[at]
	}
	loop := oldLoop
	for _, t := range terms {
		switch {
		case t.row == gainRow:
			loop = b.applyGain(&p.assembler, loop, t.value)
			continue
		case t.value == 0:
			p.erase(t.row)
		default:
			p.add(t.row, t.value)
		}
		// A term in a node makes the column something other than the arc that it was.
		if !b.sideRow[t.row] {
			loop = noLoop
		}
	}
	if loop != oldLoop {
		p.loops = append(p.loops, loop)
	}
	begin := p.open
	b.noteOverflows(p.closeColumn(), Column(j))
	sameRows := slices.Equal(p.index[begin:], rows)
	if sameRows && slices.Equal(p.value[begin:], values) {
		p.dropColumn()
		return
	}
	p.columns = append(p.columns, j)
	p.moved = p.moved || !sameRows
}

// applyGain gives a gain to m's open column, whose record as a loop it takes and returns.
func (b *Builder) applyGain(m *assembler, loop lp.Loop, gain float64) lp.Loop {
	c := Column(loop.Column)
	tail, head, takes := b.arcEnds(m, loop)
	if takes <= 0 || !lp.Finite(takes-takes*gain) {
		if !b.removed[c] {
			b.mistakes.noteVoid("%s: cannot take the gain %v, which needs an arc between two nodes; use SetCoefficient",
				b.describeColumn(c), gain)
		}
		return loop
	}
	m.erase(tail)
	m.erase(head)
	m.add(tail, takes)
	m.add(head, -takes*gain)
	m.putInOrder(tail, head) // which tells the ends apart under a negative gain
	if tail == head || gain == 0 {
		return lp.Loop{Column: loop.Column, Tail: tail, Head: head, Gain: gain}
	}
	return lp.Loop{Column: loop.Column, Tail: notALoop}
}

// arcEnds returns the ends of m's open column, and what a unit of it takes from
// the tail. That is not positive if the column is no arc.
func (b *Builder) arcEnds(m *assembler, loop lp.Loop) (tail, head int32, takes float64) {
	switch {
	case loop.Tail == notALoop:
	case loop.Gain == 1:
		return loop.Tail, loop.Head, 1
	default:
		return loop.Tail, loop.Head, m.entry(loop.Tail) / (1 - loop.Gain)
	}
	nodes := make([]int32, 0, 2)
	for _, i := range m.index[m.open:] {
		if !b.sideRow[i] && m.entry(i) != 0 {
			nodes = append(nodes, i)
		}
	}
	if len(nodes) != 2 {
		return 0, 0, 0
	}
	tail, head = nodes[0], nodes[1]
	if m.entry(tail) < 0 {
		tail, head = head, tail
	}
	return tail, head, m.entry(tail)
}

func findLoop(loops []lp.Loop, column int32) (at int, found bool) {
	return slices.BinarySearchFunc(loops, column, func(l lp.Loop, j int32) int { return cmp.Compare(l.Column, j) })
}

// replaceLoops returns a copy of loops with a patch's changes.
func replaceLoops(loops, changes []lp.Loop) (merged []lp.Loop) {
	for _, change := range changes {
		at, found := findLoop(loops, change.Column)
		merged = append(merged, loops[:at]...)
		if change.Tail != notALoop {
			merged = append(merged, change)
		}
		if found {
			at++
		}
		loops = loops[at:]
	}
	return append(merged, loops...)
}

// replace puts p's columns in place of m's. Models hold the first shared columns,
// so a change to those is made in a copy. That includes start, even where its
// numbers stay: the solver takes one start array to mean one matrix.
func (m *assembler) replace(p *patch, shared int) {
	inPlace := shared > 0 && int(p.columns[0]) >= shared
	if p.moved {
		m.index = splice(m.index, p.index, m.start, p, inPlace)
	}
	m.value = splice(m.value, p.value, m.start, p, inPlace)
	m.open = len(m.value)
	old := m.start
	if !inPlace {
		m.start = roomyCopy(old, len(old))
	}
	if !p.moved {
		return
	}
	for k, j := range p.columns {
		shift := m.start[j] + p.start[k+1] - p.start[k] - old[j+1]
		end := len(old) - 1
		if k+1 < len(p.columns) {
			end = int(p.columns[k+1])
		}
		for next := int(j) + 1; next <= end; next++ {
			m.start[next] = old[next] + shift
		}
	}
}

// splice returns a matrix's rows or values with those of p's columns replaced.
func splice[T any](list, replacements []T, start []int32, p *patch, inPlace bool) []T {
	size := len(list) + len(replacements)
	for _, j := range p.columns {
		size -= int(start[j+1] - start[j])
	}
	var kept int32
	if inPlace {
		kept = start[p.columns[0]]
	}
	rest := roomyCopy[T](nil, size-int(kept))
	from := kept
	for k, j := range p.columns {
		rest = append(rest, list[from:start[j]]...)
		rest = append(rest, replacements[p.start[k]:p.start[k+1]]...)
		from = start[j+1]
	}
	rest = append(rest, list[from:]...)
	if inPlace {
		return append(list[:kept], rest...)
	}
	return rest
}

// roomyCopy copies list to where size entries fit, and enough more that a few
// additions need no second copy.
func roomyCopy[T any](list []T, size int) []T {
	return append(make([]T, 0, size+size/64+16), list...)
}
