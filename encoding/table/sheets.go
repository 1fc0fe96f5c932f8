package table

import (
	"errors"
	"io"
	"slices"

	"github.com/sideflow/sideflow/network"
)

// ReadSheets is Read for the sheets of a workbook, each as comma-separated text
// with decimal points, and named by a Name method. It knows the tables by their
// headings, and passes over other sheets. Arcs, nodes and limits may each be
// spread over several. A companion in opts replaces the sheets of its kind.
func ReadSheets(sheets []io.Reader, opts Options) (*network.Model, error) {
	t, err := newReader(opts)
	if err != nil {
		return nil, err
	}
	var others []*sheet
	for _, r := range sheets {
		s, err := t.openSheet(r, "sheet", func(*sheet) error { return nil })
		if err != nil {
			return nil, err
		}
		s.stored = true
		if s.findMatrix() || s.listsArcs() {
			t.arcs = append(t.arcs, s)
		} else {
			others = append(others, s)
		}
	}
	if len(t.arcs) == 0 {
		if others, err = t.takeBareMatrices(others); err != nil {
			return nil, err
		}
	}
	t.dropCostless()
	t.sortCompanions(others)
	return t.read()
}

// listsArcs finds the header of an arc table, unless the sheet is a node table
// that names two places in each row, as "Plant, City, Capacity" does.
func (s *sheet) listsArcs() bool {
	if s.findHeader(&arcLayout) != nil {
		return false
	}
	asNodes := nodeLayout.claims(s.header, s.chosen)
	has := func(roles ...role) bool {
		return slices.ContainsFunc(asNodes, func(own claim) bool { return slices.Contains(roles, own.role) })
	}
	namesAnEnd := slices.ContainsFunc(s.header, func(h string) bool { return parsePhrase(h).mentions(fromWords + " " + toWords) })
	if namesAnEnd || arcLayout.isListedHeader(s.header) || !has(roleNode) {
		return true
	}
	return !has(roleSupply, roleDemand) && (!has(roleCapacity) || s.hasCosts())
}

func (s *sheet) hasCosts() bool {
	return s.matrix != nil || len(surest(s.layout.claims(s.header, s.chosen), roleCost)) > 0
}

// takeBareMatrices finds the arcs in matrices whose amounts are on other sheets,
// and returns the sheets that are left.
func (t *reader) takeBareMatrices(sheets []*sheet) (others []*sheet, err error) {
	if len(sheets) == 0 {
		return nil, errors.New("every sheet is empty")
	}
	isNodes := func(s *sheet) bool { return s.findHeader(&nodeLayout) == nil }
	hasNodes := t.opts.Nodes != nil || slices.ContainsFunc(sheets, isNodes)
	for _, s := range sheets {
		if hasNodes && !isNodes(s) && s.findHeader(&limitLayout) != nil && s.findBareMatrix() {
			t.arcs = append(t.arcs, s)
		} else {
			others = append(others, s)
		}
	}
	if len(t.arcs) > 0 {
		return others, nil
	}
	likeliest := max(0, slices.IndexFunc(sheets, func(s *sheet) bool { return !isNodes(s) }))
	return nil, sheets[likeliest].lackOfHeader(&arcLayout)
}

// dropCostless passes over lists of arcs without costs, such as distances or an
// earlier plan, if another sheet has costs.
func (t *reader) dropCostless() {
	all := t.arcs
	isCostless := func(s *sheet) bool { return !s.hasCosts() }
	costed := slices.DeleteFunc(slices.Clone(all), isCostless)
	if len(costed) == 0 {
		return
	}
	for _, s := range all {
		if isCostless(s) {
			s.warnf(0, "passing over this sheet: it lists arcs, but no costs")
		}
	}
	t.arcs = costed
}

// sortCompanions finds the sheets of nodes and of limits. Headings such as Name
// and Value could be anything, so it goes by the names under them too.
func (t *reader) sortCompanions(sheets []*sheet) {
	ends := t.namesOfEnds()
	isEnd := func(name string) bool { return ends[name] }
	isLimit := func(name string) bool {
		return isBudget(name) || slices.ContainsFunc(t.arcs, func(s *sheet) bool { return columnsCalled(s.header, name) != nil })
	}
	for _, s := range sheets {
		namesNodes := s.names(isEnd)
		switch {
		case namesNodes && s.findHeader(&nodeLayout) == nil:
			t.nodes = append(t.nodes, s)
		case s.findHeader(&limitLayout) == nil && (s.hasHeadings("limit") || s.hasHeadings("sense") || s.names(isLimit)):
			t.limits = append(t.limits, s)
		case s.findHeader(&nodeLayout) == nil:
			s.warnf(0, "passing over this sheet: it looks like a node table, but no arc meets its nodes")
		case s.findHeader(&limitLayout) == nil && !s.hasHeadings("value"):
			s.warnf(0, "passing over this sheet: it looks like a limit table, but names no column of the arcs")
		case namesNodes:
			s.warnf(0, "passing over this sheet: it names nodes, but has no header such as %q", nodeLayout.example)
		}
	}
}

// names reports whether a text in the sheet's first rows passes the test.
func (s *sheet) names(test func(string) bool) bool {
	for c := range s.candidates() {
		if slices.ContainsFunc(c.cells, test) {
			return true
		}
	}
	return false
}
