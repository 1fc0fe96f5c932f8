package nl

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

const cutOff = "the file ends early, so it may be cut off"

// source gives the fields of the text or the binary form. It keeps the first
// fault, and from then on gives zeros.
type source interface {
	// letter starts a record that opens with a letter, or finds that there is none.
	letter() (byte, bool)
	// record starts a record that has only numbers.
	record()
	integer() int
	// short is an integer that the binary form holds in two bytes.
	short() int
	operator() int
	// number is never NaN.
	number() float64
	word() []byte

	// line is the current line, or 0 in the binary form.
	line() int
	failf(format string, args ...any)
	fault() error
}

// count reads an integer from 0 to most.
func count(in source, what string, most int) int {
	n := in.integer()
	if n < 0 || n > most {
		in.failf("the %s, %d, is not between 0 and %d", what, n, most)
		return 0
	}
	return n
}

// index reads the number of one of size things, which count from 0.
func index(in source, what string, size int) int {
	n := in.integer()
	if n < 0 || n >= size {
		in.failf("there is no %s %d: the header declares %d, counted from 0", what, n, size)
		return 0
	}
	return n
}

// textSource has a record on each line, with any comment after "#".
type textSource struct {
	lines *textio.Lines
	rest  []byte // of the current line
	err   error
}

func (s *textSource) line() int    { return s.lines.Number() }
func (s *textSource) fault() error { return s.err }

func (s *textSource) failf(format string, args ...any) {
	if s.err == nil {
		s.err = s.lines.Errorf(format, args...)
	}
	s.rest = nil
}

// hasField passes blanks, and reports whether the line holds more.
func (s *textSource) hasField() bool {
	for len(s.rest) > 0 && s.rest[0] <= ' ' {
		s.rest = s.rest[1:]
	}
	return len(s.rest) > 0 && s.rest[0] != '#'
}

// nextLine moves to the next line with a field, and reports whether there is one.
func (s *textSource) nextLine() bool {
	if s.hasField() {
		s.failf("unexpected %s after the line's last field", textio.Quote(s.rest))
	}
	for s.err == nil && !s.hasField() {
		line, ok := s.lines.Next()
		if !ok {
			s.err = s.lines.Err()
			return false
		}
		s.rest = line
	}
	return s.err == nil
}

func (s *textSource) letter() (byte, bool) {
	if !s.nextLine() {
		return 0, false
	}
	letter := s.rest[0]
	s.rest = s.rest[1:]
	return letter, true
}

func (s *textSource) record() {
	if !s.nextLine() {
		s.failf(cutOff)
	}
}

func (s *textSource) word() []byte {
	if !s.hasField() {
		s.failf("the line lacks a field")
		return nil
	}
	n := 0
	for n < len(s.rest) && s.rest[n] > ' ' && s.rest[n] != '#' {
		n++
	}
	word := s.rest[:n]
	s.rest = s.rest[n:]
	return word
}

func (s *textSource) number() float64 {
	word := s.word()
	value, ok := textio.ParseFloat(word)
	if !ok {
		s.failf("%s is not a number", textio.Quote(word))
	}
	return value
}

func (s *textSource) integer() int {
	value := s.number()
	if value != math.Trunc(value) || math.Abs(value) > math.MaxInt32 {
		s.failf("%g is not a whole number within the limit of %d", value, math.MaxInt32)
		return 0
	}
	return int(value)
}

func (s *textSource) short() int    { return s.integer() }
func (s *textSource) operator() int { return s.integer() }

// counts reads a line of the header. Older writers leave out the later counts.
func (s *textSource) counts(required, most int) (list [6]int) {
	s.record()
	for i := range list {
		if i < required || s.hasField() {
			list[i] = count(s, "count", most)
		}
	}
	return list
}

// binarySource has the same fields, end to end.
type binarySource struct {
	in             *bufio.Reader
	order          binary.ByteOrder
	shortOperators bool
	offset         int // in the file
	err            error
}

func (s *binarySource) line() int    { return 0 }
func (s *binarySource) fault() error { return s.err }
func (s *binarySource) record()      {}

func (s *binarySource) failf(format string, args ...any) {
	if s.err == nil {
		s.err = textio.Errorf(0, "byte %d: %s", s.offset, fmt.Sprintf(format, args...))
	}
}

// take returns the next n bytes, which are valid until the next call.
func (s *binarySource) take(n int) []byte {
	field, err := s.in.Peek(n)
	switch {
	case errors.Is(err, io.EOF):
		s.failf(cutOff)
	case err != nil:
		s.failf("%v", err)
	}
	if s.err != nil {
		return make([]byte, n)
	}
	_, _ = s.in.Discard(n) // Peek has shown that they are there
	s.offset += n
	return field
}

func (s *binarySource) letter() (byte, bool) {
	if _, err := s.in.Peek(1); errors.Is(err, io.EOF) {
		return 0, false
	}
	letter := s.take(1)[0]
	return letter, s.err == nil
}

func (s *binarySource) integer() int { return int(int32(s.order.Uint32(s.take(4)))) }
func (s *binarySource) short() int   { return int(int16(s.order.Uint16(s.take(2)))) }

func (s *binarySource) operator() int {
	if s.shortOperators {
		return s.short()
	}
	return s.integer()
}

func (s *binarySource) number() float64 {
	value := math.Float64frombits(s.order.Uint64(s.take(8)))
	if math.IsNaN(value) {
		s.failf("NaN is not a number")
		return 0
	}
	return value
}

func (s *binarySource) word() []byte {
	return bytes.Clone(s.take(count(s, "length of a name", textio.MaxName)))
}
