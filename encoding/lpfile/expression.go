package lpfile

import (
	"math"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

// expression is what is left of a sum once the builder has its variable terms.
type expression struct {
	constant  float64
	variables bool
	empty     bool
}

// readExpression reads a sum of terms. After a comparison sign, a sum of constants
// ends with its line, since the next constraint may start with a sign or a name.
func (r *reader) readExpression(rightSide bool) (expression, error) {
	sum := expression{empty: true}
	for r.kind == signToken || sum.empty && (r.kind == numberToken || r.kind == nameToken || r.is("[")) {
		endsWithLine := rightSide && !sum.variables
		if endsWithLine && r.first && !sum.empty {
			break
		}
		if err := r.readTerm(&sum, endsWithLine); err != nil {
			return sum, err
		}
		sum.empty = false
	}
	return sum, nil
}

// readSigns returns the product of any signs that come next.
func (r *reader) readSigns() float64 {
	sign := 1.0
	for ; r.kind == signToken; r.advance() {
		sign *= r.value
	}
	return sign
}

func (r *reader) readTerm(sum *expression, endsWithLine bool) error {
	factor := r.readSigns()
	line := r.lines.Number()
	switch {
	case r.kind == nameToken && isInfinity(r.text):
		r.advance()
		return sum.add(factor*math.Inf(1), line)
	case r.kind == numberToken:
		factor *= r.value
		r.advance()
		if r.is("*") {
			r.advance()
		} else if r.kind != nameToken || endsWithLine && r.first {
			return sum.add(factor, line)
		}
	case r.is("["):
		return r.readEmptyBrackets()
	}
	j, err := r.variable()
	if err != nil {
		return err
	}
	if math.IsInf(r.addTerm(j, factor), 0) {
		return r.lines.Errorf("the coefficient of %s is infinite", textio.Quote(r.text))
	}
	sum.variables = true
	r.advance()
	return nil
}

func (e *expression) add(constant float64, line int) error {
	e.constant += constant
	if math.IsNaN(e.constant) {
		return textio.Errorf(line, "infinities of both signs are added")
	}
	return nil
}

// readEmptyBrackets passes "[ ] / 2", which some programs write for no quadratic terms.
func (r *reader) readEmptyBrackets() error {
	line := r.lines.Number()
	r.advance()
	if !r.is("]") {
		return textio.NotLinearError(line, "quadratic terms")
	}
	r.advance()
	if r.is("/") {
		r.advance()
		if r.kind != numberToken {
			return r.unexpected("a number")
		}
		r.advance()
	}
	return nil
}

// variable returns the column that the token names, adding it if it is new.
func (r *reader) variable() (int, error) {
	if r.kind != nameToken || isInfinity(r.text) {
		return 0, r.unexpected("a variable")
	}
	if err := textio.CheckRoom(&r.problem.ColNames, r.text); err != nil {
		return 0, r.lines.Errorf("%v", err)
	}
	j, added := r.column(r.text)
	if added && r.section >= inBounds {
		r.warner.Oncef(r.lines.Number(), "%s is in no constraint and not in the objective", textio.Quote(r.text))
	}
	return j, nil
}
