package table

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp/arcs"
)

// matrix places the parts of a table that has a cost for each origin and destination.
type matrix struct {
	side   int   // the column of the names down the side
	across []int // the columns of costs
	// margin is the column of amounts at the right, and footLine the line of those
	// at the bottom. A bare matrix has -1 and 0, and a node table for its amounts.
	margin, footLine int
	footLabel        string
	lastLine         int  // of the matrix
	turned           bool // the destinations are down the side
}

// marginRole returns roleSupply or roleDemand for the label of such a margin.
func marginRole(label string) role {
	r, f := nodeLayout.lookUp(headingKey(label))
	if f < fitSynonym {
		r, f = parsePhrase(label).match(nodeWordings)
	}
	// "Supply 1" is more likely a place.
	if f < fitWords || isDigit(label[len(label)-1]) {
		return ""
	}
	switch r {
	case roleSupply, roleCapacity:
		return roleSupply
	case roleDemand:
		return roleDemand
	}
	return ""
}

// meansNoArc reports whether a cell of a matrix closes its route.
func meansNoArc(text []byte) bool {
	if len(text) > 0 && isDigit(text[0]) {
		return false
	}
	word := strings.ToLower(strings.TrimFunc(string(text), isMinus))
	return word == "" || hasWord("x n/a na m", word) || forbids(text)
}

// findMatrix finds a header with supplies at its right, over a row of demands, or
// the other way round.
func (s *sheet) findMatrix() bool {
	for c := range s.candidates() {
		margin := slices.IndexFunc(c.cells[1:], func(label string) bool { return label != "" && marginRole(label) != "" }) + 1
		if margin < 1 {
			continue
		}
		if c.listsArcs() {
			return false
		}
		if s.tryMatrix(c, margin) {
			return true
		}
	}
	return false
}

// listsArcs reports whether the cells are surely a list's header, though a place
// in a matrix may be called J or End.
func (c *candidate) listsArcs() bool {
	ends := slices.IndexFunc(c.cells, func(heading string) bool {
		r, _ := arcLayout.lookUp(headingKey(heading))
		return r == roleTo
	})
	hasCost := slices.ContainsFunc(c.cells, func(heading string) bool { return parsePhrase(heading).mentions("cost") })
	return arcLayout.isListedHeader(c.cells) && (ends < 3 || hasCost)
}

func (s *sheet) tryMatrix(c candidate, margin int) bool {
	s.setHeader(c)
	m := &matrix{side: -1, margin: margin, turned: marginRole(c.cells[margin]) == roleDemand}
	isFirst := true
	_ = s.eachRow(func(r *row) { // a fault leaves no foot, and so no matrix
		if isFirst && r.line == c.bodyLine && !slices.ContainsFunc(r.cells, isAmount) {
			s.body = s.body[bytes.IndexByte(s.body, '\n')+1:] // a row of units
			s.bodyLine++
			return
		}
		if isFirst {
			m.side = sideOf(r, margin)
		}
		label := string(r.label(m.side))
		switch {
		case m.side < 0 || (isFirst && isText(r.text(m.side+1))):
			r.done = true
		case label != "" && marginRole(label) != "" && (marginRole(label) == roleSupply) == m.turned:
			m.findFoot(r, isFirst)
			r.done = true
		}
		isFirst = false
	})
	return m.footLine > 0 && s.acceptMatrix(m, margin)
}

// findFoot takes r as the row of amounts, which ends the matrix unless it starts it.
// A column past the margin holds costs if it has an amount there.
func (m *matrix) findFoot(r *row, isFirst bool) {
	m.footLine = r.line
	m.footLabel = string(r.label(m.side))
	m.lastLine = r.line
	if isFirst {
		m.lastLine = math.MaxInt
	}
	for c := m.margin + 1; c < len(r.header); c++ {
		if isNumber(r.text(c)) && r.header[c] != "" && !isTotal([]byte(r.header[c])) && marginRole(r.header[c]) == "" {
			m.across = append(m.across, c)
		}
	}
}

func isAmount(cell []byte) bool { return !meansNoArc(cell) && isNumber(cell) }

func isText(cell []byte) bool { return !meansNoArc(cell) && !isNumber(cell) }

// sideOf returns the column of the first row's name: its last text before the costs.
// A title such as "From" may stand further left.
func sideOf(r *row, end int) int {
	side := slices.IndexFunc(r.cells, isFilled)
	for side+2 < end && isText(r.text(side+1)) && (r.header[side] == "" || r.header[side+1] == "") {
		side++
	}
	if side >= end {
		return -1
	}
	return side
}

// findBareMatrix finds a header of names over rows that each hold a name and costs.
func (s *sheet) findBareMatrix() bool {
	for c := range s.candidates() {
		first := slices.IndexFunc(c.cells, func(text string) bool { return text != "" })
		if first < 0 || !slices.ContainsFunc(c.cells[first+1:], func(text string) bool { return text != "" }) {
			continue
		}
		s.setHeader(c)
		m := &matrix{side: -1, margin: -1, lastLine: math.MaxInt}
		costs := 0
		s.sample(func(r *row) {
			if m.side < 0 {
				m.side = slices.IndexFunc(r.cells, isFilled)
			}
			for _, text := range r.cells[min(m.side+1, len(r.cells)):] {
				if isText(text) {
					costs = math.MinInt
				} else if !meansNoArc(text) {
					costs++
				}
			}
		})
		isList := slices.ContainsFunc(arcLayout.claims(c.cells[1:], nil), func(own claim) bool { return own.fit > fitGuess && own.role.isNumeric() })
		return costs > 0 && !isList && m.side < len(c.cells) && s.acceptMatrix(m, len(c.cells))
	}
	return false
}

func (s *sheet) acceptMatrix(m *matrix, end int) bool {
	for c := m.side + 1; c < end; c++ {
		if s.header[c] != "" && !isTotal([]byte(s.header[c])) {
			m.across = append(m.across, c)
		}
	}
	if len(m.across) == 0 {
		return false
	}
	slices.Sort(m.across)
	s.matrix = m
	s.numeric = append(slices.Clip(m.across), m.margin)
	if s.header[m.side] == "" {
		s.header[m.side] = "origin"
	}
	s.isAside = func(r *row) bool {
		if r.line <= m.lastLine {
			return r.line != m.footLine && (isTotal(r.text(m.side)) || r.isNote())
		}
		if slices.ContainsFunc(r.cells, isNumber) {
			s.warnOncef(r.line, "ignoring the numbers below the row %q", m.footLabel)
		}
		return true
	}
	return true
}

func (s *sheet) tellMargins(used func(table, role, heading string)) {
	m := s.matrix
	used(s.name, string(roleCost), "the matrix")
	if m.margin >= 0 {
		used(s.name, string(marginRole(s.header[m.margin])), s.header[m.margin])
		used(s.name, string(marginRole(m.footLabel)), m.footLabel)
	}
}

// readMatrix reads the nth arc sheet. Its supplies are upper limits.
func (t *reader) readMatrix(n int) error {
	s := t.arcs[n]
	m := s.matrix
	down, across, err := t.readMargins(s)
	if err != nil {
		return err
	}
	return s.eachRow(func(r *row) {
		if r.line == m.footLine {
			return
		}
		for k, c := range m.across {
			if meansNoArc(r.text(c)) {
				continue
			}
			a := arcs.Arc{Tail: down[0], Head: across[k], Takes: 1, Delivers: 1}
			if m.turned {
				a.Tail, a.Head = a.Head, a.Tail
			}
			t.addArc(r, n, a, r.number(c, 0), 0, math.Inf(1))
		}
		down = down[1:]
	})
}

// readMargins returns the nodes down the side of a matrix and across it, which it adds.
func (t *reader) readMargins(s *sheet) (down, across []int32, err error) {
	m := s.matrix
	if m.margin < 0 {
		return t.readBareMargins(s)
	}
	list := func(r *row, c int, name []byte, amount int, label string) int32 {
		i := t.listNode(r, c, name)
		if !isFilled(r.text(amount)) {
			r.failf(amount, "the %s of %s is missing", marginRole(label), textio.Quote(name))
		}
		x := r.bound(amount, 0)
		if x < 0 {
			r.failf(amount, "the amounts of a matrix cannot be negative")
		}
		b := balanceColumns{supply: amount, demand: -1, quantity: -1, sense: -1, supplySense: "<=", unsigned: true}
		if marginRole(label) == roleDemand {
			b.supply, b.demand = -1, amount
			b.demandSense = parsePhrase(label).sense()
		}
		if r.err == nil {
			t.p.RowLower[i], t.p.RowUpper[i] = b.balance(r)
		}
		return i
	}
	err = s.eachRow(func(r *row) {
		if r.line != m.footLine {
			down = append(down, list(r, m.side, r.label(m.side), m.margin, s.header[m.margin]))
			return
		}
		for _, c := range m.across {
			name := s.header[c]
			// A place on both sides is two nodes, or goods could pass through it.
			if i, ok := t.rowIndex.Find([]byte(name)); ok && slices.Contains(down, int32(i)) {
				name += " (" + string(marginRole(m.footLabel)) + ")"
			}
			across = append(across, list(r, c, []byte(name), c, m.footLabel))
		}
	})
	var beyond []string
	for c, heading := range s.header {
		if c > m.margin && heading != "" && !slices.Contains(m.across, c) {
			beyond = append(beyond, heading)
		}
	}
	if len(beyond) > 0 {
		s.warnf(s.headerLine, "ignoring the %s", listOf("column", beyond))
	}
	return down, across, err
}

// readBareMargins turns the matrix if the node table's demands are down its side.
func (t *reader) readBareMargins(s *sheet) (down, across []int32, err error) {
	m := s.matrix
	err = s.eachRow(func(r *row) {
		i, _ := t.addRow(r, m.side, r.label(m.side))
		down = append(down, i)
		for _, c := range m.across[len(across):] {
			i, _ = t.addRow(r, c, []byte(s.header[c]))
			across = append(across, i)
		}
	})
	if err != nil {
		return nil, nil, err
	}
	demands := func(i int32) bool { return t.p.RowLower[i] < 0 && t.p.RowUpper[i] <= 0 }
	m.turned = slices.ContainsFunc(down, demands) && !slices.ContainsFunc(across, demands)
	return down, across, nil
}
