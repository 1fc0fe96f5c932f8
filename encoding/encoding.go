// Package encoding reads a model in whichever format it comes, packed or plain,
// and writes one in the format asked for. Its subpackages each handle one format.
package encoding

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/encoding/table"
)

// Format is a file format for models. Its value is its usual extension.
type Format string

// The formats.
const (
	MinCostFlow Format = "min" // DIMACS
	MaxFlow     Format = "max" // DIMACS
	Assignment  Format = "asn" // DIMACS
	MPS         Format = "mps"
	LP          Format = "lp" // CPLEX
	NL          Format = "nl" // AMPL; read, but not written
	CSV         Format = "csv"
	TSV         Format = "tsv"
)

// FormatOf returns the format that a file's extension names, if any. It looks
// past .gz and .bz2.
func FormatOf(name string) (Format, bool) {
	name = strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(name), ".gz"), ".bz2")
	switch f := Format(strings.TrimPrefix(filepath.Ext(name), ".")); f {
	case MinCostFlow, MaxFlow, Assignment, MPS, LP, NL, CSV, TSV:
		return f, true
	case "dimacs", "dmx":
		return MinCostFlow, true
	}
	return "", false
}

// Error says why a file cannot be read.
type Error struct {
	// File is the file's name; it is empty for a reader without one.
	File string
	// Line counts from 1; it is 0 for a fault in the file as a whole.
	Line int
	// Err is the cause.
	Err error
}

// Error returns the file, the line and the cause.
func (e *Error) Error() string {
	text := e.Err.Error()
	if e.Line > 0 {
		text = fmt.Sprintf("line %d: %s", e.Line, text)
	}
	return inFile(e.File, text)
}

// Unwrap returns Err.
func (e *Error) Unwrap() error { return e.Err }

func inFile(name, text string) string {
	if name == "" {
		return text
	}
	return name + ": " + text
}

// locate turns any fault met in reading the named file into an *Error.
func locate(name string, err error) *Error {
	if inTable, ok := errors.AsType[*table.Error](err); ok {
		name = inTable.Table
		err = inTable.Err
	}
	if inText, ok := errors.AsType[*textio.Error](err); ok {
		return &Error{File: name, Line: inText.Line, Err: errors.New(inText.Cause)}
	}
	if inPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = inPath.Err
	}
	return &Error{File: name, Err: err}
}

// namedReader carries a file's name to the table reader.
type namedReader struct {
	io.Reader
	name string
}

func (r namedReader) Name() string { return r.name }

func nameOf(r io.Reader) string {
	if named, ok := r.(interface{ Name() string }); ok {
		return named.Name()
	}
	return ""
}
