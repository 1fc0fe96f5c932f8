package lpfile

import (
	"io"
	"math"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// Read reads a model in CPLEX LP format. Columns come in the order of their first
// mention. An error names the line and the cause.
func Read(r io.Reader, opts Options) (*network.Model, error) {
	in := &reader{builder: newBuilder()}
	in.lines = textio.NewLines(r)
	in.warner.Warn = opts.Warn
	in.isVariable = func(name []byte) bool {
		_, found := in.columns.Find(name)
		return found
	}
	if err := in.readSections(); err != nil {
		return nil, err
	}
	if in.repeatedName != nil {
		in.warner.Oncef(0, "several constraints are named %s; all count, and the later ones get a number after the name", textio.Quote(in.repeatedName))
	}
	in.finishBounds(opts.Relax)
	return (*network.Model)(lp.Seal(in.finish())), nil
}

// reader is the state of one Read.
type reader struct {
	lexer
	*builder
	label []byte // of the current constraint
}

func (r *reader) readSections() error {
	r.advance()
	if r.kind == endOfInput && r.lines.Err() == nil {
		return r.lines.Errorf("the file is empty")
	}
	if r.kind != keywordToken || r.keyword.section != inMinimize && r.keyword.section != inMaximize {
		return r.unexpected("Minimize or Maximize")
	}
	for r.section != afterEnd {
		if r.kind != keywordToken {
			return r.unexpected("End")
		}
		opened := r.keyword
		r.section = opened.section
		r.advance()
		if err := r.readSection(opened); err != nil {
			return err
		}
	}
	// Reading to the end lets a decompressor check its sum.
	for r.kind != endOfInput {
		r.warner.Oncef(r.lines.Number(), "the text after End is ignored")
		r.advance()
	}
	return r.lines.Err()
}

func (r *reader) readSection(opened keyword) error {
	var readOne func() error
	switch opened.section {
	case afterEnd:
		return nil
	case inMinimize, inMaximize:
		return r.readObjective()
	case inConstraints, inLazyConstraints, inCuts:
		readOne = r.readConstraint
	case inBounds:
		readOne = r.readBound
	case inGenerals, inBinaries:
		readOne = r.readInteger
	default:
		readOne = func() error { return textio.NotLinearError(r.lines.Number(), opened.content) }
	}
	for r.kind != keywordToken && r.kind != endOfInput {
		if err := readOne(); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readObjective() error {
	r.problem.Maximize = r.section == inMaximize
	if r.kind == nameToken && isWord(r.text, "multi") && len(r.rest) > 0 && isWord(r.rest[:min(len(r.rest), 11)], "-objectives") {
		return textio.NotLinearError(r.lines.Number(), "several objectives")
	}
	if r.kind == labelToken {
		r.problem.ObjectiveName = string(r.text)
		r.advance()
	}
	line := r.lines.Number()
	sum, err := r.readExpression(false)
	switch {
	case err != nil:
		return err
	case math.IsInf(sum.constant, 0), math.IsInf(sum.constant+r.commentedConstant, 0):
		return textio.Errorf(line, "the objective's constant is infinite")
	case r.kind != keywordToken:
		return r.unexpected(`"+", "-" or Subject To`)
	}
	r.endObjective(sum.constant + r.commentedConstant)
	return nil
}

// interval is a pair of bounds, each of which may have been given.
type interval struct {
	lower, upper       float64
	hasLower, hasUpper bool
}

// limit applies "variable sense value", and reports whether that side was open.
func (v *interval) limit(s sense, value float64) bool {
	open := (s == atMost || !v.hasLower) && (s == atLeast || !v.hasUpper)
	if s != atMost {
		v.lower = textio.Bound(value)
		v.hasLower = true
	}
	if s != atLeast {
		v.upper = textio.Bound(value)
		v.hasUpper = true
	}
	return open
}

func (r *reader) readConstraint() error {
	line := r.lines.Number()
	r.label = r.label[:0]
	if r.kind == labelToken {
		r.label = append(r.label, r.text...)
		r.advance()
	}
	bounds, err := r.readRelation()
	if err != nil {
		return err
	}
	// Anything else here might be meant as more of the right-hand side.
	if !r.first && r.kind != labelToken {
		return r.unexpected("the end of the constraint")
	}
	if cause := textio.Unmeetable(bounds.lower, bounds.upper); cause != "" {
		return textio.Errorf(line, "the constraint has %s", cause)
	}
	if r.section == inCuts {
		r.warner.Oncef(line, "user cuts are no part of the model and are dropped")
		r.clearTerms()
		return nil
	}
	if err := r.endRow(r.label, bounds.lower, bounds.upper); err != nil {
		return textio.Errorf(line, "%v", err)
	}
	return nil
}

// readRelation reads "terms ~ constant", "constant ~ terms" or "constant ~ terms
// ~ constant", and returns the bounds on the variable terms.
func (r *reader) readRelation() (interval, error) {
	bounds := interval{lower: math.Inf(-1), upper: math.Inf(1)}
	left, err := r.readExpression(false)
	if err != nil {
		return bounds, err
	}
	s, right, err := r.readRightSide(left.variables)
	if err != nil {
		return bounds, err
	}
	body, limit := left, right
	if right.variables {
		body = right
		limit = left
		s = -s
	}
	if math.IsInf(body.constant, 0) {
		return bounds, r.lines.Errorf("a constant beside the variables is infinite")
	}
	bounds.limit(s, textio.Bound(limit.constant)-body.constant)
	if right.variables && r.kind == senseToken {
		line := r.lines.Number()
		s, limit, err = r.readRightSide(true)
		if err != nil {
			return bounds, err
		}
		if !bounds.limit(s, textio.Bound(limit.constant)-body.constant) {
			return bounds, textio.Errorf(line, "the two signs of a range must both be <= or both be >=")
		}
	}
	return bounds, nil
}

// readRightSide reads a comparison sign and what follows it.
func (r *reader) readRightSide(constantOnly bool) (sense, expression, error) {
	if r.kind != senseToken {
		return 0, expression{}, r.unexpected(`"+", "-", "<=", ">=" or "="`)
	}
	s := r.sense
	r.advance()
	line := r.lines.Number()
	sum, err := r.readExpression(true)
	switch {
	case err != nil:
	case sum.empty:
		err = r.unexpected("a right-hand side")
	case sum.variables && constantOnly:
		err = textio.Errorf(line, "the right-hand side must be a number; move its variables to the left")
	}
	return s, sum, err
}
