package solution

import (
	"fmt"
	"io"
	"math"
	"unicode/utf8"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// WriteSummary writes a JSON object with the status, objective, iterations,
// times and structure. For a model with whole columns it adds the bound, gap and
// branches, with null for what is infinite.
func WriteSummary(w io.Writer, s *network.Solution, t Timing) error {
	o := newOutput(w)
	o.summary(s, t)
	o.add("\n}\n")
	return o.finish()
}

// WriteJSON writes the summary, and then whichever of the columns, the rows and
// a certificate s has. A certificate lists only its nonzeros. A range is a pair
// of numbers, with null for an infinite end. An infeasible model's partial flow
// comes with its shortages: how far each missed row is from its range.
func WriteJSON(w io.Writer, m *network.Model, s *network.Solution, t Timing) error {
	p, err := open(m, s)
	if err != nil {
		return err
	}
	o := newOutput(w)
	o.summary(s, t)
	o.entries("columns", &p.ColNames, field{"value", s.Values}, field{"reduced_cost", s.ReducedCosts}, "cost_range", s.CostRanges)
	o.entries("rows", &p.RowNames, field{"activity", s.Activities}, field{"dual", s.Duals}, "rhs_range", s.RHSRanges)
	if s.Certificate != nil {
		o.certificate(p, s.Certificate)
	}
	o.shortages(p, s)
	o.add("\n}\n")
	return o.finish()
}

func (o *output) summary(s *network.Solution, t Timing) {
	o.line = fmt.Appendf(o.line, "{\n  \"status\": %q,\n", s.Status)
	if s.Values != nil {
		o.add(`  "objective": `)
		o.jsonNumber(s.Objective)
		o.add(",\n")
	}
	if s.Search != nil {
		o.search(s.Search)
	}
	o.line = fmt.Appendf(o.line, `  "iterations": %d,
  "read_seconds": %.6f,
  "solve_seconds": %.6f,
  "structure": {"nodes": %d, "arcs": %d, "side_rows": %d, "side_columns": %d}`,
		s.Iterations, t.Read.Seconds(), t.Solve.Seconds(),
		s.Structure.Nodes, s.Structure.Arcs, s.Structure.SideRows, s.Structure.SideColumns)
}

// field is one number of each entry in a list; it is left out if values is nil.
type field struct {
	key    string
	values []float64
}

func (o *output) entries(key string, names *lp.Names, first, second field, rangeKey string, ranges []network.Range) {
	if first.values == nil && second.values == nil {
		return
	}
	o.add(",\n  \"" + key + "\": [")
	for i := 0; i < max(len(first.values), len(second.values)) && o.emit(); i++ {
		if i > 0 {
			o.add(",")
		}
		o.add("\n    {\"name\": ")
		o.jsonName(names, i)
		o.member(first, i)
		o.member(second, i)
		if ranges != nil {
			o.jsonRange(rangeKey, ranges[i])
		}
		o.add("}")
	}
	o.add("\n  ]")
}

func (o *output) member(f field, i int) {
	if f.values != nil {
		o.line = append(append(append(o.line, `, "`...), f.key...), `": `...)
		o.jsonNumber(f.values[i])
	}
}

func (o *output) certificate(p *lp.Problem, c *network.Certificate) {
	o.add(",\n  \"certificate\": {")
	separator := "\n    "
	begin := func(key string) {
		o.add(separator + `"` + key + `": `)
		separator = ",\n    "
	}
	if c.Rows != nil {
		begin("rows")
		o.nonzeros(&p.RowNames, c.Rows)
	}
	if c.Columns != nil {
		begin("columns")
		o.nonzeros(&p.ColNames, c.Columns)
	}
	if len(c.CrossedRows) > 0 {
		begin("crossed_rows")
		nameList(o, &p.RowNames, c.CrossedRows)
	}
	if len(c.CrossedColumns) > 0 {
		begin("crossed_columns")
		nameList(o, &p.ColNames, c.CrossedColumns)
	}
	if c.Wholeness {
		begin("wholeness")
		o.add("true")
	}
	o.add("\n  }")
}

func (o *output) nonzeros(names *lp.Names, values []float64) {
	o.add("{")
	separator := "\n      "
	for i, x := range values {
		if x != 0 && o.emit() {
			o.add(separator)
			o.jsonName(names, i)
			o.add(": ")
			o.jsonNumber(x)
			separator = ",\n      "
		}
	}
	o.add("\n    }")
}

func nameList[T ~int](o *output, names *lp.Names, list []T) {
	o.add("[")
	for n, i := range list {
		if n > 0 {
			o.add(", ")
		}
		o.jsonName(names, int(i))
	}
	o.add("]")
}

// jsonNumber writes null for what JSON has no number for.
func (o *output) jsonNumber(x float64) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		o.add("null")
		return
	}
	o.line = textio.AppendFloat(o.line, x)
}

func (o *output) jsonName(names *lp.Names, i int) {
	o.add(`"`)
	for _, c := range asUTF8(o.nameOf(names, i)) {
		switch {
		case c == '"' || c == '\\':
			o.line = append(o.line, '\\', c)
		case c < ' ':
			o.line = fmt.Appendf(o.line, `\u%04x`, c)
		default:
			o.line = append(o.line, c)
		}
	}
	o.add(`"`)
}

// asUTF8 takes a name that is not UTF-8 for Latin-1, which keeps names apart.
func asUTF8(name []byte) []byte {
	if utf8.Valid(name) {
		return name
	}
	var decoded []byte
	for _, c := range name {
		decoded = utf8.AppendRune(decoded, rune(c))
	}
	return decoded
}
