// Package solution writes a model's solution as JSON, CSV or DIMACS lines, and
// reads the JSON back. Everything is in the model's own order, names and units.
package solution

import (
	"bufio"
	"errors"
	"io"
	"strconv"
	"time"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// Timing is the wall time that a summary reports.
type Timing struct {
	Read, Solve time.Duration
}

// open returns m's problem, once it is sure that s is sized for it.
func open(m *network.Model, s *network.Solution) (*lp.Problem, error) {
	p := (*lp.Sealed)(m).Open()
	fits := func(list []float64, size int) bool { return list == nil || len(list) == size }
	ok := fits(s.Values, p.Cols()) && fits(s.ReducedCosts, p.Cols()) && fits(s.Activities, p.Rows()) && fits(s.Duals, p.Rows())
	ok = ok && (s.CostRanges == nil || len(s.CostRanges) == p.Cols()) && (s.RHSRanges == nil || len(s.RHSRanges) == p.Rows())
	if c := s.Certificate; c != nil {
		ok = ok && fits(c.Columns, p.Cols()) && fits(c.Rows, p.Rows()) && within(c.CrossedColumns, p.Cols()) && within(c.CrossedRows, p.Rows())
	}
	if !ok {
		return nil, errors.New("the solution is not one of this model: the sizes differ")
	}
	return p, nil
}

func within[T ~int](list []T, size int) bool {
	for _, i := range list {
		if i < 0 || int(i) >= size {
			return false
		}
	}
	return true
}

// output builds text a line at a time. Its writer keeps the first error.
type output struct {
	out  *bufio.Writer
	line []byte
	name []byte
}

func newOutput(w io.Writer) *output { return &output{out: bufio.NewWriterSize(w, 1<<16)} }

func (o *output) add(text string) { o.line = append(o.line, text...) }

func (o *output) integer(n int) { o.line = strconv.AppendInt(o.line, int64(n), 10) }

// nameOf returns entry i's name, which is valid until the next call.
func (o *output) nameOf(names *lp.Names, i int) []byte {
	if name := names.Given(i); len(name) > 0 {
		return name
	}
	o.name = strconv.AppendInt(append(o.name[:0], names.Prefix...), int64(i)+1, 10)
	return o.name
}

// emit hands on the text so far, and reports whether writing is still worth it.
func (o *output) emit() bool {
	_, err := o.out.Write(o.line)
	o.line = o.line[:0]
	return err == nil
}

func (o *output) finish() error {
	o.emit()
	return o.out.Flush()
}
