package table

import (
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// calvinOpenNodes are the nodes of a CALVIN table that have no balance.
var calvinOpenNodes = []string{"SOURCE", "SINK"}

// Read reads an arc table or a matrix, and the companions that opts gives. The
// model's rows are the nodes of the node table, the other nodes as the arcs first
// meet them, the limits, the capacities of nodes, and those that fixed costs add. The
// error for a fault in a table wraps an *Error.
func Read(r io.Reader, opts Options) (*network.Model, error) {
	t, err := newReader(opts)
	if err != nil {
		return nil, err
	}
	s, err := t.openSheet(r, arcLayout.name, t.findArcs)
	if err != nil {
		return nil, textio.Foreign{Err: err}
	}
	t.arcs = []*sheet{s}
	return t.read()
}

type reader struct {
	p      lp.Problem
	opts   Options
	chosen choices
	// Only a workbook has more than one sheet of a kind.
	arcs, nodes, limits []*sheet
	calvin              bool

	endNames      map[string]bool // kept by namesOfEnds
	rowIndex      *textio.Index
	listed        []listedNode // the first rows: those that a node table or a matrix lists
	ends          []meeting    // by node, once the arcs are read
	tails         []int32      // by arc
	sideRows      []limit
	whole         wholeParts
	givenArcNames lp.Names
	arcIndex      *textio.Index // of givenArcNames
	scratch       []byte
}

func newReader(opts Options) (*reader, error) {
	if opts.Decimal != 0 && opts.Decimal != '.' && opts.Decimal != ',' {
		return nil, fmt.Errorf("the decimal mark is a point or a comma, not %q", opts.Decimal)
	}
	chosen, err := newChoices(opts.Columns)
	if err != nil {
		return nil, err
	}
	t := &reader{opts: opts, chosen: chosen}
	t.p.Start = []int32{0}
	t.p.ColNames.Prefix = "a"
	t.rowIndex = textio.NewIndex(&t.p.RowNames)
	t.arcIndex = textio.NewIndex(&t.givenArcNames)
	return t, nil
}

// findArcs finds the header of a matrix or of a list of arcs.
func (t *reader) findArcs(s *sheet) error {
	if s.findMatrix() {
		return nil
	}
	err := s.findHeader(&arcLayout)
	if err != nil && t.opts.Nodes != nil && s.findBareMatrix() {
		return nil
	}
	return err
}

func (t *reader) read() (*network.Model, error) {
	steps := []func() error{
		t.openCompanions, t.assignRoles, t.readNodes, t.readArcs, t.readLimits, t.limitNodes,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, err
		}
	}
	t.p.SideRow = make([]bool, t.p.Rows())
	for i := len(t.ends); i < t.p.Rows(); i++ {
		t.p.SideRow[i] = true
	}
	t.p.Maximize = t.opts.Maximize
	return t.settleWholeParts()
}

// openCompanions opens the tables that the options give, in place of a workbook's own.
func (t *reader) openCompanions() (err error) {
	open := func(r io.Reader, l *layout) ([]*sheet, error) {
		s, err := t.openSheet(r, l.name, func(s *sheet) error { return s.findHeader(l) })
		return []*sheet{s}, err
	}
	if t.opts.Nodes != nil {
		if t.nodes, err = open(t.opts.Nodes, &nodeLayout); err != nil {
			return err
		}
	}
	if t.opts.Limits != nil {
		t.limits, err = open(t.opts.Limits, &limitLayout)
	}
	return err
}

// assignRoles settles what the tables' columns and marks mean.
func (t *reader) assignRoles() error {
	sheets := slices.Concat(t.arcs, t.nodes, t.limits)
	if err := t.checkChoices(sheets); err != nil {
		return err
	}
	for _, s := range sheets[len(t.arcs):] {
		if err := s.assign(nil); err != nil {
			return err
		}
	}
	if err := t.findLimitColumns(); err != nil {
		return err
	}
	for n, s := range t.arcs {
		if s.matrix != nil {
			continue
		}
		if s.hasHeadings("i", "j", "amplitude") {
			t.calvin = true
			s.layout = &calvinLayout
		}
		if err := s.assign(t.takenColumns(n)); err != nil {
			return err
		}
		s.isAside = s.asideOfArcs()
	}
	for _, s := range t.nodes {
		s.isAside = s.asideOfNodes()
	}
	for _, s := range sheets {
		t.tellRoles(s)
	}
	return chooseDecimals(sheets, t.opts.Decimal)
}

func (t *reader) checkChoices(sheets []*sheet) error {
	for _, r := range slices.Sorted(maps.Keys(t.chosen)) {
		heading := t.chosen[r]
		found := heading == ""
		var headings []string
		for _, s := range sheets {
			if s.matrix == nil && s.layout.has(r) {
				found = found || columnsCalled(s.header, heading) != nil
				headings = append(headings, s.header...)
			}
		}
		switch {
		case found:
		case headings == nil:
			return sheets[0].errorf(0, "%q was chosen for %q, but no table here has that role", heading, r)
		default:
			return sheets[0].errorf(0, "%q was chosen for %q, but is none of the %s", heading, r, listOf("heading", headings))
		}
	}
	return nil
}

func (t *reader) tellRoles(s *sheet) {
	switch {
	case t.opts.Used == nil:
	case s.matrix != nil:
		s.tellMargins(t.opts.Used)
	default:
		for _, h := range s.layout.headings {
			if c := s.column(h.role); c >= 0 {
				t.opts.Used(s.name, string(h.role), s.header[c])
			}
		}
	}
}

func (s *sheet) hasHeadings(keys ...string) bool {
	for _, key := range keys {
		if !slices.ContainsFunc(s.header, func(h string) bool { return headingKey(h) == key }) {
			return false
		}
	}
	return true
}

// addRow returns the row with this name, which is from column c. If it is new it
// is added, with a supply of 0.
func (t *reader) addRow(r *row, c int, name []byte) (i int32, added bool) {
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

func (t *reader) openCalvinNodes() {
	for _, name := range calvinOpenNodes {
		if i, ok := t.rowIndex.Find([]byte(name)); t.calvin && ok && i >= len(t.listed) {
			t.p.RowLower[i], t.p.RowUpper[i] = math.Inf(-1), math.Inf(1)
		}
	}
}
