package network

import "github.com/sideflow/sideflow/internal/lp"

// Model is a linear program, some of whose columns may have to be whole. It never
// changes once built, so goroutines may share it.
// Like a slice, it panics if given a Row or Column that it lacks.
type Model lp.Sealed

// Row identifies a node or a side row: they count from 0 in the order added.
type Row int

// Column identifies an arc or a side column: they count from 0 in the order added.
type Column int

// Entry is a column's coefficient in one row.
type Entry struct {
	Row         Row
	Coefficient float64
}

func (m *Model) problem() *lp.Problem { return (*lp.Sealed)(m).Open() }

// Rows returns the number of nodes and side rows.
func (m *Model) Rows() int { return m.problem().Rows() }

// Columns returns the number of arcs and side columns.
func (m *Model) Columns() int { return m.problem().Cols() }

// RowName returns the row's name. A row that was given none has a default one.
func (m *Model) RowName(r Row) string { return m.problem().RowName(int(r)) }

// ColumnName returns the column's name. A column that was given none has a
// default one.
func (m *Model) ColumnName(c Column) string { return m.problem().ColName(int(c)) }

// FindRow returns the row with this name, and whether there is one. It scans
// the names, so build a map for many look-ups.
func (m *Model) FindRow(name string) (Row, bool) {
	i := findName(&m.problem().RowNames, m.Rows(), name)
	return Row(i), i >= 0
}

// FindColumn returns the column with this name, and whether there is one. It
// scans the names, so build a map for many look-ups.
func (m *Model) FindColumn(name string) (Column, bool) {
	j := findName(&m.problem().ColNames, m.Columns(), name)
	return Column(j), j >= 0
}

// Range returns the limits on the row's total.
func (m *Model) Range(r Row) Range {
	p := m.problem()
	return Range{p.RowLower[r], p.RowUpper[r]}
}

// Bounds returns the limits on the column's value.
func (m *Model) Bounds(c Column) Range {
	p := m.problem()
	return Range{p.Lower[c], p.Upper[c]}
}

// Cost returns the column's coefficient in the objective.
func (m *Model) Cost(c Column) float64 { return m.problem().Cost[c] }

// Entries returns a copy of the column's nonzero coefficients. An arc has 1 at
// its tail and minus its gain at its head.
func (m *Model) Entries(c Column) []Entry {
	rows, values := m.problem().Column(int(c))
	entries := make([]Entry, len(rows))
	for k, i := range rows {
		entries[k] = Entry{Row(i), values[k]}
	}
	return entries
}

// Maximizes reports whether the objective is maximised rather than minimised.
func (m *Model) Maximizes() bool { return m.problem().Maximize }

// Constant returns the objective's constant term.
func (m *Model) Constant() float64 { return m.problem().Offset }
