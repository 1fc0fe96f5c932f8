package mps

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// WriteBasis writes a basis of m in the MPS basis format, under the names that
// Write uses. The basis must have as many basic variables as m has rows.
func WriteBasis(w io.Writer, m *network.Model, basis *network.Basis, opts Options) error {
	p := (*lp.Sealed)(m).Open()
	if err := checkBasis(p, basis); err != nil {
		return err
	}
	out := newWriter(w, p, opts)
	out.Text("NAME         ").Word(modelName(p)).EndLine()
	i := 0 // each basic column is paired with the next row that is not basic
	for j, standing := range basis.Columns {
		switch standing {
		case network.AtUpper:
			// Clp skips a line with no second name, and other readers ignore one.
			out.writePair(" UL", j, []byte("_dummy_"))
		case network.Basic:
			for basis.Rows[i] == network.Basic {
				i++
			}
			code := " XL"
			if basis.Rows[i] == network.AtUpper {
				code = " XU"
			}
			out.writePair(code, j, out.rows.Given(i))
			i++
		}
	}
	out.Text("ENDATA").EndLine()
	return out.Flush()
}

// writePair keeps to the fixed fields as far as the names allow.
func (w *writer) writePair(code string, column int, row []byte) {
	w.Text(code).Word(w.columns.Given(column))
	for w.Width() < fixedFields[firstName].from-1 {
		w.Text(" ")
	}
	w.Word(row).EndLine()
}

func checkBasis(p *lp.Problem, basis *network.Basis) error {
	if basis == nil {
		return errors.New("there is no basis to write")
	}
	if len(basis.Rows) != p.Rows() || len(basis.Columns) != p.Cols() {
		return fmt.Errorf("the basis has %d rows and %d columns, but the model has %d and %d",
			len(basis.Rows), len(basis.Columns), p.Rows(), p.Cols())
	}
	basic := 0
	for _, list := range [][]network.Standing{basis.Rows, basis.Columns} {
		for _, standing := range list {
			if standing == network.Basic {
				basic++
			}
		}
	}
	if basic != p.Rows() {
		return fmt.Errorf("the basis has %d basic variables for %d rows", basic, p.Rows())
	}
	return nil
}

// ReadBasis reads a basis of m in the MPS basis format. Names may be the model's
// own or those that Write puts in their place. A line with any other name is
// skipped with a warning, so a basis saved for a similar model still serves.
func ReadBasis(r io.Reader, m *network.Model, opts Options) (*network.Basis, error) {
	p := (*lp.Sealed)(m).Open()
	in := basisReader{
		lines:   textio.NewLines(r),
		warner:  textio.Warner{Warn: opts.Warn},
		rows:    newBasisSide(&p.RowNames, p.Rows(), network.Basic),
		columns: newBasisSide(&p.ColNames, p.Cols(), network.AtLower),
	}
	if err := in.readLines(); err != nil {
		return nil, err
	}
	return &network.Basis{
		Rows:    in.rows.settle(p.RowLower, p.RowUpper),
		Columns: in.columns.settle(p.Lower, p.Upper),
	}, nil
}

type basisReader struct {
	lines         *textio.Lines
	warner        textio.Warner
	rows, columns basisSide
}

func (r *basisReader) readLines() error {
	var w words
	var o outline
	for line, ok := r.lines.Next(); ok; line, ok = r.lines.Next() {
		o.split(line)
		w.set(line, &o)
		switch {
		case w.count == 0 || line[0] == '*' || bytes.EqualFold(w.at[0], []byte("NAME")):
		case bytes.EqualFold(w.at[0], []byte("ENDATA")):
			return nil
		default:
			if err := r.readRecord(line, &w); err != nil {
				return err
			}
		}
	}
	if err := r.lines.Err(); err != nil {
		return err
	}
	return r.lines.Errorf("the basis ends without ENDATA, so it may be cut off")
}

func (r *basisReader) readRecord(line []byte, w *words) error {
	column := network.Basic
	row := network.AtLower
	paired := false
	switch code := boundKindOf(w.at[0]); string(code[:]) {
	case "XL":
		paired = true
	case "XU":
		row = network.AtUpper
		paired = true
	case "LL":
		column = network.AtLower
	case "UL":
		column = network.AtUpper
	case "BS":
	default:
		return r.lines.Errorf("unknown basis record %s: expected XU, XL, UL, LL or BS", textio.Quote(w.at[0]))
	}
	if w.count < 2 || paired && w.count < 3 {
		return r.lines.Errorf("the record %s lacks a name", w.at[0])
	}
	// Read by position first, since there a name may hold spaces.
	fixed, fits := cutFields(line[:min(len(line), fixedFields[firstValue].from)])
	j, i, unknown := r.find(fixed[nameField], fixed[firstName], paired)
	if !fits || unknown {
		j, i, unknown = r.find(w.at[1], w.at[2], paired)
	}
	if unknown {
		r.warner.Oncef(r.lines.Number(), "basis records with a name that is not in the model are skipped, starting with %s",
			textio.Quote(bytes.TrimSpace(line)))
		return nil
	}
	if !r.columns.set(j, column) || paired && !r.rows.set(i, row) {
		return r.lines.Errorf("%s repeats a name from an earlier record", textio.Quote(bytes.TrimSpace(line)))
	}
	return nil
}

func (r *basisReader) find(column, row []byte, paired bool) (j, i int, unknown bool) {
	j, found := r.columns.find(column)
	if found && paired {
		i, found = r.rows.find(row)
	}
	return j, i, !found
}

// basisSide is the rows, or the columns, of a basis being read.
type basisSide struct {
	written, given *textio.Index
	standings      []network.Standing
	listed         []bool
}

func newBasisSide(names *lp.Names, count int, unlisted network.Standing) basisSide {
	renaming := textio.Rename(names, count, nameRule)
	s := basisSide{written: textio.NewIndex(&renaming.Names), standings: make([]network.Standing, count), listed: make([]bool, count)}
	if renaming.Replaced > 0 {
		s.given = textio.NewIndex(names)
	}
	for i := range s.standings {
		s.standings[i] = unlisted
	}
	return s
}

func (s *basisSide) find(name []byte) (int, bool) {
	i, found := s.written.Find(name)
	if !found && s.given != nil {
		return s.given.Find(name)
	}
	return i, found
}

// set reports whether the variable was not listed before.
func (s *basisSide) set(i int, standing network.Standing) bool {
	fresh := !s.listed[i]
	s.standings[i] = standing
	s.listed[i] = true
	return fresh
}

// settle moves variables off infinite bounds. That also reconciles writers who
// give the standing of a row's slack with those who give that of its activity.
func (s *basisSide) settle(lower, upper []float64) []network.Standing {
	for i, standing := range s.standings {
		switch {
		case standing == network.Basic:
		case math.IsInf(upper[i], 1):
			s.standings[i] = network.AtLower
		case math.IsInf(lower[i], -1):
			s.standings[i] = network.AtUpper
		}
	}
	return s.standings
}
