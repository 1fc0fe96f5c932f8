package table

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/arcs"
	"github.com/sideflow/sideflow/network"
)

// calvinOpenNodes are the nodes of a CALVIN table that have no balance.
var calvinOpenNodes = []string{"SOURCE", "SINK"}

// Read reads an arc table, and the companions that opts gives. The model's rows
// are the nodes of the node table, the other nodes as the arcs first meet them,
// and then the limits. The error for a fault in a table wraps an *Error.
func Read(r io.Reader, opts Options) (*network.Model, error) {
	if opts.Decimal != 0 && opts.Decimal != '.' && opts.Decimal != ',' {
		return nil, fmt.Errorf("the decimal mark is a point or a comma, not %q", opts.Decimal)
	}
	t := &reader{}
	t.p.Start = []int32{0}
	t.p.ColNames.Prefix = "a"
	t.rowIndex = textio.NewIndex(&t.p.RowNames)
	t.arcIndex = textio.NewIndex(&t.givenArcNames)
	steps := []func() error{
		func() error { return t.open(r, opts) },
		t.readNodes, t.readArcs, t.readLimits,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return (*network.Model)(lp.Seal(&t.p)), nil
}

type reader struct {
	p                   lp.Problem
	arcs, nodes, limits *sheet // the last two may be nil
	calvin              bool

	rowIndex      *textio.Index
	nodeLines     []int // the line of each node in the node table
	limitColumns  []int // the arc table's column for each limit
	givenArcNames lp.Names
	arcIndex      *textio.Index // of givenArcNames
	scratch       []byte
}

// open reads the tables' text, and settles what their columns and marks mean.
func (t *reader) open(r io.Reader, opts Options) (err error) {
	if t.arcs, err = openSheet(r, &arcLayout, opts.Warn); err != nil {
		return textio.Foreign{Err: err}
	}
	t.arcs.chosen = opts.Columns
	sheets := []*sheet{t.arcs}
	if opts.Nodes != nil {
		if t.nodes, err = openCompanion(opts.Nodes, &nodeLayout, opts.Warn); err != nil {
			return err
		}
		t.nodes.numeric = []int{t.nodes.column(roleSupply), t.nodes.column(roleDemand)}
		sheets = append(sheets, t.nodes)
	}
	taken := map[int]bool{}
	if opts.Limits != nil {
		if t.limits, err = openCompanion(opts.Limits, &limitLayout, opts.Warn); err != nil {
			return err
		}
		t.limits.numeric = []int{t.limits.column(roleLimit)}
		sheets = append(sheets, t.limits)
		if err := t.findLimitColumns(taken); err != nil {
			return err
		}
	}
	l := &arcLayout
	t.calvin = t.arcs.hasHeadings("i", "j", "amplitude")
	if t.calvin {
		l = &calvinLayout
	}
	if err := t.arcs.assign(l, taken); err != nil {
		return err
	}
	t.arcs.numeric = slices.Clone(t.limitColumns)
	for _, r := range []role{roleCost, roleLower, roleCapacity, roleGain, roleAmplitude} {
		t.arcs.numeric = append(t.arcs.numeric, t.arcs.column(r))
	}
	return chooseDecimals(sheets, opts.Decimal)
}

func openCompanion(r io.Reader, l *layout, warn func(string)) (*sheet, error) {
	s, err := openSheet(r, l, warn)
	if err != nil {
		return nil, err
	}
	return s, s.assign(l, nil)
}

func (s *sheet) hasHeadings(keys ...string) bool {
	for _, key := range keys {
		if !slices.ContainsFunc(s.header, func(h string) bool { return headingKey(h) == key }) {
			return false
		}
	}
	return true
}

// addRow returns the row that column c names, adding it, with a supply of 0, if
// it is new.
func (t *reader) addRow(r *row, c int) (i int32, added bool) {
	name := r.label(c)
	if len(name) == 0 {
		r.failf(c, "the name is missing")
	} else if err := textio.CheckRoom(&t.p.RowNames, name); err != nil {
		r.failf(c, "%v", err)
	}
	if r.err != nil {
		return 0, false
	}
	number, added := t.rowIndex.Add(name)
	if added {
		t.p.RowLower, t.p.RowUpper = append(t.p.RowLower, 0), append(t.p.RowUpper, 0)
	}
	return int32(number), added
}

func (t *reader) readArcs() error {
	s := t.arcs
	p := &t.p
	from := s.column(roleFrom)
	to := s.column(roleTo)
	cost := s.column(roleCost)
	lower := s.column(roleLower)
	capacity := s.column(roleCapacity)
	gain := s.column(roleGain)
	amplitude := s.column(roleAmplitude)
	name := s.column(roleName)
	piece := s.column(rolePiece)
	warnedOfGain := false
	err := s.eachRow(func(r *row) {
		a := arcs.Arc{Takes: 1 / r.number(amplitude, 1), Delivers: r.number(gain, 1)}
		if a.Takes <= 0 || math.IsInf(a.Takes, 0) {
			r.failf(amplitude, "an amplitude must be positive")
		}
		if a.Delivers < 0 && !warnedOfGain {
			warnedOfGain = true
			s.warnf(r.line, "a negative gain takes flow from both ends of its arc")
		}
		a.Tail, _ = t.addRow(r, from)
		a.Head, _ = t.addRow(r, to)
		t.nameArc(r, name, []int{from, to, piece})
		arcs.AppendEntries(p, a)
		for k, c := range t.limitColumns {
			if x := r.number(c, 0); x != 0 {
				// The limits' rows follow the nodes, whose count is not yet known.
				p.Index = append(p.Index, ^int32(k))
				p.Value = append(p.Value, x)
			}
		}
		low := r.bound(lower, 0)
		high := r.bound(capacity, math.Inf(1))
		if math.IsInf(low, 1) {
			r.failf(lower, "%s is no lower bound; write 0 or -inf", textio.Quote(r.text(lower)))
		}
		if math.IsInf(high, -1) {
			r.failf(capacity, "a capacity cannot be -inf")
		}
		p.Start = append(p.Start, int32(len(p.Index)))
		p.Cost = append(p.Cost, r.number(cost, 0))
		p.Lower = append(p.Lower, low)
		p.Upper = append(p.Upper, high)
	})
	if err != nil {
		return err
	}
	if p.Cols() == 0 {
		if p.Rows() == 0 {
			return s.errorf(s.headerLine, "no arcs follow the header")
		}
		s.warnf(s.headerLine, "no arcs follow the header")
	}
	t.keepDefaultNamesApart()
	t.openCalvinNodes()
	t.warnOfMisspellings()
	return nil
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

func (t *reader) openCalvinNodes() {
	for _, name := range calvinOpenNodes {
		if i, ok := t.rowIndex.Find([]byte(name)); t.calvin && ok && i >= len(t.nodeLines) {
			t.p.RowLower[i], t.p.RowUpper[i] = math.Inf(-1), math.Inf(1)
		}
	}
}
