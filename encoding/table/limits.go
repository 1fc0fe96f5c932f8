package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

// limit says where a side row's coefficients are.
type limit struct {
	columns  []int // in each arc sheet, or -1
	isBudget bool  // they are the costs
}

// findLimitColumns finds each limit's column in the arc tables. A budget that has
// none limits the cost.
func (t *reader) findLimitColumns() error {
	if len(t.limits) == 0 {
		return nil
	}
	var indexes []headingIndex
	for _, s := range t.arcs {
		indexes = append(indexes, newHeadingIndex(s))
	}
	for _, s := range t.limits {
		name := s.column(roleName)
		err := s.eachRow(func(r *row) {
			label := r.label(name)
			var own limit
			for n, index := range indexes {
				found := index.find(string(label))
				if len(found) > 1 {
					r.failf(name, "%s has %d columns called %s", t.arcs[n].name, len(found), textio.Quote(label))
				}
				own.columns = append(own.columns, append(found, -1)[0])
			}
			hasColumn := slices.Max(own.columns) >= 0
			own.isBudget = !hasColumn && isBudget(string(label))
			if len(label) == 0 {
				r.failf(name, "the name is missing")
			} else if !hasColumn && !own.isBudget {
				r.failf(name, "%s has no column %s", t.arcs[0].name, textio.Quote(label))
			}
			t.sideRows = append(t.sideRows, own)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// headingIndex holds a sheet's columns under each of headingKeys.
type headingIndex []map[string][]int

func newHeadingIndex(s *sheet) headingIndex {
	if s.matrix != nil {
		return nil
	}
	index := make(headingIndex, len(headingKeys))
	for n, key := range headingKeys {
		index[n] = map[string][]int{}
		for c, heading := range s.header {
			if k := key(heading); k != "" {
				index[n][k] = append(index[n][k], c)
			}
		}
	}
	return index
}

func (index headingIndex) find(name string) []int {
	for n, columns := range index {
		if found := columns[headingKeys[n](name)]; found != nil {
			return slices.Clip(found)
		}
	}
	return nil
}

// isBudget reports whether a limit's name speaks of the whole cost, as "Freight
// budget" does and "Carbon budget" does not.
func isBudget(name string) bool {
	const money = "budget cost spend spending"
	words := parsePhrase(name).words
	foreign := func(word string) bool {
		return !hasWord(money+" total overall annual limit "+upperWords+" "+carriageWords+" "+fillerWords, word)
	}
	return anyIn(money, words) && !slices.ContainsFunc(words, foreign)
}

// takenColumns returns the columns of the nth arc sheet that hold side rows.
func (t *reader) takenColumns(n int) (columns []int) {
	for _, own := range t.sideRows {
		if own.columns[n] >= 0 {
			columns = append(columns, own.columns[n])
		}
	}
	return columns
}

func (t *reader) readLimits() error {
	p := &t.p
	nodes := p.Rows()
	for _, s := range t.limits {
		name := s.column(roleName)
		sense := s.column(roleSense)
		amount := s.column(roleLimit)
		implied := cmp.Or(s.phrase(amount).sense(), "<=")
		err := s.eachRow(func(r *row) {
			i, added := t.addRow(r, name, r.label(name))
			switch {
			case !added && int(i) < nodes:
				r.failf(name, "a node is also called %s", textio.Quote(r.label(name)))
			case !added:
				r.failf(name, "an earlier limit is also called %s", textio.Quote(r.label(name)))
			case len(r.text(amount)) == 0:
				r.failf(amount, "the limit is missing")
			default:
				p.RowLower[i], p.RowUpper[i] = r.span(sense, implied, amount, r.bound(amount, math.NaN()))
			}
		})
		if err != nil {
			return err
		}
	}
	for k, i := range p.Index {
		if i < 0 {
			p.Index[k] = int32(nodes) + ^i
		}
	}
	return nil
}
