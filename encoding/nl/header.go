package nl

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"strings"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
)

const (
	headerLines = 10
	// mostOptions is how many of AMPL's options the first line may carry.
	mostOptions = 9
)

// Header is the start of an .nl file, which its solution file must echo.
type Header struct {
	options   []int
	tolerance float64 // follows the options if hasTolerance

	rows, columns, objectives, logicalRows int
	rowEntries, objectiveEntries           int
	definedVariables                       int
	bigEndian                              bool

	// The format marks no variable as integer: it sorts them, and counts each kind.
	binaries span
	integers [4]span
}

// span is the columns from start up to, and without, end.
type span struct{ start, end int }

// ReadHeader reads only the header, so that even a model that Read refuses can
// be answered.
func ReadHeader(r io.Reader) (*Header, error) {
	header, _, err := open(r)
	if err != nil {
		return nil, err
	}
	return header, nil
}

// open reads the header, which is text in either form, and returns the source of the rest.
func open(r io.Reader) (*Header, source, error) {
	buffered := bufio.NewReaderSize(r, 64<<10)
	first, _ := buffered.Peek(1) // a fault comes again at the next read
	if !bytes.ContainsAny(first, "bBzZ") {
		text := &textSource{lines: textio.NewLines(buffered)}
		header := parseHeader(text)
		return header, text, text.fault()
	}
	rest := &binarySource{in: buffered, order: binary.LittleEndian, shortOperators: first[0]|0x20 == 'z'}
	var head bytes.Buffer
	for range headerLines {
		line, _ := buffered.ReadSlice('\n') // parseHeader finds what is missing
		head.Write(line)
	}
	rest.offset = head.Len()
	text := &textSource{lines: textio.NewLines(&head)}
	header := parseHeader(text)
	if header.bigEndian {
		rest.order = binary.BigEndian
	}
	return header, rest, text.fault()
}

func parseHeader(in *textSource) *Header {
	h := &Header{}
	letter, found := in.letter()
	switch {
	case !found:
		in.failf("the file is empty")
	case strings.IndexByte("gbz", letter|0x20) < 0:
		in.failf("an .nl file starts with g, or with b if it is binary")
	}
	h.parseOptions(in)

	sizes := in.counts(3, textio.MaxCount)
	h.columns = sizes[0]
	h.rows = sizes[1]
	h.objectives = sizes[2]
	h.logicalRows = sizes[5]

	// JuMP counts every objective as nonlinear, so only the expressions can tell.
	in.counts(2, textio.MaxCount)
	in.counts(2, textio.MaxCount) // network constraints, which read like any others
	inExpressions := in.counts(2, h.columns)
	h.bigEndian = in.counts(2, textio.MaxCount)[2] == 2
	h.placeIntegers(in, inExpressions)

	entries := in.counts(2, lp.MaxSize)
	h.rowEntries = entries[0]
	h.objectiveEntries = entries[1]

	in.counts(2, textio.MaxCount) // the longest names
	for _, count := range in.counts(5, textio.MaxCount/5) {
		h.definedVariables += count
	}
	return h
}

func (h *Header) parseOptions(in *textSource) {
	if !in.hasField() {
		return
	}
	h.options = make([]int, count(in, "number of options", mostOptions))
	for i := range h.options {
		if in.hasField() {
			h.options[i] = in.integer()
		}
	}
	if h.hasTolerance() && in.hasField() {
		h.tolerance = in.number()
	}
	in.rest = nil // AMPL may add more than it counts
}

func (h *Header) hasTolerance() bool { return len(h.options) >= 3 && h.options[1] == 3 }

// placeIntegers reads the counts of integer variables. They end each group: those in
// the expressions of rows and objectives, of rows, of objectives, and all the rest.
func (h *Header) placeIntegers(in *textSource, inExpressions [6]int) {
	counts := in.counts(2, h.columns)
	lastOf := func(end, count int) span {
		if count > end {
			in.failf("there are more integer variables than variables")
		}
		return span{end - count, end}
	}
	h.binaries = lastOf(h.columns-counts[1], counts[0])
	h.integers = [...]span{
		lastOf(inExpressions[2], counts[2]),
		lastOf(inExpressions[0], counts[3]),
		lastOf(inExpressions[1], counts[4]),
		{h.binaries.start, h.columns},
	}
}
