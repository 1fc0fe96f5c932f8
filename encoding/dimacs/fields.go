package dimacs

import (
	"fmt"
	"math"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

// fields takes the blank-separated fields off one line. It keeps the first
// error, so a caller reads all of a line's fields and then asks once.
type fields struct {
	rest    []byte
	err     error
	rounded []byte // a field whose integer a float64 cannot hold
}

func (f *fields) failf(format string, args ...any) {
	if f.err == nil {
		f.err = fmt.Errorf(format, args...)
	}
}

// word returns the next field, which is empty at the end of the line.
func (f *fields) word() []byte {
	line := f.rest
	from := 0
	for from < len(line) && line[from] <= ' ' {
		from++
	}
	to := from
	for to < len(line) && line[to] > ' ' {
		to++
	}
	f.rest = line[to:]
	return line[from:to]
}

// smallInteger takes the next field only if it is an integer of at most 15
// digits, as nearly all are. It scans and converts in one pass.
func (f *fields) smallInteger() (int64, bool) {
	line := f.rest
	at := 0
	for at < len(line) && line[at] == ' ' {
		at++
	}
	sign := int64(1)
	if at < len(line) && line[at] == '-' {
		sign = -1
		at++
	}
	from := at
	n := int64(0)
	for ; at < len(line) && line[at]-'0' <= 9; at++ {
		n = 10*n + int64(line[at]-'0')
	}
	if at == from || at-from > 15 || (at < len(line) && line[at] > ' ') {
		return 0, false
	}
	f.rest = line[at:]
	return sign * n, true
}

// bound returns the next field as a number, which may be infinite.
func (f *fields) bound(what string) float64 {
	if n, ok := f.smallInteger(); ok {
		return float64(n)
	}
	word := f.word()
	if len(word) == 0 {
		f.failf("the %s is missing", what)
		return 0
	}
	x, ok := textio.ParseFloat(word)
	if !ok {
		f.failf("the %s %.40q is not a number", what, word)
		return 0
	}
	if textio.RoundedInteger(word, x) {
		f.rounded = word
	}
	return x
}

// finite returns the next field as a finite number.
func (f *fields) finite(what string) float64 {
	x := f.bound(what)
	if math.IsInf(x, 0) {
		f.failf("the %s must be finite", what)
	}
	return x
}

// integer returns the next field as a whole number from low to high.
func (f *fields) integer(what string, low, high int) int {
	x := f.bound(what)
	if x < float64(low) || x > float64(high) || x != float64(int(x)) {
		f.failf("the %s %s is not a whole number from %d to %d", what, textio.AppendFloat(nil, x), low, high)
		return low
	}
	return int(x)
}

// finish checks that nothing but a comment is left, and returns the first error.
func (f *fields) finish() error {
	if word := f.word(); len(word) > 0 && string(word) != "c" && word[0] != '#' {
		f.failf("unexpected %.40q after the line's last field", word)
	}
	return f.err
}
