package table

import (
	"cmp"
	"math"
	"strings"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
)

// listedNode is what a table says of a node, besides its balance.
type listedNode struct {
	sheet    *sheet
	line     int
	capacity float64 // the most that it sends out, or NaN if that is not given
	stated   bool    // it has a supply or a demand
}

// balanceColumns says how a node table gives supplies and demands.
type balanceColumns struct {
	supply, demand, quantity, kind, sense int
	// supplySense and demandSense are what the headings imply, as "Max supply" does.
	supplySense, demandSense string
	// unsigned says that the amounts have no sign, so that "at most" runs from 0.
	unsigned bool
}

func (s *sheet) balanceColumns() (balanceColumns, error) {
	b := balanceColumns{
		supply: s.column(roleSupply), demand: s.column(roleDemand),
		quantity: s.column(roleQuantity), kind: s.column(roleType), sense: s.column(roleSense),
	}
	b.supplySense = s.phrase(b.supply).sense()
	b.demandSense = s.phrase(b.demand).sense()
	b.unsigned = b.demand >= 0 || b.kind >= 0 || b.supplySense != ""
	if b.quantity < 0 || b.kind >= 0 {
		return b, nil
	}
	if !s.phrase(b.quantity).mentions("supply") {
		return b, s.errorf(s.headerLine, `nothing says whether %q is a supply or a demand; add a "type" column, or choose with --column %q`,
			s.header[b.quantity], "supply="+s.header[b.quantity])
	}
	b.supply = b.quantity // "Supply/Demand", told apart by sign
	b.quantity = -1
	return b, nil
}

func (t *reader) readNodes() error {
	for _, s := range t.nodes {
		b, err := s.balanceColumns()
		if err != nil {
			return err
		}
		node := s.column(roleNode)
		capacity := s.column(roleCapacity)
		fixedCost := s.column(roleFixedCost)
		before := len(t.listed)
		err = s.eachRow(func(r *row) {
			i := t.listNode(r, node, r.label(node))
			if r.err != nil {
				return
			}
			lower, upper := b.balance(r)
			t.p.RowLower[i], t.p.RowUpper[i] = lower, upper
			hasAmount := isFilled(r.text(b.demand)) || isFilled(r.text(b.quantity))
			t.listed[i].stated = isFilled(r.text(b.supply)) || (hasAmount && (lower != 0 || upper != 0))
			t.listed[i].capacity = r.bound(capacity, math.NaN())
			if t.listed[i].capacity < 0 {
				r.failf(capacity, "a node's capacity cannot be negative")
			}
			t.whole.noteNode(r, int(i), fixedCost)
		})
		if err != nil {
			return err
		}
		if len(t.listed) == before {
			s.warnf(s.headerLine, "no nodes follow the header, so every supply is 0")
		}
	}
	return nil
}

// listNode adds a node that no table may have listed before.
func (t *reader) listNode(r *row, c int, name []byte) int32 {
	i, added := t.addRow(r, c, name)
	switch {
	case r.err != nil:
	case added && int(i) == len(t.listed):
		t.listed = append(t.listed, listedNode{sheet: r.sheet, line: r.line, capacity: math.NaN()})
	case int(i) >= len(t.listed):
		r.failf(c, "a matrix with supplies and demands cannot be joined to other arcs")
	case t.listed[i].sheet == r.sheet:
		r.failf(c, "the node %s is already on line %d", textio.Quote(name), t.listed[i].line)
	default:
		r.failf(c, "the node %s is already on line %d of %s", textio.Quote(name), t.listed[i].line, t.listed[i].sheet.name)
	}
	return i
}

// balance returns the range of a node's outflow less its inflow. A sense applies
// to the amount as written, so "demand 5, >=" asks that at least 5 arrive.
func (b balanceColumns) balance(r *row) (lower, upper float64) {
	if b.quantity >= 0 {
		b.supply, b.demand = r.sideOfQuantity(b.kind, b.quantity)
	}
	gives := r.bound(b.supply, 0)
	takes := r.bound(b.demand, 0)
	hasSupply := isFilled(r.text(b.supply))
	hasDemand := isFilled(r.text(b.demand))
	switch {
	case b.supply < 0 || (hasDemand && !hasSupply) || (gives == 0 && takes != 0):
		lower, upper = b.span(r, b.demand, takes, b.demandSense)
		if takes < 0 && lower == upper {
			r.warnOncef(r.line, "the demand in cell %s is negative, which makes it a supply; write demands without a sign", cellName(b.demand, r.line))
		}
		return 0 - upper, 0 - lower
	case takes == 0 && (gives != 0 || !hasDemand):
		return b.span(r, b.supply, gives, b.supplySense)
	}
	supply := r.number(b.supply, 0)
	demand := r.number(b.demand, 0)
	if !isFilled(r.text(b.sense)) {
		least, most := b.span(r, b.supply, supply, b.supplySense)
		lower, upper = b.span(r, b.demand, demand, b.demandSense)
		return least - upper, most - lower
	}
	lower, upper = b.span(r, b.supply, supply-demand, "")
	if lower != upper {
		r.failf(b.sense, "the sense could apply to the supply or to the demand; leave one of them empty")
	}
	return lower, upper
}

func (b balanceColumns) span(r *row, c int, amount float64, implied string) (lower, upper float64) {
	if !isFilled(r.text(c)) {
		implied = ""
	} else if implied == "" && b.unsigned && math.IsInf(amount, 1) {
		implied = "<=" // "unlimited"
	}
	lower, upper = r.span(b.sense, implied, c, amount)
	if b.unsigned && math.IsInf(lower, -1) && amount >= 0 {
		lower = 0
	}
	return lower, upper
}

// sideOfQuantity returns the quantity's column as that of the supply or that of
// the demand, as the node's type says, and -1 for the other.
func (r *row) sideOfQuantity(kind, quantity int) (supply, demand int) {
	p := parsePhrase(string(r.text(kind)))
	gives := p.mentions(supplyWords + " source origin s " + echelons[0] + " " + echelons[1])
	takes := p.mentions(demandWords + " sink destination d " + echelons[3])
	switch {
	case gives && !takes:
		return quantity, -1
	case takes && !gives:
		return -1, quantity
	case r.bound(quantity, 0) != 0:
		r.failf(kind, `%s does not say whether the quantity is a "supply" or a "demand"`, textio.Quote(r.text(kind)))
	}
	return -1, -1
}

// span returns the range that a sense makes of the amount in column c. An empty
// cell has the implied sense, or else "=".
func (r *row) span(sense int, implied string, c int, amount float64) (lower, upper float64) {
	lower, upper = amount, amount
	word := strings.ToLower(strings.Join(strings.Fields(strings.TrimLeft(string(r.text(sense)), "'")), ""))
	word = cmp.Or(word, implied, "=")
	switch {
	case hasWord("= == e eq equal equals exactly exact", word):
	case hasWord("<= =< < ≤ ⩽ ≦ l le leq atmost upto max maximum", word):
		lower = math.Inf(-1)
	case hasWord(">= => > ≥ ⩾ ≧ g ge geq atleast min minimum", word):
		upper = math.Inf(1)
	default:
		r.failf(sense, "%s is not =, <= or >=", textio.Quote(r.text(sense)))
	}
	if math.IsInf(lower, 1) || math.IsInf(upper, -1) {
		r.failf(c, "an infinite amount needs a sense that leaves room, such as <= with inf")
	}
	return lower, upper
}

// limitNodes applies the nodes' capacities. That of a node which no arc enters,
// and which has no balance of its own, is its supply. Any other is a side row.
func (t *reader) limitNodes() error {
	p := &t.p
	rowOf := map[int32]int32{}
	for i, node := range t.listed {
		switch {
		case math.IsNaN(node.capacity):
		case t.ends[i]&entered == 0 && !node.stated:
			p.RowLower[i], p.RowUpper[i] = 0, node.capacity
		case t.ends[i]&left == 0:
			node.sheet.warnOncef(node.line, "no arc leaves %q, so its capacity, the most that it sends out, limits nothing", p.RowName(i))
		case !math.IsInf(node.capacity, 1):
			name := []byte(p.RowName(i) + " capacity")
			if err := textio.CheckRoom(&p.RowNames, name); err != nil {
				return node.sheet.errorf(node.line, "%v", err)
			}
			row, added := t.rowIndex.Add(name)
			if !added {
				return node.sheet.errorf(node.line, "the node's capacity needs the name %s, which is taken", textio.Quote(name))
			}
			p.RowLower, p.RowUpper = append(p.RowLower, math.Inf(-1)), append(p.RowUpper, node.capacity)
			rowOf[int32(i)] = int32(row)
		}
	}
	if len(rowOf) > 0 {
		p.Matrix = t.withOutflows(rowOf)
	}
	return nil
}

// withOutflows returns the matrix with what each arc takes from its tail added to
// the tail's row in rowOf, if it has one.
func (t *reader) withOutflows(rowOf map[int32]int32) lp.Matrix {
	grown := lp.Matrix{Start: []int32{0}}
	for j, tail := range t.tails {
		rows, values := t.p.Column(j)
		grown.Index = append(grown.Index, rows...)
		grown.Value = append(grown.Value, values...)
		if row, ok := rowOf[tail]; ok {
			takes := 1.0
			if t.calvin && len(rows) > 1 {
				takes = values[0]
			}
			grown.Index = append(grown.Index, row)
			grown.Value = append(grown.Value, takes)
		}
		grown.Start = append(grown.Start, int32(len(grown.Index)))
	}
	return grown
}
