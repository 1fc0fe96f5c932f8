package table

import (
	"slices"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

// asideOfArcs returns the test for the rows of an arc table that are totals or
// notes. Such a row lacks an end, so no arc is ever taken for one.
func (s *sheet) asideOfArcs() func(*row) bool {
	from := s.column(roleFrom)
	to := s.column(roleTo)
	return func(r *row) bool {
		hasFrom := isFilled(r.text(from))
		hasTo := isFilled(r.text(to))
		switch {
		case hasFrom && hasTo:
			return false
		case isTotal(r.text(from)) || isTotal(r.text(to)):
			return true
		case !hasFrom && !hasTo && (slices.ContainsFunc(r.cells, isTotal) || r.sumsAbove()):
			return true
		}
		return r.isNote()
	}
}

// asideOfNodes returns the test for the rows of a node table that are totals. A
// node may be called Total too, but then it has a sense, or an arc meets it.
func (s *sheet) asideOfNodes() func(*row) bool {
	node := s.column(roleNode)
	sense := s.column(roleSense)
	return func(r *row) bool {
		name := r.label(node)
		if len(name) == 0 {
			return slices.ContainsFunc(r.cells, isTotal) || r.sumsAbove() || r.isNote()
		}
		return isTotal(name) && !isFilled(r.text(sense)) && !s.ends()[string(name)]
	}
}

// namesOfEnds returns the names in the arc sheets' columns of ends, and across a matrix.
func (t *reader) namesOfEnds() map[string]bool {
	if t.endNames != nil {
		return t.endNames
	}
	names := map[string]bool{}
	for _, s := range t.arcs {
		var columns []int
		if s.matrix != nil {
			columns = []int{s.matrix.side}
			for _, name := range s.header {
				names[name] = true
			}
		} else {
			claims := s.layout.claims(s.header, s.chosen)
			columns = append(surest(claims, roleFrom), surest(claims, roleTo)...)
		}
		_ = s.eachRow(func(r *row) { // reading the arcs meets the same fault
			for _, c := range columns {
				names[string(r.label(c))] = true
			}
		})
	}
	delete(names, "")
	t.endNames = names
	return names
}

// isNote reports whether the row is a lone text set apart from the table, and
// warns that it is ignored.
func (r *row) isNote() bool {
	first := slices.IndexFunc(r.cells, isFilled)
	if !r.apart || slices.ContainsFunc(r.cells[first+1:], isFilled) || isNumber(r.cells[first]) {
		return false
	}
	r.warnOncef(r.line, "ignoring the note %s, and any like it", textio.Quote(r.cells[first]))
	return true
}

// sumsAbove reports whether the row is the last to hold numbers, and each of them
// is the sum of its column: a row of totals without a label.
func (r *row) sumsAbove() bool {
	if !slices.ContainsFunc(r.numeric, func(c int) bool { return isNumber(r.text(c)) }) {
		return false
	}
	plain := *r.sheet
	plain.isAside = nil
	plain.warn = nil
	plain.warned = map[string]bool{}
	if plain.decimal == 0 {
		plain.decimal = plain.likelyDecimal()
	}
	sums := make([]float64, len(r.numeric))
	agrees := true
	err := plain.eachRow(func(other *row) {
		for n, c := range r.numeric {
			switch {
			case !isFilled(r.text(c)) || !isFilled(other.text(c)):
			case other.line < r.line:
				sums[n] += other.number(c, 0)
			case other.line == r.line:
				total := other.number(c, 0)
				agrees = agrees && max(total-sums[n], sums[n]-total) <= 1e-9*max(total, -total)
			default:
				agrees = false
			}
		}
	})
	return err == nil && agrees
}

// likelyDecimal returns the decimal mark that usually goes with the sheet's separator.
func (s *sheet) likelyDecimal() byte {
	if s.separator == ';' {
		return ','
	}
	return '.'
}
