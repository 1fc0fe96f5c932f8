// Package textio holds what the readers and writers of model files share:
// lines, numbers, names, limits and errors.
package textio

import (
	"fmt"
	"strconv"
)

// The limits on input. Each is far above real use, so that past one a quick
// refusal is safe.
const (
	// MaxName is the longest name, in bytes.
	MaxName = 4096
	// MaxLine is the longest line, in bytes. An LP file may hold its whole
	// objective on one.
	MaxLine = 256 << 20
	// MaxCount is the most rows or columns that a file may declare or hold.
	MaxCount = 1_000_000_000
	// MaxNameBytes is the most text in all the row names, or all the column
	// names, of a model. It fits the offsets of lp.Names, and an int anywhere.
	MaxNameBytes = 1<<31 - 1<<16
	// MaxUnpacked is the most bytes that a compressed file may unpack to.
	MaxUnpacked int64 = 32 << 30
)

// Error is a fault in the input. A Line of 0 stands for the file as a whole.
type Error struct {
	Line  int
	Cause string
}

// Error returns the line and the cause.
func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Cause
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Cause)
}

// Foreign wraps the error for input that does not even start like the reader's format.
type Foreign struct{ Err error }

// Error returns the text of Err.
func (f Foreign) Error() string { return f.Err.Error() }

// Unwrap returns Err.
func (f Foreign) Unwrap() error { return f.Err }

// Errorf returns an *Error at the given line.
func Errorf(line int, format string, args ...any) error {
	return &Error{Line: line, Cause: fmt.Sprintf(format, args...)}
}

// Quote returns a piece of input fit for a message: quoted, and cut if long.
func Quote(text []byte) string {
	const most = 60
	if len(text) > most {
		return strconv.Quote(string(text[:most])) + "..."
	}
	return strconv.Quote(string(text))
}

// Warner passes on the first warning of each kind, so that a fault repeated on
// a million lines is told once.
type Warner struct {
	// Warn receives the warnings. If it is nil they are dropped.
	Warn func(string)
	told map[string]bool
}

// Oncef gives a warning about a line (0 for none), unless one with the same
// format has been given.
func (w *Warner) Oncef(line int, format string, args ...any) {
	if w.Warn == nil || w.told[format] {
		return
	}
	if w.told == nil {
		w.told = map[string]bool{}
	}
	w.told[format] = true
	w.Warn(Errorf(line, format, args...).Error())
}
