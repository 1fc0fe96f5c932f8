package lpfile

import (
	"bytes"
	"math"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

// readBound reads "x free", "x ~ number", "number ~ x" or "number ~ x ~ number".
func (r *reader) readBound() error {
	line := r.lines.Number()
	var bounds interval
	if r.kind != nameToken || isInfinity(r.text) {
		value, err := r.readNumber()
		if err != nil {
			return err
		}
		if r.kind != senseToken {
			return r.unexpected(`"<=", ">=" or "="`)
		}
		bounds.limit(-r.sense, value)
		r.advance()
	}
	j, err := r.variable()
	if err != nil {
		return err
	}
	r.advance()
	bare := !bounds.hasLower && !bounds.hasUpper
	switch {
	case r.kind == senseToken:
		if err := r.readLastLimit(&bounds); err != nil {
			return err
		}
	case bare && r.kind == nameToken && isWord(r.text, "free"):
		bounds = r.freeBounds(j)
		r.advance()
	case bare:
		return r.unexpected(`"<=", ">=", "=" or "free"`)
	}
	if !r.first && !r.boundFollows() {
		return r.unexpected("the end of the bound")
	}
	if cause := textio.Unmeetable(bounds.lower, bounds.upper); cause != "" {
		return textio.Errorf(line, "%s has %s", textio.Quote(r.problem.ColNames.Given(j)), cause)
	}
	r.setBounds(j, bounds)
	return nil
}

// freeBounds is what "free" means for column j. Cbc writes a variable that has only
// an upper bound as that bound and then "free".
func (r *reader) freeBounds(j int) interval {
	bounds := interval{math.Inf(-1), math.Inf(1), true, true}
	if upper := r.problem.Upper[j]; !r.states[j].hasLower && !math.IsInf(upper, 1) {
		r.warner.Oncef(r.lines.Number(), "%s is called free after its upper bound; the bound stays, as Cbc means it",
			textio.Quote(r.problem.ColNames.Given(j)))
		bounds.upper = upper
	}
	return bounds
}

// boundFollows reports whether the line goes on with another bound.
func (r *reader) boundFollows() bool {
	after := skipBlanks(r.rest)
	return bytes.ContainsAny(after, "<=>") || isWord(after[:nameLength(after)], "free")
}

func (r *reader) readLastLimit(bounds *interval) error {
	s := r.sense
	line := r.lines.Number()
	r.advance()
	value, err := r.readNumber()
	if err == nil && !bounds.limit(s, value) {
		return textio.Errorf(line, "the two signs of a bound must both be <= or both be >=")
	}
	return err
}

// readNumber reads a signed number or infinity.
func (r *reader) readNumber() (float64, error) {
	value := r.readSigns()
	switch {
	case r.kind == numberToken:
		value *= r.value
	case r.kind == nameToken && isInfinity(r.text):
		value *= math.Inf(1)
	default:
		return 0, r.unexpected("a number")
	}
	r.advance()
	return value, nil
}

// readInteger reads one name in Generals or Binaries.
func (r *reader) readInteger() error {
	j, err := r.variable()
	if err != nil {
		return err
	}
	r.states[j].integer = true
	r.states[j].binary = r.states[j].binary || r.section == inBinaries
	r.advance()
	return nil
}

// finishBounds marks the whole variables and narrows the binary ones, whichever section came first.
func (r *reader) finishBounds(relax bool) {
	p := &r.problem
	for j, state := range r.states {
		if state.integer && !relax {
			p.MarkWhole(j)
		}
		if state.binary {
			p.Lower[j] = max(p.Lower[j], 0)
			p.Upper[j] = min(p.Upper[j], 1)
		}
		if p.Upper[j] < 0 && !state.hasLower {
			r.warner.Oncef(0, "%s has a negative upper bound, and its lower bound is still 0", textio.Quote(p.ColNames.Given(j)))
		}
	}
}
