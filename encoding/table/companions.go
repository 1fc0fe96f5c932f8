package table

import (
	"math"
	"strings"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

func (t *reader) readNodes() error {
	s := t.nodes
	if s == nil {
		return nil
	}
	node := s.column(roleNode)
	sense := s.column(roleSense)
	supply := s.column(roleSupply)
	demand := s.column(roleDemand)
	err := s.eachRow(func(r *row) {
		i, added := t.addRow(r, node)
		if r.err == nil && !added {
			r.failf(node, "the node %s is already on line %d", textio.Quote(r.label(node)), t.nodeLines[i])
		}
		if r.err != nil {
			return
		}
		t.nodeLines = append(t.nodeLines, r.line)
		t.p.RowLower[i], t.p.RowUpper[i] = r.balance(sense, supply, demand)
	})
	if err == nil && len(t.nodeLines) == 0 {
		s.warnf(s.headerLine, "no nodes follow the header, so every supply is 0")
	}
	return err
}

// balance returns the range of a node's outflow less its inflow. A sense applies
// to the amount as written, so "demand 5, >=" asks that at least 5 arrive.
func (r *row) balance(sense, supply, demand int) (lower, upper float64) {
	gives := r.bound(supply, 0)
	takes := r.bound(demand, 0)
	hasSupply := len(r.text(supply)) > 0
	hasDemand := len(r.text(demand)) > 0
	switch {
	case supply < 0 || (hasDemand && !hasSupply) || (gives == 0 && takes != 0):
		lower, upper = r.span(sense, demand, takes)
		return 0 - upper, 0 - lower
	case takes == 0 && (gives != 0 || !hasDemand):
		return r.span(sense, supply, gives)
	}
	net := r.number(supply, 0) - r.number(demand, 0)
	lower, upper = r.span(sense, supply, net)
	if lower != upper {
		r.failf(sense, "the sense could apply to the supply or to the demand; leave one of them empty")
	}
	return lower, upper
}

// span returns the range that a sense makes of the amount in column c.
func (r *row) span(sense, c int, amount float64) (lower, upper float64) {
	lower, upper = amount, amount
	switch word := strings.ToLower(strings.Join(strings.Fields(strings.TrimLeft(string(r.text(sense)), "'")), "")); {
	case word == "" || hasWord("= == e eq equal equals exactly", word):
	case hasWord("<= =< < ≤ ⩽ ≦ l le leq atmost max", word):
		lower = math.Inf(-1)
	case hasWord(">= => > ≥ ⩾ ≧ g ge geq atleast min", word):
		upper = math.Inf(1)
	default:
		r.failf(sense, "%s is not =, <= or >=", textio.Quote(r.text(sense)))
	}
	if math.IsInf(lower, 1) || math.IsInf(upper, -1) {
		r.failf(c, "an infinite amount needs a sense that leaves room, such as <= with inf")
	}
	return lower, upper
}

// findLimitColumns finds each limit's column in the arc table, and marks it as
// taken. The exact name is best, then one that differs in case or spacing, then
// one that differs by a unit in brackets.
func (t *reader) findLimitColumns(taken map[int]bool) error {
	keys := []func(string) string{func(name string) string { return name }, fold, headingKey}
	columns := make([]map[string][]int, len(keys))
	for n, key := range keys {
		columns[n] = map[string][]int{}
		for c, heading := range t.arcs.header {
			if k := key(heading); k != "" {
				columns[n][k] = append(columns[n][k], c)
			}
		}
	}
	name := t.limits.column(roleName)
	return t.limits.eachRow(func(r *row) {
		label := r.label(name)
		var found []int
		for n := 0; n < len(keys) && found == nil; n++ {
			found = columns[n][keys[n](string(label))]
		}
		switch {
		case len(label) == 0:
			r.failf(name, "the name is missing")
		case len(found) == 0:
			r.failf(name, "%s has no column %s", t.arcs.name, textio.Quote(label))
		case len(found) > 1:
			r.failf(name, "%s has %d columns called %s", t.arcs.name, len(found), textio.Quote(label))
		default:
			taken[found[0]] = true
			t.limitColumns = append(t.limitColumns, found[0])
		}
	})
}

func (t *reader) readLimits() error {
	p := &t.p
	nodes := p.Rows()
	if s := t.limits; s != nil {
		name := s.column(roleName)
		sense := s.column(roleSense)
		limit := s.column(roleLimit)
		err := s.eachRow(func(r *row) {
			i, added := t.addRow(r, name)
			switch {
			case !added && int(i) < nodes:
				r.failf(name, "a node is also called %s", textio.Quote(r.label(name)))
			case !added:
				r.failf(name, "an earlier limit is also called %s", textio.Quote(r.label(name)))
			case len(r.text(sense)) == 0:
				r.failf(sense, "the sense is missing; write =, <= or >=")
			case len(r.text(limit)) == 0:
				r.failf(limit, "the limit is missing")
			default:
				p.RowLower[i], p.RowUpper[i] = r.span(sense, limit, r.bound(limit, math.NaN()))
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
	p.SideRow = make([]bool, p.Rows())
	for i := nodes; i < p.Rows(); i++ {
		p.SideRow[i] = true
	}
	return nil
}
