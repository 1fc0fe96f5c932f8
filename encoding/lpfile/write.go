package lpfile

import (
	"bytes"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// wrapWidth is where a line is broken before its next term. With the longest
// name and number that stays well within the 560 characters that CPLEX reads.
const wrapWidth = 72

// nameRule admits the names that CPLEX, Clp, GLPK and HiGHS read as well as Read does.
var nameRule = textio.NameRule{
	MaxLength: 255,
	Char: func(c byte) bool {
		return 'a' <= c|0x20 && c|0x20 <= 'z' || isDigit(c) || strings.IndexByte("_!\"#$%&(),.;?@'`{}~", c) >= 0
	},
	Reserved: func(name []byte) bool {
		return !startsName(name[0]) || startsLikeNumber(name) || isKeywordPart(name) ||
			bytes.HasPrefix(name, []byte(rangePrefix)) || string(name) == textio.ConstantName
	},
}

// startsLikeNumber reports a name of which some reader takes the start for infinity,
// for NaN, or for the exponent of the coefficient before it.
func startsLikeNumber(name []byte) bool {
	start := name[:min(len(name), 3)]
	return isWord(start, "inf") || isWord(start, "nan") || name[0]|0x20 == 'e' && len(name) > 1 && isDigit(name[1])
}

// isKeywordPart reports a keyword, or a word with which some reader starts one.
func isKeywordPart(name []byte) bool {
	_, length := findKeyword(name)
	return length > 0 || slices.ContainsFunc(keywordStarts, func(word string) bool { return isWord(name, word) })
}

var keywordStarts = []string{"free", "subject", "such", "lazy", "user", "delayed", "model", "partial"}

// Write writes m in CPLEX LP format, in which Read finds exactly the same model.
// A name that the format cannot hold is replaced, with a warning. To other
// readers, a ranged or free row is an equation with one more bounded variable,
// and the objective's constant is the cost of a fixed one. A finite bound of 1e20
// or more is an error, and then nothing is written.
func Write(w io.Writer, m *network.Model, opts Options) error {
	p := (*lp.Sealed)(m).Open()
	if err := textio.CheckBounds(p); err != nil {
		return err
	}
	rows := textio.Rename(&p.RowNames, p.Rows(), nameRule)
	columns := textio.Rename(&p.ColNames, p.Cols(), nameRule)
	rows.Report(opts.Warn, "row", "an LP file")
	columns.Report(opts.Warn, "column", "an LP file")
	out := writer{Output: textio.NewOutput(w), problem: p, rows: rows.Names, columns: columns.Names}
	out.writeObjective(rows.Objective(p.ObjectiveName, opts.Warn))
	out.writeConstraints()
	out.writeBounds()
	out.writeGenerals()
	out.Text("End").EndLine()
	return out.Flush()
}

type writer struct {
	*textio.Output
	problem       *lp.Problem
	rows, columns lp.Names
}

// writeObjective lists every column, with a cost of 0 too, to keep their order.
func (w *writer) writeObjective(name []byte) {
	p := w.problem
	if p.Maximize {
		w.Text("Maximize").EndLine()
	} else {
		w.Text("Minimize").EndLine()
	}
	w.Word(name).Text(":")
	for j, cost := range p.Cost {
		w.writeTerm(cost, w.columns.Given(j))
	}
	if p.Offset != 0 {
		w.writeTerm(p.Offset, []byte(textio.ConstantName))
	}
	w.EndLine()
}

func (w *writer) writeConstraints() {
	p := w.problem
	w.Text("Subject To").EndLine()
	byRow := p.Transpose(p.Rows())
	for i, lower := range p.RowLower {
		w.Word(w.rows.Given(i)).Text(":")
		columns, values := byRow.Column(i)
		for k, j := range columns {
			w.writeTerm(values[k], w.columns.Given(int(j)))
		}
		if len(columns) == 0 && p.Cols() > 0 {
			w.writeTerm(0, w.columns.Given(0))
		}
		upper := p.RowUpper[i]
		switch {
		case needsRangeVariable(lower, upper):
			w.writeTerm(-1, rangeName(i))
			w.Text(" = 0")
		case lower == upper:
			w.Text(" =").Number(lower)
		case math.IsInf(upper, 1):
			w.Text(" >=").Number(lower)
		default:
			w.Text(" <=").Number(upper)
		}
		w.EndLine()
	}
}

func (w *writer) writeTerm(value float64, name []byte) {
	w.writeSign(value)
	if size := math.Abs(value); size != 1 {
		w.Number(size)
	}
	w.Word(name)
}

func (w *writer) writeSign(value float64) {
	if w.Width() > wrapWidth {
		w.EndLine()
	}
	if value < 0 {
		w.Text(" -")
	} else {
		w.Text(" +")
	}
}

func (w *writer) writeBounds() {
	p := w.problem
	w.Text("Bounds").EndLine()
	for j, lower := range p.Lower {
		w.writeBound(w.columns.Given(j), lower, p.Upper[j])
	}
	if p.Offset != 0 {
		w.writeBound([]byte(textio.ConstantName), 1, 1)
	}
	for i, lower := range p.RowLower {
		if needsRangeVariable(lower, p.RowUpper[i]) {
			w.writeBound(rangeName(i), lower, p.RowUpper[i])
		}
	}
}

func (w *writer) writeBound(name []byte, lower, upper float64) {
	switch {
	case lower == upper:
		w.Word(name).Text(" =").Number(lower).EndLine()
	case !math.IsInf(upper, 1):
		w.Number(lower).Text(" <=").Word(name).Text(" <=").Number(upper).EndLine()
	case math.IsInf(lower, -1):
		w.Word(name).Text(" free").EndLine()
	case lower != 0:
		w.Word(name).Text(" >=").Number(lower).EndLine()
	}
}

// writeGenerals lists the binary columns too, as readers differ on the bounds of
// those under Binaries.
func (w *writer) writeGenerals() {
	if w.problem.Whole == nil {
		return
	}
	w.Text("Generals").EndLine()
	for j, whole := range w.problem.Whole {
		if whole {
			w.Word(w.columns.Given(j)).EndLine()
		}
	}
}
