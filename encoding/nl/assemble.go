package nl

import (
	"math"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// body is the parts of a row or of the objective: its expression, then its linear terms.
type body [2]*part

// assemble adds up the parts into the matrix and the objective.
func (r *reader) assemble() error {
	p := &r.problem
	terms := r.terms.Take()
	bodies, err := r.groupParts()
	if err != nil {
		return err
	}
	sums := mem.Make[float64](r.header.columns) // all 0 between rows
	byRow := lp.Matrix{
		Start: make([]int32, 1, p.Rows()+1),
		Index: mem.Make[int32](len(terms))[:0],
		Value: mem.Make[float64](len(terms))[:0],
	}
	for i, row := range bodies[1:] {
		lists, constant, line := row.open(terms)
		if !addUp(sums, lists) || !isFinite(constant) {
			return textio.Errorf(line, "the constraint %s has a number that is not finite", quotedName(&p.RowNames, i))
		}
		moveSums(&byRow, sums, lists)
		p.RowLower[i] = textio.Bound(p.RowLower[i] - constant)
		p.RowUpper[i] = textio.Bound(p.RowUpper[i] - constant)
		if cause := textio.Unmeetable(p.RowLower[i], p.RowUpper[i]); cause != "" {
			return textio.Errorf(line, "%s has %s", quotedName(&p.RowNames, i), cause)
		}
	}
	p.Matrix = byRow.Transpose(r.header.columns)

	lists, constant, line := bodies[0].open(terms)
	if !addUp(sums, lists) || !isFinite(constant) {
		return textio.Errorf(line, "the objective has a number that is not finite")
	}
	p.Cost = sums
	p.Offset = constant
	return nil
}

// groupParts returns the body of the objective, and then of each row.
func (r *reader) groupParts() ([]body, error) {
	parts := r.parts.Take()
	bodies := make([]body, r.header.rows+1)
	for k, part := range parts {
		place := &bodies[part.row+1][0]
		if part.isLinear {
			place = &bodies[part.row+1][1]
		}
		if *place != nil {
			return nil, textio.Errorf(part.line, "a segment repeats an earlier one")
		}
		*place = &parts[k]
	}
	return bodies, nil
}

// open returns the body's share of the terms, its constant, and a line for messages.
func (b body) open(terms []term) (lists [2][]term, constant float64, line int) {
	for k, part := range b {
		if part != nil {
			lists[k] = terms[part.start:part.end]
			constant += part.constant
			line = part.line
		}
	}
	return lists, constant, line
}

// addUp adds the terms to their columns' sums, and reports whether all stay finite.
func addUp(sums []float64, lists [2][]term) bool {
	for _, list := range lists {
		for _, t := range list {
			sums[t.column] += t.value
			if !isFinite(sums[t.column]) {
				return false
			}
		}
	}
	return true
}

// moveSums makes the sums of these terms the next row, and leaves them 0.
func moveSums(rows *lp.Matrix, sums []float64, lists [2][]term) {
	for _, list := range lists {
		for _, t := range list {
			if sums[t.column] != 0 {
				rows.Index = append(rows.Index, t.column)
				rows.Value = append(rows.Value, sums[t.column])
			}
			sums[t.column] = 0
		}
	}
	rows.Start = append(rows.Start, int32(len(rows.Index)))
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// markIntegers narrows the binary variables, and marks the whole ones unless they are relaxed.
func (r *reader) markIntegers(relax bool) {
	p := &r.problem
	for j := r.header.binaries.start; j < r.header.binaries.end; j++ {
		p.Lower[j] = max(p.Lower[j], 0)
		p.Upper[j] = min(p.Upper[j], 1)
	}
	if relax {
		return
	}
	for _, columns := range r.header.integers {
		for j := columns.start; j < columns.end; j++ {
			p.MarkWhole(j)
		}
	}
}
