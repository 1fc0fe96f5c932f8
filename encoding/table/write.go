package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/sideflow/sideflow/encoding/internal/cell"
	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// ownHeadings are the headings that a side row's column must not be taken for.
const ownHeadings = "from to name cost lower capacity gain i j k amplitude lowerbound upperbound"

// Write writes m's arc table to w, and its companions where opts says. A model
// whose columns count what arrives is written as a CALVIN table. If tables cannot
// hold m exactly, Write writes nothing and says why.
func Write(w io.Writer, m *network.Model, opts WriteOptions) error {
	p := (*lp.Sealed)(m).Open()
	layout, err := newPlan(p)
	if err != nil {
		return fmt.Errorf("tables cannot hold this model: %w", err)
	}
	t := writer{plan: layout, separator: ','}
	if opts.Tabs {
		t.separator = '\t'
	}
	for i, side := range t.side {
		if side {
			t.limits = append(t.limits, i)
		}
	}
	switch {
	case opts.Limits == nil && len(t.limits) > 0:
		return errors.New("the model has side rows, and there is no limit table to write them to")
	case opts.Nodes == nil && t.ofNodes != nil:
		return errors.New("nodes have fixed costs, and there is no node table to write them to")
	case opts.Nodes == nil && t.needsNodeTable():
		return errors.New("the model has supplies, and there is no node table to write them to")
	}
	t.chooseNames(opts.Warn)
	err = t.writeArcs(w)
	if err == nil && opts.Nodes != nil {
		header := []string{"node", "sense", "supply"}
		if t.unsigned {
			header = append(header, "demand")
		}
		if t.ofNodes != nil {
			header = append(header, string(roleFixedCost))
		}
		err = t.writeRows(opts.Nodes, false, header...)
	}
	if err == nil && len(t.limits) > 0 {
		err = t.writeRows(opts.Limits, true, "name", "sense", "limit")
	}
	return err
}

type writer struct {
	*plan
	separator          byte
	limits             []int // the side rows
	rowNames, colNames lp.Names
	line               []byte // the cells of the row in hand, each with a separator after it
}

func (t *writer) needsNodeTable() bool {
	for i, side := range t.side {
		var lower, upper float64
		if t.calvin && slices.Contains(calvinOpenNodes, t.p.RowName(i)) {
			lower, upper = math.Inf(-1), math.Inf(1)
		}
		if !side && (t.p.RowLower[i] != lower || t.p.RowUpper[i] != upper) {
			return true
		}
	}
	return false
}

func (t *writer) chooseNames(warn func(string)) {
	headings := ownHeadings
	if t.p.Whole != nil || t.ofArcs != nil {
		headings += " whole fixedcost"
	}
	isMistakable := func(i int, name []byte) bool { return t.side[i] && hasWord(headings, headingKey(string(name))) }
	t.rowNames = holdableNames(&t.p.RowNames, t.p.Rows(), isMistakable, "row", warn)
	t.colNames = holdableNames(&t.p.ColNames, t.p.Cols(), nil, "column", warn)
}

// holdableNames returns names that read back unchanged and all different. Those
// that isMistakable marks would be taken for one of the table's own headings.
func holdableNames(names *lp.Names, count int, isMistakable func(int, []byte) bool, kind string, warn func(string)) lp.Names {
	tidy := lp.Names{Prefix: names.Prefix}
	for i := range count {
		name := tidyName(names.Given(i))
		if isMistakable != nil && isMistakable(i, name) {
			name = append(slices.Clip(name), "_limit"...)
		}
		tidy.Append(name)
	}
	held := textio.Rename(&tidy, count, textio.NameRule{MaxLength: textio.MaxName, Char: func(byte) bool { return true }}).Names
	replaced := 0
	example := ""
	for i := range count {
		if old := names.Given(i); len(old) > 0 && !bytes.Equal(old, held.Given(i)) {
			replaced++
			if replaced == 1 {
				example = textio.Quote(old) + " is now " + textio.Quote(held.Given(i))
			}
		}
	}
	if replaced > 0 && warn != nil {
		warn(fmt.Sprintf("replaced %d of the %s names, which a table cannot hold: %s", replaced, kind, example))
	}
	return held
}

func (t *writer) writeArcs(w io.Writer) error {
	p := t.p
	out := bufio.NewWriterSize(w, 1<<16)
	named := !t.calvin || !t.namesAreKeys()
	if t.calvin {
		t.words("i", "j", "k", "cost", "amplitude", "lower_bound", "upper_bound")
	} else {
		t.words("from", "to", "cost", "gain", "lower", "capacity")
	}
	if p.Whole != nil {
		t.words(string(roleWhole))
	}
	if t.ofArcs != nil {
		t.words(string(roleFixedCost))
	}
	if named {
		t.words("name")
	}
	for _, i := range t.limits {
		t.text(t.rowNames.Given(i))
	}
	t.endRow(out)
	coefficient := make([]float64, p.Rows())
	for j := range p.Cols() {
		tail, head, factor, _ := t.arc(j)
		t.text(t.rowNames.Given(int(tail)))
		t.text(t.rowNames.Given(int(head)))
		if piece, ok := t.piece(j, tail, head); ok {
			t.text(piece)
		} else if t.calvin {
			t.words(strconv.Itoa(j))
		}
		t.number(p.Cost[j])
		t.number(factor)
		t.number(p.Lower[j])
		t.numberUnless(p.Upper[j], math.Inf(1))
		if p.IsWhole(j) {
			t.words("yes")
		} else if p.Whole != nil {
			t.words("no")
		}
		if t.ofArcs != nil {
			t.numberUnless(t.ofArcs[j], 0)
		}
		if named {
			t.text(t.colNames.Given(j))
		}
		rows, values := p.Column(j)
		for k, i := range rows {
			coefficient[i] = values[k]
		}
		for _, i := range t.limits {
			t.numberUnless(coefficient[i], 0)
			coefficient[i] = 0
		}
		t.endRow(out)
	}
	return out.Flush()
}

// piece returns the k of a CALVIN arc whose name has the form i_j_k.
func (t *writer) piece(j int, tail, head int32) ([]byte, bool) {
	rest := t.colNames.Given(j)
	ok := t.calvin
	for _, part := range [...][]byte{t.rowNames.Given(int(tail)), []byte("_"), t.rowNames.Given(int(head)), []byte("_")} {
		if ok {
			rest, ok = bytes.CutPrefix(rest, part)
		}
	}
	return rest, ok && allDigits(rest)
}

func (t *writer) namesAreKeys() bool {
	for j := range t.p.Cols() {
		tail, head, _, _ := t.arc(j)
		if _, ok := t.piece(j, tail, head); !ok {
			return false
		}
	}
	return true
}

// writeRows writes the table of the side rows, or that of the nodes.
func (t *writer) writeRows(w io.Writer, side bool, header ...string) error {
	out := bufio.NewWriterSize(w, 1<<16)
	t.words(header...)
	t.endRow(out)
	for i := range t.p.Rows() {
		if t.side[i] != side {
			continue
		}
		t.text(t.rowNames.Given(i))
		lower, upper := t.p.RowLower[i], t.p.RowUpper[i]
		switch {
		case t.unsigned && !side:
			t.unsignedBalance(lower, upper)
		case lower == upper:
			t.words("=")
			t.number(lower)
		case math.IsInf(lower, -1):
			t.words("<=")
			t.number(upper)
		default:
			t.words(">=")
			t.number(lower)
		}
		if t.ofNodes != nil && !side {
			t.numberUnless(t.ofNodes[i], 0)
		}
		t.endRow(out)
	}
	return out.Flush()
}

// unsignedBalance writes a node's sense, supply and demand.
func (t *writer) unsignedBalance(lower, upper float64) {
	isDemand := upper <= 0 && lower < 0 || math.IsInf(lower, -1)
	if isDemand {
		lower, upper = 0-upper, 0-lower
	}
	amount := lower
	switch {
	case lower == upper:
		t.words("=")
	case math.IsInf(upper, 1):
		t.words(">=")
	default:
		t.words("<=")
		amount = upper
	}
	if isDemand {
		t.words("")
	}
	t.number(amount)
	if !isDemand {
		t.words("")
	}
}

func (t *writer) words(words ...string) {
	for _, word := range words {
		t.line = append(append(t.line, word...), t.separator)
	}
}

func (t *writer) text(text []byte) { t.line = append(cell.Append(t.line, text), t.separator) }

func (t *writer) number(x float64) {
	start := len(t.line)
	t.line = textio.AppendFloat(t.line, x)
	// Without commas between the cells, 1.125 could be read as 1125; 1.1250 cannot.
	if digits := t.line[start:]; t.separator != ',' && len(digits) > 4 && digits[len(digits)-4] == '.' {
		t.line = append(t.line, '0')
	}
	t.line = append(t.line, t.separator)
}

// numberUnless leaves the cell empty if x is what an empty cell means.
func (t *writer) numberUnless(x, empty float64) {
	if x == empty {
		t.words("")
	} else {
		t.number(x)
	}
}

func (t *writer) endRow(out *bufio.Writer) {
	t.line[len(t.line)-1] = '\n'
	_, _ = out.Write(t.line) // Flush reports the first error
	t.line = t.line[:0]
}
